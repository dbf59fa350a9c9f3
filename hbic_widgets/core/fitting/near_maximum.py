"""The log-likelihood near one of its maxima, with the curvature that complete data would have there.

In units where Ψ = I, let the covariance have eigenvalues θ_m along the factors, and θ_n across them. Turning factor m
toward direction n has curvature N (θ_m − θ_n)/θ_m. For a spare factor that is nearly zero in a few directions, which
the Fisher information does not show, and which BFGS would take dozens of steps to learn.
"""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .few_holes import FewHoles
from .likelihood import Parameters
from .observed import Observed
from .surface import ROOT_DAMPING, Curvature, Surface

# The least θ_m − θ_n, as a share of θ_m − 1: the first, plus the second times the share of missing values.
LEAST_GAP, GAP_BY_MISSING = 0.005, 0.3
LEAST_STRENGTH = 0.01  # θ_m − 1
LEAST_BEND = 1e-6  # in t, for each observed value


class NearMaximum(Surface):
    """For one start at a time. `covariance` estimates what the complete data would have had."""

    def __init__(self, data: Observed, covariance: Array) -> None:
        super().__init__(data)
        self.covariance, self.rows = covariance, FewHoles(data)

    def room(self, k: int) -> int:
        return 1

    def loglik_and_gradient(self, models: Parameters) -> tuple[Array, Parameters]:
        loglik, slopes = self.rows.loglik_and_gradient(Parameters(*(part[0] for part in models)))
        return loglik[None], Parameters(*(slope[None] for slope in slopes))

    def curvature(self, models: Parameters, roots: Array, bend_of_square: Array) -> Curvature:
        data, (_, loadings, psi) = self.data, (part[0] for part in models)
        k, deviations, seen = len(loadings), np.sqrt(psi), data.counts.mean() / data.n
        turn, lengths, axes = np.linalg.svd(loadings / deviations)
        others, directions = np.linalg.eigh(axes[k:] / deviations @ self.covariance @ (axes[k:] / deviations).T)
        axes[k:] = directions.T @ axes[k:]
        strengths = np.maximum(lengths**2, LEAST_STRENGTH)[:, None]
        own, paired = 1 + strengths, strengths + strengths.T

        # The covariance is only an estimate, so a gap is not known to be smaller than the missing values could make it.
        least = (LEAST_GAP + GAP_BY_MISSING * (1 - seen)) * strengths
        gaps = np.maximum(np.abs(own - others), least)
        # A row that lacks values also tells less about its factor scores.
        scores_known = seen * own / (1 + seen * strengths)
        for_loadings = np.hstack([own * own.T / paired, own / gaps]) / scores_known
        coupling = -np.sqrt(strengths) * np.hstack([1 / paired, others / gaps])

        across = (np.eye(data.d) - axes[:k].T @ axes[:k]) / np.outer(deviations, deviations)
        for_roots = 2 * data.pair_counts * across**2 * np.outer(roots, roots)
        for_roots += np.diag(bend_of_square[0] + (ROOT_DAMPING * across.diagonal() + LEAST_BEND) * data.counts)
        units = deviations / np.sqrt(data.counts)
        for_mean = np.concatenate([own[:, 0], np.ones(data.d - k)])
        coupling_units = 2 * roots[0] / psi * np.sqrt(data.counts)
        return _Eigenbasis(
            turn, axes, units, for_loadings, for_mean, coupling, coupling_units, np.linalg.inv(for_roots)
        )


class _Eigenbasis(NamedTuple):
    """The step in t allows for the loadings' following it, and then they do follow it."""

    turn: Array  # (k, k): to the factors' principal axes
    axes: Array  # (d, d): those axes, and then the eigenvectors across them
    units: Array  # (d,): of the loadings and the mean
    loadings: Array  # (k, d): the inverse curvature, along those axes
    mean: Array  # (d,): likewise
    coupling: Array  # (k, d): how far the best loadings move, for each entry of the change in Ψ along those axes
    coupling_units: Array  # (d,): from t to Ψ
    roots: Array  # (d, d): the inverse curvature in t

    def times(self, gradient: Array) -> Array:
        factors, step = self.axes[: len(self.turn)], np.empty_like(gradient)
        slopes = (gradient[0, :-1] * self.units) @ self.axes.T
        by_loadings = self.turn.T @ slopes[:-1]
        through_loadings = ((self.coupling * by_loadings) @ self.axes * factors).sum(axis=0)
        step[0, -1] = self.roots @ (gradient[0, -1] + self.coupling_units * through_loadings)
        following = self.coupling * ((factors * self.coupling_units * step[0, -1]) @ self.axes.T)
        moves = np.vstack([self.turn @ (self.loadings * by_loadings + following), self.mean * slopes[-1]])
        step[0, :-1] = moves @ self.axes * self.units
        return step

    def of(self, starts: Array) -> "_Eigenbasis":
        return self
