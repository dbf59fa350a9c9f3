"""Monte Carlo studies: how often each criterion finds the true k."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from ..common.errors import DataError
from ..common.markup import Table
from ..common.notes import Note, notes_html, with_notes
from ..common.steps import run_steps
from ..common.text import listed
from ..common.validation import one_or_many, real_number, whole_number
from ..core.choosing.criteria import Criteria, needs_every_k, with_standard
from ..core.fitting.checks import checked_ks
from ..core.fitting.counting import max_factors
from ..core.fitting.fit import DEFAULT_SOLVER, Solver
from ..data.designs import as_recipe, simulate
from .baselines import BASELINES
from .outcome import lower_logliks
from .replication import Cell, Plan, Replication, replicate
from .tally import Tally


class Study(Tally[Cell, Replication]):
    """Finished replications. They keep log-likelihoods and counts, so any penalty is scored without refitting.

    Attributes
    ----------
    k : the numbers of factors tried
    true_k : what counts as a success
    interrupted : whether the last run was cut short
    """

    _GROUP_COLUMNS = "m", "n"
    _SAMPLE_COLUMNS = "m", "n", "number", "seed"

    def __init__(self, plan: Plan, criteria: Criteria = None) -> None:
        assert plan.design.true_k is not None
        super().__init__(plan.cells, with_standard(criteria), BASELINES if plan.baselines else ())
        self.k = plan.ks
        self.true_k = plan.design.true_k
        self._plan = replace(plan, every_k=needs_every_k(self._criteria.values()))
        self._try_rules(plan.ks, len(plan.design.columns), plan.cells[0].n)

    @property
    def notes(self) -> tuple[Note, ...]:
        notes = list(self._plan.design.notes)
        if self._plan.design.max_n:
            notes.append(
                Note(
                    "reused-rows", "The replications reuse one set of rows, so the intervals do not cover a new survey."
                )
            )
        return (*notes, *super().notes)

    def _worker(self) -> Callable[[Cell, int], Replication]:
        return partial(replicate, self._plan)

    def _keep(self, one: Replication) -> None:
        self._finished[Cell(one.m, one.n)][one.number] = one

    def _groups(self) -> Iterator[tuple[tuple[Any, ...], list[Replication]]]:
        return ((cell, self._in(cell)) for cell in self._finished)

    def _every_loglik(self, one: Replication) -> Mapping[int, float]:
        """A sample's log-likelihoods from k = 0. If sBIC is asked for after the run, the smaller k are fitted now."""
        if len(one.logliks) <= one.k[-1]:
            data = self._plan.draw(Cell(one.m, one.n), one.seed)
            one.lower.update(run_steps(lower_logliks(data, one.k, self._plan.solver)))
        return one.logliks

    def _table(self) -> Table:
        names = list(self._rules())
        rows = [
            [f"{m:g}", str(n), str(rates["HBIC"].replications), *(f"{rate.success:.0f}" for rate in rates.values())]
            for (m, n), rates in self._rates().items()
        ]
        return Table(["m", "N", "samples", *(f"{name} %" for name in names)], rows)

    def __repr__(self) -> str:
        return with_notes(f"How often each criterion finds k = {self.true_k}\n{self._table().text()}", self.notes)

    def _repr_html_(self) -> str:
        return f"<p>How often each criterion finds k = {self.true_k}</p>{self._table().html()}{notes_html(self.notes)}"


def study(
    design: Any = "low",
    m: float | Iterable[float] = 1.0,
    replications: int = 100,
    seed: int = 0,
    n_jobs: int = -1,
    *,
    n: int | Iterable[int] | None = None,
    k: Iterable[int] | None = None,
    criteria: Criteria = None,
    mechanism: str = "mcar",
    strength: float = 1.0,
    baselines: bool = False,
    method: str = "auto",
    starts: int | None = None,
    progress: bool = True,
) -> Study:
    """Draw many samples at each m and N, and record what each criterion chooses.

    One seed gives one result, whatever the number of workers. If you interrupt it, the finished
    replications are returned.

    Parameters
    ----------
    design, mechanism, strength : as in `simulate`
    m, n : one value or several; every combination is a cell
    k : the numbers of factors to try; by default the true k and two either side
    criteria, method, starts : as in `select`
    baselines : also try BIC after listwise deletion, BIC after mean imputation, Kaiser's rule and parallel analysis
    n_jobs : workers; -1 uses every CPU this process may use

    >>> study("low", m=0, replications=3, n_jobs=1, progress=False).rates().columns[:6].tolist()
    ['m', 'n', 'criterion', 'under', 'success', 'over']
    """
    plan = make_plan(design, m, n, k, seed, mechanism, strength, baselines, Solver(method, starts))
    return Study(plan, criteria).run(replications, n_jobs=n_jobs, progress=progress)


def make_plan(
    design: Any,
    m: float | Iterable[float],
    n: int | Iterable[int] | None = None,
    k: Iterable[int] | None = None,
    seed: int = 0,
    mechanism: str = "mcar",
    strength: float = 1.0,
    baselines: bool = False,
    solver: Solver = DEFAULT_SOLVER,
) -> Plan:
    """Check everything that would fail in every replication, before any is run."""
    recipe = as_recipe(design)
    if recipe.true_k is None:
        raise DataError("A study needs a true k. Use a design, or give it: Dataset(values, true_k=3).")
    ms = [real_number("m", value) for value in one_or_many(m)]
    ns = [whole_number("n", value, 3) for value in one_or_many(recipe.n if n is None else n)]
    if not ms or not ns:
        raise DataError("m and n each need at least one value.")
    largest = simulate(recipe, 0, max(ns), seed, mechanism=mechanism, strength=strength)
    checked_ks(largest, recipe.true_k)
    near_truth = range(max(0, recipe.true_k - 2), min(recipe.true_k + 2, max_factors(len(recipe.columns))) + 1)
    ks = checked_ks(largest, near_truth if k is None else k)
    if recipe.true_k not in ks:
        raise DataError(f"The true k is {recipe.true_k}, which is not among k = {listed(ks)}. Widen the range.")
    cells = tuple(dict.fromkeys(Cell(*pair) for pair in product(ms, ns)))
    if Cell(0, recipe.max_n or 0) in cells and not recipe.fixed_rates.any():
        raise DataError("With m = 0 and every row, all replications would be one sample. Raise m, or lower n.")
    return Plan(recipe, cells, tuple(ks), seed, mechanism, strength, solver, baselines)
