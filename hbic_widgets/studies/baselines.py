"""The rules that are no penalty: they read eigenvalues, or fit other data than the sample as it is."""

from collections.abc import Generator, Mapping

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.steps import scale_progress
from ..core.choosing.criteria import STANDARD
from ..core.choosing.opinions import Opinion
from ..core.choosing.partial_correlations import map_choice
from ..core.choosing.selection import score_fits
from ..core.choosing.suggestion import large_factors
from ..core.fitting.fit import Solver, fit_steps
from ..core.fitting.fit_result import Fit
from ..data.dataset import Dataset, without_empty_rows
from .nest import nest_choice
from .stopping_rules import chi_square_steps, empirical_kaiser, factor_parallel_steps

PARALLEL = "parallel analysis"
BASELINES = ("listwise BIC", "mean-imputed BIC", "Kaiser", PARALLEL)
OWN_RULE = "blend (ours)"
SUGGESTED = "suggested (ours)"
FIRST_RIVALS = (*BASELINES, "polychoric parallel", OWN_RULE)  # those in version 1 of the contest's record
LATER_RIVALS = (SUGGESTED, "NEST", "EKC", "MAP", "chi-square tests", "factor parallel")
RIVALS = (*FIRST_RIVALS, *LATER_RIVALS)  # in the contest


def listwise(data: Dataset) -> Dataset:
    return Dataset(data.values[~np.isnan(data.values).any(axis=1)], data.columns)


def mean_imputed(data: Dataset) -> Dataset:
    values = without_empty_rows(data.values)
    return Dataset(np.where(np.isnan(values), np.nanmean(values, axis=0), values), data.columns)


def pairwise_correlations(values: Array) -> Array:
    """Each pair's correlation in the rows that have both; NaN if either variable is constant in those rows."""
    is_seen = ~np.isnan(values)
    seen = is_seen.astype(float)
    means = np.nansum(values, axis=0) / np.maximum(seen.sum(axis=0), 1)
    centred = np.where(is_seen, values - means, 0.0)
    # Entry (i, j) is about variable i, in the rows that it shares with variable j.
    counts, sums, squares = np.maximum(seen.T @ seen, 1), centred.T @ seen, (centred**2).T @ seen
    spreads = squares - sums**2 / counts
    spreads[spreads <= 1e-12 * squares] = np.nan  # Rounding leaves a constant a little spread.
    return (centred.T @ centred - sums * sums.T / counts) / np.sqrt(spreads * spreads.T)


def kaiser(data: Dataset) -> int | None:
    """The eigenvalues above 1 of the pairwise-complete correlations; None if a pair has none."""
    correlations = pairwise_correlations(data.values)
    return None if np.isnan(correlations).any() else int((np.linalg.eigvalsh(correlations) > 1).sum())


def baseline_choices(
    data: Dataset, fitted: Mapping[int, Fit], solver: Solver, opinion: Opinion
) -> Generator[float, None, dict[str, int | None]]:
    """The k of each of the FIRST_RIVALS, or None where it has no answer."""
    choices = []
    for whole in (listwise(data), mean_imputed(data)):
        choice = None
        # With no more rows than variables the covariance is singular, and the usual programs refuse.
        if whole.n > len(data.columns):
            try:
                fits = yield from fit_steps(whole, fitted, solver)
                choice = score_fits(whole, fits, STANDARD).best["BIC"]
            except DataError:
                pass  # counted as this baseline's failure
        choices.append(choice)
    choices += [kaiser(data), opinion.parallel, large_factors(opinion.scree), opinion.blend]
    return dict(zip(FIRST_RIVALS, choices, strict=True))


def later_choices(
    data: Dataset, fitted: Mapping[int, Fit], opinion: Opinion, seed: int
) -> Generator[float, None, dict[str, int | None]]:
    """The k of each of the LATER_RIVALS."""
    choices = [
        opinion.suggested,
        nest_choice(data, fitted, seed),
        empirical_kaiser(data, opinion.scree),
        map_choice(opinion.scree.correlations),
        (yield from scale_progress(chi_square_steps(data, fitted), 0.0, 0.0)),
        (yield from factor_parallel_steps(data, opinion.scree, seed)),
    ]
    return dict(zip(LATER_RIVALS, choices, strict=True))
