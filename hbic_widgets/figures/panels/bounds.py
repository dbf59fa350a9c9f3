"""The paper's two theorems, as measured."""

import math
from collections.abc import Sequence

import numpy as np

from ...common.arrays import Array
from ..axes import even_axis, log_axis, number, round_up
from ..marks import Axis, Entry, Line, Panel, Plot, Readout

LIMIT_TITLE = "HBIC − BIC settles"


def bound_panel(over: str, at: Sequence[float], to_hbic: Array, to_bic: Array, fixed: str) -> Panel:
    """Theorem 1 says that the bound less HBIC stays bounded. It does not say that it is small.

    `over` is "N" or "m"; the gaps are NaN where not measured.
    """
    label = f"{over}, with {fixed}"
    if over == "N":
        x = log_axis([int(n) for n in at], label)
    else:
        x = Axis((-0.05, 1.35), {m: f"{m:g}" for m in (0, 0.25, 0.5, 0.75, 1, 1.25)}, label)
    known = np.concatenate([to_hbic, to_bic])
    known = known[np.isfinite(known)] if np.isfinite(known).any() else np.array([-50.0])
    y = even_axis(20 * math.floor(known.min() / 20 - 0.1), max(0, 20 * math.ceil(known.max() / 20 + 0.1)), "log units")
    texts = [
        f"{over} = {place:g}\n● bound − HBIC {_measured(light)}\n■ bound − BIC {_measured(heavy)}"
        for place, light, heavy in zip(at, to_hbic, to_bic, strict=True)
    ]
    marks = [Line("BIC", at, to_bic, 0.6, role="BIC"), Line("HBIC", at, to_hbic, 0.6, role="HBIC")]
    return Panel(
        f"Bound − score, as {over} grows",
        f"From {over} = {at[0]:g} to {at[-1]:g}, the bound less HBIC goes from {_measured(to_hbic[0])} to "
        f"{_measured(to_hbic[-1])}, and the bound less BIC from {_measured(to_bic[0])} to {_measured(to_bic[-1])}.",
        [Plot(x, y, marks, Readout(over, at, texts))],
        [Entry("bound minus"), Entry("● HBIC", "HBIC"), Entry("■ BIC", "BIC")],
    )


def limit_panel(ns: Sequence[int], difference: Array, limit: float, m: float) -> Panel:
    """Theorem 2 says that HBIC − BIC settles at a constant."""
    x = log_axis(ns, f"N, with m = {m:g}")
    y = even_axis(0, round_up(1.15 * max(20.0, np.nanmax([*difference, limit]))), "log units")
    marks = [
        Line("limit", [x.stops[0], x.stops[-1]], limit, dashed=True, role="muted"),
        Line("difference", ns, difference, 0.55),
    ]
    texts = [f"N = {n}\nHBIC − BIC {_measured(value)}" for n, value in zip(ns, difference, strict=True)]
    return Panel(
        LIMIT_TITLE,
        f"HBIC − BIC is {_measured(difference[-1])} at N = {ns[-1]}, and its limit is {limit:.2f}.",
        [Plot(x, y, marks, Readout("N", ns, texts))],
        [Entry("● measured"), Entry(f"╌ limit {limit:.1f}", "muted")],
    )


def _measured(value: float) -> str:
    return "(not measured)" if np.isnan(value) else number(value)
