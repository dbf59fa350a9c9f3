"""The paper's two theorems, as measured."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from ...common.arrays import Array
from ..axes import even_axis, log_axis, number, round_up
from ..marks import Axis, Labels, Line, Mark, Panel, Plot, Readout

LIMIT_TITLE = "The gap between HBIC and BIC settles at a constant"


def bound_panel(over: str, at: Sequence[float], to_hbic: Array, to_bic: Array, fixed: str) -> Panel:
    """Theorem 1 says that the bound minus HBIC stays bounded. It does not say that it is small.

    `over` is "N" or "m"; the gaps are NaN where not measured.
    """
    if over == "N":
        x = log_axis([int(n) for n in at], f"rows, N (log scale), with {fixed}")
    else:
        x = Axis(
            (-0.05, 1.35),
            {m: f"{m:g}" for m in (0, 0.25, 0.5, 0.75, 1, 1.25)},
            f"missing-rate multiplier, m, with {fixed}",
        )
    known = np.concatenate([to_hbic, to_bic])
    known = known[np.isfinite(known)] if np.isfinite(known).any() else np.array([-50.0])
    low, high = 20 * math.floor(known.min() / 20 - 0.4), max(0, 20 * math.ceil(known.max() / 20 + 0.4))
    y = even_axis(low, high, "bound − criterion's value")
    texts = [
        f"{over} = {place:g}\n● bound − HBIC {_measured(light)}\n■ bound − BIC {_measured(heavy)}"
        for place, light, heavy in zip(at, to_hbic, to_bic, strict=True)
    ]
    marks: list[Mark] = [
        Line("BIC", at, to_bic, 0.6, role="BIC"),
        Line("HBIC", at, to_hbic, 0.6, role="HBIC"),
        _name_at_end("BIC", at, to_bic, 1.1, "BIC"),
        _name_at_end("HBIC", at, to_hbic, -1.1, "HBIC"),
    ]
    return Panel(
        f"Does the gap to the bound stay level as {over} grows?",
        f"From {over} = {at[0]:g} to {at[-1]:g}, the bound minus HBIC goes from {_measured(to_hbic[0])} to "
        f"{_measured(to_hbic[-1])}, and the bound minus BIC from {_measured(to_bic[0])} to {_measured(to_bic[-1])}.",
        [Plot(x, y, marks, Readout(over, at, texts), least_height=13)],
    )


def limit_panel(ns: Sequence[int], difference: Array, limit: float, m: float) -> Panel:
    """Theorem 2 says that HBIC − BIC settles at a constant."""
    x = log_axis(ns, f"rows, N (log scale), with m = {m:g}")
    top = round_up(1.15 * max(20.0, np.nanmax([*difference, limit])))
    # The axis starts below zero, so that the name of a small limit has room under its line.
    y = even_axis(-0.14 * top, top, "HBIC's value − BIC's value", 5)
    marks: list[Mark] = [
        Line("limit", [x.stops[0], x.stops[-1]], limit, dashed=True, role="muted"),
        Line("difference", ns, difference, 0.55),
        Labels(
            "limit's name",
            x.stops[-1],
            limit,
            [f"Theorem 2's limit: {limit:.1f}"],
            anchor="end",
            rise=-1.2,
            role="muted",
        ),
        _name_at_end("this sample", ns, difference, 1.1, "ink"),
    ]
    texts = [f"N = {n}\nHBIC − BIC {_measured(value)}" for n, value in zip(ns, difference, strict=True)]
    return Panel(
        LIMIT_TITLE,
        f"HBIC − BIC is {_measured(difference[-1])} at N = {ns[-1]}, and its limit is {limit:.2f}.",
        [Plot(x, y, marks, Readout("N", ns, texts), least_height=13)],
    )


def _name_at_end(name: str, x: Sequence[float], y: Array, rise: float, role: str) -> Labels:
    """A line's name, at the last of its points that has been measured."""
    last = int(np.flatnonzero(np.isfinite(y)).max(initial=0))
    anchor: Literal["start", "end"] = "end" if last > 0 else "start"
    return Labels(f"name of {name}", x[last], y[last], [name], anchor=anchor, rise=rise, bold=True, role=role)


def _measured(value: float) -> str:
    return "(not measured)" if np.isnan(value) else number(value)
