"""The rules that are no penalty: they read eigenvalues, or fit other data than the sample as it is."""

from collections.abc import Generator, Mapping

import numpy as np

from ..common.errors import DataError
from ..core.choosing.criteria import STANDARD
from ..core.choosing.opinions import opinion_of
from ..core.choosing.scree import scree_steps
from ..core.choosing.selection import score_fits
from ..core.fitting.fit import Solver, fit_steps
from ..core.fitting.fit_result import Fit
from ..data.dataset import Dataset, without_empty_rows

PARALLEL = "parallel analysis"
BASELINES = ("listwise BIC", "mean-imputed BIC", "Kaiser", PARALLEL)
OWN_RULE = "blend (ours)"
RIVALS = (*BASELINES, "polychoric parallel", OWN_RULE)  # in the contest


def listwise(data: Dataset) -> Dataset:
    return Dataset(data.values[~np.isnan(data.values).any(axis=1)], data.columns)


def mean_imputed(data: Dataset) -> Dataset:
    values = without_empty_rows(data.values)
    return Dataset(np.where(np.isnan(values), np.nanmean(values, axis=0), values), data.columns)


def kaiser(data: Dataset) -> int | None:
    """The eigenvalues above 1 of the pairwise-complete correlations; None if a pair has none."""
    correlations = data.to_frame().corr().to_numpy()
    return None if np.isnan(correlations).any() else int((np.linalg.eigvalsh(correlations) > 1).sum())


def baseline_choices(
    data: Dataset, fitted: Mapping[int, Fit], solver: Solver, seed: int
) -> Generator[float, None, dict[str, int | None]]:
    """The k of each of the RIVALS, or None where it has no answer."""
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
    opinion = opinion_of(score_fits(data, fitted, STANDARD), (yield from scree_steps(data, seed)))
    polychoric = opinion.parallel if opinion.polychoric is None else opinion.polychoric
    choices += [kaiser(data), opinion.parallel, polychoric, opinion.blend]
    return dict(zip(RIVALS, choices, strict=True))
