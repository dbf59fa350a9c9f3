"""What a spare factor gains by chance: a parametric bootstrap of the gain."""

from collections.abc import Generator

import numpy as np

from ...data.dataset import Dataset, without_empty_rows
from ..fitting.fit import fit_steps
from ..fitting.fit_result import Fit


def chance_gain_steps(data: Dataset, smaller: Fit, seed: int, number: int) -> Generator[float, None, float]:
    """Draw sample `number` from the smaller fit, with the data's holes, and see what one more factor adds."""
    rows, k = without_empty_rows(data.values), smaller.k + 1
    rng = np.random.default_rng([seed, k, number, 4])
    common = rng.standard_normal((len(rows), smaller.k)) @ smaller.loadings.T
    drawn = rows * 0 + common + rng.standard_normal(rows.shape) * np.sqrt(smaller.uniquenesses)
    fits = yield from fit_steps(Dataset(drawn, data.columns), [k - 1, k])
    return max(fits[k].loglik - fits[k - 1].loglik, 0.0)
