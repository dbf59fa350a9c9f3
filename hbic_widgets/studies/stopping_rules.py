"""Three published rules that only the contest uses, each in a form that allows for missing values."""

from collections.abc import Generator, Mapping

import numpy as np

from ..common.arrays import Array
from ..core.choosing.parallel import chance_limits
from ..core.choosing.scree import SAMPLES, Scree, usable_saturated
from ..core.fitting.counting import degrees_of_freedom
from ..core.fitting.fit_result import Fit
from ..core.fitting.observed import observe_dataset
from ..core.fitting.starts import leading_eigenpairs
from ..data.dataset import Dataset

LEVEL = 0.05
ONE_FACTOR_STEPS = 100


def empirical_kaiser(data: Dataset, scree: Scree) -> int:
    """Braeken and van Assen's empirical Kaiser criterion, EKC.

    A correlation's sampling variance is 1/Nᵢⱼ. The largest eigenvalue of those variances takes the place of d/N, which
    it equals on complete data, since it sets how large an eigenvalue can be by chance.
    """
    eigenvalues, d = scree.eigenvalues, len(data.columns)
    ratio = np.linalg.eigvalsh(1 / np.maximum(observe_dataset(data).pair_counts, 1))[-1]
    remaining = (d - eigenvalues.cumsum() + eigenvalues) / (d - np.arange(d))
    return int(np.cumprod(eigenvalues > np.maximum(1, (1 + np.sqrt(ratio)) ** 2 * remaining)).sum())


def chi_square_steps(data: Dataset, fits: Mapping[int, Fit]) -> Generator[None, None, int]:
    """The smallest k that the test against the saturated model does not reject, or else the largest that was fitted."""
    from scipy.special import chdtrc

    d = len(data.columns)
    saturated, _ = yield from usable_saturated(observe_dataset(data))
    for k, fit in fits.items():
        df = degrees_of_freedom(k, d)
        if df > 0 and chdtrc(df, max(2 * (saturated.loglik - fit.loglik), 0.0)) > LEVEL:
            return k
    return max(fits)


def factor_parallel_steps(data: Dataset, scree: Scree, seed: int) -> Generator[float, None, int]:
    """Parallel analysis of common factors, as psych's `fa.parallel` does it."""
    limits = yield from chance_limits(data, SAMPLES, np.random.default_rng([seed, 6]), common_eigenvalues)
    found = common_eigenvalues(scree.correlations - np.eye(len(data.columns)))
    return int(np.cumprod(found > limits).sum())


def common_eigenvalues(off_diagonal: Array) -> Array:
    """The falling eigenvalues of correlations whose diagonal holds the least-squares communalities of one factor."""
    (value,), (vector,) = leading_eigenpairs(off_diagonal, 1)
    loadings = np.sqrt(max(value, 1e-12)) * vector
    for _ in range(ONE_FACTOR_STEPS):
        regressed = (off_diagonal @ loadings + loadings**3) / (loadings @ loadings)
        loadings = np.clip((loadings + regressed) / 2, -1, 1)  # Whole steps would swing back and forth.
    return np.linalg.eigvalsh(off_diagonal + np.diag(loadings**2))[::-1]
