"""The paper's variational Bayes EM, whose bound on the log evidence HBIC approximates.

Columns are standardised and sorted by N_i, and the i-th has min(i, k) free loadings. With
φ_i = 1/ψ_i and w_i = (a_i, μ_i), each variable has its own conjugate prior:

    φ_i ~ Gamma(shape 1, rate 0.1),    w_i | φ_i ~ N(0, I / (0.1 φ_i)).

The approximation is q(Z) Π q(w_i, φ_i). Nothing else is factorised, so at k = 0 it is exact.

The bound is nearly flat along rotations of weak or spare factors, where plain steps can need tens of thousands of
iterations. So a fit that outlasts PLAIN_ITERATIONS gains Nesterov's momentum. A step that would lower the bound is
dropped.
"""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array, frozen
from ...common.steps import run_steps
from ...common.text import counted
from ...common.validation import whole_number
from ...data.dataset import Dataset
from ...data.tables import as_dataset
from ..fitting.ecm import Moments, expected_moments
from ..fitting.fit import Solver, fit_steps
from ..fitting.fit_result import Fit, standardised
from ..fitting.likelihood import Parameters, Posterior, combine_evidence, posterior
from ..fitting.observed import Observed, observe

PRIOR_SHAPE = 1.0
PRIOR_RATE = 0.1
PRIOR_PRECISION = 0.1
TOLERANCE = 1e-5
MAX_ITER = 10_000
PLAIN_ITERATIONS = 100


@dataclass(frozen=True, eq=False, repr=False)
class VariationalFit:
    """The result of `fit_variational`.

    Attributes
    ----------
    bound : the lower bound on the log evidence, in the data's own units
    history : the bound after each iteration
    mean, loadings : posterior means; the loadings are lower-triangular once their rows are put in `order`
    uniquenesses : 1 / E[φ]
    order : the column positions, from the least observed to the most
    """

    k: int
    bound: float
    history: Array
    converged: bool
    mean: Array
    loadings: Array
    uniquenesses: Array
    order: Array

    def __repr__(self) -> str:
        status = "converged" if self.converged else "not converged"
        return f"{counted(self.k, 'factor')} by variational Bayes, {status}: bound {self.bound:.1f}."


class _Approximation(NamedTuple):
    """q(w_i, φ_i) for each variable: φ ~ Gamma(shape, rate) and w | φ ~ N(centre, spread / φ)."""

    centre: Array  # (d, k + 1)
    spread: Array  # (d, k + 1, k + 1)
    shape: Array
    rate: Array
    log_normaliser: float


def fit_variational(data: Any, k: int, *, seed: int = 0, max_iter: int = MAX_ITER) -> VariationalFit:
    """Maximise the variational bound for k factors, starting from the maximum-likelihood fit.

    >>> import hbic_widgets as hw
    >>> data = hw.simulate("low")
    >>> hw.fit_variational(data, k=3).bound < hw.fit(data, k=3).loglik
    True
    """
    dataset = as_dataset(data)
    start = run_steps(fit_steps(dataset, [whole_number("k", k, 0)], Solver(seed=seed)))[k]
    return run_steps(variational_steps(dataset, start, whole_number("max_iter", max_iter, 1)))


def variational_steps(dataset: Dataset, start: Fit, max_iter: int = MAX_ITER) -> Generator[None, None, VariationalFit]:
    """`fit_variational` as pausable work, starting from a maximum-likelihood fit."""
    data, k = observe(dataset.values), start.k
    order = np.argsort(data.rank)
    free = np.column_stack([data.rank[:, None] >= np.arange(k), np.ones(data.d, dtype=bool)])
    model = _lower_triangular(start, data, order)
    factors = [posterior(block, model) for block in data.blocks]

    beliefs, bound = _maximised_bound(data, factors, free)
    history, previous = [bound], beliefs
    run = 0  # steps since the momentum was last reset
    converged = False
    while not converged and len(history) < max_iter:
        momentum = run / (run + 3)
        ahead = beliefs._replace(
            centre=beliefs.centre + momentum * (beliefs.centre - previous.centre),
            rate=beliefs.rate * (beliefs.rate / previous.rate) ** momentum,  # in logs, so that it stays positive
        )
        proposed, bound = _maximised_bound(data, _expectation(data, ahead), free)
        if momentum > 0 and bound - history[-1] < TOLERANCE:
            run = 0  # It overshot. Only a plain step can show convergence.
        else:
            converged = bound - history[-1] < TOLERANCE
            previous, beliefs = beliefs, proposed
            history.append(bound)
            if len(history) > PLAIN_ITERATIONS:
                run += 1
        yield

    return VariationalFit(
        k=k,
        bound=history[-1],
        history=frozen(history),
        converged=converged,
        mean=frozen(data.centre + data.scale * beliefs.centre[:, k]),
        loadings=frozen(beliefs.centre[:, :k] * data.scale[:, None]),
        uniquenesses=frozen(beliefs.rate / beliefs.shape * data.scale**2),
        order=frozen(order),
    )


def _lower_triangular(start: Fit, data: Observed, order: Array) -> Parameters:
    model = standardised(start, data)
    turn = np.linalg.qr(model.loadings[:, order[: start.k]])[0]
    return model._replace(loadings=turn.T @ model.loadings)


def _maximised_bound(data: Observed, factors: Sequence[Posterior], free: Array) -> tuple[_Approximation, float]:
    """The VBM-step, and the bound just after it, which is Σ_i log normaliser_i − KL(q(Z) ‖ p(Z))."""
    beliefs = _maximisation(data, expected_moments(data, factors), free)
    return beliefs, data.constant + beliefs.log_normaliser - _divergence(data, factors, free.shape[1] - 1)


def _expectation(data: Observed, beliefs: _Approximation) -> list[Posterior]:
    """VBE-step: the E-step of ECM, with expected values in place of the parameters."""
    weighted = (beliefs.shape / beliefs.rate)[:, None] * beliefs.centre  # E[φ w]
    second = (weighted[:, :, None] * beliefs.centre[:, None, :] + beliefs.spread).transpose(1, 2, 0)  # E[φ w w′]
    return [combine_evidence(block, second[:-1, :-1], weighted.T[:-1], second[:-1, -1]) for block in data.blocks]


def _maximisation(data: Observed, moments: Moments, free: Array) -> _Approximation:
    """VBM-step: a Bayesian regression of each variable on the factors, over its own N_i rows."""
    both_free = free[:, :, None] & free[:, None, :]
    precision = moments.second * both_free + PRIOR_PRECISION * np.eye(free.shape[1])
    spread = np.linalg.inv(precision) * both_free
    centre = np.einsum("ijl,il->ij", spread, moments.cross)
    shape = PRIOR_SHAPE + data.counts / 2
    rate = PRIOR_RATE + (data.counts - (centre * moments.cross).sum(axis=1)) / 2  # Σ x² = N_i
    # A loading fixed at zero keeps its prior precision, so it cancels from the first term.
    log_normaliser = (
        -np.linalg.slogdet(precision / PRIOR_PRECISION)[1] / 2
        + (PRIOR_SHAPE * np.log(PRIOR_RATE) - math.lgamma(PRIOR_SHAPE))
        - (shape * np.log(rate) - np.vectorize(math.lgamma)(shape))
    )
    return _Approximation(centre, spread, shape, rate, float(log_normaliser.sum()))


def _divergence(data: Observed, factors: Sequence[Posterior], k: int) -> float:
    """Σ_n KL(q(z_n) ‖ N(0, I))."""
    total = sum(
        (np.trace(z.covariance) + z.log_det - k) @ block.sizes + (z.mean**2).sum()
        for block, z in zip(data.blocks, factors, strict=True)
    )
    return float(total) / 2
