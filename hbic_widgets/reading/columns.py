"""Columns of cells to columns of numbers."""

from collections import Counter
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
    is_unit,
    is_word,
    spelling,
    split_unit,
    suffix_of,
    to_number,
    winning_mark,
    with_minus_first,
)
from .codes.declared import Codes
from .raw import RawColumn, RawTable
from .vocabulary import no_answers

SAMPLE = 5000  # distinct cells: enough to tell a column's style
MOST_ANSWERS = 30  # distinct cells; a column with more is no rating


@dataclass(eq=False)
class Column:
    """A column read as numbers. `numbers`, `tally` and `stray` have an entry for each distinct cell."""

    raw: RawColumn
    numbers: Array
    tally: Array  # the rows that hold it
    stray: Array  # a word that is neither a number nor missing
    codes: Codes
    kind: str = "number"  # or "text", "date" or "empty"
    declared: list[int] = field(default_factory=list)  # the places that held one of the user's missing codes
    unanswered: list[int] = field(default_factory=list)  # the places that held words such as "Don't know"
    answers: dict[int, str] = field(default_factory=dict)  # if it has words and few distinct cells: each, by its place
    decimal: str = "."
    ambiguous: str | None = None  # a cell whose mark may stand for decimals or for thousands
    units: set[str] = field(default_factory=set)  # such as "%"; "" stands for numbers that have none
    debit: str | None = None  # a cell that was read as negative, although it has no minus sign in front
    coding: dict[str, float] = field(default_factory=dict)  # of worded answers, by their spelling
    is_assumed: bool = False  # nothing shows which of its two worded ends is the lower number
    nominal: bool = False  # worded like a background question, as "2 - North" is

    @property
    def name(self) -> str:
        return self.raw.name

    @property
    def length(self) -> int:
        """The number of rows, whether or not they have a value."""
        return len(self.raw.cells.which)

    @property
    def mixes_units(self) -> bool:
        """Whether it has several currencies, or has both 40% and 0.5, which may mean either 50% or 0.5%."""
        if len(self.units - {""}) > 1:
            return True
        if "%" not in self.units:
            return False
        texts, fractions = self.raw.cells.texts, np.flatnonzero((self.numbers > 0) & (self.numbers < 1))
        return any(place >= len(texts) or not split_unit(texts[place])[1] for place in fractions)

    def in_rows(self, kept: Array) -> "Column":
        """The column as it would be if the file had only the rows that this mask picks."""
        cells = self.raw.cells._replace(which=self.raw.cells.which[kept])
        tally = np.bincount(cells.which, minlength=len(self.numbers)).astype(np.int32)
        numbers, stray = np.where(tally > 0, self.numbers, np.nan), self.stray & (tally > 0)
        return replace(self, raw=replace(self.raw, cells=cells), numbers=numbers, tally=tally, stray=stray)

    def without(self, values: list[float]) -> "Column":
        """The column with these values missing."""
        return replace(self, numbers=np.where(np.isin(self.numbers, values), np.nan, self.numbers)) if values else self

    def values(self, rows: slice | Array = slice(None)) -> Array:
        return self.numbers.take(self.raw.cells.which[rows])

    def text(self, place: int) -> str:
        return as_text(self.raw.cells.at(place))

    @cached_property
    def levels(self) -> Array:
        """The distinct finite values, rising."""
        return np.unique(self.numbers[np.isfinite(self.numbers)])

    @cached_property
    def is_whole(self) -> bool:
        return all((part == np.round(part)).all() for part in (self.levels[:10], self.levels))

    def forget_levels(self) -> None:
        """To be called when `numbers` has been changed in place."""
        for name in ("levels", "is_whole"):
            vars(self).pop(name, None)

    @property
    def total(self) -> float:
        return float((self.numbers * self.tally).sum(where=np.isfinite(self.numbers)))

    def count(self, where: Array | list[int] | None = None) -> int:
        """The cells whose entry in `numbers` is picked; by default, all that have a value."""
        return int(self.tally.sum() - self.count(np.isnan(self.numbers)) if where is None else self.tally[where].sum())

    def holding(self, values: list[float]) -> int:
        return self.count(np.isin(self.numbers, values))

    def rows(self, where: Array) -> Array:
        return np.flatnonzero(where.take(self.raw.cells.which))


def side_by_side(columns: list[Column], most_rows: int) -> Array:
    """(rows, d): the columns' finite values, in an even sample of the rows."""
    return finite_values(columns, slice(None, None, 1 + columns[0].length // most_rows))


def finite_values(columns: list[Column], rows: slice) -> Array:
    values = np.column_stack([column.values(rows) for column in columns])
    return np.where(np.abs(values) < 1e100, values, np.nan)


def file_decimal(columns: list[RawColumn], sep: str | None) -> str | None:
    """The decimal mark that the table as a whole shows, if it shows one."""
    mark = winning_mark(decimal_votes(text for column in columns for text in column.cells.texts[:100])[0])
    # Between commas, a quoted "1,2" is as likely a list of ticked boxes, and must not speak for other columns.
    return None if mark == sep else mark


def parse(
    raw: RawColumn, table: RawTable, codes: Codes, kept: frozenset[str] | None, decimal: str | None, usual: str | None
) -> Column:
    """Read a column's cells as numbers. What cannot be read is recorded in it, and is not raised.

    Words that mean no answer are missing, unless they are among the spellings `kept`. None keeps them all.
    """
    texts, typed, which = raw.cells
    numbers = np.concatenate([np.full(len(texts), np.nan), typed])
    tally = np.bincount(which, minlength=len(numbers)).astype(np.int32)
    column = Column(raw, numbers, tally, np.zeros(len(numbers), bool), codes)
    if len(texts) > SAMPLE and all(is_word(text) or is_missing(text) for text in texts[:: len(texts) // 500]):
        column.stray[: len(texts)] = [text != "" for text in texts]  # Free text is not worth reading cell by cell.
    elif texts:
        _read_texts(column, table, decimal, usual)
    if kept is not None and 0 < column.stray.sum() <= 4 * MOST_ANSWERS:
        words = {place: texts[place] for place in np.flatnonzero(column.stray).tolist()}
        found = no_answers(words.values())
        column.unanswered = [place for place, word in words.items() if word in found and spelling(word) not in kept]
        column.stray[column.unanswered] = False
    if column.stray.any():
        column.kind = _kind_with_words(column)
    labelled = [value for value, label in raw.value_labels.items() if spelling(label) in codes.words]
    if codes.numbers or labelled:
        blank_out(column, np.isin(numbers, [*codes.numbers, *labelled]))
    if column.kind == "number" and not column.count() and not column.stray.any():
        column.kind = "empty"
    elif raw.is_date:
        column.kind = "date"
    column.answers = answers_of(column) if column.stray.any() else {}
    return column


def answers_of(column: Column) -> dict[int, str]:
    places = np.flatnonzero(column.stray | ~np.isnan(column.numbers)).tolist()
    # One answer may have several spellings.
    return {place: column.text(place) for place in places} if len(places) <= 4 * MOST_ANSWERS else {}


def blank_out(column: Column, coded: Array) -> None:
    column.numbers[coded] = np.nan
    column.forget_levels()
    column.declared += np.flatnonzero(coded).tolist()


def _read_texts(column: Column, table: RawTable, decimal: str | None, usual: str | None) -> None:
    """Fill in the number of each text cell, and record any doubt about the decimal mark."""
    texts, numbers = _without_suffix(column), column.numbers
    # In a table as wide as it is long, brackets more likely hold the reliabilities of a correlation matrix.
    if len(table.row_numbers) > len(table.columns) + 2 and not any(map(has_minus_first, texts[:SAMPLE])):
        column.debit = next((text for text in texts[:SAMPLE] if with_minus_first(text) != text), None)
        texts = list(map(with_minus_first, texts)) if column.debit else texts
    votes, doubtful = decimal_votes(texts[:SAMPLE])
    mark = decimal or winning_mark(votes) or usual
    column.decimal = mark or "."
    for place, text in enumerate(texts):
        if (number := to_number(text, column.decimal)) is not None:
            numbers[place] = number
            column.units.add(split_unit(text)[1])
        elif not is_missing(text):
            if column.codes.words and spelling(text) in column.codes.words:
                column.declared.append(place)
            else:
                column.stray[place] = True

    if doubtful and not decimal and not any(votes.values()):
        # A sum of money has no third decimal, so the comma in $6,120 is for thousands.
        is_money = "," in doubtful and split_unit(doubtful)[1] not in ("", "%")
        is_unexplained = mark is None and not is_money and ("," in doubtful or table.sep == ";")
        # 1.200 beside 800 suggests thousands.
        is_beside_hundreds = column.decimal in doubtful and any(len(text) == 3 and text.isdecimal() for text in texts)
        column.ambiguous = doubtful if is_unexplained or is_beside_hundreds else None


def _without_suffix(column: Column) -> list[str]:
    """The column's texts, less a unit such as " ms" if most of its cells have it."""
    texts = column.raw.cells.texts
    uses = Counter[str]()
    for text, cells in zip(texts[:200], column.tally.tolist(), strict=False):
        if not is_missing(text):
            uses["" if split_unit(text)[1] else suffix_of(text)] += cells
    suffix, cells = uses.most_common(1)[0] if uses else ("", 0)
    # Among a few answers, such as "2 Married", it takes a known unit in nearly every cell.
    is_known = (is_unit(suffix.strip()) or "/" in suffix) and 5 * cells > 4 * uses.total()
    if not suffix or not (is_known or (len(texts) > MOST_ANSWERS / 2 and 2 * cells > uses.total())):
        return texts
    column.units.add(suffix.strip())
    forms = (suffix.strip(), suffix.strip().removesuffix("s"))  # "1 year" is among "2 years"
    return [text.removesuffix(own).strip() if (own := suffix_of(text)).strip() in forms else text for text in texts]


def _kind_with_words(column: Column) -> str:
    """Whether a column that has words in it holds numbers, dates or text."""
    words = [column.raw.cells.texts[place] for place in np.flatnonzero(column.stray)[:200]]
    if 2 * sum(map(is_date, words)) > len(words) and not (np.abs(column.numbers) < 1000).any():
        return "date"
    # One word used often does not make a column of ratings into text.
    if column.count(column.stray) <= 2 * column.count() or column.stray.sum() < np.isfinite(column.numbers).sum():
        return "number"
    return "number" if column.count() and all(map(is_censored, words)) else "text"
