"""A notebook's Markdown and code as HTML."""

import re
from html import escape, unescape
from typing import Any

import mistune
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer, TextLexer

from ..figures.printing.formula import formula_svg

EXPLORER, GLOSSARY = "00_explorer.ipynb", "glossary.ipynb"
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


def heading_id(html: str) -> str:
    """The id that JupyterLab gives a heading, so that one link serves both the notebook and the page."""
    return unescape(re.sub("<[^>]*>", "", html)).replace(" ", "-")


def code_html(code: str, *, python: bool = True) -> str:
    marked = highlight(code, PythonLexer() if python else TextLexer(), HtmlFormatter(nowrap=True))
    return f'<pre class="site-code"><code>{marked.rstrip()}</code></pre>'


class _Renderer(mistune.HTMLRenderer):
    """Typesets formulas, highlights code, gives headings ids, and points links to notebooks at their pages."""

    def inline_math(self, text: str) -> str:
        return formula_svg(text)

    def block_math(self, text: str) -> str:
        return f'<div class="site-display">{formula_svg(text)}</div>\n'

    def block_code(self, code: str, info: str | None = None) -> str:
        return code_html(code, python=info == "python")

    def link(self, text: str, url: str, title: Any = None) -> str:
        if to_notebook := re.fullmatch(r"(\w+\.ipynb)(#.*)?", url):
            url = page_name(to_notebook[1]) + (to_notebook[2] or "")
        return super().link(text, url, title)

    def heading(self, text: str, level: int, **attrs: Any) -> str:
        return f'<h{level} id="{escape(heading_id(text))}">{text}</h{level}>\n'
