"""A heat map of standardised loadings."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Array
from ...common.text import counted, listed
from ...core.fitting.rotation import SALIENT, Rotation
from ..axes import names_axis, number, without_zero
from ..marks import Boxes, Entry, Labels, Mark, Panel, Plot, Readout
from ..names import described, short_names, shortened

LONG_NAME = 22  # characters, where there is room for them
DEEPEST = 0.62  # the opacity of a loading of 1, on which type can still be read
SIGNS = (Entry("■ positive loading", "positive"), Entry("■ negative loading", "negative"))


def loadings_panel(rotation: Rotation, name_length: int = 7, *, upright: bool = False) -> Panel:
    """A heat map of the loadings.

    In a crowded map, only the salient loadings are printed. An `upright` one has a row for each variable's label.
    """
    d, k = rotation.loadings.shape
    title = f"Which variables go with which factor? ({rotation.title})"
    if k == 0:
        return Panel(title, "With no factors there are no loadings.")
    factors, values = rotation.factors, rotation.loadings.T.ravel()
    y, x = np.indices((k, d)).reshape(2, -1)[:: -1 if upright else 1]
    marks = shaded_cells(x, y, values)
    brief = [without_zero(value, 1) if abs(value) >= SALIENT else "" for value in values]
    marks.append(Labels("values", x, y, [without_zero(value, 2) for value in values], brief))
    texts, names = variable_texts(rotation), short_names(rotation.columns, name_length)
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
        loadings_in_words(rotation, names),
        [plot],
        SIGNS,
        "Each cell is a loading, which says how strongly one variable follows one factor.",
        key_above=True,
        wide=d > 14 and not upright,
    )


def shaded_cells(x: Array, y: Array, values: Array) -> list[Mark]:
    """A cell for each loading. Its colour gives the sign, and its depth the size."""
    depth = DEEPEST * np.abs(values).clip(0, 1)
    return [
        Boxes(role, x - 0.48, x + 0.48, y - 0.47, y + 0.47, opacity=(depth * cells).round(3), role=role)
        for role, cells in (("positive", values >= 0), ("negative", values < 0))
    ]


def variable_texts(rotation: Rotation) -> list[str]:
    """What pointing at each variable shows: its name, its label and its loadings."""
    texts = []
    for name, row in zip(rotation.columns, rotation.loadings, strict=True):
        loadings = (f"{factor} {number(value)}" for factor, value in zip(rotation.factors, row, strict=True))
        texts.append("\n".join([described(name, rotation.labels), *loadings]))
    return texts


def loadings_in_words(rotation: Rotation, names: Sequence[str]) -> str:
    """A map's text alternative, which gives the three leading variables of each factor."""
    d, k = rotation.loadings.shape
    leaders = zip(rotation.factors, np.argsort(-np.abs(rotation.loadings), axis=0)[:3].T, strict=True)
    strongest = "; ".join(f"{factor}: {listed(names[i] for i in best)}" for factor, best in leaders)
    return f"A map of {counted(d, 'variable')} by {counted(k, 'factor')}. The strongest loadings are {strongest}."
