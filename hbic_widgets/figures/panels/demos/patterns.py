"""A class's marks as bars, with the missing ones picked out, so that the rule behind them shows."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....common.arrays import Array
from ....common.text import listed
from ...axes import names_axis
from ...marks import Axis, Boxes, Labels, Mark, Panel, Plot, Points, Readout, Rules

MISSING = "chance"  # the role of a missing mark
FULL_MARKS = 100
TALLEST = 0.86  # of a row's height, for full marks
HALF_WIDTH = 0.38  # of a bar, in pupils


def patterns_panel(
    title: str,
    tests: Sequence[str],
    values: Array,
    missing: Array,
    *,
    order: str,
    groups: Mapping[str, range],
    limit: float | None,
    reveal: bool,
) -> Panel:
    """A row of bars for each test, and a column for each pupil.

    `order` says how the pupils are sorted, and `groups` names runs of them. If there is a `limit`, the marks above
    it are the missing ones. Unless `reveal` is set, neither that limit nor a missing mark's height is drawn.
    """
    pupils = len(values)
    pupil, row = np.indices(values.shape).reshape(2, -1)
    is_missing, floor = missing.ravel(), row + 0.45
    top = floor - TALLEST * values.ravel() / FULL_MARKS
    left, right = pupil - HALF_WIDTH, pupil + HALF_WIDTH
    missing_top = np.where(is_missing, top if reveal else floor - 0.25, np.nan)
    marks: list[Mark] = [
        Boxes("observed", left, right, floor, np.where(is_missing, np.nan, top), role="soft"),
    ]
    if reveal:
        marks.append(Boxes("missing", left, right, floor, missing_top, opacity=0.85, role=MISSING))
    else:  # A bar of any height would be read as a mark.
        marks.append(Points("gaps", pupil, missing_top, 0.5, hollow=True, role=MISSING))
    under = len(tests) - 0.42
    if limit is not None and reveal:
        heights = np.flatnonzero(missing.any(axis=0)) + 0.45 - TALLEST * limit / FULL_MARKS
        marks.append(Rules("limit", -0.5, pupils - 0.5, heights, heights, width=0.08))
        words, brief = ["every bar that crosses its row's line is a missing mark"], ["over the line: missing"]
        marks.append(Labels("limit label", pupils / 2, under, words, brief, rise=-0.85, bold=True))

    # The two labels point at bars of the top row, on opposite sides so that both have room.
    for key, among, role in (("missing", missing[:, 0], MISSING), ("observed", ~missing[:, 0], "muted")):
        side = 0.8 if (key == "missing") == (np.flatnonzero(missing[:, 0]).max() > pupils / 2) else 0.2
        candidates = np.flatnonzero(among)
        at = candidates[np.abs(candidates - side * pupils).argmin()]
        tip = (missing_top if key == "missing" else top)[at * len(tests)]
        marks.append(Rules(f"{key} pointer", at, at, -0.55, tip, width=0.07, role=role))
        marks.append(Labels(f"{key} label", at, -0.55, [f"{key} mark"], [key], rise=0.6, bold=True, role=role))

    starts, ends = np.array([[run[0], run[-1]] for run in groups.values()]).reshape(-1, 2).T
    marks.append(Rules("groups", starts - HALF_WIDTH, ends + HALF_WIDTH, under, under))
    brief = [name.removeprefix("the ") for name in groups]
    marks.append(Labels("group names", (starts + ends) / 2, under, list(groups), brief, rise=-0.85, bold=True))

    texts = [
        "\n".join([f"Pupil {i + 1}", *map(_in_words, tests, values[i], missing[i], [reveal] * len(tests))])
        for i in range(pupils)
    ]
    plot = Plot(
        Axis((-0.6, pupils - 0.4), {}, f"{pupils} pupils, {order}"),
        Axis((len(tests) - 0.3, -0.5), names_axis(tests).ticks, named=True),
        marks,
        Readout("pupil", range(pupils), texts),
        headroom=1.2,
        least_height=18,
        bare=True,
    )
    counts = listed(f"{count} in {test}" for test, count in zip(tests, missing.sum(axis=0), strict=True))
    return Panel(
        title,
        f"The marks of {pupils} pupils, {order}. {title}. The numbers of missing marks are {counts}.",
        [plot],
        caption="Each column is one pupil, and a taller bar is a higher mark.",
        wide=True,
    )


def _in_words(test: str, value: float, is_missing: bool, reveal: bool) -> str:
    if not is_missing:
        return f"{test} {value:.0f}"
    return f"{test} {value:.0f}, missing" if reveal else f"{test} missing"
