"""A study's rates: bars for one cell, and success against m."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..panel import Panel
from ..style import INK, MUTED, SMALL_SIZE, SOLID, WASH, Look, shortened, styles_for

_PERCENT = {tick: f"{tick}%" for tick in (0, 25, 50, 75, 100)}


def _short(name: str) -> str:
    return shortened({"listwise BIC": "listwise", "mean-imputed BIC": "imputed"}.get(name, name), 9)


class BarsPanel(Panel):
    RECTS = ((0.135, 0.185, 0.64, 0.67),)

    def show(
        self, rates: pd.DataFrame, names: Sequence[str], m: float, target: int, paper: pd.DataFrame | None
    ) -> None:
        """Bars fill toward `target` replications. Success comes first, so it can be read off the axis."""
        self.begin(f"Choices at m = {m:g}")
        labels = {row: _short(name) for row, name in enumerate(names)}
        self.frame((0, 100), (len(names) - 0.45, -0.55), _PERCENT, labels, f"share of {target} samples")
        rows, styles = np.arange(len(names)), styles_for(names)
        self.boxes("track", 0, 100, rows - 0.36, rows + 0.36, facecolor="none", edgecolor=WASH, linewidth=1)
        entries = [("colour: right", INK), ("█ too few", MUTED), ("/// too many", MUTED), ("×× no answer", MUTED)]
        cell = rates[rates.m == m].set_index("criterion")
        if len(cell):
            cell = cell.loc[list(names)]
            shares = cell[["success", "under", "over", "failed"]].to_numpy(float) * cell.replications.iloc[0] / target
            ends = shares.cumsum(axis=1)
            for row, name in enumerate(names):
                self.boxes(name, 0, ends[row, 0], row - 0.36, row + 0.36, color=styles[name].colour, zorder=2)
                label: Look = {"va": "center", "size": SMALL_SIZE, "weight": "bold"}
                text = self.text((name, "rate"), 1.5, row, f"{cell.success.iloc[row]:.0f}%", **label)
                on_colour = ends[row, 0] > 13
                text.set_color("white" if on_colour else INK)
                text.set_bbox(None if on_colour else {"facecolor": "white", "linewidth": 0, "pad": 0.5})
            hatched: Look = {"facecolor": "white", "edgecolor": MUTED}
            looks: dict[str, Look] = {
                "under": {"color": SOLID},
                "over": hatched | {"hatch": "////"},
                "failed": hatched | {"hatch": "xxx"},
            }
            for part, (outcome, look) in enumerate(looks.items()):
                self.boxes(outcome, ends[:, part], ends[:, part + 1], rows - 0.36, rows + 0.36, **look)
        if paper is not None and (paper.m == m).any():
            published = paper[paper.m == m].set_index("criterion").success.reindex(names).to_numpy()
            x, y = np.repeat(published, 3), (rows[:, None] + [-0.48, 0.48, np.nan]).ravel()
            self.line("paper", x, y, color=INK, linewidth=2.5, clip_on=False, zorder=4, solid_capstyle="butt")
            entries.append(("┃ the paper", INK))
        self.key(entries)


class SuccessPanel(Panel):
    RECTS = ((0.09, 0.185, 0.68, 0.67),)

    def show(self, rates: pd.DataFrame, names: Sequence[str], ms: Sequence[float], paper: pd.DataFrame | None) -> None:
        self.begin("Success, with 95% intervals")
        # Evenly spaced, since the paper's values of m crowd together near 1.
        place = {m: i for i, m in enumerate(ms)}
        self.frame((-0.5, len(ms) - 0.5), (0, 105), {i: f"{m:g}" for m, i in place.items()}, _PERCENT, "m")
        styles = styles_for(names)
        for order, name in enumerate(names):
            shift = (order - (len(names) - 1) / 2) * min(0.09, 0.5 / len(names))
            ours = rates[rates.criterion == name]
            x = np.array([place[m] for m in ours.m]) + shift
            self.line(name, x, ours.success.to_numpy(float), **styles[name].line(6))
            bars = np.column_stack([ours.low, ours.high, np.full(len(x), np.nan)]).astype(float).ravel()
            if len(names) <= 4 or order < 2:  # More would hide the lines.
                self.line((name, "interval"), np.repeat(x, 3), bars, color=styles[name].colour, linewidth=1.2)
            if paper is not None:
                theirs = paper[(paper.criterion == name) & paper.m.isin(ms)]
                hollow = styles[name].line(7, linestyle="none", markerfacecolor="none")
                self.line((name, "paper"), [place[m] + shift for m in theirs.m], theirs.success, **hollow)
        entries = [(f"{styles[name].symbol} {_short(name)}", styles[name].colour) for name in names]
        self.key(entries + [("○ the paper", MUTED)] * (paper is not None))
