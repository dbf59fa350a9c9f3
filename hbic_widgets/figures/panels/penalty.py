"""The penalty comparison. It needs only the counts, so it can follow a slider with no fitting."""

import math

import numpy as np

from ...core.choosing.criteria import bic, hbic
from ...data.dataset import Dataset
from ..axes import counting_axis, even_axis, round_up
from ..marks import Axis, Boxes, Entry, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from ..names import shortened

TITLE = "Two penalties"


def penalty_panel(data: Dataset, largest_k: int) -> Panel:
    """The penalty comparison: Σ log N_i against d log N, and both penalties at each k."""
    if data.counts.min() == 0:
        return Panel(TITLE, "A variable has no observations left, so its log Nᵢ does not exist.")
    ks = range(largest_k + 1)
    heavy, light = ([rule(k, data.counts, data.n) for k in ks] for rule in (bic, hbic))
    return Panel(
        TITLE,
        f"With no factors, BIC's penalty is d log N = {heavy[0]:.1f}, and HBIC's is the sum of log Nᵢ, {light[0]:.1f}. "
        f"At k = {largest_k} they are {heavy[-1]:.1f} and {light[-1]:.1f}.",
        [_by_variable(data), _across_k(ks, heavy, light)],
        [Entry(f"■ BIC: d log N = {heavy[0]:.1f}", "BIC"), Entry(f"● HBIC: Σ log Nᵢ = {light[0]:.1f}", "HBIC")],
        "At k = 0 the penalties are those sums. Each parameter adds ½\xa0log\xa0N or ½\xa0log\xa0Nᵢ.",
        key_above=True,
    )


def _by_variable(data: Dataset) -> Plot:
    """Each variable's log N_i, against the log N that BIC charges it."""
    d, log_n, logs = len(data.columns), math.log(data.n), np.log(data.counts)
    top = math.ceil(log_n)
    bottom = math.floor(min(top - 3, logs.min() - 0.6))
    at = np.arange(1, d + 1)
    texts = [
        f"{shortened(name, 80)}\n■ log N = {log_n:.2f}\n● log Nᵢ = {log:.2f}"
        for name, log in zip(data.columns, logs, strict=True)
    ]
    marks: list[Mark] = [
        Boxes("gap", at - 0.5, at + 0.5, logs, log_n, role="gap"),
        Rules("log N", 0.5, d + 0.5, log_n, log_n, width=0.22, role="BIC"),
        Points("log N_i", at, logs, size=0.45 if d > 20 else 0.7, role="HBIC"),
        Labels("log N label", 0.6, log_n, ["log N"], anchor="start", rise=0.75, bold=True, role="BIC"),
        Labels("log N_i label", 0.6, logs.min(), ["log Nᵢ"], anchor="start", rise=-1, bold=True, role="HBIC"),
    ]
    return Plot(
        counting_axis(range(1, d + 1), "variable i"),
        Axis((bottom, top), {tick: str(tick) for tick in range(bottom, top + 1)}, "log count"),
        marks,
        Readout("variable", at, texts, ids=range(d)),
        share=1.4,
        headroom=0.9,
        least_height=6,
    )


def _across_k(ks: range, heavy: list[float], light: list[float]) -> Plot:
    """HBIC's and BIC's penalties at each k, with the gap between them shaded."""
    texts = [f"Whole penalty at k = {k}\n■ BIC {heavy[k]:.2f}\n● HBIC {light[k]:.2f}" for k in ks]
    dots = 0.45 if len(ks) <= 12 else 0.25
    return Plot(
        counting_axis(ks, "factors, k"),
        even_axis(0, round_up(heavy[-1]), "penalty"),
        [Line("BIC", ks, heavy, dots, role="BIC"), Line("HBIC", ks, light, dots, role="HBIC")],
        Readout("k", ks, texts),
        headroom=0.9,
        least_height=6,
    )
