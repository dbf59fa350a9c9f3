"""The selection curves."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...common.arrays import Array
from ...common.errors import one_of
from ...core.choosing.selection import Selection, in_speaking_order
from ..panel import Panel, axes_or_new, k_ticks
from ..style import MUTED, SMALL_SIZE, WASH, shortened, styles_for


def _squeeze(values: ArrayLike) -> Array:
    return np.sign(values) * np.log1p(np.abs(values))


def _stretch(values: ArrayLike) -> Array:
    return np.sign(values) * np.expm1(np.abs(values))


class BehindPanel(Panel):
    """A panel whose y axis is the distance below a best value, stretched near zero so that a near tie shows."""

    def __init__(self, ax: Axes) -> None:
        ax.set_yscale("function", functions=(_squeeze, _stretch))
        super().__init__(ax)

    def frame_behind(self, ks: Sequence[int], furthest: float, ylabel: str) -> None:
        depth = 3 * 10 ** max(2, int(np.ceil(np.log10(max(furthest, 1.0) / 2.5))))
        ticks = [0, 1, 3, 10, 30, 100, 300] if depth == 300 else [0, 3, *(10**p for p in range(1, len(str(depth))))]
        yticks = {-tick: f"−{tick // 1000}k" if tick >= 1000 else f"−{tick}" if tick else "0" for tick in ticks}
        self.frame((ks[0] - 0.5, ks[-1] + 0.5), (-depth, 0.9), k_ticks(ks), yticks, "factors, k", ylabel)

    def mark_truth(self, ks: Sequence[int], true_k: int | None, label: str) -> None:
        if true_k is not None and ks[0] <= true_k <= ks[-1]:
            across = self.ax.get_xaxis_transform()
            self.boxes("truth", true_k - 0.42, true_k + 0.42, 0, 1, color=WASH, transform=across)
            self.text("truth label", true_k, 0.04, label, ha="center", size=SMALL_SIZE, color=MUTED, transform=across)


class CurvesPanel(BehindPanel):
    def show(self, selection: Selection, shown: Iterable[str], truth_label: str = "true k") -> None:
        self.begin("Score: the highest wins")
        ks, names, styles = list(selection.fits), in_speaking_order(shown), styles_for(selection.score)
        behind = {name: selection.score[name] - selection.score[name].max() for name in names}
        self.frame_behind(ks, max((-gaps.min() for gaps in behind.values()), default=0.0), "score − its best")
        self.mark_truth(ks, selection.data.true_k, truth_label)
        for name in names:
            self.line(name, ks, behind[name], **styles[name].line(), zorder=4 if name == "HBIC" else 3)
            # Criteria that agree stand side by side, so that none hides another, but never nearer another k.
            agreeing = [other for other in names if selection.best[other] == selection.best[name]]
            full_width = 0.045 * (ks[-1] - ks[0] + 1)
            spacing = min(full_width, 0.8 / max(len(agreeing) - 1, 1))
            shift = (agreeing.index(name) - (len(agreeing) - 1) / 2) * spacing
            size = max(7.0, 13 * spacing / full_width)
            big = styles[name].line(markeredgecolor="white", zorder=4.5, clip_on=False)
            self.line((name, "choice"), [selection.best[name] + shift], [0], **big).set_markersize(size)
        self.key([(f"{styles[n].symbol} {shortened(n, 8)}: {selection.best[n]}", styles[n].colour) for n in names])


def plot_selection(selection: Selection, ax: Axes | None = None, *, criteria: Iterable[str] | None = None) -> Axes:
    """Draw each criterion's score, less its own best, against k. A large marker shows its choice.

    `criteria` names the ones to draw; by default, all.
    """
    wanted = [criteria] if isinstance(criteria, str) else selection.score if criteria is None else criteria
    shown = [one_of("A criterion", name, selection.score) for name in wanted]
    ax = axes_or_new(ax)
    CurvesPanel(ax).show(selection, shown)
    return ax
