"""Misfit as the complete data would have shown it: Zhang and Savalei's FIML-C, version 6, which lavaan reports.

Holes hide misfit, so χ² − df understates it. In its place stands the complete-data discrepancy between the
saturated and the fitted model, less what chance alone would put there.

The saturated model's parameters are the d means, then the lower triangle of Σ with its diagonal halved.
"""

from collections.abc import Generator, Sequence

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters
from .saturated import Saturated

MOST_VARIABLES = 60  # The information matrices grow as d⁴.
MOST_WORK = 3e11  # rows times the cells of one such matrix
ROWS_AT_ONCE = 256


def is_affordable(n: int, d: int) -> bool:
    return d <= MOST_VARIABLES and n * (d * (d + 3) / 2) ** 2 <= MOST_WORK


def corrected_misfits(rows: Array, saturated: Saturated, models: Sequence[Parameters]) -> Generator[None, None, Array]:
    """For each model, what takes the place of χ² − df. Everything is in standardised units."""
    n, d = rows.shape
    observed = yield from _information(rows, saturated)
    precision = np.linalg.inv(saturated.covariance)
    packed = precision[np.tril_indices(d)]
    complete = _assembled(precision, np.zeros((len(packed), d)), np.outer(packed, packed / 2))
    root = np.linalg.cholesky(observed)
    # In coordinates where the observed information is the identity, fitting a model is a plain projection.
    # SciPy is avoided because it loads a second BLAS, whose threads `one_thread` would be too late to limit.
    whitening = np.linalg.inv(root)
    complete = whitening @ complete @ whitening.T
    misfits = []
    for model in models:
        yield
        directions, lengths, _ = np.linalg.svd(root.T @ _jacobian(model), full_matrices=False)
        free = directions[:, lengths > 1e-9 * lengths[0]]
        by_chance = np.trace(complete) - (free * (complete @ free)).sum()
        misfits.append(n * _discrepancy(saturated, model) - by_chance)
    return np.maximum(misfits, 0.0)


def _discrepancy(saturated: Saturated, model: Parameters) -> float:
    implied, shift = model.covariance, saturated.mean - model.mean
    ratio = np.linalg.solve(implied, saturated.covariance)
    return float(np.trace(ratio) - np.linalg.slogdet(ratio)[1] - len(shift) + shift @ np.linalg.solve(implied, shift))


def _information(rows: Array, saturated: Saturated) -> Generator[None, None, Array]:
    """The observed information, as a mean over the rows."""
    n, d = rows.shape
    a, b = np.tril_indices(d)
    means, cross, products = np.zeros((d, d)), np.zeros((len(a), d)), np.zeros((len(a), len(a)))
    for first in range(0, n, ROWS_AT_ONCE):
        part = rows[first : first + ROWS_AT_ONCE]
        both = ~np.isnan(part[:, :, None] + part[:, None, :])
        # Each row's (Σᵒᵒ)⁻¹, with zeros in its holes.
        precisions = np.linalg.inv(np.where(both, saturated.covariance, np.eye(d))) * both
        pulls = np.einsum("rij,rj->ri", precisions, np.nan_to_num(part - saturated.mean))
        packed, squares = precisions[:, a, b], pulls[:, a] * pulls[:, b]
        means += precisions.sum(axis=0)
        cross += packed.T @ pulls
        products += packed.T @ (squares - packed / 2)
        yield
    return _assembled(means, cross, products) / n


def _assembled(means: Array, cross: Array, products: Array) -> Array:
    """The information from ΣK, Σ vech(K) u′ and Σ vech(K) vech(uu′ − K/2)′, with K = Σ⁻¹ and u = K(x − μ)."""
    d = len(means)
    a, b = np.tril_indices(d)
    place = np.empty((d, d), dtype=int)
    place[a, b] = place[b, a] = np.arange(len(a))
    mixed = cross[place[:, a], b] + cross[place[:, b], a]
    covariances = np.zeros_like(products)
    for i, j in ((a, b), (b, a)):
        for k, m in ((a, b), (b, a)):
            covariances += products[place[np.ix_(i, k)], place[np.ix_(j, m)]]
    return np.block([[means, mixed], [mixed.T, covariances]])


def _jacobian(model: Parameters) -> Array:
    """The derivatives of the saturated parameters by the means, the loadings and the uniquenesses."""
    d = len(model.mean)
    a, b = np.tril_indices(d)
    unit = np.eye(d)
    by_loadings = [unit[a] * factor[b, None] + unit[b] * factor[a, None] for factor in model.loadings]
    covariances = np.hstack([*by_loadings, unit[a] * unit[b]]) / (1 + (a == b))[:, None]
    return np.block([[unit, np.zeros((d, covariances.shape[1]))], [np.zeros((len(a), d)), covariances]])
