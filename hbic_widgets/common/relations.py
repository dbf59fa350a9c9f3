"""Columns that are tied by arithmetic: copies, totals and means beside their items, and ranks or shares."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .arrays import Array

MOST_ROWS = 5000
# Variances of a combination of standardised columns whose weights have length 1.
EXACT, ROUNDED, WORTH_TRIMMING = 1e-4, 4e-3, 0.1
SLIPS = 0.05  # the share of rows that may break a relation
NEGLIGIBLE = 0.03  # of the largest standardised weight
FEWEST_TELLING = 10  # rows away from a column's usual value; with fewer, two columns can agree by chance
WHY_NOT_RANKS = (
    "When one is high, the others must be low, so their correlations are forced, and a factor model does not suit them."
)


class Relations(NamedTuple):
    computed: dict[int, list[int]]  # for each such column, those that it is computed from
    sums: list[tuple[list[int], float]]  # the columns that add up to a constant, and that constant


def pair_correlations(values: Array) -> tuple[Array, Array]:
    """Each pair's correlation in the rows that hold both, or NaN, and how many rows those are."""
    seen = (~np.isnan(values)).astype(float)
    centred = np.nan_to_num(values - np.nansum(values, axis=0) / seen.sum(axis=0).clip(1))
    together, sums = seen.T @ seen, centred.T @ seen
    spreads = (centred**2).T @ seen - sums**2 / together.clip(1)
    products = centred.T @ centred - sums * sums.T / together.clip(1)
    scale = np.sqrt(np.where(spreads > 1e-9 * (centred**2).sum(axis=0)[:, None], spreads, np.nan))
    return products / scale / scale.T, together


def copies_in(values: Array) -> dict[int, tuple[int, bool]]:
    """For each column that repeats another on any scale: that column, and whether the copy is reversed."""
    correlations, together = pair_correlations(values)
    counts, found = together.diagonal(), dict[int, tuple[int, bool]]()
    for first, second in np.argwhere(np.triu(np.abs(correlations) > 1 - 1e-7, 1)).tolist():
        kept, copy = (second, first) if counts[second] > 1.1 * counts[first] else (first, second)
        both = values[~np.isnan(values[:, [first, second]]).any(axis=1), kept]
        is_telling = (both != np.median(both)).sum() >= FEWEST_TELLING and len(both) > 0.9 * counts[copy]
        if is_telling and kept not in found:
            found.setdefault(copy, (kept, bool(correlations[first, second] < 0)))
    return found


def relations_in(values: Array) -> Relations:
    """The relations among three or more columns that hold, up to rounding, in nearly all the rows that show them."""
    found, rows = Relations({}, []), _telling_rows(values)
    if rows is None:
        return found
    spreads = rows.std(axis=0)
    for pivot, weights, variance in _relations((rows - rows.mean(axis=0)) / spreads):
        members = np.flatnonzero(np.abs(weights) > NEGLIGIBLE * np.abs(weights).max())
        others, unscaled = members[members != pivot], weights / spreads
        if len(members) < 3:
            continue
        if _are_equal(unscaled[members]):
            found.sums.append((members.tolist(), float(np.median(rows[:, members].sum(axis=1)))))
        elif variance < EXACT or _are_equal(abs(unscaled[others])):
            found.computed[pivot] = others.tolist()
    return found


def _telling_rows(values: Array) -> Array | None:
    """The complete rows. None if they are too few, or a column does not vary in them."""
    rows = values[~np.isnan(values).any(axis=1)][:MOST_ROWS]
    d = values.shape[1]
    is_usable = (
        d >= 3 and len(rows) >= 2 * d + 10 and np.abs(rows).max() < 1e100 and (np.ptp(rows, axis=0) > 1e-100).all()
    )
    return rows if is_usable else None


def _are_equal(weights: Array) -> bool:
    return bool(weights.std() < 0.1 * abs(weights.mean()))


def _relations(standard: Array) -> Iterator[tuple[int, Array, float]]:
    """For each relation: the column that it determines, its standardised weights, and the variance that it leaves."""
    variances, directions = np.linalg.eigh(standard.T @ standard / len(standard))
    suspects = int((variances < WORTH_TRIMMING).sum())
    # A few typing errors must not hide a relation. They show as a variance that comes mostly from a few rows.
    if not suspects and np.median((standard @ directions[:, 0]) ** 2) < variances[0] / 4:
        suspects = 1
    for _ in range(3 if suspects else 0):
        misfit = ((standard @ directions[:, :suspects]) ** 2).sum(axis=1)
        kept = standard[misfit <= np.quantile(misfit, 1 - SLIPS)]
        if (kept.std(axis=0) < 0.5).any():  # A column that is nearly constant is no relation.
            break
        variances, directions = np.linalg.eigh(np.cov(kept.T))
    basis = directions[:, variances < ROUNDED]
    if not basis.size:
        return
    pivots = _pivots(basis)
    # Each of these combinations holds one pivot and none of the others.
    for pivot, weights in zip(pivots, np.linalg.solve(basis[pivots].T, basis.T), strict=True):
        yield pivot, weights, float((weights @ directions) ** 2 @ variances / (weights @ weights))


def _pivots(basis: Array) -> list[int]:
    """The columns that are computed. A total has a far larger weight than its items; failing that, it comes last."""
    pivots = []
    for _ in range(basis.shape[1]):
        sizes = np.linalg.norm(basis, axis=1)
        pivots.append(pivot := int(np.flatnonzero(sizes > sizes.max() / 1.3)[-1]))
        basis = basis - np.outer(basis @ basis[pivot], basis[pivot]) / sizes[pivot] ** 2
    return sorted(pivots)
