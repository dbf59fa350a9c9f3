"""From any source to a table of cells.

Each format but text is imported when it is met. Their libraries are slow to load, and the site's pages lack most.
"""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.paths import expanded
from ..common.text import counted, listed, named
from .findings import Answer, Question
from .formats import signatures
from .grid import to_table
from .layout import Line
from .limits import MAX_BYTES, check_size
from .matrices import MOST_VARIABLES, could_be_matrix, find_matrix, lines_of
from .options import QUOTED, Options
from .raw import Cells, Lost, RawColumn, RawTable
from .variables import is_table


def open_table(source: Any, options: Options) -> RawTable:
    """The cells of a file or a data frame, not yet interpreted."""
    if is_table(source):
        from .formats.frames import from_frame

        return _typed(from_frame(source))
    content = _content(source)
    kind = signatures.kind_of(content)
    if kind == signatures.R:
        from .formats.r_files import read_r

        return _typed(read_r(content, options.sheet, options.encoding))
    if kind == signatures.WORKBOOK:
        from .formats.spreadsheets import read_workbook

        lines, lost, notes = read_workbook(content, options.sheet)
        return _from_lines(iter(lines), options, notes, lost=lost)
    if kind == signatures.TEXT:
        return _from_text(content, options)
    from .formats.statistical import read_statistical

    return _typed(read_statistical(content, kind, options.encoding))


def open_array(values: Array, names: Sequence[str]) -> RawTable:
    columns = [RawColumn(name, Cells.of_numbers(own)) for name, own in zip(names, values.T, strict=True)]
    return _typed(RawTable(columns, np.arange(1, len(values) + 1), from_file=False, is_array=True))


def _from_text(content: bytes, options: Options) -> RawTable:
    from .formats.delimited import Text

    said = options.says_of_rows(QUOTED)
    text = Text(content, options.sep, options.encoding, frees_rows=said != "exclude")
    table = _from_lines(text.lines(), options, text.notes, text.sep)
    if text.swallowing:
        quotes = f"{'a quote in line' if len(text.swallowing) == 1 else 'quotes in lines'} {listed(text.swallowing)}"
        rows = counted(sum(text.swallowing.values()), "line")
        answers = (
            Answer("Yes, they are rows", Options(keep_rows=[QUOTED])),
            Answer("No, they are text", Options(exclude_rows=[QUOTED])),
        )
        if not said:
            words = f"Are these lines rows? After {quotes} of the text, one cell takes in {rows} of answers."
            table.questions.append(Question("stray-quote", words, answers))
        else:
            read_as = "rows" if said == "keep" else "text"
            table.notes.append(Note.done("stray-quote", f"After {quotes}, {rows} were read as {read_as}."))
    return table


def _from_lines(
    lines: Iterator[Line], options: Options, notes: list[Note], sep: str | None = None, lost: Sequence[Lost] = ()
) -> RawTable:
    head = list(islice(lines, 20))  # Then more lines than a matrix of that width could have.
    head += islice(lines, 6 * min(MOST_VARIABLES, max((len(line.cells) for line in head), default=0)) + 100)
    matrix = find_matrix(head, sep, options.decimal)
    table = matrix or to_table(chain(head, lines), options.header, sep, options.decimal, lost)
    return with_unique_names(replace(table, notes=[*notes, *table.notes]))


def _typed(table: RawTable) -> RawTable:
    small = could_be_matrix(len(table.row_numbers) + 1, len(table.columns))
    return with_unique_names((small and find_matrix(lines_of(table))) or table)


def _content(source: Any) -> bytes:
    """The bytes of a path, an open file or bytes, within the limit on size."""
    if isinstance(source, str | os.PathLike):
        path = expanded(source)
        try:
            check_size(path.stat().st_size)
            with path.open("rb") as file:
                source = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise DataError(f"Cannot open {str(source)!r}: {error.strerror}. Check the path.") from None
    elif hasattr(source, "read"):
        source = source.read(MAX_BYTES + 1)
        source = source.encode() if isinstance(source, str) else source
    if not isinstance(source, bytes | bytearray | memoryview):
        raise DataError(f"Cannot read a {type(source).__name__}. Give a path, an open file or a DataFrame.")
    check_size(len(source))
    return bytes(source)


def with_unique_names(table: RawTable) -> RawTable:
    """Name the unnamed columns, and number any repeated names."""
    used, copies = set[str](), defaultdict[str, int](lambda: 1)
    renamed, taken = [], {column.name for column in table.columns}
    for position, column in enumerate(table.columns, start=1):
        candidate, copy = column.name or f"(unnamed {position})", copies[column.name]
        while candidate in used or (copy > 1 and candidate in taken):
            copy += 1
            candidate = f"{column.name} ({copy})"
        copies[column.name] = copy
        if copy > 1:
            renamed.append(candidate)
        used.add(candidate)
        column.name = candidate
    if renamed:
        table.notes.append(Note("repeated-names", f"Repeated column names were numbered: {named(renamed)}."))
    return replace(table)  # which forgets the old names
