"""Files in which a person has several rows: long format, stacked imputations, and repeated measurements."""

import re
from functools import reduce

import numpy as np

from ...common.arrays import Array
from ..codes.blocks import HIGHEST, USUAL_CODES
from ..columns import Column
from ..non_items import EXACT_UP_TO, IMPUTATION
from ..raw import Cells, RawColumn, narrow
from .copies import earlier_equals

_PERSON = re.compile(
    r"X?(\.?id|_mi_id|_mi|pid|idno|(participant|subj(ect)?|resp(ondent)?|person|patient|student|pupil|child|user|worker"
    r"|prolific|rater|judge|assessor|panell?ist|record)[ ._-]?(p?id|nr|no|num(ber)?|code)?)",
    re.I,
)
_ITEM = re.compile(
    r"(item|question|variable|measure|indicator|name|key)[ ._-]?(id|name|nr|no|num(ber)?|code|text)?", re.I
)
_ANSWER = re.compile(r"(value|resp(onse)?|answer|score|rating|result)s?", re.I)
_OCCASION = re.compile(
    r"(wave|time|occasion|session|visit|round|period|phase|year|week|day)[ ._-]?(point|nr|no)?|redcap_event_name", re.I
)
# People are often numbered from 1 again in each of these.
_GROUP = re.compile(
    r"(co?u?ntry|region|site|cent(er|re)|clinic|school|class|cohort|study|sample|household|hh|family)"
    r"[ ._-]?(id|code|nr|no)?",
    re.I,
)
FEWEST_PEOPLE = 10  # A column with fewer values more likely holds groups, such as school subjects.
RETURNING = 0.2  # of the rows; fewer may repeat a value by chance


def tells_of_rows(name: str) -> bool:
    """Whether a column of this name may say whose row it is."""
    return any(pattern.fullmatch(name) for pattern in (_PERSON, _OCCASION, _GROUP, IMPUTATION))


def imputation_numbers(columns: list[Column]) -> Column | None:
    """The column that numbers stacked imputations, if the rows hold several."""
    for column in columns:
        if 1 < len(column.levels) <= 1000:
            if IMPUTATION.fullmatch(column.name):
                return column
            is_named = column.name.lower() in ("imp", "imputation") and column.levels[0] <= 1 and column.is_whole
            if is_named and len({column.holding([level]) for level in column.levels}) == 1:
                return column
    return None


def later_rows(columns: list[Column], items: list[Column]) -> tuple[Column, Array] | None:
    """If a column shows that people have several rows: that column, and a mask of all but each one's first row."""
    found, empty = [], np.arange(items[0].length)
    for item in items:  # REDCap gives a row to each visit, even with no answers.
        empty = empty[np.isnan(item.values(empty))]
    groups = [_keys(column) for column in columns if _GROUP.fullmatch(column.name)]
    has_waves = any(_OCCASION.fullmatch(column.name) for column in columns)
    for column in columns:
        is_named = bool(_PERSON.fullmatch(column.name))
        if (is_named or has_waves) and not column.coding and column.is_whole:
            keys = _keys(column)
            keys[empty] = -1
            is_rating = 0 < len(column.levels) <= HIGHEST and column.levels[-1] <= HIGHEST and keys.size >= 3 * HIGHEST
            if _distinct(keys) >= FEWEST_PEOPLE and not is_rating:
                later = (earlier_equals(reduce(_paired, groups, keys)) > 0) & (keys >= 0)
                # Whatever its name, a column stands for people if its values recur in later waves, but not in one.
                if is_named or (later.mean() > RETURNING and occasions(columns, column)):
                    found.append((column, later))
    # A column called id may number the people within each group. Then another column tells them all apart.
    named = [pair for pair in found if pair[0].name.lower() != "id"] or found
    candidates = found if any(not later.any() for _, later in found) else named
    fewest = min(candidates, key=lambda pair: pair[1].sum(), default=None)
    return fewest if fewest and fewest[1].any() else None


def occasions(columns: list[Column], person: Column) -> Column | None:
    """The column that tells a person's rows apart, such as a wave."""
    people = _keys(person)
    for column in columns:
        if _OCCASION.fullmatch(column.name) and column.kind != "empty":
            first = column.raw.cells.which == column.raw.cells.which[0]
            if 2 * first.sum() > _distinct(people) and _distinct(people[first]) == first.sum():
                return column
    return None


def could_be_long(names: list[str]) -> bool:
    return len(names) <= 50 and any(map(_ANSWER.fullmatch, names))


def long_format(columns: list[Column]) -> tuple[Column, Column, Column] | None:
    """If each row holds one answer: the columns of the person, the item and the answer."""
    answers = [column for column in columns if _ANSWER.fullmatch(column.name) and column.kind != "empty"]
    items = [column for column in columns if _ITEM.fullmatch(column.name) or (column.kind == "text" and answers)]
    items = [column for column in items if column not in answers and not _OCCASION.fullmatch(column.name)]
    if not answers or not items or sum(2 < len(column.levels) <= HIGHEST for column in columns) > 5:
        return None
    people = [column for column in columns if _PERSON.fullmatch(column.name) and column is not answers[0]]
    for person in people or columns[:1]:
        for item in sorted(items, key=lambda column: not _ITEM.fullmatch(column.name))[:5]:
            rows, n, d = person.length, _distinct(_keys(person)), _distinct(_keys(item))
            if item is person or n < FEWEST_PEOPLE or d < 3 or rows < 2 * max(n, d):
                continue
            pairs = _distinct(_paired(_keys(person), _keys(item)))
            # Most people answer most items. An item that is known by no such name must also not repeat.
            if 3 * pairs >= n * d and (_ITEM.fullmatch(item.name) or pairs == rows) and pairs >= 2 * n:
                return person, item, answers[0]
    return None


def widened(person: Column, item: Column, answer: Column) -> tuple[list[RawColumn], Array] | None:
    """A column for the people and one for each item, and the place of each person's first row.

    None if a row lacks its person or its item, or if somebody answers an item twice.
    """
    people, items = _keys(person), _keys(item)
    if min(people.min(), items.min()) < 0 or earlier_equals(_paired(people, items)).any():
        return None
    firsts = np.flatnonzero(earlier_equals(people) == 0)
    row_of = np.zeros(people.max() + 1, dtype=np.int64)
    row_of[people[firsts]] = np.arange(len(firsts))
    texts, numbers, which = answer.raw.cells
    columns = [RawColumn(person.name, person.raw.cells._replace(which=person.raw.cells.which[firsts]))]
    for first in np.flatnonzero(earlier_equals(items) == 0):
        places, own = np.full(len(firsts), len(texts) + len(numbers)), items == items[first]
        places[row_of[people[own]]] = which[own]
        used, places = np.unique(places, return_inverse=True)
        cells = Cells(
            [texts[i] for i in used if i < len(texts)],
            np.append(numbers, np.nan)[used[used >= len(texts)] - len(texts)],
            narrow(places, len(used)),
        )
        name = item.text(item.raw.cells.which[first])
        name = name if item.kind == "text" else f"{item.name} {name}"
        columns.append(RawColumn(name, cells, value_labels=answer.raw.value_labels, order=answer.raw.order))
    return columns, firsts


def _keys(column: Column) -> Array:
    """For each row, a number from 0 that is the same wherever the cell is. It is −1 for a missing cell."""
    texts = column.raw.cells.texts
    keys = np.where(np.isnan(column.numbers), -1, np.searchsorted(column.levels, column.numbers))
    for code in USUAL_CODES.intersection(column.levels[[0, -1]].tolist() if len(column.levels) else ()):
        if column.holding([code]) > 3 * column.count() / len(column.levels):  # It means "unknown".
            keys[column.numbers == code] = -1
    # Words differ by their text, and so do numbers too long for a float to tell apart.
    by_text = column.stray | (np.abs(column.numbers) >= EXACT_UP_TO)
    keys[by_text] = len(keys) + np.flatnonzero(by_text)
    if by_text[len(texts) :].any():
        keys[:] = -1
    return keys.take(column.raw.cells.which)


def _distinct(keys: Array) -> int:
    return len(np.unique(keys[keys >= 0]))


def _paired(first: Array, second: Array) -> Array:
    """Keys that are the same wherever both of these are."""
    # In a web page NumPy's usual integer has 32 bits, which the product would overflow.
    return np.unique(first.astype(np.int64) * (int(second.max(initial=0)) + 2) + second, return_inverse=True)[1]
