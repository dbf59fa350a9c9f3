"""Which cells go missing.

Each mechanism compares a fixed draw with a rate, so raising m only adds holes.
"""

import math
from statistics import NormalDist

import numpy as np

from ..common.arrays import Array

MECHANISMS = {
    "mcar": "completely at random",
    "mar": "at random, given the last variable",
    "mnar": "not at random: high values hide",
    "planned": "planned: three forms",
}

# Under "mar" and "mnar", the correlation between a value and the tendency to go missing.
DEPENDENCE = 0.8


def holes(mechanism: str, scores: Array, draws: Array, rates: Array, m: float) -> Array:
    """True where a cell is deleted, given standardised values and one uniform draw a cell."""
    if mechanism == "mcar":
        return draws < rates
    if mechanism == "planned":
        return _three_forms(draws, m)
    if mechanism == "mnar":
        return draws < _tilted(rates, scores)
    deleted = draws < _tilted(rates, scores[:, -1:])
    deleted[:, -1] = False  # At random means that the cause is itself observed.
    return deleted


def _tilted(rates: Array, cause: Array) -> Array:
    """Each cell's chance of going missing. It averages its variable's rate, and rises with the cause.

    This is a Gaussian copula.
    """
    limits = np.array([_normal_quantile(rate) for rate in rates])
    return _normal_cdf((limits + DEPENDENCE * np.nan_to_num(cause)) / math.sqrt(1 - DEPENDENCE**2))


def _normal_quantile(share: float) -> float:
    if 0 < share < 1:
        return NormalDist().inv_cdf(share)
    return math.inf if share >= 1 else -math.inf


def _normal_cdf(z: Array) -> Array:
    """NumPy has no error function, and the site's Python has no SciPy."""
    tails = map(math.erfc, (-z / math.sqrt(2)).ravel().tolist())
    return np.fromiter(tails, float, z.size).reshape(z.shape) / 2


def _three_forms(draws: Array, m: float) -> Array:
    """Variables are dealt into blocks A, B, C and X. Everyone answers X; each form omits A, B or C.

    m = 1 is the classic design. Below 1, a share m of rows get a short form. Above 1, a share
    m − 1 omit a second block.
    """
    block = np.arange(draws.shape[1]) % 4
    form = (3 * draws[:, :1]).astype(int)
    turn = draws[:, -1:]
    return ((block == form) & (turn < m)) | ((block == (form + 1) % 3) & (turn < m - 1))
