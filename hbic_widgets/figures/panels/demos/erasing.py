"""A small table whose cells can be erased, and what follows from its missing values."""

from collections.abc import Sequence

import numpy as np

from ....common.arrays import Array
from ....common.text import listed
from ...axes import even_axis, names_axis, number
from ...marks import Axis, Boxes, Labels, Mark, Panel, Plot, Readout, Rules
from .pieces import pair_map


def table_panel(names: Sequence[str], values: Array, seen: Array) -> Panel:
    """Cell r·d + i is pupil r's mark in test i."""
    (rows, d), kept = seen.shape, seen.ravel()
    y, x = np.indices((rows, d)).reshape(2, -1)
    words = [f"{value:.0f}" for value in values.ravel()]
    marks: list[Mark] = [
        Boxes("seen", x - 0.47, x + 0.47, y - 0.45, y + 0.45, opacity=0.7 * kept, role="soft"),
        Labels("marks", np.where(kept, x, np.nan), y, words),
    ]
    texts = [
        f"Pupil {r + 1}, {names[i]}: {mark if there else 'missing'}."
        for r, i, mark, there in zip(y, x, words, kept, strict=True)
    ]
    hints = [" Click or Enter erases it." if there else " Click or Enter restores it." for there in kept]
    counts = [str(count) for count in seen.sum(axis=0)]
    plot = Plot(
        names_axis(names),
        Axis((rows - 0.5, -0.5), {r: str(r + 1) for r in range(rows)}, "pupil"),
        marks,
        Readout("cell", x, texts, range(rows * d), up=y, gesture="sweep", hints=hints),
        top=names_axis(counts, "Nᵢ"),
        least_height=1.2 * rows,
        bare=True,
    )
    return Panel(
        "The mark book: each test has its own count",
        f"Marks of {rows} pupils in {d} tests. The tests were taken by {listed(counts)} of them.",
        [plot],
        caption="The count Nᵢ, above each column, is the number of marks in it.",
        hint="Click a mark to erase it, or drag across several.",
    )


def pairs_panel(names: Sequence[str], seen: Array) -> Panel:
    """A map of how many pupils took each pair of tests."""
    pairs = seen.T.astype(int) @ seen
    texts = [
        f"{a} and {b}\nsat by {pairs[i, j]}" if i != j else f"{a}\nsat by {pairs[i, j]}"
        for i, a in enumerate(names)
        for j, b in enumerate(names)
    ]
    shades = np.where(pairs > 0, pairs / len(seen), -0.8)
    return Panel(
        "How many pupils took both tests?",
        f"For each pair of tests, the pupils who took both: from {pairs.min()} to {pairs.max()}.",
        [pair_map(names, shades, [str(count) for count in pairs.ravel()], texts)],
        caption="Only these pupils show how the two tests are correlated.",
        narrow=True,
    )


def penalties_panel(names: Sequence[str], counts: Array, n: int, rows: int) -> Panel:
    """The penalty for each test's mean. The axis is that of all the `rows`, so that it holds still."""
    title = "Only HBIC follows the count"
    if counts.min() == 0:
        return Panel(title, "The mean of a test with no marks cannot be estimated, so it has no penalty.", narrow=True)
    at, light, heavy = np.arange(len(names)), np.log(counts) / 2, float(np.log(n)) / 2
    marks: list[Mark] = [
        Boxes("HBIC", 0, light, at - 0.3, at + 0.3, role="HBIC"),
        Rules("BIC", heavy, heavy, -0.5, at[-1] + 0.5, width=0.22, role="BIC"),
        Labels("HBIC's name", 0.02, -0.5, ["HBIC: ½ log Nᵢ"], ["HBIC"], "start", 0.5, bold=True, role="HBIC"),
        Labels("BIC's name", heavy, -0.5, ["BIC: ½ log N"], ["BIC"], rise=0.6, bold=True, role="BIC"),
    ]
    texts = [f"{name}\n■ BIC {number(heavy)}\n● HBIC {number(own)}" for name, own in zip(names, light, strict=True)]
    across, down = even_axis(0, 0.65 * float(np.log(rows)), "penalty for the mean"), names_axis(names, downward=True)
    return Panel(
        title,
        f"BIC's penalty is {heavy:.2f} for every test's mean. HBIC's runs from {light.min():.2f} to {light.max():.2f}.",
        [Plot(across, down, marks, Readout("test", at, texts, along="y"), headroom=1.3, least_height=7.5)],
        narrow=True,
    )
