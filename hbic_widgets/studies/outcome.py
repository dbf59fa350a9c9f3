"""Fit one simulated sample, and keep what any rule needs."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..core.choosing.criteria import STANDARD
from ..core.choosing.opinions import opinion_of
from ..core.choosing.scree import scree_steps
from ..core.choosing.selection import score_fits
from ..core.fitting.fit import Solver, fit_steps, lower_steps
from ..data.dataset import Dataset
from .baselines import FIRST_RIVALS, LATER_RIVALS, baseline_choices, later_choices


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """What is kept of one simulated sample.

    Attributes
    ----------
    rows, counts : the sample's N and N_i
    loglik : at each k; None if the sample could not be fitted, and then `error` says why
    """

    number: int
    seed: int
    true_k: int
    rows: int
    counts: Array
    k: tuple[int, ...]
    loglik: Array | None = None
    converged: bool = True
    baselines: dict[str, int | None] = field(default_factory=dict)
    error: str | None = None
    lower: dict[int, float] = field(default_factory=dict)  # log-likelihoods at the k below those tried, for sBIC
    worth_reading: tuple[int, ...] = ()  # of the second opinion, if the baselines needed one

    @property
    def logliks(self) -> dict[int, float]:
        return self.lower | ({} if self.loglik is None else dict(zip(self.k, self.loglik.tolist(), strict=True)))


def sample_seed(seed: int, number: int) -> int:
    """A sample's own seed. It ignores the worker and the cell, so a study's cells differ only by their m or N."""
    return int(np.random.SeedSequence([seed, number]).generate_state(1)[0])


def outcome_steps(
    data: Dataset, ks: Sequence[int], solver: Solver, seed: int, baselines: Sequence[str], *, every_k: bool = False
) -> Generator[float, None, dict[str, Any]]:
    """An Outcome's fields, but for its number."""
    sample = {"seed": seed, "true_k": data.true_k, "rows": data.n, "counts": data.counts, "k": tuple(ks)}
    try:
        fits = yield from fit_steps(data, ks, solver)
        lower = (yield from lower_logliks(data, ks, solver)) if every_k else {}
    except (DataError, np.linalg.LinAlgError) as error:
        return sample | {"error": str(error)}
    choices: dict[str, int | None] = {}
    if baselines:
        opinion = opinion_of(score_fits(data, fits, STANDARD), (yield from scree_steps(data, seed)))
        sample["worth_reading"] = opinion.worth_reading
        if set(baselines) & set(FIRST_RIVALS):
            choices |= yield from baseline_choices(data, fits, solver, opinion)
        if set(baselines) & set(LATER_RIVALS):
            choices |= yield from later_choices(data, fits, opinion, seed)
    return sample | {
        "loglik": np.array([fit.loglik for fit in fits.values()]),
        "converged": all(fit.converged for fit in fits.values()),
        "baselines": {name: choices[name] for name in baselines},
        "lower": lower,
    }


def lower_logliks(data: Dataset, ks: Sequence[int], solver: Solver) -> Generator[float, None, dict[int, float]]:
    return {k: fit.loglik for k, fit in (yield from lower_steps(data, ks, solver)).items()}
