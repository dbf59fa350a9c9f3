"""The rows that the user asks for, by conditions such as "group=2". Values are compared, and no code is run."""

import operator
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
from ...common.text import listed, short
from ...common.validation import one_or_many
from ..cells import as_text, is_missing, is_number, spelling, to_number
from ..columns import Column
from ..options import parts_of_option
from ..picking import positions_of
from ..vocabulary import is_quotable

_SIGN = re.compile(r"==?|!=|[<>]=?")
_ORDERS: dict[str, Any] = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_IN_WORDS = {"=": "is", "!=": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class Condition(NamedTuple):
    column: Column
    sign: str
    values: list[str]

    def __str__(self) -> str:
        values = [value or "missing" for value in self.values]
        return f"{short(self.column.name)} {_IN_WORDS[self.sign]} {listed(values, 12, 'or')}"


def conditions_of(rows: Any, columns: list[Column]) -> list[Condition]:
    """Read the rows option: a condition, a list of them, or a dict from columns to the values to keep."""
    found = []
    for part in parts_of_option(rows):
        if isinstance(part, Mapping):
            for name, values in part.items():
                found.append(Condition(_column(name, columns), "=", list(map(_as_typed, one_or_many(values)))))
        else:
            found.append(_parsed(part, columns))
    return found


def named_in(rows: Any, names: list[str]) -> list[str]:
    """The columns that the rows option may name."""
    text = "" if rows is None else repr(rows)
    return [name for name in names if name in text]


def _as_typed(value: object) -> str:
    return "" if value is None else as_text(float(value) if isinstance(value, int | float) else str(value))


def _column(name: Any, columns: list[Column]) -> Column:
    names = [column.name for column in columns]
    positions = positions_of(str(name) if str(name) in names else name, names)
    if len(positions) != 1:
        raise DataError(f"A condition on rows needs one column, but {name!r} names {len(positions)}.")
    return columns[positions[0]]


def _parsed(text: object, columns: list[Column]) -> Condition:
    signs = list(_SIGN.finditer(text)) if isinstance(text, str) else []
    if not isinstance(text, str) or not signs or not text[: signs[0].start()].strip():
        raise _not_one_condition(text)
    names = {column.name for column in columns}
    sign = next((each for each in signs if text[: each.start()].strip() in names), signs[0])  # A name may hold a sign.
    if len(signs) > 1 and text[: sign.start()].strip() not in names:
        raise _not_one_condition(text)
    column, typed = _column(text[: sign.start()].strip(), columns), text[sign.end() :].strip()
    if _SIGN.search(typed) and not _equal(column, typed).any():
        raise _not_one_condition(text)
    is_one_value = sign[0] in _ORDERS or (not is_number(typed) and _equal(column, typed).any())
    values = [typed] if is_one_value else [value.strip() for value in typed.split(",")]
    if is_number(typed) and column.decimal == "," and _equal(column, typed).any():
        values = [typed]
    return Condition(column, sign[0].replace("==", "="), values)


def _not_one_condition(text: object) -> DataError:
    return DataError(
        f"Each condition of the rows option is a column, a sign and a value, but {text!r:.60} is not. The signs are "
        "=, !=, <, <=, > and >=. Give several conditions separately, as 'age>=18' and 'group=1,2'."
    )


def rows_meeting(conditions: list[Condition]) -> Array:
    """A mask of the rows that meet every condition."""
    kept = np.logical_and.reduce([_cells_meeting(each).take(each.column.raw.cells.which) for each in conditions])
    if not kept.any():
        raise DataError(f"There is no row in which {listed(conditions)}. Change the rows option.")
    return kept


def _cells_meeting(condition: Condition) -> Array:
    """For each distinct cell of the column, whether it meets the condition."""
    column, sign, values = condition
    if sign in _ORDERS:
        return _in_order(column, sign, values[0])
    equal = np.zeros(len(column.numbers), dtype=bool)
    for value in values:
        if not (own := _equal(column, value)).any():
            known = listed(_values(column), 12)
            hint = f", whose values include {known}" if known else ""
            raise DataError(f"No row has {value!r} in the column {short(column.name)!r}{hint}. Change the rows option.")
        equal |= own
    # Nobody knows whether a missing value differs from the given one.
    return equal if sign == "=" else ~equal & ~_absent(column)


def _absent(column: Column) -> Array:
    return np.isnan(column.numbers) & ~column.stray


def _equal(column: Column, value: str) -> Array:
    """The cells that are this value: as written, as a number, or by their label."""
    value = re.sub(r"""^(['"])(.*)\1$""", r"\2", value)
    if is_missing(value):
        return _absent(column) & (column.tally > 0)
    word, texts = spelling(value), column.raw.cells.texts
    numbers = [code for code, label in column.raw.value_labels.items() if spelling(label) == word]
    if (number := _number(column, value)) is not None:
        numbers.append(number)
    elif word in ("true", "false") and not texts:  # A data frame's truth values arrive as 1 and 0.
        numbers.append(float(word == "true"))
    equal = np.isin(column.numbers, numbers)
    if not column.coding:  # A value can be asked for even if it was declared missing, as 0 may be for the items.
        equal[len(texts) :] |= np.isin(column.raw.cells.numbers, numbers)
    equal[: len(texts)] |= np.array([spelling(text) == word for text in texts], dtype=bool)
    return equal


def _number(column: Column, value: str) -> float | None:
    readings = (to_number(value, mark) for mark in (column.decimal, "."))
    return next((reading for reading in readings if reading is not None), None)


def _in_order(column: Column, sign: str, value: str) -> Array:
    texts, compare = column.raw.cells.texts, _ORDERS[sign]
    words = [texts[place] for place in np.flatnonzero(column.stray)]
    if words and _ISO_DATE.fullmatch(value) and all(map(_ISO_DATE.match, words)):
        met = np.zeros(len(column.numbers), dtype=bool)
        met[column.stray] = [compare(word[: len(value)], value) for word in words]
        return met
    limit = column.coding.get(spelling(value), _number(column, value))
    if limit is None or words:
        cause = f"{value!r} is not one" if limit is None else f"the column {short(column.name)!r} holds text"
        raise DataError(
            f"The sign {sign} compares numbers, or dates written as 2025-03-31, but {cause}. "
            "Use = or != in the rows option, or declare a word that means missing."
        )
    return compare(column.numbers, limit)


def _values(column: Column) -> Iterator[str]:
    words = ((column.text(place), column.tally[place]) for place in np.flatnonzero(column.stray)[:1000])
    yield from (repr(short(word)) for word, uses in words if is_quotable(word, uses))
    numbers = (as_text(level) for level in column.levels[:1000].tolist() if abs(level) < 10_000)
    yield from map(repr, column.coding) if column.coding else numbers
