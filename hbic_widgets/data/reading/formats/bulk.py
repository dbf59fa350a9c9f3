"""The long middle of a text file, split by pandas wherever every row is seen to be regular.

pandas pads short rows and forgives stray quotes in silence, so it gets only what cannot need either.
"""

import io
import re

import numpy as np
import pandas as pd

from ....common.arrays import Array
from ....common.errors import OutOfMemory
from ..cells import MISSING_WORDS, decimal_votes, is_missing
from ..grid import Rows
from ..raw import Cells, narrow

SPACES = " "
FEW = 30  # distinct cells in a column's head
_NEWLINE, _QUOTE = ord("\n"), ord('"')
_MISSING = sorted({form for word in MISSING_WORDS for form in (word, word.upper())} | {"NaN"})


class Bulk:
    def __init__(self, head: list[Cells], sep: str, decimal: str | None) -> None:
        """pandas reads the numbers of a column whose head shows their style. Other cells stay text."""
        self._sep, self._width = sep, len(head)
        votes = [decimal_votes(cells.texts)[0] for cells in head]
        commas = sum(each[","] - each["."] for each in votes) > 0
        self._mark = decimal or ("," if commas and sep != "," else ".")
        plain = re.compile(rf"[-+]?\d*([{self._mark}]\d+)?([eE][-+]?\d+)?", re.A)
        self._numeric = [all(plain.fullmatch(text) or is_missing(text) for text in cells.texts) for cells in head]
        self._fractions = [bool(decimal or each[self._mark]) for each in votes]
        self._few = [len(cells.texts) <= FEW for cells in head]

    def read(self, text: bytes, first_number: int) -> tuple[Rows, int, int] | None:
        """The whole rows in the text, and the bytes and lines that they take. None if any is irregular."""
        if not self._sep.isascii() or self._mark == self._sep or self._width < 2 or b"\0" in text:
            return None
        if not (shape := _shape(text, self._sep)):
            return None
        offsets, width, length, lines = shape
        if width < self._width:
            return None
        numeric = [*self._numeric, *[False] * (width - self._width)]
        frame = self._parse(text[:length], numeric)
        if failed := [i for i, (_, column) in enumerate(frame.items()) if numeric[i] and self._misread(i, column)]:
            frame = self._parse(text[:length], [each and i not in failed for i, each in enumerate(numeric)])
        columns = [_cells(column) for _, column in frame.items()]
        if len(frame) != len(offsets) or not all(cells.is_blank for cells in columns[self._width :]):
            return None
        return Rows(first_number + offsets, columns[: self._width]), length, lines

    def _parse(self, text: bytes, numeric: list[bool]) -> pd.DataFrame:
        few = [*self._few, *[True] * (len(numeric) - self._width)]
        try:
            return pd.read_csv(
                io.BytesIO(text),
                sep=r"\s+" if self._sep == SPACES else self._sep,
                header=None,
                dtype={i: "category" if few[i] else object for i, each in enumerate(numeric) if not each} or None,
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

    def _misread(self, position: int, column: pd.Series) -> bool:
        """Words, or a first fraction, whose mark may be one of thousands."""
        if column.dtype.kind != "f":
            return column.dtype.kind not in "iu"
        values = column.to_numpy()
        return not self._fractions[position] and bool((values > np.floor(values)).any())


def _cells(column: pd.Series) -> Cells:
    if column.dtype.kind in "iuf":
        return Cells.of_numbers(column.to_numpy())
    which, distinct = pd.factorize(column)
    texts = [text.strip() for text in distinct.tolist()]
    if which.min() < 0:
        which[which < 0] = len(texts)
        texts.append("")
    return Cells(texts, np.empty(0), narrow(which, len(texts)))


def _shape(text: bytes, sep: str) -> tuple[Array, int, int, int] | None:
    """If all rows have one width: the lines before each, that width, and the bytes and lines up to the last's end."""
    codes = np.frombuffer(text, np.uint8)
    breaks = np.flatnonzero(codes == _NEWLINE)
    if sep == SPACES:
        gaps = (codes == ord(" ")) | (codes == ord("\t")) | (codes == _NEWLINE)
        marks = ~gaps & np.roll(gaps, 1)  # the first byte of each cell
    else:
        marks = codes == ord(sep)
    ends, every_mark = np.arange(len(breaks)), marks
    if b'"' in text:
        quotes = codes == _QUOTE
        # A quote that opens must begin a cell, or double the one before it. The text ends with a line break.
        before = codes[np.flatnonzero(quotes)[::2] - 1]
        if not np.isin(before, [ord(sep), _NEWLINE, _QUOTE]).all():
            return None
        quoted = np.logical_xor.accumulate(quotes) ^ quotes
        ends, marks = np.flatnonzero(~quoted[breaks]), marks & ~quoted
    if not len(ends):
        return None

    line_starts = np.concatenate([[0], breaks[:-1] + 1])
    firsts = np.concatenate([[0], ends[:-1] + 1])  # each row's first line
    length = int(breaks[ends[-1]]) + 1
    widths = np.add.reduceat(marks[:length], line_starts[firsts], dtype=np.int32) + (sep != SPACES)
    written = breaks[ends] > line_starts[firsts]
    if not written.any() or (widths[written] != (width := int(widths[written][0]))).any():
        return None
    if len(ends) < len(breaks):  # A line inside quotes that is as wide as a row may be one.
        inner = np.setdiff1d(np.arange(ends[-1] + 1), firsts)
        if sep == SPACES or (np.add.reduceat(every_mark, line_starts, dtype=np.int32)[inner] >= width - 1).any():
            return None
    return firsts[written], width, length, int(ends[-1]) + 1
