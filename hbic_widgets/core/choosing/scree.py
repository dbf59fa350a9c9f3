"""Eigenvalues of the full-information correlation matrix, Kaiser's rule and parallel analysis."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...common.arrays import Array, frozen
from ...common.errors import counted, whole_number
from ...common.markup import with_notes
from ...common.steps import finish, within
from ...data.coerce import as_dataset
from ...data.dataset import Dataset, without_empty_rows
from ...data.moments import Moments
from ..fitting.checks import check_data
from ..fitting.observed import Observed, observe, observe_dataset
from ..fitting.saturated import Saturated, fit_saturated

ROUGH = 1e-3  # An average over random samples needs no more digits than this.


@dataclass(frozen=True, eq=False, repr=False)
class Scree:
    """
    Attributes
    ----------
    eigenvalues : array (d,), falling
    kaiser : how many exceed 1
    threshold : array (d,), their 95th percentiles in independent normal data with the same holes
    parallel : how many leading eigenvalues exceed the threshold

    The last two are None when no random samples were asked for.
    """

    eigenvalues: Array
    kaiser: int
    threshold: Array | None
    parallel: int | None
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        parallel = "" if self.parallel is None else f"; parallel analysis keeps {self.parallel}"
        return with_notes(f"Kaiser's rule keeps {counted(self.kaiser, 'factor')}{parallel}.", self.notes)


def scree(data: Any, *, samples: int = 50, seed: int = 0) -> Scree:
    """Scree eigenvalues, with a parallel analysis of `samples` random data sets (0 skips it).

    >>> import hbic_widgets as hw
    >>> hw.scree(hw.simulate("low", m=0), samples=20)
    Kaiser's rule keeps 3 factors; parallel analysis keeps 3.
    """
    dataset = as_dataset(data)
    check_data(dataset)
    samples, seed = whole_number("samples", samples, 0), whole_number("seed", seed, 0)
    observed = observe_dataset(dataset)
    return finish(scree_steps(dataset, observed, finish(fit_saturated(observed)), samples, seed))


def scree_steps(
    dataset: Dataset, data: Observed, saturated: Saturated, samples: int, seed: int
) -> Generator[float, None, Scree]:
    notes: tuple[str, ...] = ()
    if saturated.problem:
        notes = (
            f"The unrestricted covariance cannot be estimated, because {saturated.problem}. "
            "These eigenvalues are steadied by one extra row's worth of independent noise.",
        )
        saturated = yield from within(fit_saturated(data, ridge=1.0, tolerance=1e-5), 0.0, 0.0)
    eigenvalues = _eigenvalues(saturated.covariance)
    kaiser = int((eigenvalues > 1).sum())
    if not samples:
        return Scree(eigenvalues, kaiser, None, None, notes)

    by_chance = yield from _by_chance(dataset, samples, np.random.default_rng(seed))
    threshold = frozen(np.percentile([_eigenvalues(covariance) for covariance in by_chance], 95, axis=0))
    return Scree(eigenvalues, kaiser, threshold, int(np.cumprod(eigenvalues > threshold).sum()), notes)


def _by_chance(dataset: Dataset, samples: int, rng: np.random.Generator) -> Generator[float, None, list[Array]]:
    """Covariances estimated from independent normal data with the same holes."""
    if isinstance(dataset, Moments):
        from scipy.stats import wishart

        draws = wishart(dataset.n - 1, np.eye(len(dataset.columns)))
        return [np.atleast_2d(draws.rvs(random_state=rng)) for _ in range(samples)]
    holes, covariances = np.isnan(without_empty_rows(dataset.values)), []
    for sample in range(samples):
        noise = observe(np.where(holes, np.nan, rng.standard_normal(holes.shape)))
        # Random data always get the ridge: it costs one part in N, and every sample then has an estimate.
        estimate = yield from within(fit_saturated(noise, ridge=1.0, tolerance=ROUGH), sample / samples, 0.0)
        covariances.append(estimate.covariance)
    return covariances


def _eigenvalues(covariance: Array) -> Array:
    deviation = np.sqrt(np.diag(covariance))
    return frozen(np.linalg.eigvalsh(covariance / np.outer(deviation, deviation))[::-1])
