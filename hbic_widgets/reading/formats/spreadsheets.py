"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import listed
from ..cells import is_word
from ..layout import Line
from ..limits import HEADER_ALLOWANCE, MAX_BYTES, check_columns, check_rows, check_size
from ..raw import Lost
from ..vocabulary import is_answer
from .lost_cells import column_number, find_lost, ods_cells

_UNREADABLE = "The file is damaged, locked, or an archive rather than a workbook ({}). Unpack it, or save it again."


def read_workbook(content: bytes, sheet: str | None) -> tuple[list[Line], list[Lost], list[Note]]:
    """A sheet's rows, its lost cells and any notes. By default it is the first visible sheet of numbers."""
    with _opened(content) as workbook:
        if sheet is not None and sheet not in workbook.sheet_names:
            raise DataError(f"There is no sheet {sheet!r}. Choose from {listed(map(repr, workbook.sheet_names))}.")
        names = workbook.sheet_names if sheet is None else [sheet]
        hidden = {each.name for each in workbook.sheets_metadata if each.visible != SheetVisibleEnum.Visible}
        name = names[0]
        if len(names) > 1:  # Looking at a sheet parses all of it.
            name = min(names, key=lambda name: (name in hidden, not _holds_numbers(workbook, name)))
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    notes, lost = [], find_lost(content, name)
    if lost is None:
        words = "in this kind of workbook, errors and merged cells cannot be told from blanks. Save it as .xlsx."
        notes.append(Note.check("lost-cells", words))
    if others := [repr(other) for other in names if other != name]:
        notes.append(Note("sheet", f"Read the sheet {name!r}. The sheet option chooses another: {listed(others)}."))
    lines = [Line(number, list(map(_plain, row))) for number, row in enumerate(rows, start=1)]
    # Some programs keep a value under a merge, and it is then read.
    return lines, [cell for cell in lost or () if _is_blank(lines, cell)], notes


def sheet_names(content: bytes) -> list[str]:
    with _opened(content) as workbook:
        return workbook.sheet_names


@contextmanager
def _opened(content: bytes) -> Iterator[CalamineWorkbook]:
    """A sheet is parsed only when it is read, so damage may also come to light inside the block."""
    try:
        if content.startswith(b"PK"):
            _check_unpacked_size(content)
        yield CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, RuntimeError, EOFError) as error:
        raise DataError(_UNREADABLE.format(error)) from None


def _is_blank(lines: list[Line], cell: Lost) -> bool:
    cells = lines[cell.row - 1].cells if cell.row <= len(lines) else []
    return cell.column > len(cells) or cells[cell.column - 1] == ""


def _holds_numbers(workbook: CalamineWorkbook, name: str) -> bool:
    """A cover page or a codebook is nearly all words."""
    rows = workbook.get_sheet_by_name(name).to_python(nrows=50)
    cells = [cell for row in rows for cell in map(_plain, row) if cell != ""]
    return len(rows) > 1 and 5 * sum(not is_word(cell) or is_answer(str(cell)) for cell in cells) > len(cells)


def _plain(cell: object) -> float | str:
    return float(cell) if isinstance(cell, int | float) else str(cell).strip()


def _check_unpacked_size(content: bytes) -> None:
    """Refuse a workbook that is small on disk but vast once opened."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), "Unpacked, the file")
        for name in archive.namelist():
            if name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                rows, columns = _ods_extent(xml) if name == "content.xml" else _xlsx_extent(xml)
                check_rows(rows, HEADER_ALLOWANCE)
                check_columns(columns)
                if 8 * rows * columns > 2 * MAX_BYTES:
                    check_size(8 * rows * columns, f"Unpacked, a sheet of {rows:,} rows by {columns:,} columns")


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    rows, letters = 0, b""
    for column, row in (cell.groups() for cell in re.finditer(rb'<c [^>]*?r="([A-Z]+)(\d+)"[^>/]*>', xml)):
        rows = max(rows, int(row))
        if (len(column), column) > (len(letters), letters):
            letters = column
    return rows, column_number(letters)


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """Repeat counts can describe millions of cells in a few bytes. Empty ones at the end cost nothing."""
    rows = columns = 0
    for _, down, across, attributes, _ in ods_cells(xml):
        if b"value-type" in attributes:
            rows, columns = max(rows, down.stop - 1), max(columns, across.stop - 1)
    return rows, columns
