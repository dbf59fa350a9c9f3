"""The commonest patterns of missing values, with a bar for the rows that have each."""

import numpy as np

from ...common.arrays import Array
from ...common.text import counted, listed
from ...core.explaining.missing_patterns import MissingPatterns
from ..axes import names_axis
from ..marks import Axis, Boxes, Entry, Labels, Mark, Panel, Plot
from ..names import short_names

MOST_PATTERNS = 10
MOST_NAMES = 28  # that fit under the grid
BARS = 0.17  # the room for the bars, which stand left of a grid that runs from 0 to 1


def missing_patterns_panel(patterns: MissingPatterns, columns: tuple[str, ...]) -> Panel:
    """A line for each of the commonest patterns, and one for all the rest."""
    # A last line for one other pattern would take the same room as that pattern.
    shown = MOST_PATTERNS if len(patterns.rows) > MOST_PATTERNS + 1 else len(patterns.rows)
    missing, rest = patterns.missing[:shown], patterns.rows[shown:]
    drawn, across = _variables_axis(missing, columns)
    rows, summary = patterns.rows[:shown].tolist(), ""
    words = ["" if pattern.any() else "nothing is missing" for pattern in missing]
    if len(rest):
        rows.append(int(rest.sum()))
        lacking = patterns.missing[shown:].sum(axis=1)
        span = " to ".join(map(str, sorted({lacking.min(), lacking.max()})))
        words.append(f"{len(rest):,} other patterns, each with {span} missing")
        summary = f" None of the {len(rest):,} other patterns is found in more than {counted(rest[0], 'row')}."
    places, ends = np.arange(len(rows)), -BARS + 0.9 * BARS * np.array(rows) / max(rows)
    amounts = [f"{counted(count, 'row')} ({_share(count / sum(rows))})" for count in rows]
    marks = [
        Boxes("rows", -BARS, ends, places - 0.36, places + 0.36, role="strong"),
        *_grid(missing[:, drawn]),
        Labels("words", 0.01, places, words, anchor="start"),
    ]
    first = listed(columns[i] for i in np.flatnonzero(missing[0])) or "nothing"
    return Panel(
        "Which patterns of missing values are commonest?",
        f"A chart of {counted(shown, 'pattern')} of missing values. The commonest lacks {first}, and is found in "
        f"{amounts[0]}.{summary}",
        [Plot(across, names_axis(amounts, downward=True), marks, least_height=1.5 * len(rows), bare=True)],
        [Entry("■ missing"), Entry("□ observed", "muted")],
        f"Each line is one pattern of missing values, and its bar counts the rows that have it.{summary}",
        key_above=True,
    )


def _variables_axis(missing: Array, columns: tuple[str, ...]) -> tuple[Array, Axis]:
    """The variables to draw, and their axis. Among many, a single missing value would be too thin to see."""
    drawn, label = np.arange(len(columns)), "variable"
    if len(columns) > MOST_NAMES and not missing.any(axis=0).all():
        drawn = np.flatnonzero(missing.any(axis=0))
        label = f"the {len(drawn)} of {len(columns)} variables that these patterns lack"
    if len(drawn) > MOST_NAMES:
        label += " (not all are named)"
    names = short_names(columns, 12)
    ticks = {(place + 0.5) / len(drawn): names[i] for place, i in enumerate(drawn)}
    return drawn, Axis((-BARS, 1), ticks, label, named=True)


def _grid(missing: Array) -> list[Mark]:
    """The line of the complete rows is left empty, for its words."""
    width = 1 / missing.shape[1]
    gap = 0.06 * width if missing.shape[1] <= 2 * MOST_NAMES else 0.0  # Thinner gaps would blur into stripes.
    marks: list[Mark] = []
    for key, role, cells in (
        ("observed", "wash", ~missing & missing.any(axis=1, keepdims=True)),
        ("missing", "ink", missing),
    ):
        y, x = np.nonzero(cells)
        marks.append(Boxes(key, x * width + gap, (x + 1) * width - gap, y - 0.42, y + 0.42, role=role))
    return marks


def _share(share: float) -> str:
    return "<1%" if share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"
