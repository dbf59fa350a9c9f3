"""What a figure is made of: plain data that either renderer can draw. browser/marks.js mirrors it.

Positions are in the data's own units, sizes are in lines of type, and colours are roles (see style.py).
A position is one number or one for each item. An item whose position is NaN is left out.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields, is_dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

DIGITS = 5  # significant, in what is sent: far finer than a pixel. Exact values travel as words.


@dataclass(frozen=True)
class Axis:
    """An axis, which may be uneven.

    `stops` run from the left or the bottom. Each stands at its share of the length, with straight lines between.
    """

    stops: Sequence[float]
    ticks: Mapping[Any, str]  # a renderer thins those that would collide
    label: str = ""
    places: Sequence[float] = (0, 1)
    named: bool = False  # the ticks are names, so they are turned before any is left out


@dataclass(frozen=True)
class _Mark:
    key: str  # a mark glides from the one that had its key before
    _: KW_ONLY
    role: str = "ink"
    first: int = 0  # the number of the first item, so that an item keeps its identity as a range changes
    handle: bool = False  # it only shows what can be dragged, so it is drawn only where a gesture can be answered


@dataclass(frozen=True)
class Line(_Mark):
    x: ArrayLike
    y: ArrayLike
    dots: float = 0  # the size of the role's marker at each vertex
    dashed: bool = False
    cut: bool = False  # at the foot of the y axis, where it would otherwise run on


@dataclass(frozen=True)
class Points(_Mark):
    x: ArrayLike
    y: ArrayLike
    size: float = 0.65
    hollow: bool = False
    opacity: float = 1


@dataclass(frozen=True)
class Area(_Mark):
    """A filled polygon."""

    x: ArrayLike
    y: ArrayLike
    opacity: float = 1


@dataclass(frozen=True)
class _Spans(_Mark):
    x0: ArrayLike
    x1: ArrayLike
    y0: ArrayLike
    y1: ArrayLike


@dataclass(frozen=True)
class Rules(_Spans):
    """Separate strokes, each from (x0, y0) to (x1, y1)."""

    width: float = 0.17


@dataclass(frozen=True)
class Arrows(_Spans):
    """Each points from (x0, y0) to (x1, y1). One of no width is left out."""

    width: ArrayLike = 0.17


@dataclass(frozen=True)
class Boxes(_Spans):
    opacity: ArrayLike = 1


@dataclass(frozen=True)
class Labels(_Mark):
    """Where `words` would collide, a renderer tries `brief`, and then omits them. So a Readout must repeat them."""

    x: ArrayLike
    y: ArrayLike
    words: Sequence[str]
    brief: Sequence[str] = ()
    anchor: Literal["start", "middle", "end"] = "middle"
    rise: float = 0  # of the text's centre above y
    bold: bool = False


@dataclass(frozen=True)
class Cells(_Mark):
    """A table of filled and empty cells. Column j is centred on x = j, and the rows run from y = 0 to 1."""

    rows: int
    columns: int
    bits: str  # base64; column after column, with the highest bit of each byte first


Mark: TypeAlias = Line | Points | Area | Rules | Arrows | Boxes | Labels | Cells


@dataclass(frozen=True)
class Readout:
    """The exact values that hover, tap or focus shows: one text for each place along an axis, or in the plane.

    Readouts with one `topic` light up together, where their `ids` match. The places can also be worked by hand:
    under "drag" each is a handle that may be seized anywhere on its track, and under "sweep" a cell to brush over.
    """

    topic: str
    at: ArrayLike
    texts: Sequence[str]
    ids: ArrayLike | None = None  # by default, `at`
    along: Literal["x", "y"] = "x"
    up: ArrayLike | None = None  # each place's y, which makes it a point in the plane
    gesture: Literal["", "drag", "sweep"] = ""
    tracks: ArrayLike | None = None  # x0, y0, x1 and y1 for each place
    hints: Sequence[str] = ()  # how to work each place; it follows the text wherever a gesture can be answered


class Gesture(NamedTuple):
    """What a renderer reports of one place of a Readout. x and y are in the data's units, and come with a pointer."""

    topic: str
    id: int
    act: Literal["pick", "drag", "sweep", "more", "less"] = "pick"
    x: float = math.nan
    y: float = math.nan


@dataclass(frozen=True)
class Plot:
    """One pair of axes, and the marks on them."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]  # from back to front
    readout: Readout | None = None
    top: Axis | None = None  # more ticks, above, on x's scale
    share: float = 1  # of the panel's width
    headroom: float = 0  # kept free above the y axis, for labels
    least_height: float = 0  # of the y axis
    bare: bool = False  # no axis lines
    square: bool = False  # the axes have one length


class Entry(NamedTuple):
    """One line of a key: a legend that also gives the reading."""

    words: str
    role: str = "ink"


@dataclass(frozen=True)
class Panel:
    """One titled figure: its plots side by side, a key and a caption."""

    title: str
    alt: str  # the picture in words. With no plots, this is shown in their place.
    plots: Sequence[Plot] = ()
    key: Sequence[Entry] = ()
    caption: str = ""  # how to read it
    key_above: bool = False  # otherwise beside the plots, where there is room
    wide: bool = False  # it wants a whole row
    narrow: bool = False  # a quarter of a row will do
    supporting: bool = False  # it can be shorter than the others, when it is one of four
    hint: str = ""  # how to work it by hand; it follows the caption wherever a gesture can be answered

    @property
    def full_caption(self) -> str:
        return f"{self.caption} {self.hint}".strip()

    @cached_property
    def json(self) -> str:
        """What a live host sends to the SVG renderer."""
        return to_json(to_jsonable(self))

    def mark(self, key: str) -> Any:
        return {mark.key: mark for plot in self.plots for mark in plot.marks}[key]


def to_json(value: Any) -> str:
    """JSON as it is sent to the SVG renderer."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def to_jsonable(part: Any) -> Any:
    """Any part of a panel as JSON's types. Defaults are left out, since this is sent at each move of a slider."""
    if part is None or isinstance(part, str) or type(part) in (int, bool):
        return part
    if isinstance(part, float):
        rounded = float(f"{part:.{DIGITS}g}")
        if not math.isfinite(rounded):
            return None
        return int(rounded) if rounded.is_integer() else rounded
    if isinstance(part, (list, tuple, range)):  # A union of types would be built anew at each of these many calls.
        return [to_jsonable(item) for item in part]
    if isinstance(part, np.ndarray) and part.ndim == 1 and part.dtype.kind in "fi":
        return part.tolist() if part.dtype.kind == "i" else _rounded_together(part.tolist())
    if isinstance(part, (np.ndarray, np.generic)):
        return to_jsonable(part.tolist())
    if is_dataclass(part):
        values = ((field, getattr(part, field.name)) for field in fields(part))
        chosen = {field.name: to_jsonable(value) for field, value in values if value is not field.default}
        return {"kind": type(part).__name__.lower(), **chosen} if isinstance(part, _Mark) else chosen
    return [to_jsonable(item) for item in (part.items() if isinstance(part, Mapping) else part)]


def _rounded_together(values: list[float]) -> list[float | None]:
    """As `to_jsonable` rounds each, but with no loop in Python, which is slow in a web page."""
    text = ",".join([f"%.{DIGITS}g"] * len(values)) % tuple(values)
    return json.loads("[" + text.replace("-inf", "null").replace("inf", "null").replace("nan", "null") + "]")
