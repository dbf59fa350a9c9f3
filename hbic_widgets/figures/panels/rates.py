"""A study's rates: what each criterion chooses at one m, and success against m."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...common.text import counted, listed
from ..axes import names_axis, percent_axis
from ..marks import Axis, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from ..names import shortened
from ..style import roles_for

if TYPE_CHECKING:
    import pandas as pd

_NOT_RUN = "No sample has been drawn yet."
# By the name of a column of rates: its heading, and a shorter one.
_OUTCOMES = {
    "under": ("too few", "few"),
    "success": ("true k", "true"),
    "over": ("too many", "many"),
    "failed": ("no answer", "none"),
}
_COLUMN = 175  # the width of one outcome's bars, in percent: a full bar and then its number
_LABEL_GAP = 10  # between the names at the ends of the lines, in percent


def bars_panel(rates: pd.DataFrame, names: Sequence[str], m: float, paper: pd.DataFrame | None) -> Panel:
    """A row for each criterion, and a column of bars for each outcome."""
    rows, roles = np.arange(len(names)), roles_for(names)
    cell = rates[rates.m == m].set_index("criterion").reindex(list(names))
    shares = {outcome: cell[outcome].to_numpy(float) for outcome in _OUTCOMES}
    if not (shares["failed"] > 0).any():
        del shares["failed"]
    starts = {outcome: place * _COLUMN for place, outcome in enumerate(shares)}
    lefts = np.array(list(starts.values()))
    headings, brief = zip(*(_OUTCOMES[outcome] for outcome in shares), strict=True)
    marks: list[Mark] = [
        Boxes("true k", starts["success"], starts["over"] - 5, -0.5, len(names) - 0.5, role="wash"),
        Rules("zeros", lefts, lefts, -0.5, len(names) - 0.5, width=0.06, role="strong"),
        Labels("outcomes", lefts, -0.5, headings, brief, "start", 0.8, bold=True),
    ]
    texts = [f"{name}\n{_NOT_RUN}" for name in names]
    alt, caption = _NOT_RUN, ""
    if (rates.m == m).any():
        for row, name in enumerate(names):
            own = np.array([column[row] for column in shares.values()])
            numbers = [f"{share:.0f}" for share in own]
            percents = [f"{number}%" for number in numbers]
            marks.append(Boxes(f"bars {name}", lefts, lefts + own, row - 0.3, row + 0.3, role=roles[name]))
            marks.append(Labels(f"shares {name}", lefts + own + 5, row, percents, numbers, "start", role=roles[name]))
            texts[row] = name + "".join(f"\n{word} {share:.1f}%" for word, share in zip(headings, own, strict=True))
        alt = "What each criterion chooses. " + "; ".join(texts).replace("\n", ", ") + "."
        caption = f"Every criterion was given the same {counted(int(cell.replications.iloc[0]), 'sample')}."
    if paper is not None and (paper.m == m).any():
        theirs = paper[paper.m == m].set_index("criterion").success.reindex(names).to_numpy(float)
        at = starts["success"] + theirs
        marks.append(Rules("paper", at, at, rows + 0.26, rows + 0.48, width=0.22))
        texts = [t if np.isnan(p) else f"{t}\ntrue k in the paper {p:.0f}%" for t, p in zip(texts, theirs, strict=True)]
        caption += " The tick under a bar is the paper's rate."
    plot = Plot(
        Axis((0, _COLUMN * len(shares)), {}, "percentage of samples"),
        names_axis([_short(name) for name in names], downward=True),
        marks,
        Readout("criterion", rows, texts, along="y"),
        headroom=1.5,
        least_height=1.6 * len(names),
    )
    return Panel(f"How many factors are chosen at m = {m:g}?", alt, [plot], caption=caption.strip())


def success_panel(rates: pd.DataFrame, names: Sequence[str], ms: Sequence[float], paper: pd.DataFrame | None) -> Panel:
    """Each criterion's success rate against m, with its interval, and with the paper's rate if that is given."""
    roles, texts = roles_for(names), {m: f"m = {m:g}" for m in ms}
    marks: list[Mark] = []
    line_ends = {}
    for order, name in enumerate(names):
        # Evenly spaced, since the paper's values of m crowd together near 1.
        x = np.arange(len(ms)) + (order - (len(names) - 1) / 2) * min(0.09, 0.4 / len(names))
        ours = rates[rates.criterion == name].set_index("m")
        success, low, high = ours[["success", "low", "high"]].reindex(ms).to_numpy(float).T
        marks.append(Line(f"success {name}", x, success, 0.55, role=roles[name]))
        marks.append(Rules(f"interval {name}", x, x, low, high, width=0.1, role=roles[name]))
        if paper is not None:
            theirs = paper[paper.criterion == name].set_index("m").success.reindex(ms).to_numpy(float)
            marks.append(Points(f"paper {name}", x, theirs, hollow=True, role=roles[name]))
        if np.isfinite(success).any():
            line_ends[name] = success[np.isfinite(success)][-1]
        for row in ours.itertuples():
            texts[row.Index] += f"\n{_short(name)} {row.success:.1f}% ({row.low:.0f} to {row.high:.0f})"
    for name, height in _kept_apart(line_ends).items():
        words, brief = [_short(name)], [shortened(name, 5)]
        marks.append(Labels(f"name {name}", len(ms) - 0.75, height, words, brief, "start", bold=True, role=roles[name]))
    ticks = {place: f"{m:g}" for place, m in enumerate(ms)}
    plot = Plot(
        Axis((-0.3, 1.25 * len(ms) - 0.75), ticks, "missing-rate multiplier, m", named=True),
        percent_axis("true k found"),
        marks,
        Readout("m", range(len(ms)), list(texts.values())),
        least_height=12,
    )
    caption = "Upright lines are 95% intervals. The values of m are spaced evenly."
    if paper is not None:
        caption += " Hollow markers are the paper's rates."
    last = texts[ms[-1]].replace("\n", ", ")
    alt = f"How often {listed(names, 12)} find the true k, at each m. At {last}." if len(rates) else _NOT_RUN
    return Panel("How often is the true k found?", alt, [plot], caption=caption)


def _kept_apart(heights: Mapping[str, float]) -> dict[str, float]:
    """A place for each name, near its height, that is clear of the others and above the axis."""
    places, ceiling = {}, 100.0
    for rank, name in enumerate(sorted(heights, key=lambda name: -heights[name]), start=1):
        floor = _LABEL_GAP * (len(heights) - rank + 0.5)
        places[name] = max(min(heights[name], ceiling), floor)
        ceiling = places[name] - _LABEL_GAP
    return places


def _short(name: str) -> str:
    return shortened(
        {"listwise BIC": "listwise", "mean-imputed BIC": "imputed", "parallel analysis": "parallel"}.get(name, name), 9
    )
