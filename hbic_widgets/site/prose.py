"""A notebook's Markdown and code as HTML."""

import re
from typing import Any

import mistune
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer, TextLexer

from ..figures.printing.formula import formula_svg

EXPLORER = "00_explorer.ipynb"
# The notebooks mark what makes sense only beside a kernel.
_IN_NOTEBOOK = re.compile(r' ?<span class="in-notebook">.*?</span>')


def page_name(notebook: str) -> str:
    return "index.html" if notebook == EXPLORER else notebook.removesuffix(".ipynb") + ".html"


def prose_html(markdown: str) -> str:
    text = re.sub(r"(?m)^\d+\.$\n?", "", _IN_NOTEBOOK.sub("", markdown))
    text = re.sub(r"(?m)^\$\$(.+)\$\$$", r"$$\n\1\n$$", text)  # the only form that mistune 3.0 knows
    html = str(mistune.create_markdown(renderer=_Renderer(escape=False), plugins=["table", "math"])(text))
    # A line must not begin with the comma that follows a formula.
    return re.sub(r"(\(?<svg (?:(?!</svg>).)*</svg>[^\s<]*)", r'<span class="site-formula">\1</span>', html)


def code_html(code: str, *, python: bool = True) -> str:
    marked = highlight(code, PythonLexer() if python else TextLexer(), HtmlFormatter(nowrap=True))
    return f'<pre class="site-code"><code>{marked.rstrip()}</code></pre>'


class _Renderer(mistune.HTMLRenderer):
    """Typesets formulas, highlights code, and points links between notebooks at their pages."""

    def inline_math(self, text: str) -> str:
        return formula_svg(text)

    def block_math(self, text: str) -> str:
        return f'<div class="site-display">{formula_svg(text)}</div>\n'

    def block_code(self, code: str, info: str | None = None) -> str:
        return code_html(code, python=info == "python")

    def link(self, text: str, url: str, title: Any = None) -> str:
        return super().link(text, page_name(url) if re.fullmatch(r"\w+\.ipynb", url) else url, title)
