"""One replication of a study."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

from ..common.steps import run_steps
from ..core.fitting.fit import Solver
from ..data.dataset import Dataset
from ..data.designs import Recipe, simulate
from .baselines import BASELINES
from .outcome import Outcome, outcome_steps, sample_seed


class Cell(NamedTuple):
    m: float
    n: int


@dataclass(frozen=True)
class Plan:
    """All that decides a study's samples and their fits."""

    design: Recipe
    cells: tuple[Cell, ...]
    ks: tuple[int, ...]
    seed: int
    mechanism: str
    strength: float
    solver: Solver
    baselines: bool
    every_k: bool = False  # whether to fit the k below `ks` too

    def draw(self, cell: Cell, seed: int) -> Dataset:
        return simulate(self.design, cell.m, cell.n, seed, mechanism=self.mechanism, strength=self.strength)


@dataclass(frozen=True, eq=False, kw_only=True)
class Replication(Outcome):
    """One sample of a study. `simulate(design, m, n, seed)` gives it again."""

    m: float
    n: int


def replication_steps(plan: Plan, cell: Cell, number: int) -> Generator[float, None, Replication]:
    seed, baselines = sample_seed(plan.seed, number), BASELINES if plan.baselines else ()
    found = yield from outcome_steps(plan.draw(cell, seed), plan.ks, plan.solver, seed, baselines, every_k=plan.every_k)
    return Replication(m=cell.m, n=cell.n, number=number, **found)


def replicate(plan: Plan, cell: Cell, number: int) -> Replication:
    return run_steps(replication_steps(plan, cell, number))
