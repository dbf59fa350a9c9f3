"""Fits to correlations that were estimated pair by pair, such as polychoric ones."""

from collections.abc import Generator, Iterable

import numpy as np

from ...common.arrays import Array
from ...data.dataset import Dataset
from ...data.moments import Moments
from .fit import Solver, fit_steps
from .fit_result import Fit
from .saturated import correlations_of

# Far enough from singular that sampling error in the correlations cannot decide a fit.
LEAST_EIGENVALUE = 0.02


def as_moments(dataset: Dataset, correlations: Array, least: float = LEAST_EIGENVALUE) -> Moments:
    """The correlations in place of the data, with any eigenvalues below `least` raised to it."""
    spreads, directions = np.linalg.eigh(correlations)
    if spreads[0] < least:
        correlations = correlations_of(directions * spreads.clip(least) @ directions.T)
    # A matrix must claim more rows than variables. The loadings do not depend on that number.
    return Moments(correlations, max(dataset.n, len(correlations) + 1), dataset.columns)


def correlation_fit_steps(
    dataset: Dataset, correlations: Array, ks: Iterable[int]
) -> Generator[float, None, dict[int, Fit]]:
    """A quick fit at each k, from one start."""
    return (yield from fit_steps(as_moments(dataset, correlations), ks, Solver(starts=1)))
