"""Tell a correlation or covariance matrix from rows of answers."""

import numpy as np

from ..common.arrays import Array

ROUNDING = 0.0101  # the most by which two printings of one correlation differ


def kind_of(matrix: Array) -> str:
    return "correlation matrix" if np.allclose(matrix.diagonal(), 1) else "covariance matrix"


def as_symmetric(square: Array) -> Array | None:
    """The full matrix, if these cells look like correlations or covariances. It may still have faults."""
    diagonal = square.diagonal()
    if (np.isnan(diagonal) | (diagonal == 1)).all() or not diagonal.any():
        diagonal = np.ones(len(square))
    if not ((diagonal > 0) & np.isfinite(diagonal)).all():
        return None
    is_unit, below = np.allclose(diagonal, 1), np.tril_indices(len(square), -1)
    lower, upper = square[below], square.T[below]
    if np.isnan(upper).all() or (not upper.any() and (lower > np.floor(lower)).any()):
        upper = lower
    elif np.isnan(lower).all() or (not lower.any() and (upper > np.floor(upper)).any()):
        lower = upper
    with np.errstate(all="ignore"):
        deviations = np.sqrt(diagonal[below[0]]) * np.sqrt(diagonal[below[1]])
        sizes = np.maximum(abs(lower), abs(upper)) / deviations
        mirrored = abs(lower - upper) <= ROUNDING * deviations
    # Rows of zeros and ones have no value in between.
    if (sizes < 1).mean() < 0.8 or not ((sizes > 0) & (sizes < 1)).any() or (not is_unit and mirrored.mean() < 0.8):
        return None
    if not is_unit and len(np.unique(lower)) < len(square) and not (lower > np.floor(lower)).any():
        return None  # A few rows of ratings can be symmetric by chance.
    matrix = np.diag(diagonal)
    matrix[below], matrix.T[below] = lower, upper
    return matrix
