"""The penalty comparison. It needs only the counts, so it can follow a slider with no fitting."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.choosing.criteria import bic, hbic
from ...data.dataset import Dataset
from ..panel import Panel, k_ticks, round_ticks, round_up
from ..style import GAP, STYLES, Look

_HBIC, _BIC = STYLES["HBIC"], STYLES["BIC"]


class PenaltyPanel(Panel):
    RECTS = ((0.045, 0.185, 0.55, 0.67), (0.705, 0.185, 0.28, 0.67))

    def show(self, data: Dataset, ks: Sequence[int]) -> None:
        self.begin("What each variable is charged")
        self.title("Penalty", self.axes[1])
        if data.counts.min() == 0:
            self.explain("A variable has no observations left, so its log Nᵢ does not exist.")
            return
        self._by_variable(data)
        self._across_k(data, ks)

    def _by_variable(self, data: Dataset) -> None:
        d, log_n, logs = len(data.columns), math.log(data.n), np.log(data.counts)
        top = math.ceil(log_n + 0.4)
        # The totals stand at the lower right, so the dots on that side keep above them.
        clear_of_totals = top - (top - logs[d // 2 :].min()) / 0.66
        bottom = math.floor(min(top - 3, logs.min() - 0.1, clear_of_totals))
        position = np.arange(1, d + 1)
        yticks = round_ticks(bottom, top, 5, integer=True)
        self.frame((0.4, d + 0.6), (bottom, top), k_ticks(range(1, d + 1), 10), yticks, "variable i")
        self.boxes("gap", position - 0.5, position + 0.5, logs, log_n, color=GAP)
        self.line("log N", [0.5, d + 0.5], [log_n, log_n], color=_BIC.colour, linewidth=2.5)
        self.line(("log N_i", d > 20), position, logs, **_HBIC.line(4 if d > 20 else 7), linestyle="none", zorder=4)
        above: Look = {"transform": self.ax.get_yaxis_transform(), "weight": "bold"}
        height = log_n + 0.04 * (top - bottom)
        self.text("log N label", 0.015, height, "━ log N", color=_BIC.colour, **above)
        self.text("log N_i label", 0.3, height, "● log Nᵢ", color=_HBIC.colour, **above)
        totals: Look = {"transform": self.ax.transAxes, "ha": "right", "weight": "bold"}
        self.text("d log N", 0.99, 0.175, f"d log N = {d * log_n:.1f} ■", color=_BIC.colour, **totals)
        self.text("sum of logs", 0.99, 0.045, f"Σ log Nᵢ = {logs.sum():.1f} ●", color=_HBIC.colour, **totals)

    def _across_k(self, data: Dataset, ks: Sequence[int]) -> None:
        ax = self.axes[1]
        heavy, light = ([rule(k, data.counts, data.n) for k in ks] for rule in (bic, hbic))
        top = round_up(1.05 * heavy[-1])
        self.frame((ks[0] - 0.4, ks[-1] + 0.4), (0, top), k_ticks(ks, 7), round_ticks(0, top), "factors, k", ax=ax)
        self.line("BIC", ks, heavy, ax, **_BIC.line(4.5))
        self.line("HBIC", ks, light, ax, **_HBIC.line(4.5))
        label: Look = {"ax": ax, "transform": ax.transAxes, "weight": "bold"}
        self.text("BIC label", 0.04, 0.88, "■ BIC", color=_BIC.colour, **label)
        self.text("HBIC label", 0.99, 0.045, "● HBIC", color=_HBIC.colour, ha="right", **label)
