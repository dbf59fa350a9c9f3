"""Spreadsheet cells that read as blank but are not. Each one would lower an N_i unnoticed."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import unescape
from itertools import islice, product
from xml.etree import ElementTree

from ...common.notes import Note
from ...common.text import counted, listed
from ..raw import Lost

UNCOMPUTED, MERGED = "formulas that were never computed", "parts of merged cells"
_REMEDIES = {
    UNCOMPUTED: "Open the workbook in a spreadsheet program, recalculate it, and save it.",
    MERGED: "Unmerge them, and fill in each one that has a value.",
}
MOST_IN_A_RANGE = 10_000  # A merge can span a whole sheet.

_XLSX_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.S)
_ODS_TAG = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)( [^>]*?)?/?>(?:\s*<text:p>([^<]*))?", re.S
)


def lost_notes(lost: Sequence[Lost]) -> Iterator[Note]:
    """A check for each cause, which names its cells as a spreadsheet does."""
    by_cause = defaultdict(list)
    for cell in sorted(lost):
        by_cause[cell.cause].append(f"{_column_letters(cell.column)}{cell.row}")
    for cause, cells in by_cause.items():
        words = f"read {counted(len(cells), 'cell')} as missing because of {cause}: {listed(cells)}."
        remedy = _REMEDIES.get(cause, "Correct the formulas, or clear the cells that really are missing.")
        yield Note.check("lost-cells", f"{words} {remedy}")


def find_lost(content: bytes, sheet: str) -> list[Lost] | None:
    """The sheet's cells that read as blank but are not. None if the format does not let one tell."""
    if not content.startswith(b"PK"):
        import xlrd

        try:
            return list(_in_xls(content, sheet))
        except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError):  # It is stricter than calamine.
            return None
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            return list(_in_ods(archive.read("content.xml"), sheet))
        path = _sheet_path(archive, sheet)
        return None if path is None else list(_in_xlsx(archive.read(path)))


def _error(row: int, column: int, shown: str) -> Iterator[Lost]:
    if shown != "#N/A":  # the spreadsheet's own word for missing
        yield Lost(row, column, f"the formula error {shown}".strip())


def _merged(top: int, left: int, bottom: int, right: int) -> Iterator[Lost]:
    cells = product(range(top, min(bottom, top + MOST_IN_A_RANGE) + 1), range(left, min(right, left + 1000) + 1))
    return (Lost(row, column, MERGED) for row, column in islice(cells, 1, MOST_IN_A_RANGE))


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else "") + chr(ord("A") + last)


def _sheet_path(archive: zipfile.ZipFile, sheet: str) -> str | None:
    """Where an .xlsx archive keeps the sheet of that name."""
    try:
        book, links = (
            ElementTree.fromstring(archive.read(f"xl/{n}")) for n in ("workbook.xml", "_rels/workbook.xml.rels")
        )
    except (KeyError, ElementTree.ParseError):
        return None
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for entry in book.iterfind(".//{*}sheet"):
        for key, link in entry.items() if entry.get("name") == sheet else ():
            if key.endswith("}id") and link in targets:
                path = posixpath.join("/xl", targets[link]).lstrip("/")
                return path if path in archive.namelist() else None
    return None


def _in_xlsx(xml: bytes) -> Iterator[Lost]:
    for first, top, last, bottom in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"', xml):
        yield from _merged(int(top), column_number(first), int(bottom), column_number(last))
    if not re.search(rb'[<:]f[ >/]|t="e"', xml):
        return
    for attributes, body in (cell.groups() for cell in _XLSX_CELL.finditer(xml)):
        is_error = b't="e"' in attributes
        if (is_error or re.search(rb"[<:]f[ >/]", body)) and (where := re.search(rb'\br="([A-Z]+)(\d+)"', attributes)):
            value = re.search(rb"[<:]v(?: [^>]*)?>([^<]+)<", body)
            row, column = int(where[2]), column_number(where[1])
            if is_error:
                yield from _error(row, column, value[1].decode(errors="replace") if value else "")
            elif not value and b't="str"' not in attributes:  # A formula may rightly give empty text.
                yield Lost(row, column, UNCOMPUTED)


def ods_cells(xml: bytes) -> Iterator[tuple[str, range, range, bytes, bytes]]:
    """Each stretch of equal cells: its sheet, its rows, its columns, its attributes and the text that it shows."""
    sheet, rows, columns = "", range(1, 1), range(1, 1)
    for kind, attributes, shown in (tag.groups(b"") for tag in _ODS_TAG.finditer(xml)):
        repeats = _count(rb"(?:rows|columns)-repeated", attributes)
        if kind == b"table":
            name = re.search(rb'table:name="([^"]*)"', attributes)
            sheet, rows = unescape(name[1].decode(errors="replace")) if name else "", range(1, 1)
        elif kind == b"table-row":
            rows, columns = range(rows.stop, rows.stop + repeats), range(1, 1)
        else:
            yield sheet, rows, (columns := range(columns.stop, columns.stop + repeats)), attributes, shown


def _in_ods(xml: bytes, sheet: str) -> Iterator[Lost]:
    cells = ods_cells(xml) if re.search(rb"table:formula|-spanned|\"error\"", xml) else ()
    for _, rows, columns, attributes, shown in (cell for cell in cells if cell[0] == sheet):
        is_formula, is_typed = b"table:formula" in attributes, b"office:value-type" in attributes
        is_error = b'"error"' in attributes or (is_formula and re.match(rb"#|Err:", shown))
        if is_error or (is_formula and not is_typed and not shown):
            for where in islice(product(rows[:MOST_IN_A_RANGE], columns[:1000]), MOST_IN_A_RANGE):
                yield from _error(*where, shown.decode(errors="replace")) if is_error else [Lost(*where, UNCOMPUTED)]
        if b"-spanned" in attributes:
            height, width = _count(b"rows-spanned", attributes), _count(b"columns-spanned", attributes)
            yield from _merged(rows.start, columns.start, rows.start + height - 1, columns.start + width - 1)


def _count(what: bytes, attributes: bytes) -> int:
    found = re.search(what + rb'="(\d+)"', attributes)
    return int(found[1]) if found else 1


def _in_xls(content: bytes, name: str) -> Iterator[Lost]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO())
    sheet = book.sheet_by_name(name)
    for top, bottom, left, right in sheet.merged_cells:
        yield from _merged(top + 1, left + 1, bottom, right)
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                shown = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "")
                yield from _error(row + 1, column + 1, shown)
