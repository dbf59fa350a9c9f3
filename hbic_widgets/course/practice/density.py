"""The normal log-density that lesson 3's exercise starts from, since the site's Python has no SciPy."""

import numpy as np
from numpy.typing import ArrayLike


def normal_logpdf(x: ArrayLike, mean: ArrayLike, covariance: ArrayLike) -> float:
    """The log of the multivariate normal density at one complete row, x."""
    x, mean, covariance = (np.asarray(each, dtype=float) for each in (x, mean, covariance))
    # NumPy would broadcast some wrong shapes, and give a number that means nothing.
    if x.ndim != 1 or mean.shape != x.shape or covariance.shape != x.shape * 2:
        raise ValueError(
            "x, mean and covariance must have the shapes (d,), (d,) and (d, d), "
            f"but they have {x.shape}, {mean.shape} and {covariance.shape}."
        )
    root = np.linalg.cholesky(covariance)
    standardised = np.linalg.solve(root, x - mean)
    return float(-(len(x) * np.log(2 * np.pi) + standardised @ standardised) / 2 - np.log(root.diagonal()).sum())
