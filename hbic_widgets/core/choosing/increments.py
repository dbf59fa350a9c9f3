"""What each further factor gains, and what each criterion charges for it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
from ...data.dataset import Dataset
from ..fitting.fit_result import Fit
from .criteria import RecursiveCriterion, Rule, penalties


class Increments(NamedTuple):
    k: Array
    gains: Array
    prices: dict[str, Array]


def price(penalty: Callable[[int, Array, int], float], k: int, counts: Array, n: int) -> float:
    """How much a penalty rises when factor k is added. It needs no fit."""
    return penalty(k, counts, n) - penalty(k - 1, counts, n)


def increments(
    data: Dataset, fits: Mapping[int, Fit], criteria: Mapping[str, Rule], below: Mapping[int, Fit] | None = None
) -> Increments:
    """The gain and each criterion's price for every factor after the first fit.

    `fits` holds consecutive k, and `below` the smaller ones if a RecursiveCriterion needs them.

    A price is NaN where a user's penalty is undefined at the first k, as log k is at 0.
    """
    first, *ks = fits
    prices = {}
    for name, rule in criteria.items():
        if isinstance(rule, RecursiveCriterion):
            every_loglik = np.array([fit.loglik for fit in {**(below or {}), **fits}.values()])
            prices[name] = rule.scores_and_prices(every_loglik, data.counts, data.n)[1][ks]
            continue
        try:
            base = penalties(name, rule, [first], data.counts, data.n)[0]
        except DataError:
            base = np.nan
        prices[name] = np.diff([base, *penalties(name, rule, ks, data.counts, data.n)])
    return Increments(np.array(ks), np.diff([fit.loglik for fit in fits.values()]), prices)
