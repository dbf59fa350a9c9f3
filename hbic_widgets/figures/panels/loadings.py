"""A heat map of standardised loadings."""

import numpy as np

from ...common.text import counted, listed
from ...core.fitting.rotation import SALIENT, Rotation
from ..axes import names_axis, number, without_zero
from ..marks import Boxes, Entry, Labels, Mark, Panel, Plot, Readout
from ..names import described, short_names, shortened

LONG_NAME = 22  # characters, where there is room for them
DEEPEST = 0.62  # the opacity of a loading of 1, on which type can still be read


def loadings_panel(rotation: Rotation, name_length: int = 7, *, upright: bool = False) -> Panel:
    """A heat map of the loadings.

    In a crowded map, only the salient loadings are printed. An `upright` one has a row for each variable's label.
    """
    d, k = rotation.loadings.shape
    title = f"Loadings, {rotation.title}"
    if k == 0:
        return Panel(title, "With no factors there are no loadings.")
    factors, values = rotation.factors, rotation.loadings.T.ravel()
    y, x = np.indices((k, d)).reshape(2, -1)[:: -1 if upright else 1]
    depth = DEEPEST * np.abs(values).clip(0, 1)
    marks: list[Mark] = [
        Boxes(role, x - 0.48, x + 0.48, y - 0.47, y + 0.47, opacity=(depth * cells).round(3), role=role)
        for role, cells in (("positive", values >= 0), ("negative", values < 0))
    ]
    brief = [without_zero(value, 1) if abs(value) >= SALIENT else "" for value in values]
    marks.append(Labels("values", x, y, [without_zero(value, 2) for value in values], brief))
    texts = [
        "\n".join(
            [described(name, rotation.labels), *(f"{f} {number(value)}" for f, value in zip(factors, row, strict=True))]
        )
        for name, row in zip(rotation.columns, rotation.loadings, strict=True)
    ]
    names = short_names(rotation.columns, name_length)
    leaders = np.argsort(-np.abs(rotation.loadings), axis=0)[:3].T
    strongest = "; ".join(f"{f}: {listed(names[i] for i in best)}" for f, best in zip(factors, leaders, strict=True))
    plot = Plot(
        names_axis(names),
        names_axis(factors, downward=True),
        marks,
        Readout("variable", range(d), texts),
        least_height=1.4 * k,
        bare=True,
    )
    if upright:
        rows = [shortened(f"{name} {rotation.labels.get(name, '')}", 28) for name in rotation.columns]
        across, readout = names_axis(factors), Readout("variable", range(d), texts, along="y")
        plot = Plot(across, names_axis(rows, downward=True), marks, readout, across, least_height=1.2 * d, bare=True)
    return Panel(
        title,
        f"A map of {counted(d, 'variable')} by {counted(k, 'factor')}. The strongest loadings are {strongest}.",
        [plot],
        [Entry("■ positive", "positive"), Entry("■ negative", "negative")],
        "A loading is how strongly a variable follows a factor.",
        key_above=True,
        wide=d > 14 and not upright,
    )
