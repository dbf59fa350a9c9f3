"""What several of the demos' panels are made from."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....common.arrays import Array
from ...axes import names_axis
from ...marks import Axis, Labels, Mark, Plot, Readout
from ..loadings import shaded_cells

TURN = np.linspace(0, 2 * np.pi, 49)
HOW_TO_MOVE = " Drag, or press + or −."


def hidden_axis(low: float, high: float) -> Axis:
    return Axis((low, high), {})


def stacked(key: str, x: Array | float, y: float, lines: Sequence[str], rise: float = 0, **look: Any) -> list[Mark]:
    """A label of several lines. `rise` is that of the first."""
    return [Labels(f"{key} {i}", x, y, [words], rise=rise - 1.2 * i, **look) for i, words in enumerate(lines)]


def ellipse(centre: Sequence[float] | Array, covariance: Array, radius: float = 1.0) -> tuple[Array, Array]:
    """The outline at `radius` standard deviations."""
    x, y = np.array(centre)[:, None] + radius * np.linalg.cholesky(covariance) @ [np.cos(TURN), np.sin(TURN)]
    return x, y


def pair_map(
    names: Sequence[str],
    shades: Array,
    words: Sequence[str],
    texts: Sequence[str],
    *more: Mark,
    brief: Sequence[str] = (),
) -> Plot:
    """A square of every pair, with `shades` from −1 to 1. The words and texts run row by row."""
    d = len(names)
    y, x = np.indices((d, d)).reshape(2, -1)
    marks = [*shaded_cells(x, y, shades.ravel()), Labels("values", x, y, words, brief), *more]
    across = names_axis([name[:3] for name in names] if len({name[:3] for name in names}) == d else names)
    readout = Readout("pair", x, texts, ids=range(d * d), up=y)
    return Plot(across, names_axis(names, downward=True), marks, readout, least_height=1.25 * d, bare=True)
