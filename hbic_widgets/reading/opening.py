"""From any source to a table of cells.

Each format but text is imported when it is met. Their libraries are slow to load, and the site's pages lack most.
"""

import os
from dataclasses import replace
from typing import Any

from ..common.errors import DataError
from ..common.notes import Note
from ..common.paths import expanded
from ..common.text import listed
from .formats import signatures
from .formats.decoding import to_utf8
from .formats.delimited import split
from .grid import to_table
from .limits import MAX_BYTES, check_size
from .matrices import could_be_matrix, find_matrix, lines_of
from .raw import RawTable
from .variables import is_table


def open_table(
    source: Any,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | int | None = None,
    sheet: str | None = None,
) -> RawTable:
    """The cells of a file or a data frame, not yet interpreted. The options are `read_table`'s."""
    if is_table(source):
        from .formats.frames import from_frame

        return _typed(from_frame(source))
    content = _content(source)
    kind = signatures.kind_of(content)
    if kind == signatures.R:
        from .formats.r_files import read_r

        return _typed(read_r(content, sheet, encoding))
    if kind == signatures.WORKBOOK:
        from .formats.spreadsheets import read_workbook

        lines, lost, notes = read_workbook(content, sheet)
        table = find_matrix(lines, decimal=decimal) or to_table(lines, header, lost=lost)
    elif kind == signatures.TEXT:
        content, notes = to_utf8(content, encoding)
        lines, sep, rest = split(content, sep, decimal, header, notes)
        table = (not rest and find_matrix(lines, sep, decimal)) or to_table(lines, header, sep, rest=rest)
    else:
        from .formats.statistical import read_statistical

        return _typed(read_statistical(content, kind, encoding))
    return _with_unique_names(replace(table, notes=[*notes, *table.notes]))


def _typed(table: RawTable) -> RawTable:
    small = could_be_matrix(len(table.row_numbers) + 1, len(table.columns))
    return _with_unique_names((small and find_matrix(lines_of(table))) or table)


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


def _with_unique_names(table: RawTable) -> RawTable:
    """Name the unnamed columns, and number any repeated names."""
    used: set[str] = set()
    renamed, taken = [], set(table.names)
    for position, column in enumerate(table.columns, start=1):
        candidate, copy = column.name or f"(unnamed {position})", 1
        while candidate in used or (copy > 1 and candidate in taken):
            copy += 1
            candidate = f"{column.name} ({copy})"
        if copy > 1:
            renamed.append(candidate)
        used.add(candidate)
        column.name = candidate
    if renamed:
        table.notes.append(Note("repeated-names", f"Repeated column names were numbered: {listed(renamed)}."))
    return table
