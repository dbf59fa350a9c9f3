"""Whether a factor among ratings comes from the items' skew.

Items that pile up at the same end of a scale correlate more with each other than with those that pile up at the
other. So fit j factors to the polychoric correlations, cut that model's variables where the items were cut, and see
what factor j + 1 gains from the cutting alone.
"""

from collections.abc import Generator, Mapping
from itertools import product

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import counted, named
from ...data.dataset import Dataset
from ..fitting.correlation_fits import as_moments, correlation_fit_steps
from ..fitting.few_patterns import FewPatterns
from ..fitting.fit_result import Fit, fit_from_climb, standardised
from ..fitting.observed import observe_dataset
from ..fitting.polychoric import Ratings, after_cutting, as_ratings, polychoric_steps
from ..fitting.quasi_newton import climb
from ..fitting.saturated import correlations_of
from ..fitting.starts import off_the_floor

SKEWED = 0.5  # an item's skewness, either way
ENOUGH = 0.5  # of a factor's gain
FILLINGS = 5


def skew_steps(dataset: Dataset, fits: Mapping[int, Fit], k: int) -> Generator[float | None, None, list[Note]]:
    """A Check, if skew explains one of the k factors."""
    if k < 2 or (ratings := as_ratings(dataset)) is None or np.abs(skewness := _skewness(ratings)).max() < SKEWED:
        return []
    implied = correlations_of(fits[k].covariance)
    latent = yield from _latent_fits(dataset, (yield from polychoric_steps(ratings, 1e-4)), implied, range(1, k))
    found = yield from correlation_fit_steps(dataset, implied, range(1, k + 1))
    for j, model in latent.items():
        cut = yield from correlation_fit_steps(
            dataset, after_cutting(ratings, correlations_of(model.covariance)), range(j, j + 2)
        )
        if cut[j + 1].loglik - cut[j].loglik > ENOUGH * (found[j + 1].loglik - found[j].loglik) > 0:
            ends = {"the bottom": skewness, "the top": -skewness}
            piles = [
                f"at {end} for {named((dataset.columns[i] for i in np.argsort(-sizes) if sizes[i] >= SKEWED), 4)}"
                for end, sizes in ends.items()
                if sizes.max() >= SKEWED
            ]
            return [
                Note.check(
                    "skew",
                    f"factor {j + 1} may be made by skewed items, not by a trait. Answers "
                    f"pile up {', and '.join(piles)}. Items skewed alike correlate more, whatever they ask, and that "
                    f"alone would give most of this factor's gain. Read the loadings with {counted(j, 'factor')} too.",
                )
            ]
    return []


def _latent_fits(
    dataset: Dataset, polychoric: Array, guess: Array, ks: range
) -> Generator[float, None, dict[int, Fit]]:
    """A pair that no rows can correlate is filled from each model in turn, so that it adds no factor of its own."""
    data = observe_dataset(dataset)
    known = data.vary_together
    latent = yield from correlation_fit_steps(dataset, np.where(known, polychoric, guess), ks)
    if known.all():
        return latent
    for _, j in product(range(FILLINGS), ks):
        filled = np.where(known, polychoric, correlations_of(latent[j].covariance))
        if data.is_small:
            latent |= yield from correlation_fit_steps(dataset, filled, range(j, j + 1))
        else:
            latent[j] = yield from _refitted(dataset, filled, latent[j])
    return latent


def _skewness(ratings: Ratings) -> Array:
    centred = ratings.levels - (ratings.levels * ratings.shares).sum(axis=1, keepdims=True)
    centred /= np.abs(centred).max(axis=1, keepdims=True)
    return (ratings.shares * centred**3).sum(axis=1) / (ratings.shares * centred**2).sum(axis=1) ** 1.5


def _refitted(dataset: Dataset, correlations: Array, before: Fit) -> Generator[float, None, Fit]:
    """The fit to correlations that have changed little, from where the last fit ended."""
    data = observe_dataset(moments := as_moments(dataset, correlations))
    start = off_the_floor(data, standardised(before, data)._replace(mean=np.zeros(data.d)))
    (found,) = yield from climb(FewPatterns(data), [start], None)
    return fit_from_climb(found, data, moments, method=before.method, notes=())
