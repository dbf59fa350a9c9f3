"""Velicer's minimum average partial rule, MAP."""

import numpy as np

from ...common.arrays import Array
from ..fitting.saturated import correlations_of
from ..fitting.starts import leading_eigenpairs


def map_choice(correlations: Array) -> int:
    """The number of principal components whose removal leaves the least mean squared partial correlation."""
    rest, squares = correlations.copy(), []
    for value, vector in zip(*leading_eigenpairs(correlations, len(correlations) - 1), strict=True):
        if rest.diagonal().min() < 1e-9:  # A variable is used up, so it has no partial correlations.
            break
        squares.append((correlations_of(rest) ** 2).sum())
        rest -= value * np.outer(vector, vector)
    return int(np.argmin(squares)) if squares else 0
