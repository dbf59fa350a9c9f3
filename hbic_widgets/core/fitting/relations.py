"""Columns that are tied by arithmetic: a total or a mean beside its items, or ranks and shares with a constant sum."""

from collections.abc import Iterator

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import listed
from .observed import standardise

MOST_ROWS = 5000
# Variances of a combination of standardised columns whose weights have length 1.
EXACT, ROUNDED, WORTH_TRIMMING = 1e-4, 4e-3, 0.1
SLIPS = 0.05  # the share of rows that may break a relation
NEGLIGIBLE = 0.03  # of the largest standardised weight


def relation_notes(values: Array, names: tuple[str, ...]) -> Iterator[Note]:
    """Checks on the relations that hold, up to rounding, in nearly all the complete rows."""
    rows = values[~np.isnan(values).any(axis=1)][:MOST_ROWS]
    if len(names) < 3 or len(rows) < 2 * len(names) + 10 or not np.ptp(rows, axis=0).all():
        return
    standard = rows.copy()
    _, spreads = standardise(standard, np.ones(rows.shape, dtype=bool))

    computed: dict[str, list[str]] = {}
    for pivot, weights, variance in _relations(standard):
        members = np.flatnonzero(np.abs(weights) > NEGLIGIBLE * np.abs(weights).max())
        others, unscaled = members[members != pivot], weights / spreads
        if len(members) < 3:  # Duplicate columns have a check of their own.
            continue
        if _are_equal(unscaled[members]):
            yield _constant_sum_note([names[i] for i in members], rows[:, members].sum(axis=1))
        elif variance < EXACT or _are_equal(abs(unscaled[others])):
            computed[names[pivot]] = [names[i] for i in others]
    if computed:
        each = (f"{name} is computed from {listed(sources, 4)}" for name, sources in computed.items())
        yield Note.check(
            "computed-column",
            f"{'; '.join(each)}, as a total or a mean is. That creates false factors. "
            f"Leave out {listed(computed, 40)}.",
        )


def _constant_sum_note(names: list[str], sums: Array) -> Note:
    usual = float(np.median(sums))
    where = "every row" if np.allclose(sums, usual) else "nearly every row, apart from rounding"
    return Note.check(
        "constant-sum",
        f"{listed(names)} sum to {usual:.4g} in {where}, as ranks and shares do. When one is high, the others must be "
        "low, so their correlations are forced, and a factor model does not suit them. The chosen k means little. "
        "Leaving one of them out does not cure that. Use a method for rankings or for compositional data.",
    )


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
