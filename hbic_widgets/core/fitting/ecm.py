"""The paper's ECM algorithm, which treats the factors as the missing data.

Every update for variable i reads only the N_i rows that observed it. That is where HBIC comes from.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters, Posterior, covariance_sums, posterior, with_intercept
from .observed import Observed


class Moments(NamedTuple):
    """Sums over the rows that observed each variable, with w = (z, 1)."""

    second: Array  # (d, k + 1, k + 1): Σ E[w w′]
    cross: Array  # (d, k + 1): Σ x E[w]


def expected_moments(data: Observed, posteriors: Sequence[Posterior]) -> Moments:
    """The E-step's sums for each variable, over the rows that observed it."""
    k = len(posteriors[0].mean)
    second, cross = np.zeros((k + 1, k + 1, data.d)), np.zeros((data.d, k + 1))
    for block, z in zip(data.blocks, posteriors, strict=True):
        w = with_intercept(block, z.mean)
        second += (w[:, None] * w) @ block.seen.T
        second[:k, :k] += covariance_sums(block, z.covariance)
        cross += block.values @ w.T
    return Moments(second.transpose(2, 0, 1), cross)


def ecm_step(data: Observed, model: Parameters) -> Parameters:
    """One iteration of the paper's ECM algorithm."""
    # E-step. The columns are standardised, so Σ x = 0 and Σ x² = N_i.
    second, cross = expected_moments(data, [posterior(block, model) for block in data.blocks])
    sum_zz, sum_z, sum_xz = second[:, :-1, :-1], second[:, :-1, -1], cross[:, :-1]

    # CM-step 1: μ_i = (1/N_i) Σ (x_ni − a_i′ E[z_n]).
    mean = -(model.loadings.T * sum_z).sum(axis=1) / data.counts

    # CM-step 2: regress x_i − μ_i on the factors. What is left over is ψ_i.
    centred_cross = sum_xz - mean[:, None] * sum_z
    loadings = np.linalg.solve(sum_zz, centred_cross[..., None])[..., 0]
    psi = 1 + mean**2 - (loadings * centred_cross).sum(axis=1) / data.counts
    return Parameters(mean, loadings.T, np.maximum(psi, data.floor))
