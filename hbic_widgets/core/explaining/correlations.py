"""The observed correlations, and what is read off them: a solution's residuals, and Cronbach's alpha."""

from typing import Literal, NamedTuple

import numpy as np

from ...common.arrays import Array
from ..fitting.observed import Observed
from ..fitting.rotation import Rotation
from ..fitting.saturated import Saturated, correlations_of


class Correlations(NamedTuple):
    values: Array  # (d, d), with NaN for a pair that is never observed together while both vary
    rows: Array  # (d, d): how many hold both variables
    source: Literal["complete", "full information", "pairwise"]


def observed_correlations(data: Observed, saturated: Saturated) -> Correlations:
    """The saturated model's correlations. If that model has no estimate, each pair's come from its own rows."""
    rows, is_complete = data.pair_counts.round().astype(int), data.counts.min() > data.n - 0.5
    values = _pairwise(data) if saturated.problem else correlations_of(saturated.covariance)
    source: Literal["full information", "pairwise"] = "pairwise" if saturated.problem else "full information"
    return Correlations(np.where(data.vary_together, values, np.nan), rows, "complete" if is_complete else source)


def _pairwise(data: Observed) -> Array:
    squares = data.pair_sums[1]
    return data.pair_products / np.sqrt(np.where(data.vary_together, squares * squares.T, 1.0))


def residuals(correlations: Correlations, rotation: Rotation) -> Array:
    """(d, d): each observed correlation minus the one that the factors imply."""
    return correlations.values - rotation.implied


def standardised_alpha(correlations: Correlations, rotation: Rotation) -> Array:
    """(k,): Cronbach's alpha for the sums that `Rotation.omega` describes.

    NaN for a factor with fewer than two variables, or with two that have no correlation.
    """
    alphas = np.full(len(rotation.factors), np.nan)
    for j, keys in enumerate(rotation.keys.T):
        own = np.flatnonzero(keys)
        variance = keys[own] @ correlations.values[np.ix_(own, own)] @ keys[own]
        if len(own) > 1 and variance > 0:
            alphas[j] = len(own) / (len(own) - 1) * (1 - len(own) / variance)
    return alphas


def largest_pairs(values: Array, most: int) -> list[tuple[int, int]]:
    """The pairs of variables whose entries are largest in size, from the largest down. NaN is no entry."""
    first, second = np.nonzero(np.triu(~np.isnan(values), 1))
    order = np.argsort(-np.abs(values[first, second]), kind="stable")[:most]
    return list(zip(first[order].tolist(), second[order].tolist(), strict=True))
