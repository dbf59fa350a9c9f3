"""Who wins where: each rule's success in each group of samples, with its interval."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...common.text import listed
from ...studies.baselines import RIVALS
from ..axes import names_axis
from ..marks import Axis, Boxes, Labels, Mark, Panel, Plot, Points, Readout, Rules
from ..names import shortened
from ..style import roles_for

if TYPE_CHECKING:
    import pandas as pd

_PERCENT = Axis((0, 103), {tick: str(tick) for tick in range(0, 101, 25)}, "samples with true k found, %")
NAMES_SHARE = 0.11  # of a wide panel


def contest_panel(title: str, rates: pd.DataFrame, names: Sequence[str], groups: Mapping[str, str]) -> Panel:
    """A plot for each of the `groups`, under its heading, and a row for each of the `names`."""
    plots: list[Plot] = []
    winners = []
    for group, heading in groups.items():
        cell = rates[rates.group == group].set_index("criterion").loc[list(names)]
        share = (1 - NAMES_SHARE) / len(groups) + (0 if plots else NAMES_SHARE)
        plots.append(_plot(cell, heading, share, is_named=not plots))
        best = cell.success.max()
        winners.append(
            f"{heading}: the best rate is {best:.0f}%, by {listed(cell.index[cell.success == best], 4)}, "
            f"and HBIC's is {cell.success['HBIC']:.0f}%"
        )
    return Panel(
        title,
        f"How often each rule finds the true k. {'; '.join(winners)}.",
        plots,
        caption="The line through each marker is a 95% interval. The best rate is in bold, and HBIC's row is blue.",
        wide=True,
    )


def rule_roles(names: Sequence[str]) -> dict[str, str]:
    """A rule keeps its style, whatever its rank."""
    return roles_for(dict.fromkeys([*reversed(RIVALS), *names]))


def _plot(cell: pd.DataFrame, heading: str, share: float, *, is_named: bool) -> Plot:
    """One group's success rates, with a row for each rule."""
    names, rows = cell.index.tolist(), np.arange(len(cell))
    success, low, high = cell[["success", "low", "high"]].to_numpy(float).T
    roles = rule_roles(names)
    subject, words = names.index("HBIC"), [f"{each:.1f}" for each in success]
    marks: list[Mark] = [
        Boxes("stripes", 0, 103, rows[::2] - 0.5, rows[::2] + 0.5, role="wash"),
        Boxes("subject", 0, 103, subject - 0.5, subject + 0.5, role="gap"),
    ]
    for i, name in enumerate(names):
        marks.append(Rules(f"interval {name}", low[i], high[i], i, i, role=roles[name]))
        marks.append(Points(f"success {name}", success[i], i, role=roles[name]))
    # A number stands on whichever side of its interval has room. With a handful of samples, neither may have.
    is_best, before, after = success == success.max(), low > 35, (low <= 35) & (high < 70)
    for bold in (False, True):
        shown = is_best == bold
        left, right = (
            np.where(shown & before, low - 3, np.nan),
            np.where(shown & after, high + 3, np.nan),
        )
        marks.append(Labels(f"before {bold}", left, rows, words, anchor="end", bold=bold))
        marks.append(Labels(f"after {bold}", right, rows, words, anchor="start", bold=bold))
    texts = [
        f"{row.Index}\ntrue k {row.success:.1f}% ({row.low:.1f} to {row.high:.1f})\ntoo few {row.under:.1f}%\n"
        f"too many {row.over:.1f}%" + (f"\nno answer {row.failed:.1f}%" if row.failed else "")
        for row in cell.itertuples()
    ]
    y = names_axis([shortened(name, 20) for name in names], downward=True)
    return Plot(
        _PERCENT,
        y if is_named else Axis(y.stops, {}),
        marks,
        Readout("rule", rows, texts, along="y"),
        Axis(_PERCENT.stops, {50: heading}),
        share,
        least_height=1.35 * len(names),
    )
