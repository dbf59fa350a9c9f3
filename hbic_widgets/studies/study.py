"""Monte Carlo studies: how often each criterion finds the true k."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any, Self

import numpy as np
import pandas as pd

from ..common.errors import DataError, counted, listed, one_or_many, real_number, whole_number
from ..common.markup import Table, notes_html, with_notes
from ..core.choosing.criteria import BUILT_IN, Criteria, Penalty, named, penalties, with_standard
from ..core.fitting.checks import checked_ks
from ..core.fitting.counting import max_factors
from ..core.fitting.fit import DEFAULT_SOLVER, Solver
from ..data.designs import as_recipe, simulate
from .baselines import BASELINES
from .intervals import paired_interval, wilson
from .replication import Cell, Plan, Replication, replicate
from .workers import run_jobs

FAILED = -1  # in place of a choice of k
_RATES = ["m", "n", "criterion", "under", "success", "over", "failed", "low", "high", "replications"]
_DIFFERENCES = ["m", "n", "difference", "low", "high", "wins", "losses", "replications"]


class Study:
    """Finished replications. They keep log-likelihoods and counts, so any penalty is scored without refitting.

    Attributes
    ----------
    k : the numbers of factors tried
    true_k : what counts as a success
    interrupted : whether the last run was cut short
    """

    def __init__(self, plan: Plan, criteria: Criteria = None) -> None:
        assert plan.design.true_k is not None
        self.k = plan.ks
        self.true_k = plan.design.true_k
        self.interrupted = False
        self._plan = plan
        self._criteria = with_standard(criteria)
        rows = plan.cells[0].n
        for name, rule in self._rules().items():
            if rule is not None:  # A faulty penalty should fail now, not after the fitting.
                penalties(name, rule, plan.ks, np.full(len(plan.design.columns), rows), rows)
        self._finished: dict[Cell, dict[int, Replication]] = {cell: {} for cell in plan.cells}
        self._chosen: dict[tuple[str, Replication], int] = {}

    @property
    def replications(self) -> list[Replication]:
        return [one for cell in self._finished for one in self._in(cell)]

    @property
    def notes(self) -> tuple[str, ...]:
        notes, done = list(self._plan.design.notes), self.replications
        if self._plan.design.max_n:
            notes.append("The replications reuse one set of rows, so the intervals do not cover a new survey.")
        if errors := [one.error for one in done if one.error]:
            notes.append(
                f"{counted(len(errors), 'replication')} failed, and count as not successful. One said: {errors[0]}"
            )
        if unfinished := sum(not one.converged for one in done):
            notes.append(f"In {counted(unfinished, 'replication')} a fit stopped at its iteration limit.")
        if self.interrupted:
            notes.append("The study was interrupted. Call run to go on.")
        return tuple(notes)

    def run(self, replications: int, *, n_jobs: int = -1, progress: bool = True) -> Self:
        """Bring every cell up to this many replications. Those already finished are not repeated."""
        jobs = [(self._plan, *job) for job in self._missing(whole_number("replications", replications, 1))]
        self.interrupted = not run_jobs(replicate, jobs, self._keep, n_jobs, progress)
        return self

    def rates(self, criteria: Criteria = None) -> pd.DataFrame:
        """Percentages under, at and over the true k, and failed; they add to 100.

        `low` and `high` bound the success rate with 95% confidence. `criteria` adds penalties,
        as in `select`.
        """
        rows = []
        for cell, name, chosen in self._all_choices(criteria):
            hits = chosen == self.true_k
            outcomes = ((chosen != FAILED) & (chosen < self.true_k), hits, chosen > self.true_k, chosen == FAILED)
            shares = [100 * int(outcome.sum()) / len(chosen) for outcome in outcomes]
            rows.append([*cell, name, *shares, *wilson(int(hits.sum()), len(chosen)), len(chosen)])
        return pd.DataFrame(rows, columns=_RATES)

    def difference(self, first: str | Penalty = "HBIC", second: str | Penalty = "BIC") -> pd.DataFrame:
        """The first criterion's success rate less the second's, on the same samples, with a 95% interval.

        `wins` counts the samples where only the first is right, and `losses` the reverse.
        """
        rows = []
        for cell in filter(self._finished.get, self._finished):
            one, other = (self._choices(cell, *self._look_up(which)) == self.true_k for which in (first, second))
            wins, losses = int((one & ~other).sum()), int((other & ~one).sum())
            gap = 100 * (wins - losses) / len(one)
            rows.append([*cell, gap, *paired_interval(wins, losses, len(one)), wins, losses, len(one)])
        return pd.DataFrame(rows, columns=_DIFFERENCES)

    def choices(self, criteria: Criteria = None) -> pd.DataFrame:
        """One row a replication, with each criterion's k; <NA> where it failed."""
        done = self.replications
        frame = pd.DataFrame(
            [(one.m, one.n, one.number, one.seed) for one in done], columns=["m", "n", "number", "seed"]
        )
        by_name: dict[str, list[int | None]] = {}
        for _, name, chosen in self._all_choices(criteria):
            by_name.setdefault(name, []).extend(None if k == FAILED else int(k) for k in chosen)
        return frame.assign(**{name: pd.array(ks, dtype="Int64") for name, ks in by_name.items()})

    def _in(self, cell: Cell) -> list[Replication]:
        return [one for _, one in sorted(self._finished[cell].items())]

    def _missing(self, replications: int) -> list[tuple[Cell, int]]:
        """In rounds, so that every cell fills at the same pace."""
        return [(cell, r) for r in range(replications) for cell, done in self._finished.items() if r not in done]

    def _keep(self, one: Replication) -> None:
        self._finished[Cell(one.m, one.n)][one.number] = one

    def _rules(self, criteria: Criteria = None) -> dict[str, Penalty | None]:
        """A baseline has a name but no penalty."""
        baselines = dict.fromkeys(BASELINES if self._plan.baselines else ())
        rules = {**self._criteria, **with_standard(criteria)}
        if taken := [repr(name) for name in baselines if name in rules]:
            raise DataError(f"{listed(taken)} already names a baseline. Give the criterion another name.")
        return {**rules, **baselines}

    def _look_up(self, criterion: str | Penalty) -> tuple[str, Penalty | None]:
        if isinstance(criterion, str) and criterion in self._rules():
            return criterion, self._rules()[criterion]
        with_standard(criterion)  # refuses a function that borrows a built-in name
        return named(criterion)[0]

    def _all_choices(self, criteria: Criteria) -> Iterator[tuple[Cell, str, np.ndarray]]:
        rules = self._rules(criteria)
        for cell in filter(self._finished.get, self._finished):
            for name, rule in rules.items():
                yield cell, name, self._choices(cell, name, rule)

    def _choices(self, cell: Cell, name: str, rule: Penalty | None) -> np.ndarray:
        return np.array([self._choice(one, name, rule) for one in self._in(cell)])

    def _choice(self, one: Replication, name: str, rule: Penalty | None) -> int:
        if rule is None or one.loglik is None:
            choice = one.baselines.get(name)
            return FAILED if choice is None else choice
        if (name, one) in self._chosen:
            return self._chosen[name, one]
        choice = self.k[int(np.argmax(one.loglik - penalties(name, rule, self.k, one.counts, one.rows)))]
        if name in BUILT_IN:  # A user's function may read a variable that changes.
            self._chosen[name, one] = choice
        return choice

    def _table(self) -> Table:
        rates = self.rates()
        names = list(self._rules())
        rows = [
            [f"{m:g}", str(n), str(group.replications.iloc[0]), *(f"{rate:.0f}" for rate in group.success)]
            for (m, n), group in rates.groupby(["m", "n"], sort=False)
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
    """Draw many samples at each m and N, and record what each criterion picks.

    One seed gives one result, whatever the number of workers. If you interrupt it, the finished
    replications are returned.

    Parameters
    ----------
    design, mechanism, strength : as in `simulate`
    m, n : one value or several; every combination is a cell
    k : the numbers of factors to try; by default the true k and two either side
    criteria, method, starts : as in `select`
    baselines : also try BIC after listwise deletion, BIC after mean imputation, and Kaiser's rule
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
