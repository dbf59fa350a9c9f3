"""A heat map of standardised loadings."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ...core.explaining.rotation import Rotation, factor_names
from ..panel import Panel, axes_or_new
from ..style import INK, MUTED, Look, short_names

SHADES = 21
MOST_LABELS = 44
SALIENT = 0.3
LONG_NAME = 22  # characters


class LoadingsPanel(Panel):
    RECTS = ((0.06, 0.2, 0.925, 0.655),)

    def show(self, rotation: Rotation, name_length: int = 7) -> None:
        d, k = rotation.loadings.shape
        self.begin("Loadings, unrotated" if rotation.method == "none" else f"Loadings, {rotation.method}")
        step = -(-d // (MOST_LABELS if self._inches() < 8 else 200))
        names = dict(list(enumerate(short_names(rotation.columns, name_length)))[::step])
        upright = sum(len(name) + 1 for name in names.values()) <= 10 * self._inches()
        slant: Look = {"rotation": 0, "size": 10.5} if upright else {"rotation": 90, "size": 9.5}
        self.frame((-0.5, d - 0.5), (max(k, 1) - 0.5, -0.5), names, dict(enumerate(factor_names(k))), **slant)
        self.ax.spines[:].set_visible(False)
        if k == 0:
            self.explain("With no factors there are no loadings.")
            return

        shade = np.round((np.clip(rotation.loadings, -1, 1) + 1) / 2 * (SHADES - 1)).astype(int)
        for level in np.unique(shade):
            x, y = np.nonzero(shade == level)
            colour = colormaps["PuOr"](level / (SHADES - 1))
            self.boxes(("shade", level), x - 0.48, x + 0.48, y - 0.47, y + 0.47, color=colour)
        roomy = self._inches() / d > 0.4
        if self._inches() / d > 0.2:
            for i, j in zip(*np.nonzero(np.abs(rotation.loadings) >= (0 if roomy else SALIENT)), strict=True):
                value = rotation.loadings[i, j]
                words = f"{value:z.{2 if roomy else 1}f}".replace("0.", ".").replace("-", "−")
                text = self.text(
                    ("value", roomy, i, j), i, j, words, ha="center", va="center", size=10.5 if roomy else 8
                )
                text.set_color("white" if abs(value) > 0.62 else INK)
        hint: Look = {"transform": self.ax.transAxes, "ha": "right", "va": "bottom", "color": MUTED, "size": 10.5}
        self.text("scale", 1, 1.02, "purple +, orange −", **hint)

    def _inches(self) -> float:
        assert self.ax.figure is not None
        return float(self.ax.bbox.width / self.ax.figure.dpi)


def heat_map_inches(rotation: Rotation) -> tuple[float, float]:
    d, k = rotation.loadings.shape
    longest = min(LONG_NAME, max(map(len, rotation.columns)))
    return min(max(7.0, 1.5 + 0.3 * d), 36.0), 1.0 + 0.075 * longest + 0.32 * max(k, 2)


def plot_loadings(rotation: Rotation, ax: Axes | None = None) -> Axes:
    """Draw the result of `Fit.rotate` as a heat map. In a crowded map, only loadings from 0.3 up are printed."""
    ax = axes_or_new(ax, heat_map_inches(rotation))
    LoadingsPanel(ax).show(rotation, LONG_NAME)
    return ax
