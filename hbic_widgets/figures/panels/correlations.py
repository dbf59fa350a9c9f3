"""A heat map of correlations or their residuals, for more variables than a table could hold."""

import numpy as np

from ...common.arrays import Array
from ...common.text import counted
from ...core.explaining.grouping import own_factors
from ...core.fitting.rotation import Rotation
from ..marks import Axis, Boxes, Entry, Mark, Panel, Plot, Rules

SHADES = 3


def correlations_panel(title: str, values: Array, rotation: Rotation, least: float, deepest: float) -> Panel:
    """A cell for each pair, with the variables in the order of their factors. Sizes under `least` stay white."""
    d, k = len(values), len(rotation.factors)
    # Reversed variables stand together, or the colours of the two signs would blur into grey.
    order = np.lexsort((-rotation.keys.sum(axis=1), own_factors(rotation)))
    ordered, below = values[np.ix_(order, order)], np.tri(d, k=-1, dtype=bool)
    depth = np.ceil(SHADES * (np.abs(ordered) / deepest).clip(0, 1)) / SHADES
    marks: list[Mark] = [
        _runs("positive", np.where(below & (ordered >= least), depth, 0)),
        _runs("negative", np.where(below & (ordered <= -least), depth, 0)),
        _runs("soft", 1.0 * (below & np.isnan(ordered))),
        Rules("edges", [0, 0, 0], [0, d, d], [0, d, 0], [d, d, d], width=0.05, role="strong"),
    ]
    key = [Entry("■ positive", "positive"), Entry("■ negative", "negative"), Entry(f"□ size under {least}", "muted")]
    if np.isnan(ordered).any():
        key.append(Entry("■ no correlation known", "muted"))
    groups, begins, sizes = np.unique(own_factors(rotation)[order], return_index=True, return_counts=True)
    names = [*rotation.factors, "none"]
    ticks = {begin + size / 2: names[j] for j, begin, size in zip(groups, begins, sizes, strict=True)} if k else {}
    label = f"variables, by their factor at k = {k}" if k else "variables, in the order of the data"
    across, down = Axis((0, d), ticks, label, named=True), Axis((d, 0), ticks, label, named=True)
    large = int((below & (np.abs(ordered) >= least)).sum())
    return Panel(
        title,
        f"A map of every pair of the {d} variables. The size reaches {least} for {counted(large, 'pair')}.",
        [Plot(across, down, marks, least_height=40, bare=True, square=True)],
        key,
        f"Each cell is one pair of variables. A deeper colour means a larger size. The deepest is for sizes over "
        f"{deepest * (SHADES - 1) / SHADES:.2g}.",
        key_above=True,
    )


def _runs(role: str, depth: Array) -> Boxes:
    """One box for each stretch of a row that has one depth, since a box for each cell would be slow to draw."""
    y, x = np.nonzero(np.diff(np.pad(depth, ((0, 0), (1, 1)))))
    begins = np.flatnonzero(np.pad(depth, ((0, 0), (0, 1)))[y, x])
    return Boxes(role, x[begins], x[begins + 1], y[begins], y[begins] + 1, depth[y[begins], x[begins]], role=role)
