"""What several of the demos' panels are made from."""

from collections.abc import Sequence

import numpy as np

from ....common.arrays import Array
from ...axes import names_axis
from ...marks import Axis, Boxes, Labels, Mark, Plot, Readout
from ..loadings import DEEPEST

TURN = np.linspace(0, 2 * np.pi, 49)


def hidden_axis(low: float, high: float) -> Axis:
    return Axis((low, high), {})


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
    cells, values = (x - 0.48, x + 0.48, y - 0.47, y + 0.47), shades.ravel()
    depth = (DEEPEST * np.abs(values).clip(0, 1)).round(3)
    marks: list[Mark] = [
        Boxes("positive", *cells, opacity=depth * (values > 0), role="positive"),
        Boxes("negative", *cells, opacity=depth * (values < 0), role="negative"),
        Labels("values", x, y, words, brief),
        *more,
    ]
    across = names_axis([name[:3] for name in names] if len({name[:3] for name in names}) == d else names)
    readout = Readout("pair", x, texts, ids=range(d * d), up=y)
    return Plot(across, names_axis(names, downward=True), marks, readout, least_height=1.25 * d, bare=True)
