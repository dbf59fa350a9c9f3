"""A study's rates: bars for one cell, and success against m."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...common.text import listed
from ..axes import names_axis
from ..marks import Axis, Boxes, Entry, Line, Mark, Panel, Plot, Points, Readout, Rules
from ..names import shortened
from ..style import marked, roles_for

if TYPE_CHECKING:
    import pandas as pd

_PERCENT = {tick: f"{tick}%" for tick in (0, 25, 50, 75, 100)}
_NOT_RUN = "No sample has been drawn yet."


def bars_panel(rates: pd.DataFrame, names: Sequence[str], m: float, target: int, paper: pd.DataFrame | None) -> Panel:
    """Bars fill toward `target` replications. Success comes first, so it can be read off the axis."""
    rows, roles = np.arange(len(names)), roles_for(names)
    labels, texts, alt = [_short(name) for name in names], [f"{name}\n{_NOT_RUN}" for name in names], _NOT_RUN
    marks: list[Mark] = [Boxes("track", 0, 100, rows - 0.38, rows + 0.38, role="wash")]
    key = [Entry("█ right"), Entry("▬ too few", "muted"), Entry("━ too many")]
    cell = rates[rates.m == m].set_index("criterion")
    if len(cell):
        cell = cell.loc[list(names)]
        shares = cell[["success", "under", "over", "failed"]].to_numpy(float)
        right, under, over, failed = (shares * cell.replications.iloc[0] / target).cumsum(axis=1).T
        marks += [Boxes(f"right {n}", 0, right[i], i - 0.38, i + 0.38, role=roles[n]) for i, n in enumerate(names)]
        marks.append(Boxes("under", right, under, rows - 0.22, rows + 0.22, role="strong"))
        marks.append(Boxes("over", under, over, rows - 0.07, rows + 0.07))
        if shares[:, 3].any():
            marks.append(Boxes("failed", over, failed, rows - 0.14, rows + 0.14, role="chance"))
            key.append(Entry("▬ no answer", "chance"))
        labels = [f"{label} {share:.0f}%" for label, share in zip(labels, shares[:, 0], strict=True)]
        outcomes = "{}\nright {:.1f}%\ntoo few {:.1f}%\ntoo many {:.1f}%\nno answer {:.1f}%"
        texts = [outcomes.format(name, *row) for name, row in zip(names, shares, strict=True)]
        alt = f"How often each criterion is right: {listed(labels, 12)}."
    if paper is not None and (paper.m == m).any():
        theirs = paper[paper.m == m].set_index("criterion").success.reindex(names).to_numpy(float)
        marks.append(Rules("paper", theirs, theirs, rows - 0.48, rows + 0.48, width=0.22))
        key.append(Entry("┃ the paper"))
        texts = [t if np.isnan(p) else f"{t}\nright in the paper {p:.0f}%" for t, p in zip(texts, theirs, strict=True)]
    plot = Plot(
        Axis((0, 100), _PERCENT, f"share of {target} samples"),
        names_axis(labels, downward=True),
        marks,
        Readout("criterion", rows, texts, along="y"),
        least_height=1.4 * len(names),
    )
    return Panel(f"Choices at m = {m:g}", alt, [plot], key)


def success_panel(rates: pd.DataFrame, names: Sequence[str], ms: Sequence[float], paper: pd.DataFrame | None) -> Panel:
    """Each criterion's success rate against m, with its interval and the paper's figure."""
    roles, texts = roles_for(names), {m: f"m = {m:g}" for m in ms}
    marks: list[Mark] = []
    for order, name in enumerate(names):
        # Evenly spaced, since the paper's values of m crowd together near 1.
        x = np.arange(len(ms)) + (order - (len(names) - 1) / 2) * min(0.09, 0.5 / len(names))
        ours = rates[rates.criterion == name].set_index("m")
        success, low, high = ours[["success", "low", "high"]].reindex(ms).to_numpy(float).T
        marks.append(Line(f"success {name}", x, success, 0.55, role=roles[name]))
        if len(names) <= 4 or order < 2:  # More would hide the lines.
            marks.append(Rules(f"interval {name}", x, x, low, high, width=0.1, role=roles[name]))
        if paper is not None:
            theirs = paper[paper.criterion == name].set_index("m").success.reindex(ms).to_numpy(float)
            marks.append(Points(f"paper {name}", x, theirs, hollow=True, role=roles[name]))
        for row in ours.itertuples():
            rate = f"{row.success:.1f}% ({row.low:.0f} to {row.high:.0f})"
            texts[row.Index] += f"\n{marked(roles[name], _short(name), rate).words}"
    plot = Plot(
        names_axis([f"{m:g}" for m in ms], "m"),
        Axis((0, 104), _PERCENT, "right"),
        marks,
        Readout("m", range(len(ms)), list(texts.values())),
    )
    key = [marked(roles[name], _short(name)) for name in names]
    if paper is not None:
        key.append(Entry("○ the paper", "muted"))
    last = texts[ms[-1]].replace("\n", ", ")
    alt = f"How often each criterion is right, at each m. At {last}." if len(rates) else _NOT_RUN
    return Panel("Success, with 95% intervals", alt, [plot], key)


def _short(name: str) -> str:
    return shortened(
        {"listwise BIC": "listwise", "mean-imputed BIC": "imputed", "parallel analysis": "parallel"}.get(name, name), 9
    )
