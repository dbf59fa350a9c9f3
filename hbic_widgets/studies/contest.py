"""Every rule on the same samples, from families of designs."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from importlib.resources import as_file, files
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..common.errors import DataError
from ..common.markup import Table
from ..common.notes import notes_html, with_notes
from ..common.paths import expanded
from ..common.steps import one_thread, run_steps
from ..common.validation import one_of, one_or_many, whole_number
from ..core.choosing.criteria import BUILT_IN, Criteria, with_standard
from ..core.fitting.counting import max_factors
from ..core.fitting.fit import DEFAULT_SOLVER
from ..data.families import (
    FAMILIES,
    HOLES,
    PAPER_RATES,
    PUBLISHED_FAMILIES,
    PUBLISHED_HOLES,
    RANDOM_FAMILIES,
    family_sample,
)
from .baselines import LATER_RIVALS, RIVALS
from .outcome import outcome_steps, sample_seed
from .record import Entry, Record
from .tally import Tally

if TYPE_CHECKING:
    import pandas as pd

# The range is the same for all of a family's samples, so that it says nothing of the truth.
LARGEST_K, LARGEST_PUBLISHED_K = 8, 10
AVERAGE = "average"  # the group of all the random families' samples
PUBLISHED = "published"  # and of all the published families'
PUBLISHED_BY_HOLES = {kind: f"{PUBLISHED} {kind}" for kind in PUBLISHED_HOLES}


class Contest(Tally[str, Entry]):
    """The result of `compare`. Its methods are a Study's, with a `group` in place of m and N.

    The groups are each family, the "average" of the three random ones, and the three "published" ones together. Both
    sets of three are also grouped by their kind of missing values, such as "MAR" and "published MAR".
    """

    _GROUP_COLUMNS = ("group",)
    _SAMPLE_COLUMNS = ("family", "holes", "number", "seed", "true_k")

    def __init__(self, families: Sequence[str], seed: int, criteria: Criteria = None, path: Path | None = None) -> None:
        super().__init__(families, {**BUILT_IN, **with_standard(criteria)}, RIVALS)
        self._try_rules(range(LARGEST_PUBLISHED_K + 1), 20, 300)
        self._seed, self._record = seed, path and Record(path, seed)
        self._incomplete: dict[tuple[str, int], Entry] = {}  # from a record of version 1

    def _missing(self, replications: int) -> list[tuple[str, int]]:
        """What the record holds is not missing."""
        for entry in self._record.entries() if self._record else ():
            if entry.family in self._finished and entry.number < replications:
                if entry.has_every_rule:
                    self._finished[entry.family].setdefault(entry.number, entry)
                else:
                    self._incomplete.setdefault((entry.family, entry.number), entry)
        return super()._missing(replications)

    def _worker(self) -> Callable[[str, int], Entry]:
        return partial(_next_entry, self._seed, frozenset(self._incomplete))

    def _keep(self, one: Entry) -> None:
        if kept := self._incomplete.pop((one.family, one.number), None):
            added = {name: one.baselines.get(name) for name in LATER_RIVALS}
            one = replace(kept, baselines=kept.baselines | added, worth_reading=one.worth_reading)
        self._finished[one.family][one.number] = one
        if self._record:
            self._record.add(one)

    def _groups(self) -> Iterator[tuple[tuple[Any, ...], list[Entry]]]:
        random = [one for one in self.replications if one.family in RANDOM_FAMILIES]
        yield from (((family,), self._in(family)) for family in self._finished)
        yield (AVERAGE,), random
        yield from (((kind,), [one for one in random if one.holes == kind]) for kind in HOLES)
        outside = [one for one in self.replications if one.family in PUBLISHED_FAMILIES]
        yield (PUBLISHED,), outside
        for kind, group in PUBLISHED_BY_HOLES.items():
            yield (group,), [one for one in outside if one.holes == kind]

    def _table(self, groups: Sequence[str] = ()) -> Table:
        """A row for each rule. The best in each group is marked."""
        rates = self.rates()
        names, cells = ranked(rates), (rates[rates.group == group] for group in groups or headline_groups(rates))
        found = [cell.set_index("criterion").loc[names].reset_index() for cell in cells if len(cell)]
        rows = [[name, *(f"{cell.success[place]:.1f}" for cell in found)] for place, name in enumerate(names)]
        best = {
            (place, column)
            for column, cell in enumerate(found, start=1)
            for place in cell.index[cell.success == cell.success.max()]
        }
        sizes = ["samples", *(str(cell.replications[0]) for cell in found)]
        return Table(["rule", *(cell.group[0] for cell in found)], [*rows, sizes], best)

    def __repr__(self) -> str:
        return with_notes(self._table().text(), self.notes)

    def _repr_html_(self) -> str:
        return self._table().html() + notes_html(self.notes)


def compare(
    replications: int = 100,
    seed: int = 0,
    n_jobs: int = -1,
    *,
    criteria: Criteria = None,
    families: str | Iterable[str] = tuple(FAMILIES),
    record: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> Contest:
    """Try every rule on the same samples, and count how often each finds the true k.

    Parameters
    ----------
    replications : samples in each family
    criteria : penalties of your own, as in `select`
    families : some of the published "de-winter", "caron" and "auerswald", our random "exact", "minor" and "ratings",
        and the paper's "low", "high" and "cereal"
    record : a file that keeps each sample as it finishes; a later call reads it, and draws only what is lacking
    seed, n_jobs : as in `study`

    >>> compare(1, families="low", n_jobs=1, progress=False).rates().columns[:5].tolist()
    ['group', 'criterion', 'under', 'success', 'over']
    """
    wanted = list(dict.fromkeys(one_of("A family", name, FAMILIES) for name in one_or_many(families)))
    if not wanted:
        raise DataError(f"families is empty. Name at least one of {', '.join(FAMILIES)}.")
    contest = Contest(wanted, whole_number("seed", seed, 0), criteria, None if record is None else expanded(record))
    return contest.run(replications, n_jobs=n_jobs, progress=progress)


def success_table(contest: Contest, groups: Sequence[str] = ()) -> Table:
    """Each rule's percentage of successes in the groups; by default, the families and their average."""
    return contest._table(groups)


def published(criteria: Criteria = None) -> Contest:
    """The samples behind docs/contest.md, for the lesson. They are `compare(400)`'s."""
    contest = Contest(list(FAMILIES), 0, criteria)
    with as_file(files(__package__).joinpath("contest.jsonl")) as path:
        for entry in Record(path, 0).entries():
            contest._keep(entry)
    return contest


def worth_reading_table(contest: Contest, groups: Sequence[str]) -> Table:
    """How often the values of k that are worth reading hold the true one, and how many they are."""
    members = {group: samples for (group,), samples in contest._groups()}
    held = [100 * np.mean([one.true_k in one.worth_reading for one in members[group]]) for group in groups]
    sizes = [np.mean([len(one.worth_reading) for one in members[group]]) for group in groups]
    rows = [["percent with the true k", *(f"{x:.1f}" for x in held)], ["mean length", *(f"{x:.2f}" for x in sizes)]]
    return Table(["worth reading", *groups], rows)


def headline_groups(rates: pd.DataFrame) -> list[str]:
    """The families that have samples, and each set's average unless it would repeat a single family."""
    present, groups = set(rates.group), []
    for families, together in ((PUBLISHED_FAMILIES, PUBLISHED), (RANDOM_FAMILIES, AVERAGE)):
        found = [family for family in families if family in present]
        groups += [*found, together] if len(found) > 1 else found
    return [*groups, *(name for name in PAPER_RATES if name in present)]


def ranked(rates: pd.DataFrame) -> list[str]:
    """The rules, best first: on the published designs, or else on the random ones, if there are any."""
    leading = [group for group in (PUBLISHED, AVERAGE) if group in set(rates.group)]
    deciding = rates[rates.group == leading[0]] if leading else rates
    return (
        deciding.groupby("criterion", sort=False)
        .success.mean()
        .sort_values(ascending=False, kind="stable")
        .index.tolist()
    )


def fit_entry(seed: int, family: str, number: int) -> Entry:
    """Draw and fit one of the contest's samples."""
    return _entry(seed, family, number, RIVALS)


def _next_entry(seed: int, incomplete: frozenset[tuple[str, int]], family: str, number: int) -> Entry:
    """For a sample that a record of version 1 holds, only the rules that it lacks are run."""
    if (family, number) in incomplete:
        return _entry(seed, family, number, LATER_RIVALS)
    return fit_entry(seed, family, number)


def _entry(seed: int, family: str, number: int, rivals: Sequence[str]) -> Entry:
    own_seed = sample_seed(seed, number)
    with one_thread():
        data = family_sample(family, number, own_seed)
    largest = LARGEST_PUBLISHED_K if family in PUBLISHED_FAMILIES else LARGEST_K
    ks = range(min(largest, max_factors(len(data.columns))) + 1)
    found = run_steps(outcome_steps(data, ks, DEFAULT_SOLVER, own_seed, rivals))
    if "loglik" in found:  # Rounded here, so that a contest that resumes from its record equals one that did not.
        found["loglik"] = found["loglik"].round(3)
    return Entry(family=family, number=number, **found)
