"""Factor scores for rows with holes."""

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters, posterior
from .observed import PATTERNS_PER_BLOCK, Block


def factor_scores(centred: Array, loadings: Array, uniquenesses: Array) -> Array:
    """E[z | observed values], (rows, k), from x − μ (rows, d) and A (d, k)."""
    model = Parameters(np.zeros(len(loadings)), loadings.T, uniquenesses)
    scores = np.empty((len(centred), model.k))
    for first in range(0, len(centred), PATTERNS_PER_BLOCK):
        part = slice(first, first + PATTERNS_PER_BLOCK)
        rows = centred[part].T
        seen, ones = 1.0 - np.isnan(rows), np.ones(rows.shape[1])
        block = Block(seen, ones, np.arange(len(ones)), np.nan_to_num(rows), seen, ones)
        scores[part] = posterior(block, model).mean.T
    return scores
