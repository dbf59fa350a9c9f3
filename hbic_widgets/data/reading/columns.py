"""Columns of cells to columns of numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...common.arrays import Array
from ...common.errors import DataError, listed, one_or_many
from .cells import decimal_votes, is_date, is_missing, is_number, to_number
from .grid import RawTable


class Codes(NamedTuple):
    """What the user says stands for a missing value."""

    numbers: frozenset[float] = frozenset()
    words: frozenset[str] = frozenset()


@dataclass
class Column:
    name: str
    values: Array
    kind: str  # "number", "text", "date" or "empty"
    problem: str | None = None  # why it cannot be analysed as it stands
    recoded: int = 0  # cells that held one of the user's missing codes
    decimal: str = "."
    doubt: str | None = None  # a reading of its marks that may well be wrong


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
    numbers, words = set(), set()
    for code in one_or_many(missing):
        if isinstance(code, Real):
            numbers.add(float(code))
        elif isinstance(code, str):
            words.add(code.strip().lower())
            readings = (to_number(code.strip(), mark) for mark in ".,")
            numbers.update([reading for reading in readings if reading is not None][:1])
        elif code is not None:
            raise DataError(f"A missing code must be a number or a word; got {code!r}.")
    return Codes(frozenset(numbers), frozenset(words))


def file_decimal(table: RawTable) -> str | None:
    """The decimal mark that the table as a whole shows, if it shows one."""
    sample = (cell for cells in table.cells if cells.dtype == object for cell in cells[:500] if isinstance(cell, str))
    mark = _winner(decimal_votes(sample)[0])
    # Between commas, a quoted "1,2" is as likely a list of ticked boxes, and must not speak for other columns.
    return None if mark == table.sep else mark


def _winner(votes: dict[str, int]) -> str | None:
    return None if votes["."] == votes[","] else max(votes, key=lambda mark: votes[mark])


def parse(table: RawTable, position: int, codes: Codes, decimal: str | None, usual_decimal: str | None) -> Column:
    name, cells = table.names[position], table.cells[position]
    if cells.dtype == object:
        column = _from_text(table, position, codes, decimal, usual_decimal)
    else:
        column = Column(name, cells.copy(), "number")
    coded = np.isin(column.values, list(codes.numbers))
    column.values[coded] = np.nan
    column.recoded += int(coded.sum())
    if column.kind == "number" and column.problem is None and np.isnan(column.values).all():
        column.kind = "empty"
    if (infinite := np.isinf(column.values)).any():
        column.problem = column.problem or (
            f"Column {name!r} has an infinite value in row {table.row_numbers[infinite.argmax()]}. "
            "Correct it, or declare it with the missing option."
        )
    return column


def _from_text(table: RawTable, position: int, codes: Codes, decimal: str | None, usual: str | None) -> Column:
    name = table.names[position]
    # Survey columns hold few distinct cells, so each is read once.
    which, distinct = pd.factorize(table.cells[position])
    votes, doubtful = decimal_votes(cell for cell in distinct[:5000] if isinstance(cell, str))
    mark = decimal or _winner(votes) or usual
    problem = None
    if mark is None and doubtful and ("," in doubtful or table.sep == ";"):
        row = table.row_numbers[np.argmax(table.cells[position] == doubtful)]
        problem = (
            f"{doubtful!r} in row {row} of column {name!r} is ambiguous: its mark may separate decimals or "
            "thousands. Set the decimal option to '.' or ','."
        )
    mark = mark or "."

    numbers = np.full(len(distinct), np.nan)
    stray, coded = np.zeros((2, len(distinct)), dtype=bool)
    for i, cell in enumerate(distinct):
        if not isinstance(cell, str):
            numbers[i] = cell
        elif (number := to_number(cell, mark)) is not None:
            numbers[i] = number
        elif not is_missing(cell):
            coded[i] = cell.lower() in codes.words
            stray[i] = not coded[i]
    values, strays = numbers[which], np.flatnonzero(stray[which])

    kind = "number"
    if len(strays):
        word = str(distinct[which[strays[0]]])
        others = f" (and {len(strays) - 1:,} more cells)" if len(strays) > 1 else ""
        problem = (
            f"Row {table.row_numbers[strays[0]]} of column {name!r} holds {word[:40]!r}, which is not a number"
            f"{others}. If it means missing, add it to the missing option; if not, correct it or leave the column out."
        )
        # One word used often, such as "refused", does not make a column of ratings into text.
        if len(strays) > np.isfinite(values).sum() and stray.sum() >= np.isfinite(numbers).sum():
            kind = "date" if is_date(word) else "text"
    doubt = None
    if doubtful and not any(votes.values()):
        # 1.200 beside 800 suggests thousands; a point read as thousands needs more than another column's word.
        whole_hundreds = (np.abs(numbers) >= 100) & (np.abs(numbers) < 1000) & (numbers == np.round(numbers))
        doubt = doubtful if (whole_hundreds.any() if mark in doubtful else mark == ",") else None
    elif mark == "," and votes[","]:
        fractional = values % 1 > 0
        if table.sep == "," or 20 * fractional.sum() < len(values):  # perhaps two boxes ticked
            doubt = next(cell for cell in distinct if "," in str(cell))
    if doubt:
        doubt = f"{doubt!r} in {name} as {to_number(doubt, mark)}"
    return Column(name, values, kind, problem, int(coded[which].sum()), mark, doubt)
