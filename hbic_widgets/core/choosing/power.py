"""Whether a sample could have shown one more factor than a fit has.

Suppose that one factor is really two, each with half of its variables. What the fit leaves out is then a contrast
between the halves. With θ the sum of that contrast's squared loadings over the uniquenesses, a further factor gains
about [θ − log(1 + θ)]/2 for each row. Among m variables, the uniquenesses would have absorbed about one part in m of
that. By chance, the factor gains another ½ for each of its parameters.
"""

import numpy as np

from ...data.dataset import Dataset
from ..fitting.counting import parameter_count
from ..fitting.fit_result import Fit
from ..fitting.observed import observe_dataset
from .criteria import hbic
from .structure import standardised_loadings, structure_of

CORRELATIONS = np.arange(21) / 20
LEAST_UNIQUENESS = 0.2  # so that a Heywood case does not pass for a precise measure


def merging_correlation(data: Dataset, fit: Fit) -> float:
    """The correlation from which two factors would look like one to HBIC, even in the best-measured factor of a fit.

    It is 0 if HBIC could not tell even unrelated factors apart.
    """
    k, d = fit.k, len(data.columns)
    price = hbic(k + 1, data.counts, data.n) - hbic(k, data.counts, data.n)
    by_chance = (parameter_count(k + 1, d) - parameter_count(k, d)) / 2
    communalities, pairs = (standardised_loadings(fit) ** 2).sum(axis=1), observe_dataset(data).pair_counts
    signal = communalities / np.maximum(1 - communalities, LEAST_UNIQUENESS)
    gains = np.zeros(len(CORRELATIONS))
    for own in structure_of(fit).own_variables(0.0).T:
        if own.sum() > 1:
            rows = pairs[np.ix_(own, own)][np.triu_indices(own.sum(), 1)].mean()
            theta = signal[own].sum() * (1 - CORRELATIONS) / (1 + CORRELATIONS)
            gains = np.maximum(gains, rows * (theta - np.log1p(theta)) / 2 * (1 - 1 / own.sum()))
    is_seen = gains[:-1] + by_chance > price
    return float(CORRELATIONS[is_seen.sum()])
