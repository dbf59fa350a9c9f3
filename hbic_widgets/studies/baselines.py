"""What people commonly do with missing values in place of the full-information likelihood."""

from collections.abc import Generator, Sequence

import numpy as np

from ..common.errors import DataError
from ..core.choosing.criteria import STANDARD
from ..core.choosing.selection import score_fits
from ..core.fitting.fit import Solver, fit_steps
from ..data.dataset import Dataset, without_empty_rows

BASELINES = ("listwise BIC", "mean-imputed BIC", "Kaiser")


def listwise(data: Dataset) -> Dataset:
    return Dataset(data.values[~np.isnan(data.values).any(axis=1)], data.columns)


def mean_imputed(data: Dataset) -> Dataset:
    values = without_empty_rows(data.values)
    return Dataset(np.where(np.isnan(values), np.nanmean(values, axis=0), values), data.columns)


def kaiser(data: Dataset) -> int | None:
    """The eigenvalues above 1 of the pairwise-complete correlations; None if a pair has none."""
    correlations = data.to_frame().corr().to_numpy()
    return None if np.isnan(correlations).any() else int((np.linalg.eigvalsh(correlations) > 1).sum())


def baseline_choices(data: Dataset, ks: Sequence[int], solver: Solver) -> Generator[float, None, dict[str, int | None]]:
    """Each baseline's k, or None where it has no answer."""
    choices = []
    for completed in (listwise(data), mean_imputed(data)):
        choice = None
        # With no more rows than variables the covariance is singular, and the usual programs refuse.
        if completed.n > len(data.columns):
            try:
                fits = yield from fit_steps(completed, ks, solver)
                choice = score_fits(completed, fits, STANDARD).best["BIC"]
            except DataError:
                pass  # counted as this baseline's failure
        choices.append(choice)
    return dict(zip(BASELINES, [*choices, kaiser(data)], strict=True))
