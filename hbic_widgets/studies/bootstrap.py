"""How often each k wins when the rows are resampled."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..common.errors import DataError
from ..common.markup import Table
from ..common.notes import Note, notes_html, with_notes
from ..common.steps import run_steps
from ..common.text import counted
from ..common.validation import whole_number
from ..core.choosing.criteria import Criteria, needs_every_k, with_standard
from ..core.choosing.selection import score_fits
from ..core.fitting.checks import check_data, checked_ks
from ..core.fitting.fit import fit_steps, lower_steps
from ..core.fitting.fit_result import Fit
from ..data.dataset import Dataset, without_empty_rows
from ..data.tables import as_dataset
from .workers import run_jobs


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap:
    """The result of `bootstrap`.

    `wins` has a row for each k and a column for each criterion, in percent of all `resamples`.
    """

    wins: pd.DataFrame
    resamples: int
    failed: int
    notes: tuple[Note, ...]

    def _table(self) -> Table:
        rows = [[str(k), *(f"{share:.0f}" for share in row)] for k, *row in self.wins.itertuples()]
        return Table(["k", *(f"{name} %" for name in self.wins.columns)], rows)

    def __repr__(self) -> str:
        return with_notes(self._table().text(), self.notes)

    def _repr_html_(self) -> str:
        return self._table().html() + notes_html(self.notes)


def bootstrap(
    data: Any,
    k: Iterable[int] | None = None,
    resamples: int = 100,
    seed: int = 0,
    n_jobs: int = -1,
    *,
    criteria: Criteria = None,
    progress: bool = True,
) -> Bootstrap:
    """Resample the rows with replacement, and count each criterion's choices.

    `k` and `criteria` are those of `select`; `n_jobs` is that of `study`.
    """
    dataset, rules = as_dataset(data), with_standard(criteria)
    check_data(dataset)
    ks, seed = checked_ks(dataset, k), whole_number("seed", seed, 0)
    rows = Dataset(without_empty_rows(dataset.values), dataset.columns)
    best: list[dict[str, int]] = []
    errors: list[str] = []

    def keep(result: tuple[int, dict[int, Fit] | str]) -> None:
        number, fits = result
        if isinstance(fits, str):
            errors.append(fits)
        else:
            best.append(score_fits(_resample(rows, seed, number), {k: fits[k] for k in ks}, rules, fits).best)

    every_k = needs_every_k(rules.values())
    jobs = [(rows, ks, every_k, seed, number) for number in range(whole_number("resamples", resamples, 1))]
    run_jobs(_fit_resample, jobs, keep, n_jobs, progress)
    total = len(best) + len(errors)
    wins = {name: [100 * sum(one[name] == k for one in best) / max(total, 1) for k in ks] for name in rules}
    notes = [
        Note(
            "resamples",
            f"Wins in {counted(total, 'resample')}. Resamples repeat rows, which tends to favour a larger k.",
        )
    ]
    if len(ks) == 1:
        notes.append(Note("single-k", f"Only k = {ks[0]} was fitted, so it wins every time. Give a range of k."))
    if errors:
        notes.append(
            Note(
                "failed-replications",
                f"{counted(len(errors), 'resample')} could not be fitted. One said: {min(errors)}",
            )
        )
    return Bootstrap(pd.DataFrame(wins, index=pd.Index(ks, name="k")), total, len(errors), tuple(notes))


def _resample(data: Dataset, seed: int, number: int) -> Dataset:
    return Dataset(np.random.default_rng([seed, number]).choice(data.values, data.n), data.columns)


def _fit_resample(
    data: Dataset, ks: list[int], every_k: bool, seed: int, number: int
) -> tuple[int, dict[int, Fit] | str]:
    """A resample's number and its fits, or in their place the reason why it cannot be fitted."""
    try:
        sample = _resample(data, seed, number)
        return number, run_steps(fit_steps(sample, ks)) | (run_steps(lower_steps(sample, ks)) if every_k else {})
    except DataError as error:
        return number, str(error)
