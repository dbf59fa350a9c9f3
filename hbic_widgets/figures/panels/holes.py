"""The holes in the data, with each N_i."""

from typing import Any

import numpy as np

from ...data.dataset import Dataset
from ..panel import Panel, nudged
from ..style import DARK_SOLID, INK, MUTED, TEXT_SIZE, Look, short_names

MOST_ROWS = 400  # More would be thinner than a pixel.
MOST_LABELS = 44


class HolesPanel(Panel):
    RECTS = ((0.06, 0.2, 0.925, 0.545),)

    def show(self, data: Dataset) -> None:
        d, rows = len(data.columns), len(data.values)
        self.begin("")
        self.text("title", 0, 1.305, "The holes in the data", **self._heading(size=12.5, weight="bold"))
        labelled = range(0, d, -(-d // MOST_LABELS))
        labels = short_names(data.columns, 10 if d <= 14 else 6)
        names = {i: labels[i] for i in labelled}
        self.frame((-0.5, d - 0.5), (1, 0), names, {}, ylabel="rows", **_name_style(d, max(map(len, names.values()))))
        self.ax.spines[:].set_visible(False)

        shown = np.linspace(0, rows - 1, min(rows, MOST_ROWS)).round().astype(int)
        edges = np.diff(np.pad(~np.isnan(data.values[shown]), ((1, 1), (0, 0))).astype(np.int8), axis=0).T
        (variable, begins), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
        self.boxes(
            "observed", variable - 0.44, variable + 0.44, begins / len(shown), ends / len(shown), color=DARK_SOLID
        )

        upright = d <= 14
        above = nudged(self.ax, self.ax.get_xaxis_transform(), 0, 2)
        style: Look = {"size": TEXT_SIZE if upright else 8.5, "rotation": 0 if upright else 90, "transform": above}
        for i in labelled:
            self.text(("count", upright, i), i, 1, str(data.counts[i]), ha="center", va="bottom", color=INK, **style)
        self.text("count label", -0.012, 1.05, "Nᵢ", **self._heading(ha="right", weight="bold"))
        sampled = f", {MOST_ROWS} shown" if rows > MOST_ROWS else ""
        summary = f"N = {data.n:,}{sampled}; {data.missing_share:.0%} missing"
        self.text("summary", 1, 1.305, summary, **self._heading(ha="right", color=MUTED))

    def _heading(self, **style: Any) -> dict[str, Any]:
        return {"transform": self.ax.transAxes, **style}


def _name_style(d: int, longest: int) -> dict[str, Any]:
    if d * longest <= 55:
        return {"rotation": 0, "size": 10.5, "ha": "center"}
    return {"rotation": 20, "size": 9.5, "ha": "center"} if d <= 14 else {"rotation": 90, "size": 8.5, "ha": "center"}
