"""This project's own rule, which asks a factor to be both detectable and large. docs/contest.md says how it was found.

A factor's price is raised as far as its eigenvalue falls short of parallel analysis' threshold, and lowered as far as
it exceeds it. The price also grows with the rows, as a gain does. That term's purpose is to stop a minor factor from
being kept only because the sample is large. It does not always succeed.
"""

from collections.abc import Mapping

import numpy as np

from ...data.dataset import Dataset
from ..fitting.fit_result import Fit
from .parallel import mean_pair_count
from .scree import Scree

BASE_PRICE = 0.7  # for each parameter
ROWS_A_UNIT = 500  # The price of a parameter rises by 1 for this many rows that hold a pair of variables.
POWER = 3


def blend_choice(data: Dataset, fits: Mapping[int, Fit], scree: Scree) -> int:
    """The k that this project's own rule chooses. A factor costs more when its eigenvalue is below chance."""
    assert scree.threshold is not None
    d, ks = len(data.columns), list(fits)
    if len(ks) == 1:
        return ks[0]
    shortfall = scree.threshold / scree.eigenvalues.clip(1e-9)
    prices = (d - np.arange(d)) * (BASE_PRICE + mean_pair_count(data) / ROWS_A_UNIT) * shortfall**POWER
    return ks[int(np.argmax([fit.loglik - prices[:k].sum() for k, fit in fits.items()]))]
