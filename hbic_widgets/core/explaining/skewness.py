"""How lopsided each variable's observed values are."""

import numpy as np

from ...common.arrays import Array
from ...data.dataset import Dataset


def skewness(data: Dataset) -> Array:
    """(d,): the skewness G₁, which is adjusted for the size of the sample. NaN with fewer than three values."""
    found = np.full(len(data.columns), np.nan)
    for i in np.flatnonzero(data.counts > 2):
        values = data.values[:, i][~np.isnan(data.values[:, i])]
        n, shrunk = len(values), (values - values.min()) / np.ptp(values)  # Extreme units would overflow when cubed.
        centred = shrunk - shrunk.mean()
        found[i] = np.mean(centred**3) / np.mean(centred**2) ** 1.5 * np.sqrt(n * (n - 1)) / (n - 2)
    return found
