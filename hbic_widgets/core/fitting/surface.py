"""The log-likelihood as the `auto` solver sees it: its height, its slope, and an approximation to its curvature.

`Surface` suits any data. Its subclasses give the same heights and slopes at less cost, on the kinds of large data that
allow it. Points and t are as `quasi_newton` describes them.
"""

from typing import NamedTuple, Protocol

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters, loglik_and_gradient, total_precision
from .observed import Observed

# Starts share a batch up to this many array cells: enough to spread NumPy's overhead, and few
# enough that a widget gets a turn every few milliseconds.
BATCH_CELLS = 250_000
# These two keep a step finite along a factor with no loadings yet, and at t = 0.
FACTOR_DAMPING, ROOT_DAMPING = 0.2, 0.03


class Curvature(Protocol):
    """An approximate inverse of the information, for each start of a batch."""

    def times(self, gradient: Array) -> Array: ...

    def of(self, starts: Array) -> "Curvature": ...


class Surface:
    """The log-likelihood, summed row by row."""

    def __init__(self, data: Observed) -> None:
        self.data = data

    def room(self, k: int) -> int:
        """How many starts with k factors may share a batch."""
        return max(1, BATCH_CELLS // ((self.data.rows + self.data.d) * (k * k + self.data.d)))

    def loglik_and_gradient(self, models: Parameters) -> tuple[Array, Parameters]:
        return loglik_and_gradient(self.data, models)

    def curvature(self, models: Parameters, roots: Array, bend_of_square: Array) -> Curvature:
        """Treat every row as the average row, which turns the information into Kronecker products.

        `roots` are the t, and `bend_of_square` is the curvature in t that comes from squaring it.
        """
        precision, average_covariance = total_precision(self.data, models)
        across_factors = (1 + FACTOR_DAMPING) * np.eye(models.k) - average_covariance
        for_roots = 2 * precision**2 / np.maximum(self.data.pair_counts, 1) * roots[:, :, None] * roots[:, None, :]
        diagonal = np.arange(self.data.d)
        for_roots[:, diagonal, diagonal] += bend_of_square + ROOT_DAMPING * precision[:, diagonal, diagonal]
        return _Kronecker(np.linalg.inv(precision), np.linalg.inv(across_factors), np.linalg.inv(for_roots))


class _Kronecker(NamedTuple):
    variables: Array  # (d, d): for the mean, and for each factor's loadings
    factors: Array  # (k, k): across the factors
    roots: Array  # (d, d): for t

    def times(self, gradient: Array) -> Array:
        step = gradient @ self.variables
        step[:, :-2] = self.factors @ step[:, :-2]
        step[:, -1:] = gradient[:, -1:] @ self.roots
        return step

    def of(self, starts: Array) -> "_Kronecker":
        return _Kronecker(*(part[starts] for part in self))
