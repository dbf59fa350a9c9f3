"""Files in which a person has several rows: long format, stacked imputations, and repeated measurements."""

import re
from collections.abc import Iterator
from functools import reduce

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import counted
from ..codes.blocks import USUAL_CODES
from ..columns import Column
from ..distinct import count_distinct, factorised, repeats_earlier
from ..exclusions import EXACT_UP_TO, IMPUTATION
from ..remedies import Remedies
from .copies import REPEATED, TOO_MANY_FACTORS

_PERSON = re.compile(
    r"X?(\.?id|_mi_id|_mi|pid|idno|(participant|subj(ect)?|resp(ondent)?|person|patient|student|pupil|child|user|worker"
    r"|prolific)[ ._-]?(p?id|nr|no|num(ber)?|code)?)",
    re.I,
)
_ITEM = re.compile(
    r"(item|question|variable|measure|indicator|name|key)[ ._-]?(id|name|nr|no|num(ber)?|code|text)?", re.I
)
_ANSWER = re.compile(r"(value|resp(onse)?|answer|score|rating|result)s?", re.I)
_OCCASION = re.compile(
    r"(wave|time|occasion|session|visit|round|period|phase|year|week|day)[ ._-]?(point|nr|no)?", re.I
)
# People are often numbered from 1 again in each of these.
_GROUP = re.compile(
    r"(co?u?ntry|region|site|cent(er|re)|clinic|school|class|cohort|study|sample|household|hh|family)"
    r"[ ._-]?(id|code|nr|no)?",
    re.I,
)
FEWEST_PEOPLE = 10  # A column with fewer values more likely holds groups, such as school subjects.


def people_notes(columns: list[Column], remedies: Remedies) -> Iterator[Note]:
    """At most one check that there are fewer people than rows. `columns` are all of the table's."""
    if note := _imputations(columns, remedies) or _long_format(columns) or _repeated_people(columns, remedies):
        yield note


def later_rows(columns: list[Column]) -> tuple[Column, Array] | None:
    """If a column shows that people have several rows: that column, and a mask of all but each one's first row."""
    found = []
    groups = [_keys(column) for column in columns if _GROUP.fullmatch(column.name)]
    for column in columns:
        if _PERSON.fullmatch(column.name) and not column.coding and column.is_whole:
            keys = _keys(column)
            later = repeats_earlier(reduce(_paired, groups, keys)) & (keys >= 0)
            if _distinct(keys) >= FEWEST_PEOPLE:
                found.append((column, later))
    # A column called id may number the people within each group. Then another column tells them all apart.
    named = [pair for pair in found if pair[0].name.lower() != "id"] or found
    fewest = min(named, key=lambda pair: pair[1].sum(), default=None)
    return fewest if fewest and fewest[1].any() else None


def _keys(column: Column) -> Array:
    """For each row, a number from 0 that is the same wherever the cell is. It is −1 for a missing cell."""
    texts = column.raw.cells.texts
    keys = np.where(np.isnan(column.numbers), -1, factorised(column.numbers)[0])
    for code in USUAL_CODES.intersection(column.levels[[0, -1]].tolist() if len(column.levels) else ()):
        if column.count(column.numbers == code) > 3 * column.count() / len(column.levels):  # It means "unknown".
            keys[column.numbers == code] = -1
    # Words differ by their text, and so do numbers too long for a float to tell apart.
    by_text = column.stray | (np.abs(column.numbers) >= EXACT_UP_TO)
    keys[by_text] = len(keys) + np.flatnonzero(by_text)
    if by_text[len(texts) :].any():
        keys[:] = -1
    return keys.take(column.raw.cells.which)


def _distinct(keys: Array) -> int:
    return count_distinct(keys[keys >= 0])


def _paired(first: Array, second: Array) -> Array:
    """Keys that are the same wherever both of these are."""
    # In a web page NumPy's usual integer has 32 bits, which the product would overflow.
    return factorised(first.astype(np.int64) * (int(second.max(initial=0)) + 2) + second)[0]


def _imputations(columns: list[Column], remedies: Remedies) -> Note | None:
    for column in columns:
        is_named = IMPUTATION.fullmatch(column.name)
        if not (is_named or column.name.lower() in ("imp", "imputation")) or not 1 < len(column.levels) <= 1000:
            continue
        sizes = [column.count(column.numbers == level) for level in column.levels]
        if not is_named and (len(set(sizes)) > 1 or column.levels[0] > 1 or not column.is_whole):
            continue
        if column.levels[0] == 0:
            advice = "The fit needs no imputed values, so use the original data, which are numbered 0:"
        else:
            advice = (
                "The best data are the original ones, with their missing values, because the fit needs no imputation. "
                "If you do not have them, use one copy, although its imputed values will then count as observed:"
            )
        return Note.check(
            "imputations",
            f"the file stacks imputed copies of the same {sizes[0]:,} people, so N is taken as {sum(sizes):,}. "
            f"The column {column.name} numbers the copies. {TOO_MANY_FACTORS} {advice}",
            remedies.rows(column.name, column.levels[0]),
        )
    return None


def _long_format(columns: list[Column]) -> Note | None:
    """Each row holds one answer, beside the person who gave it and the item's name."""
    answers = [column for column in columns if _ANSWER.fullmatch(column.name) and column.kind == "number"]
    items = [column for column in columns if _ITEM.fullmatch(column.name) or (column.kind == "text" and answers)]
    if not answers or not items:
        return None
    people = [column for column in columns if _PERSON.fullmatch(column.name) and column is not answers[0]]
    for person in people or columns[:1]:
        for item in sorted(items, key=lambda column: not _ITEM.fullmatch(column.name))[:5]:
            rows, n, d = person.length, _distinct(_keys(person)), _distinct(_keys(item))
            if item is person or n < FEWEST_PEOPLE or d < 3 or rows < 2 * max(n, d):
                continue
            pairs = count_distinct(_paired(_keys(person), _keys(item)))
            # Most people answer most items. An item that is known by no such name must also not repeat.
            if 3 * pairs >= n * d and (_ITEM.fullmatch(item.name) or pairs == rows) and pairs >= 2 * n:
                return Note.check(
                    "long-format",
                    f"the file is in long format, with one answer in each row, so this result means nothing. N is "
                    f"taken as {rows:,}, but there are {n:,} people ({person.name}) and {d:,} items ({item.name}). "
                    "Factor analysis needs wide format, with one row for each person and one column for each item. "
                    "A spreadsheet's pivot table can reshape the file, and so can pandas:",
                    f"frame.pivot(index={person.name!r}, columns={item.name!r}, values={answers[0].name!r})",
                )
    return None


def _repeated_people(columns: list[Column], remedies: Remedies) -> Note | None:
    if not (found := later_rows(columns)):
        return None
    person, later = found
    rows, people = len(later), _keys(person)
    if 100 * later.sum() < rows:
        return Note(
            "repeated-people",
            f"The column {person.name} repeats an earlier value in {counted(int(later.sum()), 'row')}.",
        )
    words = (
        f"some people seem to have more than one row. N is taken as {rows:,}, but the column {person.name} "
        f"names only {rows - later.sum():,} people. {TOO_MANY_FACTORS}"
    )
    for column in columns:
        if _OCCASION.fullmatch(column.name) and column.kind != "empty":
            first = column.raw.cells.which == column.raw.cells.which[0]
            if 2 * first.sum() > rows - later.sum() and _distinct(people[first]) == first.sum():
                option = remedies.rows(column.name, column.raw.cells.at(column.raw.cells.which[0]))
                return Note.check(
                    "repeated-people", f"{words} Analyse one occasion at a time, such as the first:", option
                )
    return Note.check(
        "repeated-people", f"{words} This keeps each person's first row:", remedies.exclude_rows(REPEATED)
    )
