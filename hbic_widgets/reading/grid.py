"""Rows of cells to named columns."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, default_names, rows_in_words
from . import layout
from .cells import as_text
from .findings import Question
from .layout import Line
from .limits import HEADER_ALLOWANCE, check_rows
from .raw import Gatherer, Lost, RawColumn, RawTable

CELLS_AT_ONCE = 50_000  # few enough to stay in the processor's cache


def to_table(
    lines: Iterator[Line],
    header: bool | int | None,
    sep: str | None = None,
    decimal: str | None = None,
    lost: Sequence[Lost] = (),
) -> RawTable:
    """Find the header and the body among the lines, and gather the body into columns."""
    table = RawTable([], np.empty(0, dtype=int), sep=sep)
    most = 10 * HEADER_ALLOWANCE + (header if isinstance(header, int) else 0)
    head = list(islice(layout.from_first_filled(lines), most))
    if not head:
        raise DataError("The file is empty. Check that it was saved with its data.")
    last_written = layout.without_trailing_blanks(head)[-1].number
    start = layout.first_line(layout.without_trailing_blanks(head), header)
    if titles := [line.number for line in head[:start] if line.filled]:
        table.notes.append(Note("skipped-rows", f"Skipped what stands above the table: {rows_in_words(titles)}."))
    top, *body = head[start:]
    table.has_header = layout.is_header(top, body, table.notes) if header is None else header is not False
    if table.has_header:
        top, labels, body = _below_header(top, body, table.notes)
        if not layout.without_footer([top, *body], [])[1:]:
            cause = f" Its cells hold {lost[0].cause}." if lost else ""
            raise DataError(f"The file has no rows of data below its header.{cause} Check that it was saved whole.")
        names = _names(top, layout.without_footer([top, *body], [])[1:])
    else:
        labels, body = [], [top, *body]
        names = list(default_names(layout.usual_width(body)))

    last_written = max(last_written, _gather(_stretches(top, body, lines, table.notes), names, table, decimal))
    numbers = table.row_numbers
    # Some programs put a blank line after every row, and that is not worth a note.
    if 0 < 2 * len(before := np.flatnonzero(np.diff(numbers) > 1)) < len(numbers) - 1:
        words = f"Skipped the blank lines at {rows_in_words(numbers[before] + 1, 3)}."
        table.notes.append(Note("skipped-rows", f"{words} Factor scores have no row for them."))
    for column, label in zip(table.columns, labels, strict=False):
        column.label = label
    for cell in lost:  # Rows that hold nothing but lost cells look like blank rows under the table.
        if (top.number < cell.row <= numbers[-1] or cell.row > last_written) and cell.column <= len(names):
            table.columns[cell.column - 1].lost.append(cell)
    # A trailing separator, or a margin in a spreadsheet, is not a column.
    real = [i for i, c in enumerate(table.columns) if (table.has_header and c.name) or c.lost or not c.cells.is_blank]
    table.columns = [table.columns[i] for i in real] if table.has_header else table.columns[: max(real, default=0) + 1]
    return table


def _below_header(top: Line, body: list[Line], notes: list[Note]) -> tuple[Line, list[str], list[Line]]:
    """The header, the questions that stand under it, and the lines after those and after any row of units."""
    labels: list[str] = []
    body = list(layout.from_first_filled(iter(body)))
    if not layout.starts_with_units(body) and (extra := layout.label_rows(body)):
        rows = rows_in_words(line.number for line in body[:extra])
        notes.append(Note("header", f"Read {rows} as more header, not as data."))
        labels = [cell if layout.is_label(cell) else "" for cell in map(as_text, body[0].cells)]
        top, body = layout.with_item_names(top, body[0]), body[extra:]
    if layout.starts_with_units(body):
        notes.append(Note("skipped-rows", f"Skipped row {body[0].number}, which gives the units."))
        body = body[1:]
    return top, labels, body


def _names(header: Line, body: list[Line]) -> list[str]:
    """The columns' names, from the header."""
    names = list(map(as_text, header.cells))
    # R's write.table gives the row names no header cell. A trailing separator only looks the same.
    if layout.usual_width(body) == len(names) + 1:
        distinct_first = len({line.cells[0] for line in body}) == len(body)
        if distinct_first and 2 * sum(line.cells[-1] != "" for line in body) > len(body):
            return ["", *names]
    return names


def _stretches(top: Line, body: list[Line], rest: Iterator[Line], notes: list[Note]) -> Iterator[list[Line]]:
    """The body, a part at a time. Its last lines are held back, since a footer may stand there."""
    while more := list(islice(rest, max(HEADER_ALLOWANCE, CELLS_AT_ONCE // len(top.cells)))):
        body += more
        if (cut := len(layout.without_trailing_blanks(body)) - HEADER_ALLOWANCE) > 0:
            yield body[:cut]
            del body[:cut]
    yield layout.without_footer([top, *body], notes)[1:]


def _gather(stretches: Iterator[list[Line]], names: list[str], table: RawTable, decimal: str | None) -> int:
    """Fill the table with its columns, and with what is to be said of uneven rows. Returns the last row's number."""
    width, named = len(names), max((place for place, name in enumerate(names, start=1) if name), default=0)
    gatherers, numbers = [Gatherer(decimal) for _ in names], list[int]()
    short, unreadable = list[int](), list[Line]()
    for lines in stretches:
        numbers += [line.number for line in lines]
        check_rows(len(numbers))
        rows = [line.cells for line in lines]
        for place, line in enumerate(lines):
            if len(line.cells) != width:
                is_unreadable = set(line.cells[width:]) - {""} or (table.sep == " " and len(line.cells) < width)
                unreadable += [line] if is_unreadable else []
                short += [line.number] if len(line.cells) < named and not is_unreadable else []
                rows[place] = list(islice(chain([] if is_unreadable else line.cells, [""] * width), width))
        for gatherer, cells in zip(gatherers, zip(*rows, strict=True), strict=True):
            gatherer.add(cells)
    table.row_numbers = np.array(numbers)
    table.columns = [RawColumn(name, gatherers.pop().cells()) for name in reversed(names)][::-1]
    if short:
        words = f"The last columns were read as missing in {rows_in_words(short)}, which had too few cells."
        table.notes.append(Note.done("short-rows", words))
    if unreadable:
        first, *others = unreadable
        more = f" The number is also wrong in {rows_in_words(line.number for line in others)}." if others else ""
        remedy = "Write NA for each missing value" if table.sep == " " else "Quote cells that contain the separator"
        words = f"Row {first.number} has {counted(len(first.cells), 'cell')}, but the table has {width:,} columns."
        table.questions.append(Question("uneven-rows", f"{words}{more} {remedy}, or set the sep or header option."))
    return numbers[-1]
