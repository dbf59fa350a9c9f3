"""Which variables belong to which factor, for the rules that ask whether a factor could be named."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from ..fitting.fit_result import Fit
from ..fitting.rotation_search import best_transform, rotated_loadings

STRONG = 0.4  # a loading
ENOUGH_VARIABLES = 3


class Structure(NamedTuple):
    """A fit after promax rotation, without its signs."""

    loadings: Array  # (d, k)
    correlations: Array  # (k, k), between the factors

    def own_variables(self, least: float = STRONG) -> Array:
        """(d, k): True where a variable has its largest loading, if that loading is at least `least`."""
        return self.loadings == self.loadings.max(axis=1, keepdims=True, initial=least)

    @property
    def fewest_own_variables(self) -> int:
        return int(self.own_variables().sum(axis=0).min())

    @property
    def highest_correlation(self) -> float:
        return float(np.triu(self.correlations, 1).max())


def structure_of(fit: Fit) -> Structure:
    loadings = standardised_loadings(fit)
    transform = best_transform(loadings, "promax", False, None) if fit.k > 1 else np.eye(fit.k)
    return Structure(np.abs(rotated_loadings(loadings, transform)), np.abs(transform.T @ transform))


def standardised_loadings(fit: Fit) -> Array:
    return fit.loadings / np.sqrt(fit.covariance.diagonal())[:, None]
