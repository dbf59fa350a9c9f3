"""The long middle of a text file, split in bulk wherever every row is seen to be regular.

pandas pads short rows and forgives stray quotes in silence, so it gets only what cannot need either.
"""

import csv
import io
import re

import numpy as np
import pandas as pd

from ...common.arrays import Array
from ...common.errors import OutOfMemory
from ..cells import MISSING_WORDS, decimal_votes, is_missing, is_word
from ..grid import Rows
from ..raw import Cells, narrow
from .row_shape import SPACES, cell_ends, regular_shape

FEW = 30  # distinct cells in a rating's head
SHORT = 4  # bytes
_CODE = re.compile(r"0\d+|\d{16,}")  # an identifier, which as a number would lose digits
_MISSING = sorted({form for word in MISSING_WORDS for form in (word, word.upper())} | {"NaN"})


class Bulk:
    """Splits regular stretches of a long file quickly, in the style that the file's head showed."""

    def __init__(self, head: list[Cells], sep: str, decimal: str | None) -> None:
        """pandas reads the numbers of a column whose head shows their style. Other cells stay text."""
        self._sep, self._width = sep, len(head)
        votes = [decimal_votes(cells.texts)[0] for cells in head]
        commas = sum(each[","] - each["."] for each in votes) > 0
        self._mark = decimal or ("," if commas and sep != "," else ".")
        plain = re.compile(rf"[-+]?\d*([{self._mark}]\d+)?([eE][-+]?\d+)?", re.A)
        numeric = {i for i, cells in enumerate(head) if all(plain.fullmatch(t) or is_missing(t) for t in cells.texts)}
        numeric -= {i for i in numeric if len(head[i].texts) > FEW and any(map(_CODE.fullmatch, head[i].texts))}
        self._with_fractions = {i for i in numeric if decimal or votes[i][self._mark]}
        # Words are left to pandas' own choice of type, which is far quicker than asking for text.
        self._as_text = [i for i, cells in enumerate(head) if i not in numeric and not any(map(is_word, cells.texts))]
        self._ratings = [
            i for i, cells in enumerate(head) if len(cells.texts) <= FEW and max(map(len, cells.texts)) <= SHORT
        ]

    def read(self, text: bytes) -> tuple[Rows, int, int] | None:
        """The rows, numbered from 0, and how many lines and rows there are, blank ones too. None if it is irregular."""
        if not self._sep.isascii() or self._mark == self._sep or self._width < 2 or b"\0" in text:
            return None
        shape = regular_shape(text, self._sep)
        if shape is None or shape.width < self._width:
            return None
        columns = {}
        if self._sep != SPACES and 4 * len(self._ratings) > self._width:
            columns = self._short_columns(text, cell_ends(shape))
        if others := [i for i in range(shape.width) if i not in columns]:
            frame = self._parse(text, others, self._as_text)
            has_round_thousands = f"{self._mark}000".encode() in text
            if failed := [i for i, column in frame.items() if self._misread(i, column, has_round_thousands)]:
                frame = self._parse(text, others, [*self._as_text, *failed])
            if len(frame) != len(shape.offsets):
                return None
            columns |= {i: _cells(column) for i, column in frame.items()}
        if not all(columns[i].is_blank for i in range(self._width, shape.width)):
            return None
        return Rows(shape.offsets, [columns[i] for i in range(self._width)]), shape.lines, shape.rows

    def _short_columns(self, text: bytes, ends: Array) -> dict[int, Cells]:
        """A rating's bytes fit in one integer, so its distinct cells are found with no parsing at all."""
        last_bytes = np.ndarray(len(text), "<u4", bytes(SHORT) + text, strides=(1,))
        by_column, columns = ends.T.astype(np.uint32, order="C"), {}
        for i in self._ratings:
            lengths = by_column[i] - (by_column[i - 1] + 1 if i else np.insert(by_column[-1, :-1] + 1, 0, 0))
            if lengths.max() > SHORT:
                continue
            which, distinct = pd.factorize(last_bytes[by_column[i]] >> (8 * (SHORT - lengths)))
            cells = (key.to_bytes(SHORT, "little").rstrip(b"\0").decode().lstrip("\n") for key in distinct.tolist())
            texts = ["".join(row).strip() for row in csv.reader(cells, delimiter=self._sep, skipinitialspace=True)]
            columns[i] = Cells(texts, np.empty(0), narrow(which, len(texts)))
        return columns

    def _parse(self, text: bytes, columns: list[int], as_text: list[int]) -> pd.DataFrame:
        try:
            return pd.read_csv(
                io.BytesIO(text),
                sep=r"\s+" if self._sep == SPACES else self._sep,
                header=None,
                usecols=columns,
                dtype=dict.fromkeys(as_text, str) or None,
                decimal=self._mark,
                na_values=_MISSING,
                keep_default_na=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            if "out of memory" in str(error):
                raise OutOfMemory from None
            return pd.DataFrame()

    def _misread(self, position: int, column: pd.Series, has_round_thousands: bool) -> bool:
        """Whether pandas made of it what we might not: truth values, or a fraction whose mark may be for thousands."""
        if column.dtype.kind == "f":
            values = column.to_numpy()
            return position not in self._with_fractions and (
                has_round_thousands or bool((values > np.floor(values)).any())
            )
        return column.dtype.kind not in "iu" and pd.api.types.infer_dtype(column) != "string"


def _cells(column: pd.Series) -> Cells:
    if column.dtype.kind in "iuf":
        return Cells.of_numbers(column.to_numpy())
    which, distinct = column.array.factorize()
    texts = [text.strip() for text in distinct.tolist()]
    if which.min() < 0:
        which[which < 0] = len(texts)
        texts.append("")
    return Cells(texts, np.empty(0), narrow(which, len(texts)))
