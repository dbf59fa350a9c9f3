"""A study's rates: what each criterion chooses at one m, and success against m."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from ...common.text import counted, listed
from ...studies.paper import Success
from ...studies.tally import Rate
from ..axes import names_axis, percent_axis
from ..marks import Axis, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from ..names import shortened
from ..style import roles_for

Rates: TypeAlias = Mapping[float, Mapping[str, Rate]]  # by m, where there are samples, and then by the rule's name

_NOT_RUN = "No sample has been drawn yet."
# By the name of a field of Rate: its heading, and a shorter one.
_OUTCOMES = {
    "under": ("too few", "few"),
    "success": ("true k", "true"),
    "over": ("too many", "many"),
    "failed": ("no answer", "none"),
}
_COLUMN = 175  # the width of one outcome's bars, in percent: a full bar and then its number
_LABEL_GAP = 10  # between the names at the ends of the lines, in percent


def bars_panel(rates: Rates, names: Sequence[str], m: float, paper: Success | None) -> Panel:
    """A row for each criterion, and a column of bars for each outcome."""
    rows, roles = np.arange(len(names)), roles_for(names)
    cell = [rates[m][name] for name in names] if m in rates else []
    shares = {outcome: np.array([getattr(rate, outcome) for rate in cell]) for outcome in _OUTCOMES}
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
    if cell:
        for row, name in enumerate(names):
            own = np.array([column[row] for column in shares.values()])
            numbers = [f"{share:.0f}" for share in own]
            percents = [f"{number}%" for number in numbers]
            marks.append(Boxes(f"bars {name}", lefts, lefts + own, row - 0.3, row + 0.3, role=roles[name]))
            marks.append(Labels(f"shares {name}", lefts + own + 5, row, percents, numbers, "start", role=roles[name]))
            texts[row] = name + "".join(f"\n{word} {share:.1f}%" for word, share in zip(headings, own, strict=True))
        alt = "What each criterion chooses. " + "; ".join(texts).replace("\n", ", ") + "."
        caption = f"Every criterion was given the same {counted(cell[0].replications, 'sample')}."
    theirs = np.array([_published(paper or {}, name, m) for name in names])
    if np.isfinite(theirs).any():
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


def success_panel(rates: Rates, names: Sequence[str], ms: Sequence[float], paper: Success | None) -> Panel:
    """Each criterion's success rate against m, with its interval, and with the paper's rate if that is given."""
    roles, texts = roles_for(names), {m: f"m = {m:g}" for m in ms}
    marks: list[Mark] = []
    line_ends = {}
    for order, name in enumerate(names):
        # Evenly spaced, since the paper's values of m crowd together near 1.
        x = np.arange(len(ms)) + (order - (len(names) - 1) / 2) * min(0.09, 0.4 / len(names))
        ours = {m: cell[name] for m, cell in rates.items()}
        success, low, high = np.array(
            [(ours[m].success, ours[m].low, ours[m].high) if m in ours else (np.nan,) * 3 for m in ms]
        ).T
        marks.append(Line(f"success {name}", x, success, 0.55, role=roles[name]))
        marks.append(Rules(f"interval {name}", x, x, low, high, width=0.1, role=roles[name]))
        if paper is not None:
            theirs = np.array([_published(paper, name, m) for m in ms])
            marks.append(Points(f"paper {name}", x, theirs, hollow=True, role=roles[name]))
        if np.isfinite(success).any():
            line_ends[name] = success[np.isfinite(success)][-1]
        for m, rate in ours.items():
            texts[m] += f"\n{_short(name)} {rate.success:.1f}% ({rate.low:.0f} to {rate.high:.0f})"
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
    alt = f"How often {listed(names, 12)} find the true k, at each m. At {last}." if rates else _NOT_RUN
    return Panel("How often is the true k found?", alt, [plot], caption=caption)


def _published(paper: Success, name: str, m: float) -> float:
    """The paper's success rate, or NaN if it gives none."""
    return paper.get(name, {}).get(m, np.nan)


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
