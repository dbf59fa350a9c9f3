"""A table as it was stored: named columns whose cells have not been interpreted yet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..common.arrays import Array
from ..common.notes import Note
from .distinct import count_distinct, factorised


class Cells(NamedTuple):
    """Survey columns hold few distinct cells, so each is kept, and later read, once. A number may recur."""

    texts: list[str]
    numbers: Array
    which: Array  # for each row, a place in `texts` followed by `numbers`

    @classmethod
    def of_numbers(cls, values: Array) -> "Cells":
        if len(values) > 1000 and count_distinct(values[:1000]) > 900:  # Measurements have few repeats to find.
            which, numbers = np.arange(len(values)), values.astype(float)
        else:
            which, distinct = factorised(values)
            numbers = distinct.astype(float)
        numbers[np.isnan(numbers)] = np.nan  # R's NA is a NaN that makes arithmetic warn.
        return cls([], numbers, narrow(which, len(numbers)))

    @classmethod
    def of_objects(cls, cells: Array) -> "Cells":
        """The cells of an array that holds strings and floats."""
        which, distinct = factorised(cells)
        is_text = np.array([isinstance(cell, str) for cell in distinct], dtype=bool)
        places = np.argsort(np.argsort(~is_text, kind="stable"))
        return cls(distinct[is_text].tolist(), distinct[~is_text].astype(float), narrow(places, len(places))[which])

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        """One column, from the stretches in which it was read."""
        if len(parts) == 1:
            return parts[0]
        text_places, texts = factorised(np.array([text for part in parts for text in part.texts], dtype=object))
        numbers = np.concatenate([part.numbers for part in parts])
        number_places = np.arange(len(numbers))
        if 2 * len(numbers) < sum(len(part.which) for part in parts):  # Otherwise a few repeats cost less.
            number_places, numbers = factorised(numbers)
        of_texts = np.split(text_places, np.cumsum([len(part.texts) for part in parts]))
        of_numbers = np.split(number_places + len(texts), np.cumsum([len(part.numbers) for part in parts]))
        which = [
            narrow(np.concatenate(places), len(texts) + len(numbers)).take(part.which)
            for part, *places in zip(parts, of_texts, of_numbers, strict=False)
        ]
        return cls(texts.tolist(), numbers, np.concatenate(which))

    def at(self, place: int) -> str | float:
        return self.texts[place] if place < len(self.texts) else float(self.numbers[place - len(self.texts)])

    @property
    def is_blank(self) -> bool:
        return not any(self.texts) and bool(np.isnan(self.numbers).all())


def narrow(places: Array, count: int) -> Array:
    # In a web page NumPy's indices have 32 bits and a sign, and it refuses to count with unsigned ones of that size.
    return places.astype(np.min_scalar_type(count) if count < 2**16 else np.int32)


class Lost(NamedTuple):
    """A spreadsheet cell that reads as blank, but is not. Rows and columns count from 1."""

    row: int
    column: int
    cause: str


@dataclass
class RawColumn:
    """A column's cells, with what its file declares about it."""

    name: str
    cells: Cells
    label: str = ""  # the question, where the file keeps one
    value_labels: Mapping[float, str] = field(default_factory=dict)
    order: Sequence[str] = ()  # the levels of an ordered categorical
    is_date: bool = False  # by its declared format
    lost: Sequence[Lost] = ()


@dataclass
class RawTable:
    """The columns of a source, and each row's number as the user would see it there."""

    columns: list[RawColumn]
    row_numbers: Array
    notes: list[Note] = field(default_factory=list)
    sep: str | None = None
    has_header: bool = True
    from_file: bool = True
    index: Any = None
    is_matrix: bool = False  # of correlations or covariances
    stated_n: int | None = None  # the N that a matrix's file gives
    problems: list[str] = field(default_factory=list)  # with its rows; raised together with those of its cells

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]
