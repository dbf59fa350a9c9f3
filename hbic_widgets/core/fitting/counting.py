"""How many parameters a factor model has, and how many factors d variables can bear."""

import math

import numpy as np

from ...common.arrays import Array


def max_factors(d: int) -> int:
    """The most factors whose covariance has no more parameters than an unrestricted one."""
    return math.floor(d + (1 - math.sqrt(1 + 8 * d)) / 2)


def parameter_count(k: int, d: int) -> int:
    """D(k): means, uniquenesses and loadings, less the k(k − 1)/2 that a rotation can absorb."""
    return d * (k + 2) - k * (k - 1) // 2


def parameters_by_variable(k: int, d: int) -> Array:
    """D_i, from the least observed variable to the most, when the loadings are lower-triangular."""
    return np.minimum(np.arange(1, d + 1), k) + 2


def degrees_of_freedom(k: int, d: int) -> int:
    """How many more parameters the saturated model has than one with k factors."""
    return d * (d + 3) // 2 - parameter_count(k, d)
