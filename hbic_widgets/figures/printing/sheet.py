"""Panels laid out on a page, under a heading. Lengths are in points, measured from the top left."""

import io
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from PIL import Image

from ..marks import Entry, Panel, Plot
from ..style import STYLES, coloured
from .formula import EM, coloured_outlines, outline
from .plot import across_ticks, draw_plot
from .text import SIZE, missing_glyphs_allowed, plain_text, width_of

PANEL_WIDTH = 490.0
PLOT_HEIGHT = 112.0
LINE = 1.4 * SIZE
PAD = 8.0
MARGIN = 28.0  # of a printed page


class Paragraph(NamedTuple):
    words: str
    size: float = 1.0  # in lines of the panels' type
    role: str = "ink"
    space: float = 0  # above it, in lines
    math: bool = False  # the words are a formula
    terms: Mapping[str, str] | None = None  # if given, these phrases, BIC and HBIC take their roles' colours


def sheet_bytes(
    panels: Sequence[Panel], heading: Sequence[Paragraph] = (), *, kind: str = "png", dpi: float = 150
) -> bytes:
    """A PNG, SVG or PDF with two panels to a row."""
    out = io.BytesIO()
    with missing_glyphs_allowed():
        sheet(panels, heading).savefig(out, format=kind, dpi=dpi, facecolor="white")
    return out.getvalue()


def small_png(png: bytes) -> bytes:
    """The same PNG with fewer colours, to keep a notebook small."""
    out = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(192, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        out, "png"
    )
    return out.getvalue()


def sheet(
    panels: Sequence[Panel], heading: Sequence[Paragraph] = (), paper: tuple[float, float] | None = None
) -> Figure:
    """A figure of the panels under a heading. On `paper` of a width and a height, they fill what it leaves."""
    rows, margin = list(_rows(panels)), MARGIN if paper else 0
    width = PANEL_WIDTH * (2 if len(panels) > 1 or any(panel.wide for panel in panels) else 1)
    width = paper[0] - 2 * margin if paper else width
    lines = [line for part in heading for line in _lines(part, width - 2 * PAD)]
    heights = [max(_height(panel, part) for panel, part in _shares(row, width)) for row in rows]
    needed = 2 * margin + PAD + sum(LINE * line.space + _depth(line) for line in lines) + sum(heights)
    page = _Page(width + 2 * margin, max(needed, paper[1] if paper else 0))
    top = margin + PAD / 2
    for line in lines:
        top += LINE * line.space
        if line.math:
            page.typeset(margin + 4 * PAD, top + PAD / 2, line)
        elif line.terms is not None:
            page.write_coloured(margin + PAD, top, line)
        else:
            page.write(margin + PAD, top, line.words, line.role, size=SIZE * line.size)
        top += _depth(line)
    for row, least in zip(rows, heights, strict=True):
        left, height = margin, least + (page.height - needed) / len(rows)
        for panel, share in _shares(row, width):
            _draw_panel(page, panel, left, top, share, height)
            left += share
        top += height
    return page.figure


def _lines(part: Paragraph, width: float) -> list[Paragraph]:
    if part.math:
        most = (width - 3 * PAD) * EM / (SIZE * outline(part.words).get_extents().width)
        return [part._replace(size=min(part.size, most))]
    lines = _wrapped(part.words, width / part.size)
    return [part._replace(words=line, space=0 if place else part.space) for place, line in enumerate(lines)]


def _depth(line: Paragraph) -> float:
    return line.size * SIZE * outline(line.words).get_extents().height / EM + PAD if line.math else LINE * line.size


class _Page:
    """A matplotlib figure that is addressed in points from its top left corner."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        # Apart from pyplot, and with no layout engine, so that the user's matplotlib settings cannot move the panels.
        self.figure = Figure(figsize=(width / 72, height / 72), facecolor="white")
        self.figure.set_layout_engine("none")

    def write(self, left: float, top: float, words: str, role: str, size: float = SIZE, **style: Any) -> None:
        x, y = left / self.width, 1 - (top + size) / self.height
        self.figure.text(x, y, words, color=STYLES[role].text, size=size, **plain_text(), **style)

    def write_coloured(self, left: float, top: float, line: Paragraph) -> None:
        font = FontProperties(family=plain_text()["fontfamily"], size=SIZE * line.size)
        for words, role in coloured(line.words, line.terms):
            self.write(left, top, words, role or line.role, size=SIZE * line.size)
            # A measure leaves out the spaces at either end, so the words are measured between two bars.
            with_bars, bars = (
                text_to_path.get_text_width_height_descent(each, font, False)[0] for each in (f"|{words}|", "||")
            )
            left += with_bars - bars

    def typeset(self, left: float, top: float, formula: Paragraph) -> None:
        box = outline(formula.words).get_extents()
        points = (
            Affine2D().translate(-box.x0, -box.y1).scale(SIZE * formula.size / EM).translate(left, self.height - top)
        )
        place = points.scale(1 / self.width, 1 / self.height) + self.figure.transFigure
        for role, path in coloured_outlines(formula.words).items():
            colour = STYLES[role or formula.role].text
            self.figure.add_artist(PathPatch(path, transform=place, color=colour, linewidth=0))

    def plot(self, plot: Plot, left: float, top: float, width: float, height: float) -> None:
        before, above, below = _margins(plot, width)
        inner = width - before - PAD, height - above - below
        if plot.square:
            side = min(inner)
            left, height, inner = left + (inner[0] - side) / 2, height - (inner[1] - side) / 2, (side, side)
        rect = (left + before) / self.width, 1 - (top + height - below) / self.height
        draw_plot(self.figure.add_axes((*rect, inner[0] / self.width, inner[1] / self.height)), plot)


def _rows(panels: Sequence[Panel]) -> Iterator[list[Panel]]:
    """Deal the panels into rows, by the width that each wants."""
    row: list[Panel] = []
    for panel in panels:
        if sum(map(_quarters, [*row, panel])) > 4:
            yield row
            row = []
        row.append(panel)
    if row:
        yield row


def _quarters(panel: Panel) -> int:
    return 4 if panel.wide else 1 if panel.narrow else 2


def _shares(row: Sequence[Panel], width: float) -> list[tuple[Panel, float]]:
    return [(panel, width * _quarters(panel) / sum(map(_quarters, row))) for panel in row]


def _wrapped(words: str, width: float) -> list[str]:
    return textwrap.wrap(words, max(10, int(len(words) * width / max(width_of(words), 1))))


def _margins(plot: Plot, width: float) -> tuple[float, float, float]:
    """Left of, above and below the axes."""
    before = max(map(width_of, plot.y.ticks.values()), default=0) + 7 + (LINE if plot.y.label else 0)
    if plot.top:  # Its label stands in the corner.
        before = max(before, width_of(plot.top.label, bold=True) + 3)
    above = across_ticks(plot.top, plot.x, width - before - PAD).depth + 3 if plot.top else SIZE / 2
    below = across_ticks(plot.x, plot.x, width - before - PAD).depth + 6 + (LINE if plot.x.label else 0)
    return before, above, below


def _key_width(panel: Panel) -> float:
    return 0 if panel.key_above else max((width_of(entry.words, bold=True) + PAD for entry in panel.key), default=0)


def _key_drop(panel: Panel, width: float) -> float:
    """A key that has no room on the title's line takes the next."""
    needed = 1.2 * width_of(panel.title, bold=True) + sum(width_of(words, bold=True) + PAD for words, _ in panel.key)
    return LINE if panel.key_above and needed > width - 2 * PAD else 0


def _height(panel: Panel, width: float) -> float:
    inner = width - 2 * PAD - _key_width(panel)
    plots = [max(PLOT_HEIGHT, SIZE * p.least_height) + sum(_margins(p, inner)[1:]) for p in panel.plots]
    body = max([PLOT_HEIGHT, *plots, 0 if panel.key_above else LINE * len(panel.key)])
    return PAD + 1.4 * LINE + _key_drop(panel, width) + body + LINE * len(_wrapped(panel.full_caption, width - 2 * PAD))


def _draw_panel(page: _Page, panel: Panel, left: float, top: float, width: float, height: float) -> None:
    caption = _wrapped(panel.full_caption, width - 2 * PAD)
    left, right, top, bottom = left + PAD, left + width - PAD, top + PAD, top + height - LINE * len(caption)
    page.write(left, top, panel.title, "ink", size=1.2 * SIZE, weight="bold")
    for place, line in enumerate(caption):
        page.write(left, bottom + LINE * place, line, "muted")
    top += _key_drop(panel, width)
    _draw_key(page, panel.key, right, top + 0.2 * SIZE, _key_width(panel))
    top += 1.4 * LINE
    if not panel.plots:
        for place, line in enumerate(_wrapped(panel.alt, right - left)):
            page.write(left, top + LINE * (place + 2), line, "ink")
    unit = (right - left - _key_width(panel)) / (sum(plot.share for plot in panel.plots) or 1)
    for plot in panel.plots:
        page.plot(plot, left, top, unit * plot.share, bottom - top)
        left += unit * plot.share


def _draw_key(page: _Page, key: Sequence[Entry], right: float, top: float, column: float) -> None:
    """Draw a key in a column of that width, or with no width, along the title's line."""
    for place, (words, role) in enumerate(key if column else key[::-1]):
        if column:
            page.write(right - column + PAD, top + LINE * (place + 1.5), words, role, weight="bold")
        else:
            page.write(right, top, words, role, weight="bold", ha="right")
            right -= width_of(words, bold=True) + PAD
