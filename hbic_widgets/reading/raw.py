"""A table as it was stored: named columns whose cells have not been interpreted yet."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np

from ..common.arrays import Array
from ..common.notes import Note
from .cells import decimal_votes, winning_mark
from .findings import Question

MEASUREMENTS = 1000  # distinct cells
_AS_NAN = {"": "nan", "NA": "nan"}


class Cells(NamedTuple):
    """Survey columns hold few distinct cells, so each is kept, and later read, once. A number may recur."""

    texts: list[str]
    numbers: Array
    which: Array  # for each row, a place in `texts` followed by `numbers`

    @classmethod
    def of_numbers(cls, values: Array) -> "Cells":
        numbers, which = np.where(np.isnan(values), np.nan, values), np.arange(len(values))  # R's NaN makes NumPy warn.
        if len(np.unique(numbers[:1000])) < 900:  # Measurements have few repeats to find.
            levels = np.unique(numbers)
            numbers, which = levels, np.searchsorted(levels, numbers)
        return cls([], numbers, narrow(which, len(numbers)))

    @classmethod
    def of_objects(cls, cells: Sequence[str | float]) -> "Cells":
        gathered = Gatherer()
        gathered.add(cells)
        return gathered.cells()

    def at(self, place: int) -> str | float:
        return self.texts[place] if place < len(self.texts) else float(self.numbers[place - len(self.texts)])

    @property
    def is_blank(self) -> bool:
        return not any(self.texts) and bool(np.isnan(self.numbers).all())


class Gatherer:
    """Collects one column's cells, a stretch of rows at a time."""

    def __init__(self, decimal: str | None = None) -> None:
        self._decimal = decimal
        self._places: dict[str | float, int] = defaultdict(count().__next__)
        self._stretches: list[Array] = []  # of places, or of floats
        self._to_python: dict[int, str] | None = None

    def add(self, cells: Sequence[str | float]) -> None:
        if self._to_python is not None:
            with suppress(ValueError, TypeError):  # A stretch that holds a word is kept as text.
                plain = "\0".join(cells).translate(self._to_python).split("\0")  # type: ignore[arg-type]
                return self._stretches.append(np.fromiter(map(float, map(_AS_NAN.get, plain, plain)), float))
        places = np.fromiter(map(self._places.__getitem__, cells), np.int32, len(cells))
        self._stretches.append(narrow(places, len(self._places)))
        if self._to_python is None and len(self._places) > MEASUREMENTS:
            self._settle_mark()
        return None

    def _settle_mark(self) -> None:
        """Measurements seldom repeat, so once their decimal mark is beyond doubt, they are read as they come."""
        votes = decimal_votes(cell for cell in islice(self._places, 200) if isinstance(cell, str))[0]
        if (mark := winning_mark(votes)) and self._decimal in (None, mark):
            self._to_python = {ord(","): "?", ord("."): "?", ord("_"): "?", ord(mark): "."}

    def cells(self) -> Cells:
        texts = [cell for cell in self._places if isinstance(cell, str)]
        numbers = [np.array([cell for cell in self._places if not isinstance(cell, str)], dtype=float)]
        order = np.argsort(np.argsort([not isinstance(cell, str) for cell in self._places], kind="stable"))
        which, size = [], len(order)
        for stretch in self._stretches:
            if stretch.dtype == float:
                numbers.append(stretch)
                which.append(np.arange(size, size := size + len(stretch)))
            else:
                which.append(order.take(stretch))
        return Cells(texts, np.concatenate(numbers), narrow(np.concatenate(which), size))


def narrow(places: Array, size: int) -> Array:
    # In a web page NumPy's indices have 32 bits and a sign, and it refuses to count with unsigned ones of that size.
    return places.astype(np.min_scalar_type(size) if size < 2**16 else np.int32)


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
    lost: list[Lost] = field(default_factory=list)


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
    is_array: bool = False  # so nothing in it is ever changed unasked
    questions: list[Question] = field(default_factory=list)  # on its layout; asked together with those on its cells

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]
