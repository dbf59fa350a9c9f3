"""Finished samples, and how often each rule is right on them. Studies and the contest are both built on this."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeVar

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, listed
from ..common.validation import whole_number
from ..core.choosing.criteria import (
    BUILT_IN,
    Criteria,
    Penalty,
    RecursiveCriterion,
    Rule,
    named_criteria,
    penalties,
    score_deductions,
    with_standard,
)
from .baselines import LATER_RIVALS, PARALLEL
from .intervals import paired_interval, wilson
from .outcome import Outcome
from .workers import run_jobs

if TYPE_CHECKING:
    import pandas as pd

FAILED = -1  # in place of a choice of k

Key = TypeVar("Key", bound=Hashable)
One = TypeVar("One", bound=Outcome)


class Rate(NamedTuple):
    """How one rule fared in one group of samples, in percent. `low` and `high` bound its success."""

    under: float
    success: float
    over: float
    failed: float
    low: float
    high: float
    replications: int


class Difference(NamedTuple):
    """One rule's success less another's in one group of samples, in percentage points."""

    difference: float
    low: float
    high: float
    wins: int
    losses: int
    replications: int


class Tally(ABC, Generic[Key, One]):
    """Samples fill cells. They keep log-likelihoods and counts, so any penalty is scored without refitting."""

    _GROUP_COLUMNS: tuple[str, ...]  # what names a group of samples
    _SAMPLE_COLUMNS: tuple[str, ...]  # the attributes that tell one sample from another

    def __init__(self, cells: Iterable[Key], criteria: Mapping[str, Rule], baselines: Sequence[str]) -> None:
        self.interrupted = False
        self._criteria, self._baselines = dict(criteria), baselines
        self._finished: dict[Key, dict[int, One]] = {cell: {} for cell in cells}
        self._chosen: dict[tuple[str, One], int] = {}

    @abstractmethod
    def _worker(self) -> Callable[[Key, int], One]:
        """Draws and fits the sample of that number. It must pickle."""

    @abstractmethod
    def _keep(self, one: One) -> None: ...

    @abstractmethod
    def _groups(self) -> Iterator[tuple[tuple[Any, ...], list[One]]]:
        """The samples that each rate is taken over."""

    def _every_loglik(self, one: One) -> Mapping[int, float]:
        return one.logliks

    @property
    def replications(self) -> list[One]:
        return [one for cell in self._finished for one in self._in(cell)]

    @property
    def notes(self) -> tuple[Note, ...]:
        notes, done = [], self.replications
        if errors := [one.error for one in done if one.error]:
            notes.append(
                Note(
                    "failed-replications",
                    f"{counted(len(errors), 'replication')} failed, and count as not successful. One said: {errors[0]}",
                )
            )
        if unfinished := sum(not one.converged for one in done):
            notes.append(
                Note("not-converged", f"In {counted(unfinished, 'replication')} a fit stopped at its iteration limit.")
            )
        if self.interrupted:
            notes.append(Note("interrupted", "The study was interrupted. Call run to go on."))
        return tuple(notes)

    def run(self, replications: int, *, n_jobs: int = -1, progress: bool = True) -> Self:
        """Bring every cell up to this many replications. Those already finished are not repeated."""
        jobs = self._missing(whole_number("replications", replications, 1))
        self.interrupted = not run_jobs(self._worker(), jobs, self._keep, n_jobs, progress)
        return self

    def rates(self, criteria: Criteria = None) -> pd.DataFrame:
        """Percentages under, at and over the true k, and failed; they add to 100.

        `low` and `high` bound the success rate with 95% confidence. `criteria` adds penalties,
        as in `select`.
        """
        import pandas as pd

        rows = [[*group, name, *rate] for group, rates in self._rates(criteria).items() for name, rate in rates.items()]
        return pd.DataFrame(rows, columns=[*self._GROUP_COLUMNS, "criterion", *Rate._fields])

    def difference(self, first: str | Penalty = "HBIC", second: str | Penalty = "BIC") -> pd.DataFrame:
        """The first criterion's success rate less the second's, on the same samples, with a 95% interval.

        `wins` counts the samples where only the first is right, and `losses` the reverse.
        """
        import pandas as pd

        rows = [[*group, *gap] for group, gap in self._differences(first, second).items()]
        return pd.DataFrame(rows, columns=[*self._GROUP_COLUMNS, *Difference._fields])

    def choices(self, criteria: Criteria = None) -> pd.DataFrame:
        """One row a replication, with each criterion's k; <NA> where it failed."""
        import pandas as pd

        done, columns = self.replications, list(self._SAMPLE_COLUMNS)
        frame = pd.DataFrame([[getattr(one, name) for name in columns] for one in done], columns=columns)
        for name, rule in self._rules(criteria).items():
            frame[name] = pd.array([None if k == FAILED else int(k) for k in self._choices(done, name, rule)], "Int64")
        return frame

    def _rates(self, criteria: Criteria = None) -> dict[tuple[Any, ...], dict[str, Rate]]:
        """By the group, if it has samples, and then by the rule's name."""
        everyone = self.replications
        by_rule = {
            name: dict(zip(everyone, self._choices(everyone, name, rule), strict=True))
            for name, rule in self._rules(criteria).items()
        }
        rates = {}
        for group, samples in filter(lambda pair: pair[1], self._groups()):
            truth = _truths(samples)
            rates[group] = {
                name: _rate(np.array([choices[one] for one in samples]), truth) for name, choices in by_rule.items()
            }
        return rates

    def _differences(self, first: str | Penalty, second: str | Penalty) -> dict[tuple[Any, ...], Difference]:
        """By the group, if it has samples."""
        differences = {}
        for group, samples in filter(lambda pair: pair[1], self._groups()):
            one, other = (self._choices(samples, *self._look_up(each)) == _truths(samples) for each in (first, second))
            wins, losses = int((one & ~other).sum()), int((other & ~one).sum())
            gap = 100 * (wins - losses) / len(one)
            differences[group] = Difference(gap, *paired_interval(wins, losses, len(one)), wins, losses, len(one))
        return differences

    def _try_rules(self, ks: Sequence[int], d: int, rows: int) -> None:
        """A faulty penalty should fail now, not after the fitting."""
        for name, rule in self._rules().items():
            if callable(rule):
                penalties(name, rule, ks, np.full(d, rows), rows)

    def _in(self, cell: Key) -> list[One]:
        return [one for _, one in sorted(self._finished[cell].items())]

    def _missing(self, replications: int) -> list[tuple[Key, int]]:
        """The samples that are still to be drawn, in rounds, so that every cell fills at the same pace."""
        return [(cell, r) for r in range(replications) for cell, done in self._finished.items() if r not in done]

    def _rules(self, criteria: Criteria = None) -> dict[str, Rule | None]:
        """A baseline has a name but no penalty."""
        rules = {**self._criteria, **with_standard(criteria)}
        # Releases without these baselines let a criterion have their names, so such a criterion takes the place.
        baselines = [name for name in self._baselines if name not in (PARALLEL, *LATER_RIVALS) or name not in rules]
        if taken := [repr(name) for name in baselines if name in rules]:
            raise DataError(f"{listed(taken)} already names a baseline. Give the criterion another name.")
        if taken := [repr(name) for name in self._SAMPLE_COLUMNS if name in rules]:
            raise DataError(f"{listed(taken)} already names a column of the results. Give the criterion another name.")
        return {**rules, **dict.fromkeys(baselines)}

    def _look_up(self, criterion: str | Penalty) -> tuple[str, Rule | None]:
        if isinstance(criterion, str) and criterion in self._rules():
            return criterion, self._rules()[criterion]
        with_standard(criterion)  # refuses a function that borrows a built-in name
        return named_criteria(criterion)[0]

    def _choices(self, samples: Sequence[One], name: str, rule: Rule | None) -> Array:
        return np.array([self._choice(one, name, rule) for one in samples])

    def _choice(self, one: One, name: str, rule: Rule | None) -> int:
        """The k that a rule chooses on one sample, or FAILED."""
        if rule is None or one.loglik is None:
            choice = one.baselines.get(name)
            return FAILED if choice is None else choice
        is_fixed = BUILT_IN.get(name) == rule  # A user's function may read a variable that changes.
        if is_fixed and (name, one) in self._chosen:
            return self._chosen[name, one]
        logliks = self._every_loglik(one) if isinstance(rule, RecursiveCriterion) else {}
        choice = one.k[int(np.argmax(one.loglik - score_deductions(name, rule, one.k, logliks, one.counts, one.rows)))]
        if is_fixed:
            self._chosen[name, one] = choice
        return choice


def _rate(chosen: Array, truth: Array) -> Rate:
    hits = chosen == truth
    outcomes = ((chosen != FAILED) & (chosen < truth), hits, chosen > truth, chosen == FAILED)
    under, success, over, failed = (100 * int(outcome.sum()) / len(chosen) for outcome in outcomes)
    return Rate(under, success, over, failed, *wilson(int(hits.sum()), len(chosen)), len(chosen))


def _truths(samples: Sequence[Outcome]) -> Array:
    return np.array([one.true_k for one in samples])
