"""The scree plot."""

import numpy as np
from matplotlib.axes import Axes

from ...core.choosing.scree import Scree
from ..panel import Panel, axes_or_new, k_ticks, round_ticks, round_up
from ..style import INK, MUTED, STYLES


class ScreePanel(Panel):
    def show(self, scree: Scree) -> None:
        self.begin("Scree plot")
        d, top = len(scree.eigenvalues), round_up(1.05 * scree.eigenvalues[0])
        position = np.arange(1, d + 1)
        self.frame((0.4, d + 0.6), (0, top), k_ticks(range(1, d + 1)), round_ticks(0, top), "component", "eigenvalue")
        self.line("eigenvalues", position, scree.eigenvalues, color=INK, marker="o", markersize=5, clip_on=False)
        self.line("Kaiser", [0.4, d + 0.6], [1, 1], color=MUTED, linestyle="--", linewidth=1.5)
        entries = [(f"╌ Kaiser: {scree.kaiser}", STYLES["Kaiser"].colour)]
        if scree.threshold is not None:
            self.line("chance", position, scree.threshold, color="#882255", linewidth=2)
            entries.append((f"━ parallel: {scree.parallel}", "#882255"))
        self.key(entries)


def plot_scree(scree: Scree, ax: Axes | None = None) -> Axes:
    """Draw the result of `scree`, with Kaiser's line and the parallel-analysis threshold."""
    ax = axes_or_new(ax)
    ScreePanel(ax).show(scree)
    return ax
