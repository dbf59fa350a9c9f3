"""Columns of cells to columns of numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.text import listed
from ..common.validation import one_or_many
from .cells import as_text, decimal_votes, is_date, is_missing, is_number, is_word, spelling, to_number, winning_mark
from .raw import RawColumn, RawTable
from .vocabulary import is_answer

SAMPLE = 5000  # distinct cells: enough to tell a column's style
MOST_ANSWERS = 30  # distinct cells; a column with more is no rating


class Codes(NamedTuple):
    """What the user says stands for a missing value."""

    numbers: frozenset[float] = frozenset()
    words: frozenset[str] = frozenset()


@dataclass
class Column:
    """A column read as numbers. `numbers`, `tally` and `stray` have an entry for each distinct cell."""

    raw: RawColumn
    numbers: Array
    tally: Array  # the rows that hold it
    stray: Array  # a word that is neither a number nor missing
    codes: Codes
    kind: str = "number"  # or "text", "date" or "empty"
    problem: str | None = None  # why it cannot be analysed as it stands
    recoded: int = 0  # cells that held one of the user's missing codes
    decimal: str = "."
    doubt: str | None = None  # a reading of its marks that may well be wrong
    coding: dict[str, float] = field(default_factory=dict)  # of worded answers, by their spelling
    nominal: bool = False  # worded like a background question: a yes or no, or "2 - North"
    lone: bool = False  # worded, but too unlike the other columns to be taken for an item

    @property
    def name(self) -> str:
        return self.raw.name

    def values(self, rows: slice = slice(None)) -> Array:
        return self.numbers.take(self.raw.cells.which[rows])

    @cached_property
    def levels(self) -> Array:
        """The distinct values, rising."""
        return np.unique(self.numbers[~np.isnan(self.numbers)])

    @cached_property
    def is_whole(self) -> bool:
        return all((part == np.round(part)).all() for part in (self.levels[:10], self.levels))

    @property
    def total(self) -> float:
        return float((self.numbers * self.tally).sum(where=~np.isnan(self.numbers)))

    def count(self, where: Array | None = None) -> int:
        """The cells whose entry in `numbers` is picked; by default, all that have a value."""
        return int(self.tally.sum() - self.count(np.isnan(self.numbers)) if where is None else self.tally[where].sum())

    def rows(self, where: Array) -> Array:
        return np.flatnonzero(where.take(self.raw.cells.which))

    @cached_property
    def answers(self) -> dict[int, str]:
        """In a column with words and few distinct cells, each cell that is not missing, by its place."""
        places = np.flatnonzero(self.stray | ~np.isnan(self.numbers)) if self.stray.any() else np.empty(0, int)
        if len(places) > 4 * MOST_ANSWERS:  # One answer may have several spellings.
            return {}
        return {place: as_text(self.raw.cells.at(place)) for place in places.tolist()}


def split_codes(text: str) -> list[str]:
    """Codes as typed in a box or on the command line: "-99, -98, no answer"."""
    parts = [part.strip() for part in text.replace(";", ",").split(",")]
    return [code for part in parts for code in (part.split() if all(map(is_number, part.split())) else [part])]


def codes_by_column(missing: Any, names: list[str]) -> list[Codes]:
    if not isinstance(missing, Mapping):
        return [_codes(missing)] * len(names)
    by_name = {str(name): codes for name, codes in missing.items()}
    if unknown := [repr(name) for name in by_name if name not in names]:
        raise DataError(f"The missing option names {listed(unknown)}, but the columns are {listed(names, 12)}.")
    return [_codes(by_name.get(name)) for name in names]


def _codes(missing: Any) -> Codes:
    """Sort the user's missing codes into numbers and words."""
    numbers, words = set(), set()
    for code in one_or_many(missing):
        if isinstance(code, Real):
            numbers.add(float(code))
        elif isinstance(code, str):
            words.add(spelling(code))
            readings = (to_number(code.strip(), mark) for mark in ".,")
            numbers.update([reading for reading in readings if reading is not None][:1])
        elif code is not None:
            raise DataError(f"A missing code must be a number or a word; got {code!r}.")
    return Codes(frozenset(numbers), frozenset(words))


def file_decimal(table: RawTable) -> str | None:
    """The decimal mark that the table as a whole shows, if it shows one."""
    mark = winning_mark(decimal_votes(text for column in table.columns for text in column.cells.texts[:500])[0])
    # Between commas, a quoted "1,2" is as likely a list of ticked boxes, and must not speak for other columns.
    return None if mark == table.sep else mark


def parse(raw: RawColumn, table: RawTable, codes: Codes, decimal: str | None, usual_decimal: str | None) -> Column:
    """Read a column's cells as numbers. What cannot be read becomes its `problem`, and is not raised."""
    texts, typed, which = raw.cells
    numbers = np.concatenate([np.full(len(texts), np.nan), typed])
    tally = np.bincount(which, minlength=len(numbers)).astype(np.int32)
    column = Column(raw, numbers, tally, np.zeros(len(numbers), bool), codes)
    if len(texts) > SAMPLE and all(is_word(text) or is_missing(text) for text in texts[:: len(texts) // 500]):
        column.stray[: len(texts)] = [text != "" for text in texts]  # Free text is not worth reading cell by cell.
    elif texts:
        _read_texts(column, table, decimal, usual_decimal)
    if column.stray.any():
        _report_strays(column, table)
    labelled = [value for value, label in raw.value_labels.items() if spelling(label) in codes.words]
    if codes.numbers or labelled:
        blank_out(column, np.isin(numbers, [*codes.numbers, *labelled]))
    if column.kind == "number" and column.problem is None and not column.count():
        column.kind = "empty"
    elif raw.is_date:
        column.kind = "date"
    if (infinite := np.isinf(numbers)).any():
        column.problem = column.problem or (
            f"Column {raw.name!r} has an infinite value in row {table.row_numbers[column.rows(infinite)[0]]}. "
            "Correct it, or declare it with the missing option."
        )
    return column


def blank_out(column: Column, coded: Array) -> None:
    column.numbers[coded] = np.nan
    column.recoded += column.count(coded)


def _read_texts(column: Column, table: RawTable, decimal: str | None, usual: str | None) -> None:
    """Fill in the number of each text cell, and record any doubt about the decimal mark."""
    texts, numbers = column.raw.cells.texts, column.numbers
    votes, doubtful = decimal_votes(texts[:SAMPLE])
    mark = decimal or winning_mark(votes) or usual
    if mark is None and doubtful and ("," in doubtful or table.sep == ";"):
        place = next(place for place, text in enumerate(texts) if decimal_votes([text])[1] == doubtful)
        column.problem = (
            f"{doubtful!r} in row {table.row_numbers[np.argmax(column.raw.cells.which == place)]} of column "
            f"{column.name!r} is ambiguous: its mark may separate decimals or thousands. "
            "Set the decimal option to '.' or ','."
        )
    column.decimal = mark = mark or "."

    for place, text in enumerate(texts):
        if (number := to_number(text, mark)) is not None:
            numbers[place] = number
        elif not is_missing(text):
            if column.codes.words and spelling(text) in column.codes.words:
                column.recoded += int(column.tally[place])
            else:
                column.stray[place] = True

    doubt = None
    if doubtful and not any(votes.values()):
        # 1.200 beside 800 suggests thousands; a point read as thousands needs more than another column's word.
        whole_hundreds = (np.abs(numbers) >= 100) & (np.abs(numbers) < 1000) & (numbers == np.round(numbers))
        doubt = doubtful if (whole_hundreds.any() if mark in doubtful else mark == ",") else None
    elif mark == "," and votes[","]:
        fractional = column.count(numbers > np.floor(numbers))
        if table.sep == "," or 20 * fractional < column.tally.sum():  # perhaps two boxes ticked
            doubt = next(text for text in texts if decimal_votes([text])[0][","])
    if doubt:
        column.doubt = f"{doubt!r} in {column.name} as {to_number(doubt, mark)}"


def first_stray(column: Column, stray: Array, table: RawTable, why: str) -> str:
    """Point to the first stray cell: "Row 4 of column 'b' holds 'refused', which is not a number"."""
    rows = column.rows(stray)
    word = as_text(column.raw.cells.at(column.raw.cells.which[rows[0]]))
    others = f" (and {len(rows) - 1:,} more cells)" if len(rows) > 1 else ""
    return f"Row {table.row_numbers[rows[0]]} of column {column.name!r} holds {word[:40]!r}, which {why}{others}."


def _report_strays(column: Column, table: RawTable) -> None:
    """Decide whether a column with words in it is text, and word its problem."""
    stray = column.stray
    remedy = "correct it or leave the column out"
    # One word used often, such as "refused", does not make a column of ratings into text.
    if column.count(stray) > column.count() and stray.sum() >= np.isfinite(column.numbers).sum():
        column.kind = "date" if is_date(column.raw.cells.texts[stray.argmax()]) else "text"
    if column.kind == "text" or is_answer(column.raw.cells.texts[stray.argmax()]):
        remedy = "give all the answers in order with the scale option, or leave the column out"
    where = first_stray(column, stray, table, "is not a number")
    column.problem = f"{where} If it means missing, add it to the missing option; if not, {remedy}."
