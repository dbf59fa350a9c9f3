"""The paper's ECME algorithm (its appendix), which treats the missing values as the missing data."""

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters, loglik_and_gradient, masked_sandwich, posterior, total_precision
from .observed import Observed
from .starts import leading_eigenpairs


def ecme_step(data: Observed, model: Parameters) -> Parameters:
    model = model._replace(mean=_maximise_mean(data, model))
    expected = _expected_covariance(data, model)
    loadings = _maximise_loadings(expected, model.uniquenesses, model.k)
    return Parameters(model.mean, loadings, _maximise_uniquenesses(expected, loadings, model.uniquenesses, data.floor))


def _maximise_mean(data: Observed, model: Parameters) -> Array:
    """CML-step 1: μ = (Σ W_n)⁻¹ Σ W_n x_n, written as a move from the present μ."""
    _, gradient = loglik_and_gradient(data, model)  # for μ it is Σ W_n (x_n − μ)
    precision, _ = total_precision(data, model)
    return model.mean + np.linalg.solve(precision, gradient.mean)


def _expected_covariance(data: Observed, model: Parameters) -> Array:
    """E-step: S = (1/N) Σ [(x̂_n − μ)(x̂_n − μ)′ + T_n].

    Given what a row shows, its missing part has mean μ + A E[z] and covariance T = A C A′ + Ψ.
    The paper prints a minus in that mean; the sign is plus.
    """
    total = np.diag((data.n - data.counts) * model.uniquenesses)
    for block in data.blocks:
        z = posterior(block, model)
        observed_part = block.values - np.outer(model.mean, block.ones)
        filled = np.where(block.seen, observed_part, model.loadings.T @ z.mean)
        total += filled @ filled.T + masked_sandwich(1 - block.masks, block.sizes, model.loadings, z.covariance)
    return total / data.n


def _maximise_loadings(expected: Array, psi: Array, k: int) -> Array:
    """CMQ-step 2: A = Ψ^½ U (Λ − I)^½, from the eigenvalues of Ψ^−½ S Ψ^−½ that exceed 1."""
    root = np.sqrt(psi)
    values, vectors = leading_eigenpairs(expected / np.outer(root, root), k)
    return np.sqrt(np.maximum(values - 1, 0.0))[:, None] * vectors * root


def _maximise_uniquenesses(expected: Array, loadings: Array, psi: Array, floor: Array) -> Array:
    """CMQ-step 3: each ψ_i in turn, with B⁻¹ kept current by a rank-one update."""
    root = np.sqrt(psi)
    scaled_covariance, scaled_loadings = expected / np.outer(root, root), loadings / root
    b_inverse = np.linalg.inv(np.eye(len(psi)) + scaled_loadings.T @ scaled_loadings)
    updated = psi.copy()
    for i in range(len(psi)):
        b = b_inverse[i].copy()
        updated[i] = max(((b @ scaled_covariance @ b - b[i]) / b[i] ** 2 + 1) * psi[i], floor[i])
        omega = updated[i] / psi[i] - 1
        b_inverse -= omega / (1 + omega * b[i]) * b[:, None] * b
    return updated
