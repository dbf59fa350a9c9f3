"""One plot's axes and marks, on a matplotlib Axes."""

import base64
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import ArrowStyle, FancyArrowPatch
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike

from ...common.arrays import Array
from ..marks import Area, Arrows, Axis, Boxes, Cells, Labels, Line, Plot, Points, Rules
from ..style import STYLES
from .text import SIZE, plain_text, width_of

Look: TypeAlias = dict[str, Any]  # keyword options for an artist

MARKERS: dict[str, Any] = dict(zip("●■▲◆▼✚◀▶⬟✖★⬢", "os^DvP<>pX*h", strict=True)) | {"✦": (4, 1, 0), "✶": (6, 1, 0)}
_ALIGN = {"start": ("left", 0.0), "middle": ("center", 0.5), "end": ("right", 1.0)}


class Ticks(NamedTuple):
    """The tick labels that fit along an axis, and whether they are turned upright."""

    labels: dict[float, str]
    turned: bool

    @property
    def depth(self) -> float:
        """Points, across the axis."""
        return max(map(width_of, self.labels.values())) if self.turned else 1.1 * SIZE


def draw_plot(ax: Axes, plot: Plot, *, clip: bool = False) -> None:
    """Draw a plot's axes and marks. `clip` cuts marks at the edge, which axes that a user may zoom into need."""
    width, height = _points(ax)
    for name, axis in (("x", plot.x), ("y", plot.y)):
        if len(axis.stops) > 2:
            getattr(ax, f"set_{name}scale")("function", functions=_bend(axis))
    ceiling = _straight_beyond(1 + plot.headroom * SIZE / max(height - plot.headroom * SIZE, 1), *_stops(plot.y)[::-1])
    _label_axes(ax, plot, width, height)
    ax.set(xlim=(plot.x.stops[0], plot.x.stops[-1]), ylim=(plot.y.stops[0], float(ceiling)), autoscale_on=False)
    taken: list[tuple[float, float, float]] = []
    for order, mark in enumerate(plot.marks):
        look: Look = {"color": STYLES[mark.role].colour, "zorder": 2 + order / 100, "gid": mark.key, "clip_on": clip}
        match mark:
            case Line() | Points():
                _draw_series(ax, mark, look)
            case Rules():
                ends = _rows(mark.x0, mark.y0, mark.x1, mark.y1).reshape(-1, 2, 2)
                ax.add_collection(LineCollection(list(ends), linewidths=SIZE * mark.width, **look), False)
            case Area():
                ax.fill(*_rows(mark.x, mark.y).T, alpha=mark.opacity, linewidth=0, **look)
            case Arrows():
                _draw_arrows(ax, mark, look)
            case Boxes():
                _draw_boxes(ax, mark, look)
            case Cells():
                _draw_boxes(ax, _runs(mark), look)
            case Labels():
                _draw_labels(ax, plot, mark, taken, look)


def across_ticks(axis: Axis, scale: Axis, width: float) -> Ticks:
    """Fit a horizontal axis's ticks: all if there is room, or else turned if they are names, or else thinned."""
    ticks = [(value, words, width * float(share(scale, value))) for value, words in axis.ticks.items()]

    def fit(kept: Sequence[tuple[float, str, float]], turned: bool) -> bool:
        return all(
            abs(b[2] - a[2]) >= (SIZE if turned else (width_of(a[1]) + width_of(b[1])) / 2 + 0.4 * SIZE)
            for a, b in pairwise(kept)
        )

    turned = axis.named and not fit(ticks, False)
    stride = next(stride for stride in range(1, len(ticks) + 2) if fit(ticks[::stride], turned))
    return Ticks({value: words for value, words, _ in ticks[::stride]}, turned)


def share(axis: Axis, values: ArrayLike) -> Array:
    """How far along the axis each value stands, from 0 to 1."""
    return _straight_beyond(values, *_stops(axis))


def _stops(axis: Axis) -> tuple[Array, Array]:
    return np.array(axis.stops, dtype=float), np.array(axis.places, dtype=float)


def _straight_beyond(values: ArrayLike, known: Array, mapped: Array) -> Array:
    """Interpolate, and carry the first and last slopes on past the ends."""
    order = np.argsort(known)
    known, mapped, at = known[order], mapped[order], np.asarray(values, dtype=float)
    piece = (np.searchsorted(known, at) - 1).clip(0, len(known) - 2)
    return mapped[piece] + (at - known[piece]) * (np.diff(mapped) / np.diff(known))[piece]


def _bend(axis: Axis) -> tuple[Any, Any]:
    stops, places = _stops(axis)
    places = places * np.sign(stops[-1] - stops[0])  # matplotlib wants a rising scale, and flips it by the limits.
    return (lambda values: _straight_beyond(values, stops, places), lambda at: _straight_beyond(at, places, stops))


def _points(ax: Axes) -> tuple[float, float]:
    assert ax.figure is not None
    return 72 * ax.bbox.width / ax.figure.dpi, 72 * ax.bbox.height / ax.figure.dpi


def _label_axes(ax: Axes, plot: Plot, width: float, height: float) -> None:
    ink, muted = STYLES["ink"].text, STYLES["muted"].text
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color=STYLES["soft"].colour, visible=not plot.bare)
    ax.tick_params(colors=STYLES["soft"].colour, labelcolor=ink, labelsize=SIZE, length=0 if plot.bare else 3, pad=2)
    ax.set_facecolor("none")
    ax.grid(False)
    for axis, label in ((ax.xaxis, plot.x.label), (ax.yaxis, plot.y.label)):
        axis.set_minor_locator(NullLocator())
        axis.set_label_text(label, size=SIZE, color=muted, **plain_text())
        axis.labelpad = 2

    below = across_ticks(plot.x, plot.x, width)
    ax.set_xticks(list(below.labels), list(below.labels.values()), rotation=90 * below.turned, **plain_text())
    beside: dict[float, float] = {}
    for value in plot.y.ticks:
        place = height * float(share(plot.y, value))
        if all(abs(place - other) >= SIZE for other in beside.values()):
            beside[value] = place
    ax.set_yticks(list(beside), [plot.y.ticks[value] for value in beside], **plain_text())

    if plot.top:
        above = across_ticks(plot.top, plot.x, width)
        look = {"textcoords": "offset points", "va": "bottom", "size": SIZE, "color": ink, **plain_text()}
        for value, words in above.labels.items():
            at = float(share(plot.x, value)), 1
            ax.annotate(words, at, (0, 2), "axes fraction", ha="center", rotation=90 * above.turned, **look)
        ax.annotate(plot.top.label, (0, 1), (-3, 2), "axes fraction", ha="right", weight="bold", **look)


def _rows(*positions: ArrayLike) -> Array:
    """One row for each item that has all of its positions."""
    table = np.column_stack(np.broadcast_arrays(*map(np.atleast_1d, positions))).astype(float)
    return table[np.isfinite(table).all(axis=1)]


def _draw_series(ax: Axes, mark: Line | Points, look: Look) -> None:
    x, y = np.broadcast_arrays(np.atleast_1d(mark.x), np.atleast_1d(mark.y))
    size = mark.dots if isinstance(mark, Line) else mark.size
    marker: Look = {"marker": MARKERS[STYLES[mark.role].symbol] if size else "", "markersize": SIZE * size}
    if isinstance(mark, Line):
        look["clip_on"] |= mark.cut
        ax.plot(x, y, linestyle="--" if mark.dashed else "-", linewidth=0.17 * SIZE, **marker, **look)
    else:
        marker |= {"fillstyle": "none" if mark.hollow else "full", "alpha": mark.opacity}
        ax.plot(x, y, linestyle="none", **marker, **look)


def _draw_arrows(ax: Axes, mark: Arrows, look: Look) -> None:
    for x0, y0, x1, y1, width in _rows(mark.x0, mark.y0, mark.x1, mark.y1, mark.width):
        if width > 0:
            head = 0.4 + 1.3 * width
            style = ArrowStyle("simple", head_length=head, head_width=head, tail_width=width)
            shape: Look = {"arrowstyle": style, "mutation_scale": SIZE, "shrinkA": 0, "shrinkB": 0, "linewidth": 0}
            ax.add_artist(FancyArrowPatch((x0, y0), (x1, y1), **shape, **look))


def _draw_boxes(ax: Axes, mark: Boxes, look: Look) -> None:
    x0, x1, y0, y1, opacity = _rows(mark.x0, mark.x1, mark.y0, mark.y1, mark.opacity).T
    corners = np.column_stack([x0, y0, x1, y0, x1, y1, x0, y1]).reshape(-1, 4, 2)
    colours = np.repeat(to_rgba_array(look.pop("color")), len(corners), axis=0)
    colours[:, 3] = opacity
    ax.add_collection(PolyCollection(list(corners), facecolors=colours, linewidths=0, snap=False, **look), False)


def _runs(mark: Cells) -> Boxes:
    bits = np.unpackbits(np.frombuffer(base64.b64decode(mark.bits), np.uint8), count=mark.rows * mark.columns)
    edges = np.diff(np.pad(bits.reshape(mark.columns, mark.rows).astype(np.int8), ((0, 0), (1, 1))))
    (column, begins), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    return Boxes(mark.key, column - 0.44, column + 0.44, begins / mark.rows, ends / mark.rows)


def _draw_labels(ax: Axes, plot: Plot, mark: Labels, taken: list[tuple[float, float, float]], look: Look) -> None:
    """Draw the labels unless they collide. `taken` holds each earlier one's left, right and height, in points."""
    width, height = _points(ax)
    align, back = _ALIGN[mark.anchor]
    for choice in filter(None, (mark.words, mark.brief)):
        items = [(x, y, choice[int(i)]) for x, y, i in _rows(mark.x, mark.y, np.arange(len(choice))) if choice[int(i)]]
        boxes = []
        for x, y, words in items:
            size = width_of(words, bold=mark.bold)
            left = width * float(share(plot.x, x)) - back * size
            boxes.append((left, left + size, height * float(share(plot.y, y)) + SIZE * mark.rise))
        if not _collide(np.array([*taken, *boxes]).reshape(-1, 3), len(taken)):
            taken += [(left - 0.6 * SIZE, right + 0.6 * SIZE, centre) for left, right, centre in boxes]
            style = {
                **look,
                "clip_on": False,
                "color": STYLES[mark.role].text,
                "weight": "bold" if mark.bold else "normal",
                "size": SIZE,
            }
            place: Look = {"xytext": (0, SIZE * mark.rise), "textcoords": "offset points", "ha": align, "va": "center"}
            for x, y, words in items:
                ax.annotate(words, (x, y), annotation_clip=look["clip_on"], **place, **style, **plain_text())
            return


def _collide(boxes: Array, placed: int) -> bool:
    """Whether any box touches an earlier one. The first `placed` are padded, and may touch each other."""
    left, right, centre = boxes.T
    return any(
        ((left[:i] < right[i] + 1) & (right[:i] > left[i] - 1) & (np.abs(centre[:i] - centre[i]) < SIZE)).any()
        for i in range(placed, len(boxes))
    )
