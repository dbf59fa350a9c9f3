"""One replication: draw a sample, fit it, and keep what any criterion needs."""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.steps import finish
from ..core.fitting.fit import Solver, fit_steps
from ..data.designs import Recipe, simulate
from .baselines import baseline_choices


class Cell(NamedTuple):
    m: float
    n: int


@dataclass(frozen=True)
class Plan:
    design: Recipe
    cells: tuple[Cell, ...]
    ks: tuple[int, ...]
    seed: int
    mechanism: str
    strength: float
    solver: Solver
    baselines: bool


@dataclass(frozen=True, eq=False)
class Replication:
    """
    Attributes
    ----------
    seed : `simulate(design, m, n, seed)` gives this sample again
    rows, counts : its N and N_i
    loglik : at each of the study's k; None if the sample could not be fitted, and then `error` says why
    """

    m: float
    n: int
    number: int
    seed: int
    rows: int
    counts: Array
    loglik: Array | None = None
    converged: bool = True
    baselines: dict[str, int | None] = field(default_factory=dict)
    error: str | None = None


def replication_steps(plan: Plan, cell: Cell, number: int) -> Generator[float, None, Replication]:
    # The seed depends on the replication alone: not on the worker, and not on the cell, so that
    # cells differ only by their m or N.
    seed = int(np.random.SeedSequence([plan.seed, number]).generate_state(1)[0])
    data = simulate(plan.design, cell.m, cell.n, seed, mechanism=plan.mechanism, strength=plan.strength)
    sample = cell.m, cell.n, number, seed, data.n, data.counts
    try:
        fits = yield from fit_steps(data, plan.ks, plan.solver)
    except (DataError, np.linalg.LinAlgError) as error:
        return Replication(*sample, error=str(error))
    choices = (yield from baseline_choices(data, plan.ks, plan.solver)) if plan.baselines else {}
    loglik = np.array([fit.loglik for fit in fits.values()])
    return Replication(*sample, loglik, all(fit.converged for fit in fits.values()), choices)


def replicate(plan: Plan, cell: Cell, number: int) -> Replication:
    return finish(replication_steps(plan, cell, number))
