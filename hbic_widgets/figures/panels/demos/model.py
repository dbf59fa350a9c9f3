"""The factor model drawn: a path diagram, a scatterplot, a map of correlations, and the dial that rotates it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....common.arrays import Array
from ....common.text import counted, listed
from ...axes import even_axis, number, without_zero
from ...marks import Area, Arrows, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import HOW_TO_MOVE, TURN, ellipse, hidden_axis, pair_map

# Distances from the diagram's centre line: the edge of a test, the middle of a factor, and a handle at −1 and at 1.
TEST_EDGE, FACTOR_AT, HANDLE_ENDS = 0.17, 0.85, (0.64, 0.31)
FACTOR_RADII = 0.15, 1.9
FAN = 0.55  # how far apart the arrows leave a factor, in rows


def loading_at(x: float, factor: int) -> float:
    """The loading whose handle stands at x."""
    return float(np.interp(x if factor else -x, HANDLE_ENDS[::-1], (1, -1)))


def path_panel(names: Sequence[str], factors: Sequence[str], loadings: Array, *, movable: bool) -> Panel:
    """Up to two factors, one on each side of the tests. Arrow j·d + i runs from factor j to test i."""
    d, k = loadings.shape
    marks, readout = _tests(names), None
    if k:
        arrows, readout = _loadings(names, factors, loadings, movable=movable)
        marks = [*arrows, *_ovals(factors, (d - 1) / 2), *marks]
    strong = [
        f"{factor} → {name} {number(value, 1)}"
        for factor, column in zip(factors, loadings.T, strict=True)
        for name, value in zip(names, column, strict=True)
        if abs(value) >= 0.3
    ]
    return Panel(
        ("Each mark is only noise", "One hidden factor feeds the tests", "Two hidden factors feed the tests")[k],
        f"A path diagram of {counted(k, 'factor')} and {d} tests. Each test also has an arrow from its own noise. "
        f"The strong loadings: {listed(strong, 12) or 'none'}.",
        [Plot(hidden_axis(-1, 1), hidden_axis(d - 0.7, -0.7), marks, readout, least_height=2.8 * d, bare=True)],
        caption="An oval is a factor, and a number is a loading."
        if k
        else "There are no factors, so there are no ovals.",
        hint="Drag a round handle along its arrow." if movable and k else "",
    )


def _tests(names: Sequence[str]) -> list[Mark]:
    """A box for each test, with an arrow from its noise. The arrow slants, so as not to join one box to the next."""
    rows = np.arange(len(names))
    return [
        Boxes("tests", -TEST_EDGE, TEST_EDGE, rows - 0.23, rows + 0.23, role="wash"),
        Arrows("noise", 0.03, 0.12, rows - 0.5, rows - 0.23, width=0.09, role="muted"),
        Labels("test names", 0, rows, names, [name[:3] for name in names]),
        Labels("noise names", 0.02, rows - 0.5, ["noise"] * len(names), anchor="end", role="muted"),
    ]


def _ovals(factors: Sequence[str], middle: float) -> list[Mark]:
    centres = (-FACTOR_AT, FACTOR_AT)[: len(factors)]
    marks: list[Mark] = [
        Area(f"factor {j}", *ellipse((centre, middle), np.diag(FACTOR_RADII) ** 2), opacity=0.16, role="positive")
        for j, centre in enumerate(centres)
    ]
    kinds = ["" if name.startswith("Factor") else "factor" for name in factors]
    return [
        *marks,
        Labels("factor names", centres, middle, factors, [name.replace("actor ", "") for name in factors]),
        Labels("factor kinds", centres, middle, kinds, rise=1.3, role="muted"),
    ]


def _loadings(
    names: Sequence[str], factors: Sequence[str], loadings: Array, *, movable: bool
) -> tuple[list[Mark], Readout]:
    """An arrow for each loading, and a numbered handle whose place along the arrow gives its value."""
    (d, k), values = loadings.shape, loadings.T.ravel()
    rows, middle = np.tile(np.arange(d), k), (d - 1) / 2
    side, start = np.repeat([-1, 1][:k], d), middle + FAN * (rows - middle)
    rim = FACTOR_AT - FACTOR_RADII[0] * np.sqrt(1 - ((start - middle) / FACTOR_RADII[1]) ** 2)
    ends = side * rim, side * (TEST_EDGE + 0.005), start, rows
    out = np.interp(values, (-1, 1), HANDLE_ENDS)
    x, y = side * out, start + (rows - start) * (rim - out) / (rim - TEST_EDGE)
    marks: list[Mark] = [Rules("tracks", *ends, width=0.06, role="soft")]
    for role, chosen in (("positive", values > 0.005), ("negative", values < -0.005)):
        marks.append(Arrows(role, *ends, width=chosen * (0.05 + 0.55 * np.abs(values)), role=role))
    marks += [
        Points("handles", x, y, size=1.85, role="wash"),
        Points("rims", x, y, size=1.85, hollow=True, role="muted" if movable else "soft", handle=movable),
        *(Labels(f"loading {i}", x[i], y[i], [without_zero(value, 1)]) for i, value in enumerate(values)),
        Labels("loadings' name", x[0] + 0.04, y[0], ["loading"], anchor="end", rise=1.6, role="muted"),
    ]
    arrows = [f"{factor} → {name}" for factor in factors for name in names]
    texts = [f"{arrow}: {number(value)}." for arrow, value in zip(arrows, values, strict=True)]
    tracks = np.column_stack([ends[0], ends[2], ends[1], ends[3]])
    readout = Readout("arrow", x, texts, range(k * d), up=y, tracks=tracks)
    if movable:
        readout = replace(readout, gesture="drag", hints=[HOW_TO_MOVE] * len(texts))
    return marks, readout


def scatter_panel(names: Sequence[str], values: Array, correlation: float) -> Panel:
    """Two tests' marks against each other, inside the ellipse that the model implies."""
    x, y = values.T
    outline = ellipse((0, 0), np.array([[1, correlation], [correlation, 1]]), 2)
    marks: list[Mark] = [Area("shape", *outline, role="wash"), Points("pupils", x, y, 0.36, opacity=0.7)]
    texts = [f"Pupil {i + 1}\n{names[0]} {number(a, 1)}\n{names[1]} {number(b, 1)}" for i, (a, b) in enumerate(values)]
    readout = Readout("pupil", x, texts, range(len(x)), up=y)
    return Panel(
        f"Two tests, correlation {number(correlation)}",
        f"{names[1]} against {names[0]} for {len(x)} pupils. The model's correlation is {number(correlation)}.",
        [
            Plot(
                even_axis(-3.5, 3.5, f"{names[0]} mark"),
                even_axis(-3.5, 3.5, f"{names[1]} mark"),
                marks,
                readout,
                square=True,
            )
        ],
        caption="Each dot is a pupil; 0 is average.",
        narrow=True,
    )


def correlation_panel(
    title: str,
    names: Sequence[str],
    correlations: Array,
    caption: str,
    pair: tuple[int, int] | None = None,
    quantity: str = "correlation",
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
    plot = pair_map(names, values, words, texts, *marks, brief=brief)
    return Panel(
        title,
        f"A map of every pair of {d} tests. The largest is {number(largest)}, for {names[i]} and {names[j]}.",
        [replace(plot, x=replace(plot.x, label=f"{quantity} of each pair"))],
        caption=caption,
        narrow=d <= 6,
    )


def dial_panel(loadings: Array, degrees: int, first: str) -> Panel:
    """The tests stand still at their unrotated `loadings`, while the factors turn. The `first` is named."""
    angles = np.radians([degrees, degrees + 90])
    x, y = np.cos(angles), np.sin(angles)
    marks: list[Mark] = [
        Line("rim", np.cos(TURN), np.sin(TURN), role="soft"),
        Rules("axes", -x, 0, -y, 0, width=0.08, role="strong"),
        Arrows("factors", 0, 0.86 * x, 0, 0.86 * y, width=0.22, role="positive"),
        Arrows("pointer", 0.66, loadings[0, 0], -0.22, loadings[0, 1] - 0.08, width=0.05),
        Points("tests", loadings[:, 0], loadings[:, 1], size=0.55, role="strong"),
        Points("first", loadings[0, 0], loadings[0, 1], size=0.8),
        Points("handles", x, y, size=1.7, role="wash"),
        Points("rims", x, y, size=1.7, hollow=True, role="muted", handle=True),
        Labels("numbers", x, y, ["1", "2"], bold=True),
        Labels("first name", 0.64, -0.28, [first], anchor="end", bold=True),
    ]
    texts = [f"Factor {j}." for j in (1, 2)]
    readout = Readout("dial", x, texts, (0, 1), up=y, gesture="drag", hints=[HOW_TO_MOVE] * 2)
    reach = hidden_axis(-1.2, 1.2)
    return Panel(
        "The factors turn; the tests stay",
        f"A dial. The two factors are axes at right angles, turned by {degrees} degrees. The tests do not move.",
        [Plot(reach, reach, marks, readout, bare=True, square=True)],
        caption="Each dot is a test.",
        hint="Drag handle 1 round the circle.",
        narrow=True,
    )
