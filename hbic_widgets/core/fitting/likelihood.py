"""The observed-data log-likelihood of x = A z + μ + ε, and its gradient.

Everything is worked in k × k, through the posterior of the factors z. Arrays may carry one more
axis, written "...", so that one call serves many models at once.
"""

import math
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .observed import Block, Observed


class Parameters(NamedTuple):
    """One factor model, or a batch of them along the leading axes."""

    mean: Array  # (..., d): μ
    loadings: Array  # (..., k, d): A′, a row for each factor
    uniquenesses: Array  # (..., d): the diagonal of Ψ

    @property
    def k(self) -> int:
        return int(self.loadings.shape[-2])

    @property
    def covariance(self) -> Array:
        """A A′ + Ψ, for a single model and not a batch."""
        return self.loadings.T @ self.loadings + np.diag(self.uniquenesses)


class Climb(NamedTuple):
    """Where a solver started and ended, with the log-likelihood at each step."""

    start: Parameters
    end: Parameters
    history: Array
    converged: bool

    @property
    def loglik(self) -> float:
        return float(self.history[-1])


class Posterior(NamedTuple):
    """The distribution of z given what a row shows."""

    mean: Array  # (..., k, R)
    covariance: Array  # (k, k, ..., P): C, shared by the rows of a pattern
    log_det: Array  # (..., P): log |C⁻¹|


def posterior(block: Block, model: Parameters) -> Posterior:
    """C = (I + Σ a_i a_i′/ψ_i)⁻¹ and E[z] = C Σ a_i (x_i − μ_i)/ψ_i, summed over the observed i."""
    loadings = model.loadings.swapaxes(0, -2)
    weighted = loadings / model.uniquenesses
    return combine_evidence(block, weighted[:, None] * loadings, weighted, weighted * model.mean)


def combine_evidence(block: Block, outer: Array, weighted: Array, offset: Array) -> Posterior:
    """The posterior of z from each variable's a a′/ψ (k, k, ..., d), a/ψ (k, ..., d) and a μ/ψ (k, ..., d)."""
    covariance, log_det = invert_plus_identity(_times(outer, block.masks))
    pull = _times(weighted, block.values) - _times(offset, block.seen * block.ones)
    return Posterior(np.einsum("ij...,j...->i...", block.by_row(covariance), pull).swapaxes(0, -2), covariance, log_det)


def residuals(block: Block, model: Parameters, factors: Array) -> Array:
    """x − μ − A E[z] in the observed cells, and 0 in the others: (..., d, R)."""
    coefficients = np.concatenate([model.loadings, model.mean[..., None, :]], axis=-2)
    fitted = coefficients.swapaxes(-1, -2) @ with_intercept(block, factors)
    fitted *= block.seen
    return np.subtract(block.values, fitted, out=fitted)


def with_intercept(block: Block, factors: Array) -> Array:
    """(z, 1) for each row: (..., k + 1, R)."""
    regressors = np.empty((*factors.shape[:-2], factors.shape[-2] + 1, len(block.ones)))
    regressors[..., :-1, :] = factors
    regressors[..., -1, :] = block.ones
    return regressors


def covariance_sums(block: Block, covariance: Array) -> Array:
    """For each variable, the sum of C over the rows that observed it: (k, k, ..., d)."""
    return _times(covariance, (block.masks * block.sizes).T)


def loglik_and_gradient(data: Observed, model: Parameters) -> tuple[Array, Parameters]:
    """Each model's observed-data log-likelihood, and its gradient."""
    psi, loadings = model.uniquenesses, model.loadings
    # Each of these is summed over the blocks.
    latent: Array | float = 0.0
    squares: Array | float = 0.0
    spread: Array | float = 0.0
    cross = np.zeros((*psi.shape[:-1], model.k + 1, data.d))
    for block in data.blocks:
        z = posterior(block, model)
        errors = residuals(block, model, z.mean)
        latent = latent + z.log_det @ block.sizes + np.einsum("...jr,...jr->...", z.mean, z.mean)
        squares = squares + np.einsum("...ir,...ir->...i", errors, errors)
        spread = spread + covariance_sums(block, z.covariance)
        cross += with_intercept(block, z.mean) @ errors.swapaxes(-1, -2)

    # log |Σ| = log |Ψ| + log |C⁻¹|, and (x − μ)′ Σ⁻¹ (x − μ) = e′ Ψ⁻¹ e + E[z]′ E[z].
    loglik = data.constant - (latent + np.log(psi) @ data.counts + (squares / psi).sum(axis=-1)) / 2
    shrinkage = np.einsum("jl...i,...li->...ji", spread, loadings)
    unexplained = squares + np.einsum("...ji,...ji->...i", shrinkage, loadings)
    return loglik, Parameters(
        mean=cross[..., -1, :] / psi,
        loadings=(cross[..., :-1, :] - shrinkage) / psi[..., None, :],
        uniquenesses=(unexplained / psi - data.counts) / (2 * psi),
    )


def loglik(data: Observed, model: Parameters) -> float:
    return float(loglik_and_gradient(data, model)[0])


def total_precision(data: Observed, model: Parameters) -> tuple[Array, Array]:
    """Σ_rows W, where W is a row's (Σ^oo)⁻¹ padded with zeros; and the average of C."""
    weighted = model.loadings / model.uniquenesses[..., None, :]
    precision = np.eye(data.d) * (data.counts / model.uniquenesses)[..., None, :]
    average = np.zeros((*weighted.shape[:-1], model.k))
    for block in data.blocks:
        covariance = posterior(block, model).covariance
        precision -= masked_sandwich(block.masks, block.sizes, weighted, covariance)
        average += np.moveaxis(covariance @ block.sizes, (0, 1), (-2, -1)) / data.n
    return precision, average


def masked_sandwich(masks: Array, sizes: Array, side: Array, covariance: Array) -> Array:
    """Σ_rows B′ C B for B = side (k, d), keeping the entries whose two variables the mask holds."""
    total = np.zeros((*side.shape[:-2], len(masks), len(masks)))
    weights = masks * sizes
    for j in range(side.shape[-2]):
        half = side.swapaxes(-1, -2) @ covariance[j].swapaxes(0, -2)
        half *= weights
        total += (half @ masks.T) * side[..., j, None, :]
    return total


def _times(stack: Array, matrix: Array) -> Array:
    """stack @ matrix, as one large product in place of many small ones."""
    return (stack.reshape(-1, len(matrix)) @ matrix).reshape(*stack.shape[:-1], matrix.shape[1])


def invert_plus_identity(stack: Array) -> tuple[Array, Array]:
    """For positive semidefinite M (k, k, ..., P): (I + M)⁻¹, written over M, and log |I + M|.

    The inverse grows by one row and column at a time. With the models and patterns on the last axis each
    step is a few long vector operations, several times faster than LAPACK on thousands of tiny matrices.
    """
    k, count = len(stack), math.prod(stack.shape[2:])
    matrices, pivots = stack.reshape(k, k, count), np.empty((k, count))
    for j, pivot in enumerate(pivots):
        np.add(matrices[j, j], 1.0, out=pivot)
        if j:
            known, border = matrices[:j, :j], matrices[j, :j]
            solved = np.einsum("ijp,jp->ip", known, border)
            pivot -= np.einsum("ip,ip->p", border, solved)
            edge = solved / -pivot
            known -= solved[:, None] * edge
            matrices[j, :j] = matrices[:j, j] = edge
        np.reciprocal(pivot, out=matrices[j, j])
    return stack, np.log(pivots).sum(axis=0).reshape(stack.shape[2:])
