"""Panels that only the lessons and the lecture use."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...common.arrays import Array
from ...core.choosing.evidence import Evidence
from ...core.choosing.selection import Selection
from ...core.fitting.counting import parameters_by_variable
from ...data.dataset import Dataset
from ..panel import Panel, round_ticks, round_up
from ..style import GAP, INK, MUTED, SMALL_SIZE, SOLID, STYLES, WASH, Look
from .curves import BehindPanel

_HBIC, _BIC = STYLES["HBIC"], STYLES["BIC"]


class LikelihoodPanel(BehindPanel):
    def show(self, selection: Selection) -> None:
        self.begin("Log-likelihood never falls")
        ks, behind = list(selection.fits), selection.loglik - selection.loglik.max()
        self.frame_behind(ks, -behind.min(), "log-likelihood − its best")
        self.mark_truth(ks, selection.data.true_k, "true k")
        self.line("loglik", ks, behind, color=INK, marker="o", linewidth=2)
        self.key([("highest at", INK), (f"k = {ks[int(np.argmax(selection.loglik))]}", INK)])


class EvidencePanel(Panel):
    RECTS = ((0.22, 0.185, 0.75, 0.67),)

    def show(self, evidence: Evidence) -> None:
        self.begin("Error against the exact evidence")
        errors = evidence.by_variable - evidence.exact, evidence.by_row - evidence.exact
        reach = round_up(max(8.0, 1.3 * max(map(abs, errors))))
        labels = {0: "½ Σ log Nᵢ", 1: "(d/2) log N"}
        self.frame((-reach, reach / 2), (1.6, -0.6), round_ticks(-reach, reach / 2, 6), labels, "approximate − exact")
        self.line("exact", [0, 0], [-0.6, 1.6], color=INK, linewidth=1.2)
        for row, (error, style) in enumerate(zip(errors, (_HBIC, _BIC), strict=True)):
            self.boxes(("error", row), 0, error, row - 0.3, row + 0.3, color=style.colour)
            words, x = f"{style.symbol} {error:+z.2f}".replace("-", "−"), max(error, 0) + reach / 40
            self.text(("value", row), x, row, words, color=style.colour, va="center", weight="bold")


class TrianglePanel(Panel):
    RECTS = ((0.135, 0.185, 0.85, 0.67),)

    def show(self, data: Dataset, k: int) -> None:
        """The free parameters of each variable, from the least observed to the most."""
        self.begin(f"Each variable's parameters at k = {k}")
        order, d = np.argsort(data.counts, kind="stable"), len(data.columns)
        rows = ["mean", "unique", *(f"factor {j + 1}" for j in range(k)), "Nᵢ"]
        names = {place: data.columns[i] for place, i in enumerate(order)}
        self.frame((-0.5, d - 0.5), (k + 2.5, -0.5), names, dict(enumerate(rows)), "least observed to most observed")
        free = np.arange(k + 2) < parameters_by_variable(k, d)[:, None]
        for name, cells, colour in (("free", free, GAP), ("fixed", ~free, WASH)):
            x, y = np.nonzero(cells)
            self.boxes(name, x - 0.46, x + 0.46, y - 0.44, y + 0.44, color=colour)
        centred: Look = {"ha": "center", "va": "center", "size": SMALL_SIZE}
        for x, y in zip(*np.nonzero(~free), strict=True):
            self.text(("zero", x, y), x, y, "0", color=MUTED, **centred)
        across, down = np.nonzero(free)
        self.line("parameters", across, down, **_HBIC.line(6), linestyle="none")
        for place, i in enumerate(order):
            self.text(("count", place), place, k + 2, str(data.counts[i]), weight="bold", **centred)


class ClimbPanel(Panel):
    def show(
        self, histories: Mapping[str, Array], summit: float, current: str, step: int, ticks: Sequence[int]
    ) -> None:
        self.begin("How far below the maximum?")
        yticks = {-power: f"{10.0**power:g}" for power in range(-2, 4)}
        xticks = {float(np.log(tick)): str(tick) for tick in ticks}
        self.frame((-0.2, np.log(ticks[-1]) + 0.2), (-3, 2.2), xticks, yticks, "iteration", "log-likelihood to go")
        looks = dict(zip(histories, (("━", "-"), ("╌", "--")), strict=True))
        for name, history in histories.items():
            height = -np.log10(np.maximum(summit - history[1:], 1e-2))
            line = self.line(name, np.log(np.arange(1, len(history))), height, linestyle=looks[name][1], linewidth=2.5)
            line.set_color(INK if name == current else SOLID)
            if name == current:
                now = height[min(step, len(height)) - 1]
                self.line("now", [np.log(step)], [now], color=INK, marker="o", markersize=11, clip_on=False)
        self.key([(f"{looks[name][0]} {name}", INK if name == current else MUTED) for name in histories])
