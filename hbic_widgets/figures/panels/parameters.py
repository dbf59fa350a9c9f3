"""The parameters that each variable owns."""

import numpy as np

from ...common.text import listed
from ...core.fitting.counting import parameters_by_variable
from ...data.dataset import Dataset
from ..axes import names_axis
from ..marks import Boxes, Labels, Mark, Panel, Plot, Points, Readout


def triangle_panel(data: Dataset, k: int) -> Panel:
    """The free parameters of each variable, from the least observed to the most."""
    order, d = np.argsort(data.counts, kind="stable"), len(data.columns)
    names, counts, sizes = [data.columns[i] for i in order], data.counts[order], parameters_by_variable(k, d)
    free = np.arange(k + 2) < sizes[:, None]
    (x, y), (zero_x, zero_y) = np.nonzero(free), np.nonzero(~free)
    marks: list[Mark] = [
        Boxes("free", x - 0.46, x + 0.46, y - 0.44, y + 0.44, role="gap"),
        Boxes("fixed", zero_x - 0.46, zero_x + 0.46, zero_y - 0.44, zero_y + 0.44, role="wash"),
        Points("parameters", x, y, size=0.55, role="HBIC"),
        Labels("zeros", zero_x, zero_y, ["0"] * len(zero_x), role="muted"),
    ]
    texts = [
        f"{name}\nNᵢ = {count:,}\n{size} parameters" for name, count, size in zip(names, counts, sizes, strict=True)
    ]
    plot = Plot(
        names_axis(names, "least observed to most observed"),
        names_axis(["mean", "unique", *(f"factor {j + 1}" for j in range(k))], downward=True),
        marks,
        Readout("variable", range(d), texts, ids=order),
        top=names_axis([str(count) for count in counts], "Nᵢ"),
        least_height=1.3 * (k + 2),
        bare=True,
    )
    return Panel(
        f"Each variable's parameters at k = {k}",
        f"The variables from least to most observed, with their parameters: "
        f"{listed((f'{name} has {size}' for name, size in zip(names, sizes, strict=True)), k + 1)}.",
        [plot],
        caption="A dot is a parameter to pay for; a 0 is fixed by rotating.",
    )
