"""NEST, Achim's next eigenvalue sufficiency test, for data with missing values.

To test k factors, it draws samples from the fitted k-factor model, and asks whether the data's next eigenvalue is
larger than theirs. Pairwise correlations would be biased when values are missing at random, and EM on every sample
would be too slow. So the data and the samples, which have the same missing values, all get one E-step from the model
under test. On complete data that gives the ordinary correlations.
"""

from collections.abc import Callable, Mapping

import numpy as np

from ..common.arrays import Array
from ..core.choosing.parallel import eigenvalues_of
from ..core.choosing.structure import standardised_loadings
from ..core.fitting.fit_result import Fit
from ..core.fitting.saturated import correlations_of
from ..data.dataset import Dataset, without_empty_rows

SAMPLES, LEVEL = 199, 0.05
FIRST_SAMPLES, CLEAR = 20, 6.0  # An eigenvalue this many deviations above the first samples needs no more of them.


def nest_choice(data: Dataset, fits: Mapping[int, Fit], seed: int) -> int:
    """The smallest k that the test does not reject, or else the largest that was fitted."""
    rows = without_empty_rows(data.values)
    for k, fit in fits.items():
        if is_sufficient(rows, fit, np.random.default_rng([seed, k, 5])):
            return k
    return max(fits)


def is_sufficient(rows: Array, fit: Fit, rng: np.random.Generator) -> bool:
    """Whether the eigenvalue after the fit's factors is no larger than the fit would give by chance."""
    estimate = _estimator(~np.isnan(rows), fit)
    observed = eigenvalues_of(estimate((rows - fit.mean) / np.sqrt(fit.covariance.diagonal())))[fit.k]
    root, drawn = np.linalg.cholesky(correlations_of(fit.covariance)), []
    for count in range(1, SAMPLES + 1):
        drawn.append(eigenvalues_of(estimate(rng.standard_normal(rows.shape) @ root.T))[fit.k])
        if 1 + np.count_nonzero(np.array(drawn) >= observed) > LEVEL * (1 + SAMPLES):
            return True
        if count == FIRST_SAMPLES and observed > np.mean(drawn) + CLEAR * np.std(drawn):
            break
    return False


def _estimator(seen: Array, fit: Fit) -> Callable[[Array], Array]:
    """A function from standardised rows to their covariance, as expected under the fit given the cells `seen`."""
    n, model, loadings = len(seen), correlations_of(fit.covariance), standardised_loadings(fit)
    psi = 1 - (loadings**2).sum(axis=1)
    weighted = seen[:, :, None] * (loadings / psi[:, None])  # (N, d, k)
    to_factors = weighted @ np.linalg.inv(np.eye(fit.k) + loadings.T @ weighted)
    precision = np.diag(seen.sum(axis=0) / psi) - np.tensordot(to_factors, weighted, ([0, 2], [0, 2]))
    explained = model @ precision @ model / n  # the covariance of the filled rows, if the model is true
    # Filling shrinks a pair's departure from the model. This gives every pair about the same sampling error again.
    stretch = np.sqrt(n / np.maximum(seen.T.astype(float) @ seen, 1))

    def estimate(rows: Array) -> Array:
        factors = (np.where(seen, rows, 0.0)[:, None, :] @ to_factors)[:, 0]
        filled = np.where(seen, rows, factors @ loadings.T)
        filled -= filled.mean(axis=0)
        return model + (filled.T @ filled / n - explained) * stretch

    return estimate
