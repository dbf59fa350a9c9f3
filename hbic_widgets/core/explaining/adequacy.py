"""Whether the variables suit factor analysis at all, and their means and deviations. All from the saturated model."""

import math
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from ..fitting.likelihood import loglik
from ..fitting.observed import Observed
from ..fitting.saturated import Saturated, correlations_of
from ..fitting.starts import independent


class Adequacy(NamedTuple):
    means: Array
    deviations: Array  # with the divisor N − 1
    kmo: float
    kmo_by_variable: Array
    bartlett: float  # χ²
    df: int
    p_value: float


def adequacy(data: Observed, saturated: Saturated) -> Adequacy | None:
    """Means, deviations, KMO and Bartlett's test, from the saturated model. None if that has no estimate."""
    from scipy.special import chdtrc

    if saturated.problem or data.d < 2:
        return None
    plain, partial = (
        ((correlations_of(matrix) - np.eye(data.d)) ** 2).sum(axis=0).clip(1e-300)
        for matrix in (saturated.covariance, np.linalg.inv(saturated.covariance))
    )
    # On complete data the likelihood ratio is −N log |R|, so this is Bartlett's statistic. With holes, −N log |R|
    # would claim rows that were not seen.
    ratio = max(2 * (saturated.loglik - loglik(data, independent(data))), 0.0)
    bartlett, df = ratio * (data.n - 1 - (2 * data.d + 5) / 6) / data.n, math.comb(data.d, 2)
    return Adequacy(
        data.centre + data.scale * saturated.mean,
        data.scale * np.sqrt(saturated.covariance.diagonal() * data.n / (data.n - 1)),
        float(plain.sum() / (plain + partial).sum()),
        plain / (plain + partial),
        bartlett,
        df,
        float(chdtrc(df, bartlett)),
    )
