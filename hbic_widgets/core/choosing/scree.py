"""Eigenvalues of the full-information correlation matrix, Kaiser's rule and parallel analysis."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...common.arrays import Array, frozen
from ...common.errors import enough_memory
from ...common.notes import Note, with_notes
from ...common.steps import run_steps, scale_progress
from ...common.text import counted
from ...common.validation import whole_number
from ...data.dataset import Dataset
from ...data.tables import as_dataset
from ..fitting.checks import check_data
from ..fitting.fit_result import Fit
from ..fitting.observed import Observed, observe_dataset
from ..fitting.polychoric import as_ratings, polychoric_steps
from ..fitting.saturated import Saturated, correlations_of, fit_saturated
from .parallel import eigenvalues_of, normal_thresholds, rating_thresholds

SAMPLES = 50
PATIENCE = 80  # steps of EM; an estimate that needs more is close to singular


@dataclass(frozen=True, eq=False, repr=False)
class Scree:
    """The eigenvalues of the correlation matrix, and how many factors they suggest.

    Attributes
    ----------
    correlations : array (d, d)
    eigenvalues : array (d,), falling
    kaiser : how many exceed 1
    threshold : array (d,), their 95th percentiles in unrelated variables with the same missing values
    parallel : how many leading eigenvalues exceed the threshold
    polychoric : for ratings of up to eight categories, all of the above on polychoric correlations

    The last three are None when no random samples were asked for.
    """

    correlations: Array
    eigenvalues: Array
    kaiser: int
    threshold: Array | None = None
    parallel: int | None = None
    polychoric: "Scree | None" = None
    notes: tuple[Note, ...] = ()

    def __repr__(self) -> str:
        parallel = "" if self.parallel is None else f"; parallel analysis keeps {self.parallel}"
        parallel += f", and {self.polychoric.parallel} on polychoric correlations" if self.polychoric else ""
        return with_notes(f"Kaiser's rule keeps {counted(self.kaiser, 'factor')}{parallel}.", self.notes)


def scree(data: Any, *, samples: int = SAMPLES, seed: int = 0) -> Scree:
    """Scree eigenvalues, with a parallel analysis of `samples` random data sets (0 skips it).

    >>> import hbic_widgets as hw
    >>> hw.scree(hw.simulate("low", m=0), samples=20)
    Kaiser's rule keeps 3 factors; parallel analysis keeps 3.
    """
    with enough_memory():
        dataset = as_dataset(data)
        check_data(dataset)
        return run_steps(scree_steps(dataset, whole_number("seed", seed, 0), whole_number("samples", samples, 0)))


def scree_steps(dataset: Dataset, seed: int = 0, samples: int = SAMPLES) -> Generator[float, None, Scree]:
    """`scree`, as pausable work."""
    data = observe_dataset(dataset)
    correlations, notes = yield from scale_progress(_correlations(data), 0.0, 0.0)
    if is_guessed := not data.vary_together.all():
        notes = (
            Note.check(
                "unknown-correlations",
                f"{_unknown(data)}. The eigenvalues rest on a guess there, and may show a factor too many.",
            ),
        )
    if not samples:
        return replace(_counted(correlations, None), notes=notes)
    rng, ratings, polychoric = np.random.default_rng(seed), as_ratings(dataset), None
    share = 0.5 if ratings else 1.0
    threshold = yield from scale_progress(normal_thresholds(dataset, samples, rng), 0.0, share)
    if ratings and not is_guessed:
        latent = yield from scale_progress(polychoric_steps(ratings), share, 0.0)
        polychoric = _counted(
            latent, (yield from scale_progress(rating_thresholds(ratings, samples, rng), share, 1 - share))
        )
    return replace(_counted(correlations, threshold), polychoric=polychoric, notes=notes)


def with_gaps_filled(scree: Scree, dataset: Dataset, fit: Fit) -> Scree:
    """The scree again, with the fit's correlations for the pairs that the data say nothing about.

    The saturated model puts those too near zero, and then each form of a split ballot passes for a factor.
    """
    data = observe_dataset(dataset)
    if data.vary_together.all():
        return scree
    correlations = np.where(data.vary_together, scree.correlations, correlations_of(fit.covariance))
    lack = ", and it has no polychoric version" if as_ratings(dataset) else ""
    note = Note(
        "unknown-correlations",
        f"For parallel analysis, {_unknown(data)}. It takes those from the fit at k = {fit.k}, so it is not an "
        f"independent opinion{lack}.",
    )
    return replace(_counted(correlations, scree.threshold), notes=(note,))


def _unknown(data: Observed) -> str:
    pairs = counted(int((~data.vary_together).sum()) // 2, "pair")
    return f"the data give no correlation for {pairs} of variables, never observed together while both vary"


def usable_saturated(data: Observed) -> Generator[None, None, tuple[Saturated, str | None]]:
    """The saturated model. If that has no estimate, one that a ridge has steadied, and the reason."""
    steadied = yield from fit_saturated(data, ridge=1.0, tolerance=1e-4)
    plain = yield from fit_saturated(data, tolerance=1e-5, start=steadied, max_iter=PATIENCE)
    return steadied if plain.problem else plain, plain.problem


def _correlations(data: Observed) -> Generator[None, None, tuple[Array, tuple[Note, ...]]]:
    """The maximum-likelihood correlations, with a note if they had to be steadied."""
    saturated, problem = yield from usable_saturated(data)
    if not problem:
        return correlations_of(saturated.covariance), ()
    return correlations_of(saturated.covariance), (
        Note(
            "steadied-eigenvalues",
            "To compute the eigenvalues, the correlations were moved very slightly toward 0, as one extra row of "
            f"independent noise would move them. They could not be estimated otherwise, because {problem}.",
        ),
    )


def _counted(correlations: Array, threshold: Array | None) -> Scree:
    eigenvalues = eigenvalues_of(correlations)
    parallel = None if threshold is None else int(np.cumprod(eigenvalues > threshold).sum())
    return Scree(frozen(correlations), eigenvalues, int((eigenvalues > 1).sum()), threshold, parallel)
