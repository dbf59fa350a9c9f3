"""The factor model drawn: a path diagram, a scatterplot, a map of correlations, and the dial that rotates it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....common.arrays import Array
from ....common.text import listed
from ...axes import even_axis, number, without_zero
from ...marks import Area, Arrows, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import TURN, ellipse, hidden_axis, pair_map

_HOW_TO_MOVE = " Drag, or press + or −."
# Distances from the diagram's centre line: the edge of a test, the middle of a factor, and a handle at −1 and at 1.
TEST_EDGE, FACTOR_AT, KNOB_ENDS = 0.15, 0.85, (0.64, 0.27)
FACTOR_RADII = 0.15, 1.9
FAN = 0.55  # how far apart the arrows leave a factor, in rows


def loading_at(x: float, factor: int) -> float:
    """The loading whose handle stands at x."""
    return float(np.interp(x if factor else -x, KNOB_ENDS[::-1], (1, -1)))


def path_panel(names: Sequence[str], factors: Sequence[str], loadings: Array, *, movable: bool) -> Panel:
    """Two factors, one on each side of the tests. Arrow j·d + i runs from factor j to test i."""
    d, values = len(names), loadings.T.ravel()
    rows, middle = np.tile(np.arange(d), 2), (d - 1) / 2
    side, start = np.repeat([-1, 1], d), middle + FAN * (rows - middle)
    rim = FACTOR_AT - FACTOR_RADII[0] * np.sqrt(1 - ((start - middle) / FACTOR_RADII[1]) ** 2)
    ends = side * rim, side * (TEST_EDGE + 0.005), start, rows
    out = np.interp(values, (-1, 1), KNOB_ENDS)
    x, y = side * out, start + (rows - start) * (rim - out) / (rim - TEST_EDGE)
    marks: list[Mark] = [Rules("tracks", *ends, width=0.06, role="soft")]
    for role, chosen in (("positive", values > 0.005), ("negative", values < -0.005)):
        marks.append(Arrows(role, *ends, width=chosen * (0.05 + 0.55 * np.abs(values)), role=role))
    for centre in (-FACTOR_AT, FACTOR_AT):
        outline = ellipse((centre, middle), np.diag(FACTOR_RADII) ** 2)
        marks.append(Area(f"factor {centre}", *outline, opacity=0.16, role="positive"))
    marks += [
        Boxes("tests", -TEST_EDGE, TEST_EDGE, rows[:d] - 0.36, rows[:d] + 0.36, role="wash"),
        Points("handles", x, y, size=1.85, role="wash"),
        Points("rims", x, y, size=1.85, hollow=True, role="muted" if movable else "soft"),
        *(Labels(f"loading {i}", x[i], y[i], [without_zero(value, 1)]) for i, value in enumerate(values)),
        Labels("test names", 0, rows[:d], names, [name[:3] for name in names]),
        Labels(
            "factor names", (-FACTOR_AT, FACTOR_AT), middle, factors, [name.replace("actor ", "") for name in factors]
        ),
    ]
    arrows = [f"{factor} → {name}" for factor in factors for name in names]
    texts = [f"{arrow}: {number(value)}." for arrow, value in zip(arrows, values, strict=True)]
    tracks = np.column_stack([ends[0], ends[2], ends[1], ends[3]])
    readout = Readout("arrow", x, texts, range(2 * d), up=y, tracks=tracks)
    if movable:
        readout = replace(readout, gesture="drag", hints=[_HOW_TO_MOVE] * len(texts))
    strong = [f"{arrow} {number(value, 1)}" for arrow, value in zip(arrows, values, strict=True) if abs(value) >= 0.3]
    return Panel(
        "Hidden abilities drive the tests",
        f"A path diagram of 2 factors and {d} tests. The strong loadings: {listed(strong, 12) or 'none'}.",
        [Plot(hidden_axis(-1, 1), hidden_axis(d - 0.55, -0.45), marks, readout, least_height=2.6 * d, bare=True)],
        caption="Ovals are factors, which nobody sees. An arrow's strength is its loading.",
        hint="Drag a knob along it." if movable else "",
    )


def scatter_panel(names: Sequence[str], scores: Array, correlation: float) -> Panel:
    """Two tests' scores against each other, inside the ellipse that the model implies."""
    x, y = scores.T
    outline = ellipse((0, 0), np.array([[1, correlation], [correlation, 1]]), 2)
    marks: list[Mark] = [Area("shape", *outline, role="wash"), Points("pupils", x, y, 0.36, opacity=0.7)]
    texts = [f"Pupil {i + 1}\n{names[0]} {number(a, 1)}\n{names[1]} {number(b, 1)}" for i, (a, b) in enumerate(scores)]
    readout = Readout("pupil", x, texts, range(len(x)), up=y)
    return Panel(
        "Two of the tests",
        f"{names[1]} against {names[0]} for {len(x)} pupils. The model's correlation is {number(correlation)}.",
        [Plot(even_axis(-3.5, 3.5, names[0]), even_axis(-3.5, 3.5, names[1]), marks, readout, square=True)],
        caption="A dot is a pupil; 0 is average.",
        narrow=True,
    )


def correlation_panel(
    title: str, names: Sequence[str], correlations: Array, caption: str, pair: tuple[int, int] | None = None
) -> Panel:
    """A heat map of correlations, with the `pair` outlined and the diagonal left blank."""
    d = len(names)
    values = correlations * (1 - np.eye(d))
    cells = [(i, j, values[i, j]) for i in range(d) for j in range(d)]
    words, brief = ([without_zero(value, digits) if i != j else "" for i, j, value in cells] for digits in (2, 1))
    texts = [f"{names[i]} and {names[j]}\n{number(value)}" if i != j else names[i] for i, j, value in cells]
    marks: list[Mark] = [Boxes("diagonal", *[np.arange(d) + side for side in (-0.48, 0.48, -0.47, 0.47)], role="wash")]
    if pair:
        marks.append(
            Line("pair", pair[0] + np.array([-1, 1, 1, -1, -1]) / 2, pair[1] + np.array([-1, -1, 1, 1, -1]) / 2)
        )
    i, j, largest = max(cells[1:], key=lambda cell: abs(cell[2]))
    return Panel(
        title,
        f"A map of every pair of {d} tests. The largest is {number(largest)}, for {names[i]} and {names[j]}.",
        [pair_map(names, values, words, texts, *marks, brief=brief)],
        caption=caption,
        narrow=d <= 6,
    )


def dial_panel(loadings: Array, degrees: int, first: str) -> Panel:
    """The tests stand still at their unrotated `loadings`, while the factors turn. The `first` is ringed."""
    angles = np.radians([degrees, degrees + 90])
    x, y = np.cos(angles), np.sin(angles)
    marks: list[Mark] = [
        Line("rim", np.cos(TURN), np.sin(TURN), role="soft"),
        Rules("axes", -x, 0, -y, 0, width=0.08, role="strong"),
        Arrows("factors", 0, 0.86 * x, 0, 0.86 * y, width=0.22, role="positive"),
        Points("tests", loadings[:, 0], loadings[:, 1], size=0.55),
        Points("first", loadings[0, 0], loadings[0, 1], size=1.05, hollow=True),
        Points("handles", x, y, size=1.7, role="wash"),
        Points("rims", x, y, size=1.7, hollow=True, role="muted"),
        Labels("numbers", x, y, ["1", "2"], bold=True),
    ]
    texts = [f"Factor {j}." for j in (1, 2)]
    readout = Readout("dial", x, texts, (0, 1), up=y, gesture="drag", hints=[_HOW_TO_MOVE] * 2)
    reach = hidden_axis(-1.2, 1.2)
    return Panel(
        "Turn the factors",
        f"A dial. The two factors are axes at right angles, turned by {degrees} degrees. The tests do not move.",
        [Plot(reach, reach, marks, readout, bare=True, square=True)],
        caption=f"Dots are tests; {first} is ringed.",
        hint="Drag knob 1 round.",
        narrow=True,
    )
