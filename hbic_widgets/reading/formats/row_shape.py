"""Whether every row of a stretch of text has the same number of cells, found without splitting it."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array

SPACES = " "  # as a separator, any run of them
_NEWLINE, _QUOTE = ord("\n"), ord('"')


class Shape(NamedTuple):
    width: int
    lines: int
    rows: int  # as a spreadsheet counts them: with blank lines, but without the further lines of a cell
    offsets: Array  # how many of those come before each row that is not blank
    marks: Array  # for each byte, whether it separates cells
    row_ends: Array  # the place of each row's line break


def regular_shape(text: bytes, sep: str) -> Shape | None:
    """The text must end with a row's line break."""
    codes = np.frombuffer(text, np.uint8)
    breaks = np.flatnonzero(codes == _NEWLINE)
    if sep == SPACES:
        gaps = (codes == ord(" ")) | (codes == ord("\t")) | (codes == _NEWLINE)
        marks = ~gaps & np.roll(gaps, 1)  # the first byte of each cell
    else:
        marks = codes == ord(sep)
    ends, every_mark = np.arange(len(breaks)), marks
    if b'"' in text:
        places = np.flatnonzero(codes == _QUOTE)
        # A quote that opens must begin a cell, or double the one before it.
        if not np.isin(codes[places[::2] - 1], [ord(sep), _NEWLINE, _QUOTE]).all():
            return None
        runs = np.diff(places, prepend=-1, append=len(codes) - 1)
        quoted = np.repeat(np.arange(len(runs)) % 2 == 1, runs)
        ends, marks = np.flatnonzero(~quoted[breaks]), marks & ~quoted
    if not len(ends) or breaks[ends[-1]] != len(text) - 1:
        return None

    line_starts = np.concatenate([[0], breaks[:-1] + 1])
    firsts = np.concatenate([[0], ends[:-1] + 1])  # each row's first line
    written = breaks[ends] > line_starts[firsts]
    widths = _counts(marks, line_starts[firsts])[written] + (sep != SPACES)
    if not len(widths) or (widths != (width := int(widths[0]))).any():
        return None
    if len(ends) < len(breaks):  # A line inside quotes that is as wide as a row may be one.
        inner = np.delete(np.arange(len(breaks)), firsts)
        if sep == SPACES or (_counts(every_mark, line_starts)[inner] >= width - 1).any():
            return None
    return Shape(width, len(breaks), len(ends), np.flatnonzero(written), marks, breaks[ends[written]])


def cell_ends(shape: Shape) -> Array:
    """(rows, width): the place of the separator or line break after each cell."""
    marks = shape.marks.copy()
    marks[shape.row_ends] = True
    return np.flatnonzero(marks).reshape(-1, shape.width)


def _counts(marks: Array, starts: Array) -> Array:
    """The marks from each start to the next. Counting them eight to a byte is several times quicker."""
    packed = np.packbits(marks)
    whole_bytes = np.cumsum(np.bitwise_count(packed), dtype=np.int32)
    from_start_on = np.bitwise_count(packed[starts // 8] & (0xFF >> (starts % 8)))
    return np.diff(whole_bytes[starts // 8] - from_start_on, append=whole_bytes[-1])
