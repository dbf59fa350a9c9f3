"""What every panel shares: marks that are made once and then moved, over a frame that seldom changes."""

import io
import textwrap
from collections.abc import Callable, Hashable, Sequence
from typing import Any, ClassVar, Self, TypeVar, cast

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation, Transform
from numpy.typing import ArrayLike

from .style import INK, MUTED, SMALL_SIZE, TEXT_SIZE, TITLE_SIZE, missing_glyphs_allowed, plain_text, tidy

PANEL_INCHES = (6.4, 2.5)
Mark = TypeVar("Mark", bound=Artist)


class Panel:
    """A subclass's `show` calls `begin`, then `frame`, then places its marks by name.

    `marks` holds everything that may move. `frame_version` changes whenever anything else did, so a
    widget knows when its kept background is out of date.
    """

    RECTS: ClassVar[tuple[tuple[float, float, float, float], ...]] = ((0.122, 0.185, 0.648, 0.67),)

    def __init__(self, *axes: Axes) -> None:
        self.axes = axes
        self.ax = axes[0]
        self.marks: dict[Hashable, Artist] = {}
        self.frame_version = 0
        self._frames: dict[Axes, object] = {}
        for ax in axes:
            tidy(ax)

    @classmethod
    def on(cls, figure: FigureBase) -> Self:
        return cls(*(figure.add_axes(rect) for rect in cls.RECTS))

    def begin(self, title: str) -> None:
        for mark in self.marks.values():
            mark.set_visible(False)
        self.title(title)

    def title(self, words: str, ax: Axes | None = None) -> None:
        """Titles belong to the frame, so they should seldom change."""
        ax = ax or self.ax
        if ax.get_title("left") != words:
            ax.set_title(words, loc="left", size=TITLE_SIZE, weight="bold", color=INK, pad=7, **plain_text())
            self.frame_version += 1

    def explain(self, words: str) -> None:
        """Words in place of the marks."""
        self.begin(self.ax.get_title("left"))
        wrapped = textwrap.fill(words, 44, max_lines=6, placeholder=" …")
        self.text("explanation", 0.5, 0.5, wrapped, transform=self.ax.transAxes, ha="center", va="center")

    def frame(
        self,
        xlim: tuple[float, float],
        ylim: tuple[float, float],
        xticks: dict[Any, str],
        yticks: dict[Any, str],
        xlabel: str = "",
        ylabel: str = "",
        ax: Axes | None = None,
        **xtick_style: Any,
    ) -> None:
        ax = ax or self.ax
        wanted = xlim, ylim, xticks, yticks, xlabel, ylabel, xtick_style
        if self._frames.get(ax) == wanted:
            return
        self._frames[ax] = wanted
        self.frame_version += 1
        ax.set_xticks(list(xticks), list(xticks.values()), **plain_text(), **xtick_style)
        ax.set_yticks(list(yticks), list(yticks.values()), **plain_text())
        ax.set(xlim=xlim, ylim=ylim)
        ax.set_xlabel(xlabel, size=SMALL_SIZE, color=MUTED, labelpad=1.5, **plain_text())
        ax.set_ylabel(ylabel, size=SMALL_SIZE, color=MUTED, labelpad=2.5, **plain_text())

    def line(self, name: Hashable, x: ArrayLike, y: ArrayLike, ax: Axes | None = None, **style: Any) -> Line2D:
        line = self._mark(name, lambda: (ax or self.ax).add_line(Line2D([], [], **{"zorder": 3, **style})))
        line.set_data(np.asarray(x), np.asarray(y))
        return line

    def text(self, name: Hashable, x: float, y: float, words: str, ax: Axes | None = None, **style: Any) -> Text:
        options = {"size": TEXT_SIZE, "color": INK, "zorder": 5, **plain_text(), **style}
        text = self._mark(name, lambda: (ax or self.ax).text(x, y, words, **options))
        text.set_position((x, y))
        text.set_text(words)
        return text

    def boxes(
        self,
        name: Hashable,
        left: ArrayLike,
        right: ArrayLike,
        bottom: ArrayLike,
        top: ArrayLike,
        **style: Any,
    ) -> PathPatch:
        """Any number of rectangles as one path, which draws far faster than as many patches."""
        x0, x1, y0, y1 = (np.ravel(side) for side in np.broadcast_arrays(left, right, bottom, top))
        corners = np.column_stack([x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]).reshape(-1, 2)
        path = Path(corners, np.tile([Path.MOVETO, Path.LINETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY], len(x0)))
        options = {"linewidth": 0, "zorder": 1, "snap": False, **style}
        patch = self._mark(name, lambda: cast(PathPatch, self.ax.add_artist(PathPatch(path, **options))))
        patch.set_path(path)
        return patch

    def key(self, entries: Sequence[tuple[str, str]]) -> None:
        """Lines of (words, colour) in the right margin: a legend that also gives the reading."""
        size = TEXT_SIZE if len(entries) <= 7 else SMALL_SIZE * 8 / len(entries)
        for place, (words, colour) in enumerate(entries):
            text = self.text(("key", place), 1, 1, words, va="top", weight="bold")
            text.set(color=colour, size=size, transform=nudged(self.ax, self.ax.transAxes, 6, -1.55 * size * place))

    def _mark(self, name: Hashable, make: Callable[[], Mark]) -> Mark:
        if name not in self.marks:
            self.marks[name] = make()
        self.marks[name].set_visible(True)
        return cast(Mark, self.marks[name])


def nudged(ax: Axes, transform: Transform, right: float, up: float) -> Transform:
    """The transform, moved by a number of points."""
    assert ax.figure is not None
    return transform + ScaledTranslation(right / 72, up / 72, ax.figure.dpi_scale_trans)


def round_ticks(low: float, high: float, most: int = 4, *, integer: bool = False) -> dict[Any, str]:
    ticks = MaxNLocator(most, steps=[1, 2, 5, 10], integer=integer).tick_values(low, high)
    return {float(tick): f"{tick:,g}".replace("-", "−") for tick in ticks if low <= tick <= high}


def k_ticks(ks: Sequence[int], most: int = 13) -> dict[Any, str]:
    return {k: str(k) for k in ks[:: -(-len(ks) // most)]}


def round_up(value: float) -> float:
    """The next step of a coarse ladder, so that an axis holds still while a slider moves."""
    decade = 10 ** np.floor(np.log10(max(value, 1.0)))
    return float(next(step * decade for step in (1, 1.5, 2, 3, 4, 6, 8, 10) if step * decade >= value))


def bare_figure(inches: tuple[float, float] = PANEL_INCHES, dpi: float = 100) -> Figure:
    """A figure apart from pyplot, in which the user's matplotlib settings cannot move the panels."""
    figure = Figure(figsize=inches, dpi=dpi, facecolor="white")
    figure.set_layout_engine("none")
    return figure


def new_figure(columns: int = 1, rows: int = 1) -> tuple[Figure, list[FigureBase]]:
    """A figure with a place for each panel."""
    figure = bare_figure((PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows))
    return figure, list(figure.subfigures(rows, columns, squeeze=False).flat)


def axes_or_new(ax: Axes | None, inches: tuple[float, float] = (7.0, 3.2)) -> Axes:
    """For the plot_ functions, which go through pyplot so that notebooks and plt.show() display them."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=inches, layout="constrained", facecolor="white")[1]


def figure_bytes(figure: Figure, kind: str = "png", dpi: float = 150) -> bytes:
    out = io.BytesIO()
    with missing_glyphs_allowed():
        figure.savefig(out, format=kind, dpi=dpi, facecolor="white")
    return out.getvalue()
