"""The penalty comparison. It needs only the counts, so it can follow a slider with no fitting."""

import math

import numpy as np

from ...common.arrays import Array
from ...core.choosing.criteria import bic, hbic
from ...data.dataset import Dataset
from ..axes import counting_axis, even_axis
from ..marks import Boxes, Labels, Mark, Panel, Plot, Readout, Rules
from ..names import shortened

TITLE = "Missing values make HBIC's penalty smaller than BIC's"
EQUAL_TITLE = "With no missing values, the two penalties are equal"


def penalty_panel(data: Dataset, largest_k: int) -> Panel:
    """A bar of log N_i for each variable, under a line at log N. So the two areas are Σ log N_i and d log N."""
    if data.counts.min() == 0:
        return Panel(TITLE, "One variable has no observed values left, so its log Nᵢ does not exist.")
    d, log_n, logs = len(data.columns), math.log(data.n), np.log(data.counts)
    bic_sum, hbic_sum = f"d log N = {d * log_n:.1f}", f"Σ log Nᵢ = {logs.sum():.1f}"
    at, middle = np.arange(1, d + 1), (d + 1) / 2
    left, right = at - 0.5, at + 0.5
    bic_label = [f"BIC counts all {data.n:,} rows: area {bic_sum}"], [f"BIC: area {bic_sum}"]
    hbic_label = [f"HBIC counts observed values: area {hbic_sum}"], [f"HBIC: area {hbic_sum}"]
    marks: list[Mark] = [
        Boxes("bars", left, right, 0, logs, 0.14, role="HBIC"),
        Boxes("gap", left, right, logs, log_n, 0.22, role="BIC"),
        Rules("log N", 0.5, d + 0.5, log_n, log_n, width=0.25, role="BIC"),
        Rules("log N_i", left, right, logs, logs, width=0.25, role="HBIC"),
        Labels("log N label", middle, log_n, *bic_label, rise=0.9, bold=True, role="BIC"),
        Labels("log N_i label", middle, max(logs.min(), 0.4 * log_n) / 2, *hbic_label, bold=True, role="HBIC"),
        *_gap_label(logs, log_n),
    ]
    texts = [
        f"{shortened(name, 80)}\n■ log N = {log_n:.2f}\n● log Nᵢ = {log:.2f}"
        for name, log in zip(data.columns, logs, strict=True)
    ]
    plot = Plot(
        counting_axis(range(1, d + 1), f"variable i, of d = {d}"),
        even_axis(0, max(math.ceil(log_n), 1), "log of the count", 5),
        marks,
        Readout("variable", at, texts, ids=range(d)),
        headroom=1,
        least_height=7,
    )
    heavy, light = (rule(largest_k, data.counts, data.n) for rule in (bic, hbic))
    totals = f" At k = {largest_k} they are {heavy:.1f} and {light:.1f}." if largest_k else ""
    return Panel(
        EQUAL_TITLE if data.counts.min() == data.n else TITLE,
        f"With no factors, BIC's penalty is {bic_sum}, and HBIC's is {hbic_sum}.{totals}",
        [plot],
        caption=f"The two areas are the penalties at k = 0.{totals}",
    )


def _gap_label(logs: Array, log_n: float) -> list[Mark]:
    """The name of the shaded gap, in the widest stretch of it that is deep enough, if that can hold the words."""
    is_deep = np.pad(log_n - logs > 0.12 * log_n, 1).astype(int)
    starts, ends = (np.flatnonzero(np.diff(is_deep) == step) for step in (1, -1))
    if not len(starts) or (ends - starts).max() < 0.4 * len(logs):
        return []
    widest = np.argmax(ends - starts)
    start, end = starts[widest], ends[widest]
    height = (log_n + logs[start:end].max()) / 2
    return [Labels("gap label", (start + end + 1) / 2, height, ["BIC's extra penalty"], role="BIC")]
