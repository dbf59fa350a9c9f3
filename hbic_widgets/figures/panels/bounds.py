"""The paper's two theorems, as measured."""

import math
from collections.abc import Sequence

import numpy as np

from ...common.arrays import Array
from ..panel import Panel, round_ticks, round_up
from ..style import INK, MUTED, STYLES

_HBIC, _BIC = STYLES["HBIC"], STYLES["BIC"]


def _size_axis(ns: Sequence[int]) -> tuple[Array, tuple[float, float], dict[float, str]]:
    x = np.log(ns)
    return x, (x[0] - 0.25, x[-1] + 0.25), {float(at): str(n) for at, n in zip(x, ns, strict=True)}


class BoundPanel(Panel):
    """Theorem 1 says that the bound less HBIC stays bounded. It does not say that it is small."""

    def show(self, over: str, at: Sequence[float], to_hbic: Array, to_bic: Array, fixed: str) -> None:
        """`over` is "N" or "m"; the gaps are NaN where not measured."""
        self.begin(f"Bound − score, as {over} grows")
        if over == "N":
            x, xlim, xticks = _size_axis([int(n) for n in at])
        else:
            x, xlim, xticks = (np.array(at), (-0.05, 1.35), {m: f"{m:g}" for m in (0, 0.25, 0.5, 0.75, 1, 1.25)})
        known = np.concatenate([to_hbic, to_bic])
        known = known[np.isfinite(known)] if np.isfinite(known).any() else np.array([-50.0])
        ylim = 20 * math.floor(known.min() / 20 - 0.1), max(0, 20 * math.ceil(known.max() / 20 + 0.1))
        self.frame(xlim, ylim, xticks, round_ticks(*ylim), f"{over}, with {fixed}", "log units")
        self.line("BIC", x, to_bic, **_BIC.line())
        self.line("HBIC", x, to_hbic, **_HBIC.line())
        self.key([("bound less", INK), ("● HBIC", _HBIC.colour), ("■ BIC", _BIC.colour)])


class LimitPanel(Panel):
    """Theorem 2 says that HBIC − BIC settles at a constant."""

    def show(self, ns: Sequence[int], difference: Array, limit: float, m: float) -> None:
        self.begin("HBIC − BIC settles")
        x, xlim, xticks = _size_axis(ns)
        top = round_up(1.15 * max(20.0, np.nanmax([*difference, limit])))
        self.frame(xlim, (0, top), xticks, round_ticks(0, top), f"N, with m = {m:g}", "log units")
        self.line("limit", xlim, [limit, limit], color=MUTED, linestyle="--", linewidth=1.5)
        self.line("difference", x, difference, color=INK, marker="o", markersize=6, linewidth=2)
        self.key([("● measured", INK), (f"╌ limit {limit:.1f}", MUTED)])
