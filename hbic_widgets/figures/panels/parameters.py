"""The parameters that each variable owns, and the penalty for one of them."""

import numpy as np

from ...common.arrays import Array
from ...common.text import counted, listed
from ...core.fitting.counting import parameters_by_variable
from ...data.dataset import Dataset
from ..axes import names_axis
from ..marks import Axis, Boxes, Labels, Mark, Panel, Plot, Points, Readout, Rules

BAR_LINES, ROW_LINES = 7.5, 1.2  # the height of BIC's penalty and of a row of dots, in lines of type
HALF_WIDTH = 0.45


def triangle_panel(data: Dataset, k: int) -> Panel:
    """A column for each variable, from the least observed to the most.

    Its bar is HBIC's penalty for one parameter, and the dots beneath count its parameters. The rows of loadings have
    no numbers, because the zeros belong to a rotation that is chosen for counting and not for interpreting.
    """
    order, d = np.argsort(data.counts, kind="stable"), len(data.columns)
    names, counts, sizes = [data.columns[i] for i in order], data.counts[order], parameters_by_variable(k, d)
    by_hbic, by_bic = np.log(np.maximum(counts, 1)) / 2, np.log(data.n) / 2
    line = by_bic / BAR_LINES
    rows = -ROW_LINES * line * (np.arange(k + 2) + 1.9)
    free = np.arange(k + 2) < sizes[:, None]
    (dot_x, dot_row), (zero_x, zero_row) = np.nonzero(free), np.nonzero(~free)
    key, brief = "each ● is one parameter", "● parameter"
    if len(zero_x):
        key, brief = f"{key}; a 0 is a loading that is not counted", f"{brief}, 0 not counted"
    marks: list[Mark] = [
        *_penalties(by_hbic, by_bic, data.n),
        Labels("dots' name", (d - 1) / 2, 0, [key], [brief], rise=-0.95),
        Points("parameters", dot_x, rows[dot_row], size=0.6),
        Labels("zeros", zero_x, rows[zero_row], ["0"] * len(zero_x), role="muted"),
    ]
    texts = [
        f"{name}\nNᵢ = {count:,}\n{size} parameters\nHBIC: {penalty:.2f} each\nBIC: {by_bic:.2f} each"
        for name, count, size, penalty in zip(names, counts, sizes, by_hbic, strict=True)
    ]
    ticks = dict(zip(rows.tolist(), ["mean", "uniqueness", *["loading"] * k], strict=True))
    plot = Plot(
        names_axis(names, "least observed → most observed"),
        Axis((rows[-1] - 0.6 * line, by_bic + 1.6 * line), {**ticks, by_bic / 2: "penalty"}),
        marks,
        Readout("variable", range(d), texts, ids=order),
        top=names_axis([str(count) for count in counts], "count, Nᵢ"),
        least_height=BAR_LINES + ROW_LINES * (k + 3) + 2,
        bare=True,
    )
    return Panel(
        "Under HBIC, fewer values mean a smaller penalty",
        f"BIC's penalty is {by_bic:.2f} for every parameter. HBIC's runs from {by_hbic[0]:.2f} for {names[0]} to "
        f"{by_hbic[-1]:.2f} for {names[-1]}. The numbers of parameters, from the least observed variable: "
        f"{listed((f'{name} has {size}' for name, size in zip(names, sizes, strict=True)), k + 1)}.",
        [plot],
        caption=f"Each dot is one parameter of the model with {counted(k, 'factor')}. A 0 is a loading that is not "
        "counted, because rotating the factors can make it zero. It does not mean that the variable lacks a factor.",
    )


def _penalties(by_hbic: Array, by_bic: float, n: int) -> list[Mark]:
    """A numbered bar for each variable, under BIC's level line."""
    x = np.arange(len(by_hbic))
    left, right, middle = x - HALF_WIDTH, x + HALF_WIDTH, x.mean()
    words, brief = ([f"{penalty:.{digits}f}" for penalty in by_hbic] for digits in (2, 1))
    return [
        Boxes("bars", left, right, 0, by_hbic, role="gap"),
        Rules("BIC", left[0], right[-1], by_bic, by_bic, role="BIC"),
        Rules("HBIC", left, right, by_hbic, by_hbic, role="HBIC"),
        Labels("penalties", x, by_hbic, words, brief, rise=-0.9, role="HBIC"),
        Labels(
            "BIC name",
            middle,
            by_bic,
            [f"BIC: ½ log N = {by_bic:.2f} for every parameter (N = {n:,})"],
            [f"BIC: ½ log {n:,} = {by_bic:.2f} each"],
            rise=0.85,
            bold=True,
            role="BIC",
        ),
        Labels(
            "HBIC name",
            middle,
            0,
            ["HBIC: ½ log Nᵢ for each parameter below"],
            ["HBIC: ½ log Nᵢ for each dot"],
            rise=1.2,
            bold=True,
            role="HBIC",
        ),
    ]
