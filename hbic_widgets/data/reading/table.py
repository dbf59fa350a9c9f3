"""`read_table`."""

import os
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from ...common.errors import CHECK, DataError, counted, listed, one_of
from ..dataset import Dataset
from .columns import Column, codes_by_column, file_decimal, parse
from .formats.decoding import decode
from .formats.delimited import split
from .formats.frames import from_frame, read_statistical
from .formats.spreadsheets import read_workbook
from .grid import RawTable, to_table
from .limits import MAX_BYTES, MAX_VARIABLES, check_rows, check_size, check_variables
from .suspects import decimal_notes, summary_row_notes, suspect_notes
from .triage import chosen_positions, reasons_to_leave_out

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SPSS = (b"$FL2", b"$FL3")
_ARCHIVES = (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf")


def read_table(
    source: Any,
    columns: Any = None,
    missing: Any = None,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | int | None = None,
    sheet: str | None = None,
) -> Dataset:
    """Read CSV, TSV, aligned text, Excel, ODS, SPSS, Stata or a Qualtrics export.

    The result's `notes` tell what was assumed and what was left out.

    Parameters
    ----------
    source : a path, a file's bytes, an open file, or a DataFrame
    columns : names, ranges such as "A1:O5", or positions; by default every numeric column
        that is not an identifier. Integers count from 0; numbers in text, as in "3:27", from 1.
    missing : codes that mean missing, such as [-99, "refused"], or a dict of them by column
    sep, decimal, encoding : detected unless given
    header : False if there is none, True if there is, or the number of its row, counting from 1
    sheet : a workbook's sheet; by default the first visible one that holds a table of numbers

    >>> read_table(b"a;b\\n1,5;-99\\n2,5;4", missing=-99).values
    array([[1.5, nan],
           [2.5, 4. ]])
    """
    opened = Sheet.open(source, sep=sep, encoding=encoding, header=header, sheet=sheet)
    return opened.dataset(columns, missing, decimal)


class Sheet:
    """An opened table, which can be interpreted again with other columns or missing codes."""

    def __init__(self, table: RawTable) -> None:
        names, notes = _unique_names(table.names)
        self.table = replace(table, names=names, notes=[*table.notes, *notes])

    @classmethod
    def open(
        cls,
        source: Any,
        *,
        sep: str | None = None,
        encoding: str | None = None,
        header: bool | int | None = None,
        sheet: str | None = None,
    ) -> Self:
        if isinstance(source, Dataset | np.ndarray):
            source = (source if isinstance(source, Dataset) else Dataset(source)).to_frame()
        if isinstance(source, pd.DataFrame):
            check_rows(len(source))
            return cls(from_frame(source))
        content = _content(source)
        if content.startswith(_SPSS):
            return cls(read_statistical(content, "SPSS", encoding))
        if _is_stata(content):
            return cls(read_statistical(content, "Stata", encoding))
        if content.startswith(_ARCHIVES):
            raise DataError("The file is compressed. Unpack it, and read the table inside.")
        if content.startswith(_WORKBOOKS):
            lines, notes = read_workbook(content, sheet)
            table = to_table(lines, header)
        else:
            text, notes = decode(content, encoding)
            lines, sep, doubts = split(text, sep)
            notes += doubts
            table = to_table(lines, header, sep)
        return cls(replace(table, notes=[*notes, *table.notes]))

    def survey(self, missing: Any = None, decimal: str | None = None) -> list[tuple[Column, str | None]]:
        """Every column, with the reason it is left out by default, or None."""
        columns = self._parse(list(range(len(self.table.names))), missing, decimal)
        reasons = reasons_to_leave_out(columns, has_header=self.table.has_header, from_file=self.table.from_file)
        return list(zip(columns, reasons, strict=True))

    def dataset(self, columns: Any = None, missing: Any = None, decimal: str | None = None) -> Dataset:
        notes = list(self.table.notes)
        if columns is None:
            chosen = self._default_columns(missing, decimal, notes)
        else:
            positions = chosen_positions(columns, self.table.names)
            check_variables(len(positions))
            chosen = self._parse(positions, missing, decimal)
        for column in chosen:
            if column.problem:
                raise DataError(column.problem)
        if decimal is None:
            notes += decimal_notes(chosen)
        if recoded := sum(column.recoded for column in chosen):
            holders = listed(column.name for column in chosen if column.recoded)
            notes.append(f"The declared missing codes were found in {counted(recoded, 'cell')} of {holders}.")
        elif any(codes.numbers or codes.words for codes in codes_by_column(missing, self.table.names)):
            notes.append(f"{CHECK}none of the declared missing codes occurs in these columns.")
        notes += summary_row_notes(chosen, self.table.row_numbers)
        values = np.column_stack([column.values for column in chosen])
        names = [column.name for column in chosen]
        return Dataset(
            values, names, notes=[*notes, *suspect_notes(chosen, self.table.row_numbers)], index=self.table.index
        )

    def _default_columns(self, missing: Any, decimal: str | None, notes: list[str]) -> list[Column]:
        if len(self.table.names) > MAX_VARIABLES and len(self.table.row_numbers) > 200:
            # The first rows are enough to refuse a table that is far too wide.
            head = replace(self.table, cells=[cells[:200] for cells in self.table.cells])
            usable = sum(reason is None for _, reason in Sheet(head).survey(missing, decimal))
            check_variables(usable if usable > 2 * MAX_VARIABLES else 0)
        by_reason = defaultdict(list)
        for column, reason in self.survey(missing, decimal):
            by_reason[reason].append(column)
        chosen = by_reason.pop(None, [])
        left_out = [f"as {reason}: {listed((c.name for c in group), 40)}" for reason, group in by_reason.items()]
        if not chosen:
            raise DataError(
                f"No column of numbers was found (left out {'; '.join(left_out) or 'nothing'}). "
                "Export answers as numbers rather than labels, or set the sep, header or columns option."
            )
        check_variables(len(chosen))
        notes += [f"Left out {group}." for group in left_out]
        return chosen

    def _parse(self, positions: list[int], missing: Any, decimal: str | None) -> list[Column]:
        if decimal is not None:
            one_of("decimal", decimal, ".,")
        codes, usual = codes_by_column(missing, self.table.names), file_decimal(self.table)
        return [parse(self.table, position, codes[position], decimal, usual) for position in positions]


def _content(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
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


def _is_stata(content: bytes) -> bool:
    # Before Stata 13 a file began with its version, its byte order and a 1.
    old_style = len(content) > 4 and 104 <= content[0] <= 115 and content[1:3] in (b"\x01\x01", b"\x02\x01")
    return old_style or content.startswith(b"<stata_dta>")


def _unique_names(names: list[str]) -> tuple[list[str], list[str]]:
    unique: dict[str, None] = {}
    renamed, taken = [], set(names)
    for position, name in enumerate(names, start=1):
        candidate, copy = name or f"(unnamed {position})", 1
        while candidate in unique or (copy > 1 and candidate in taken):
            copy += 1
            candidate = f"{name} ({copy})"
        if copy > 1:
            renamed.append(candidate)
        unique[candidate] = None
    return list(unique), [f"Repeated column names were numbered: {listed(renamed)}."] if renamed else []
