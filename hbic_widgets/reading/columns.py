"""Columns of cells to columns of numbers."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..common.arrays import Array
from .cells import (
    as_text,
    decimal_votes,
    has_minus_first,
    is_censored,
    is_date,
    is_missing,
    is_word,
    spelling,
    split_unit,
    to_number,
    winning_mark,
    with_minus_first,
)
from .codes.declared import Codes
from .raw import RawColumn, RawTable

SAMPLE = 5000  # distinct cells: enough to tell a column's style
MOST_ANSWERS = 30  # distinct cells; a column with more is no rating


@dataclass
class Column:
    """A column read as numbers. `numbers`, `tally` and `stray` have an entry for each distinct cell."""

    raw: RawColumn
    numbers: Array
    tally: Array  # the rows that hold it
    stray: Array  # a word that is neither a number nor missing
    codes: Codes
    kind: str = "number"  # or "text", "date" or "empty"
    declared: list[int] = field(default_factory=list)  # the places that held one of the user's missing codes
    decimal: str = "."
    ambiguous: str | None = None  # a cell whose mark nothing in the file explains
    doubt: str | None = None  # a reading of its marks that may well be wrong
    units: set[str] = field(default_factory=set)  # such as "%"; "" stands for numbers that have none
    debit: str | None = None  # a cell that was read as negative, although it has no minus sign in front
    coding: dict[str, float] = field(default_factory=dict)  # of worded answers, by their spelling
    is_assumed: bool = False  # nothing shows which of its two worded ends is the lower number
    nominal: bool = False  # worded like a background question: a yes or no, or "2 - North"
    lone: bool = False  # worded, but too unlike the other columns to be taken for an item

    @property
    def name(self) -> str:
        return self.raw.name

    @property
    def length(self) -> int:
        """The number of rows, whether or not they have a value."""
        return len(self.raw.cells.which)

    @property
    def has_problem(self) -> bool:
        """Whether it cannot be analysed as it stands."""
        return bool(self.ambiguous or self.stray.any() or np.isinf(self.numbers).any())

    @property
    def mixes_units(self) -> bool:
        """Whether it has several currencies, or has both 40% and 0.5, which may mean either 50% or 0.5%."""
        if len(self.units - {""}) > 1:
            return True
        if "%" not in self.units:
            return False
        texts, fractions = self.raw.cells.texts, np.flatnonzero((self.numbers > 0) & (self.numbers < 1))
        return any(place >= len(texts) or not split_unit(texts[place])[1] for place in fractions)

    @property
    def recoded(self) -> int:
        """How many cells held one of the user's missing codes."""
        return int(self.tally[self.declared].sum())

    def in_rows(self, kept: Array) -> "Column":
        """The column as it would be if the file had only the rows that this mask picks."""
        cells = self.raw.cells._replace(which=self.raw.cells.which[kept])
        tally = np.bincount(cells.which, minlength=len(self.numbers)).astype(np.int32)
        numbers, stray = np.where(tally > 0, self.numbers, np.nan), self.stray & (tally > 0)
        return replace(self, raw=replace(self.raw, cells=cells), numbers=numbers, tally=tally, stray=stray)

    def values(self, rows: slice | Array = slice(None)) -> Array:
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


def file_decimal(table: RawTable) -> str | None:
    """The decimal mark that the table as a whole shows, if it shows one."""
    mark = winning_mark(decimal_votes(text for column in table.columns for text in column.cells.texts[:500])[0])
    # Between commas, a quoted "1,2" is as likely a list of ticked boxes, and must not speak for other columns.
    return None if mark == table.sep else mark


def parse(raw: RawColumn, table: RawTable, codes: Codes, decimal: str | None, usual_decimal: str | None) -> Column:
    """Read a column's cells as numbers. What cannot be read is recorded in it, and is not raised."""
    texts, typed, which = raw.cells
    numbers = np.concatenate([np.full(len(texts), np.nan), typed])
    tally = np.bincount(which, minlength=len(numbers)).astype(np.int32)
    column = Column(raw, numbers, tally, np.zeros(len(numbers), bool), codes)
    if len(texts) > SAMPLE and all(is_word(text) or is_missing(text) for text in texts[:: len(texts) // 500]):
        column.stray[: len(texts)] = [text != "" for text in texts]  # Free text is not worth reading cell by cell.
    elif texts:
        _read_texts(column, table, decimal, usual_decimal)
    if column.stray.any():
        column.kind = _kind_with_words(column)
    labelled = [value for value, label in raw.value_labels.items() if spelling(label) in codes.words]
    if codes.numbers or labelled:
        blank_out(column, np.isin(numbers, [*codes.numbers, *labelled]))
    if column.kind == "number" and not column.count() and not column.stray.any():
        column.kind = "empty"
    elif raw.is_date:
        column.kind = "date"
    return column


def blank_out(column: Column, coded: Array) -> None:
    column.numbers[coded] = np.nan
    column.declared += np.flatnonzero(coded).tolist()


def _read_texts(column: Column, table: RawTable, decimal: str | None, usual: str | None) -> None:
    """Fill in the number of each text cell, and record any doubt about the decimal mark."""
    texts, numbers = column.raw.cells.texts, column.numbers
    # In a table as wide as it is long, brackets more likely hold the reliabilities of a correlation matrix.
    if len(table.row_numbers) > len(table.columns) + 2 and not any(map(has_minus_first, texts[:SAMPLE])):
        column.debit = next((text for text in texts[:SAMPLE] if with_minus_first(text) != text), None)
        texts = list(map(with_minus_first, texts)) if column.debit else texts
    votes, doubtful = decimal_votes(texts[:SAMPLE])
    mark = decimal or winning_mark(votes) or usual
    # A sum of money has no third decimal, so the comma in $6,120 is for thousands.
    is_money = doubtful is not None and "," in doubtful and split_unit(doubtful)[1] not in ("", "%")
    if mark is None and doubtful and not is_money and ("," in doubtful or table.sep == ";"):
        column.ambiguous = column.raw.cells.texts[texts.index(doubtful)]
    column.decimal = mark = mark or "."

    for place, text in enumerate(texts):
        if (number := to_number(text, mark)) is not None:
            numbers[place] = number
            column.units.add(split_unit(text)[1])
        elif not is_missing(text):
            if column.codes.words and spelling(text) in column.codes.words:
                column.declared.append(place)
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


def _kind_with_words(column: Column) -> str:
    """Whether a column that has words in it holds numbers, dates or text."""
    texts, stray = column.raw.cells.texts, column.stray
    # One word used often, such as "refused", does not make a column of ratings into text.
    if column.count(stray) <= column.count() or stray.sum() < np.isfinite(column.numbers).sum():
        return "number"
    if column.count() and all(is_censored(texts[place]) for place in np.flatnonzero(stray)):
        return "number"
    return "date" if is_date(texts[stray.argmax()]) else "text"
