"""The pieces of a self-contained page. It holds no script."""

import base64
import math
from html import escape
from importlib.resources import files

from ..common.markup import escape_html
from ..figures.axes import number
from ..figures.marks import Panel
from ..figures.printing.sheet import sheet_bytes, small_png

DASH = "–"  # in place of a number that does not exist


def page(title: str, body: str) -> str:
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head><body><h1>{escape(title)}</h1>{body}</body></html>"
    )


def folded(heading: str, *parts: str, hint: str = "") -> str:
    """The hint says what is inside while it is shut."""
    summary = f'<span class="heading">{escape_html(heading)}</span> <span class="hint">{escape_html(hint)}</span>'
    return f"<details><summary>{summary}</summary>{''.join(parts)}</details>"


def aside(words: str) -> str:
    return f'<p class="aside">{escape_html(words)}</p>'


def number_or_dash(value: float) -> str:
    return DASH if math.isnan(value) else number(value)


def scrolling(content: str) -> str:
    return f'<div class="scrolling" tabindex="0">{content}</div>'


def image(panel: Panel) -> str:
    pixels = base64.b64encode(small_png(sheet_bytes([panel]))).decode()
    return scrolling(f'<img alt="{escape(panel.alt)}" src="data:image/png;base64,{pixels}">')
