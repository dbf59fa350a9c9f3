"""Rows of cells to named columns."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, default_names, rows_in_words
from . import layout
from .cells import as_text
from .layout import Line
from .limits import check_rows
from .raw import Cells, Lost, RawColumn, RawTable


class Rows(NamedTuple):
    """A stretch of the table."""

    numbers: Array
    columns: list[Cells]


# What follows the first lines of a long file, given their columns. It ends with lines, where a footer may stand.
Rest: TypeAlias = Callable[[list[Cells]], Iterator[Rows | list[Line]]]


class _UnevenRows:
    """The rows that do not have one cell for each column."""

    def __init__(self, width: int, sep: str | None) -> None:
        self.width, self.sep = width, sep
        self.short: list[int] = []
        self.unreadable: list[tuple[int, int]] = []  # each row's number, and how many cells it has

    def notes(self) -> list[Note]:
        if not self.short:
            return []
        words = f"too few cells in {rows_in_words(self.short)}. The last columns were taken as missing there."
        return [Note.check("short-rows", words)]

    def problems(self) -> list[str]:
        if not self.unreadable:
            return []
        (first, cells), *others = self.unreadable
        more = f" The number is also wrong in {rows_in_words(number for number, _ in others)}." if others else ""
        remedy = "Write NA for each missing value" if self.sep == " " else "Quote cells that contain the separator"
        return [
            f"Row {first} has {counted(cells, 'cell')}, but the table has {counted(self.width, 'column')}.{more} "
            f"{remedy}, or set the sep or header option."
        ]


def to_table(
    lines: list[Line],
    header: bool | int | None,
    sep: str | None = None,
    *,
    rest: Rest | None = None,
    lost: Sequence[Lost] = (),
) -> RawTable:
    """Find the header and the body among the lines, and gather the body into columns."""
    lines = layout.without_leading_blanks(lines)
    if not lines:
        raise DataError("The file is empty. Check that it was saved with its data.")
    notes: list[Note] = []
    lines = lines if rest else layout.without_trailing_blanks(lines)
    last_written, start = lines[-1].number, layout.first_line(lines, header)
    if titles := [line.number for line in lines[:start] if line.filled]:
        notes.append(Note("skipped-rows", f"Skipped what stands above the table: {rows_in_words(titles)}."))
    top, *body = lines[start:] if rest else layout.without_footer(lines[start:], notes) or lines[start:]

    has_header = layout.is_header(top, body, notes) if header is None else header is not False
    labels: list[str] = []
    if has_header:
        body = layout.without_leading_blanks(body)
        if not layout.starts_with_units(body) and (extra := layout.label_rows(body)):
            notes.append(
                Note(
                    "header", f"Read {rows_in_words(line.number for line in body[:extra])} as more header, not as data."
                )
            )
            labels = [cell if layout.is_label(cell) else "" for cell in map(as_text, body[0].cells)]
            top, body = layout.with_item_names(top, body[0]), body[extra:]
        if layout.starts_with_units(body):
            notes.append(Note("skipped-rows", f"Skipped row {body[0].number}, which gives the units."))
            body = body[1:]
        if not body:
            cause = f" Its cells hold {lost[0].cause}." if lost else ""
            raise DataError(f"The file has no rows of data below its header.{cause} Check that it was saved whole.")
        names = _names(top, body)
    else:
        body = [top, *body]
        names = list(default_names(layout.usual_width(body)))

    uneven = _UnevenRows(len(names), sep)
    numbers, cells = _gather(body, rest, names, uneven, notes)
    notes += uneven.notes()
    # Some programs put a blank line after every row, and that is not worth a note.
    if 0 < 2 * len(before := np.flatnonzero(np.diff(numbers) > 1)) < len(numbers) - 1:
        words = (
            f"Skipped the blank lines at {rows_in_words(numbers[before] + 1, 3)}. Factor scores have no row for them."
        )
        notes.append(Note("skipped-rows", words))
    columns = [RawColumn(name, each) for name, each in zip(names, cells, strict=True)]
    for column, label in zip(columns, labels, strict=False):
        column.label = label
    # Rows that hold nothing but lost cells look like blank rows under the table.
    _attach([cell for cell in lost if top.number < cell.row <= numbers[-1] or cell.row > last_written], columns)
    # A trailing separator, or a margin in a spreadsheet, is not a column.
    real = [i for i, each in enumerate(columns) if (has_header and each.name) or each.lost or not each.cells.is_blank]
    real = real if has_header else list(range(max(real, default=0) + 1))
    return RawTable([columns[i] for i in real], numbers, notes, sep, has_header, problems=uneven.problems())


def _names(header: Line, body: list[Line]) -> list[str]:
    """The columns' names, from the header."""
    names = list(map(as_text, header.cells))
    # R's write.table gives the row names no header cell. A trailing separator only looks the same.
    if layout.usual_width(body) == len(names) + 1:
        distinct_first = len({line.cells[0] for line in body}) == len(body)
        if distinct_first and 2 * sum(line.cells[-1] != "" for line in body) > len(body):
            return ["", *names]
    return names


def _gather(body: list[Line], rest: Rest | None, names: list[str], uneven: _UnevenRows, notes: list[Note]) -> Rows:
    """Join the first rows with the rest of a long file."""
    stretches = [_rows(body, names, uneven)]
    if rest:
        pieces = rest(stretches[0].columns)
        piece = next(pieces)
        for following in pieces:
            stretches.append(piece if isinstance(piece, Rows) else _rows(piece, names, uneven))
            check_rows(sum(len(stretch.numbers) for stretch in stretches))
            piece = following
        assert not isinstance(piece, Rows)
        stretches.append(_rows(layout.without_footer(piece, notes), names, uneven))
    numbers = np.concatenate([stretch.numbers for stretch in stretches])
    check_rows(len(numbers))
    # Each column's parts are let go as soon as it is whole.
    return Rows(numbers, [Cells.joined([stretch.columns.pop(0) for stretch in stretches]) for _ in names])


def _rows(lines: list[Line], names: list[str], uneven: _UnevenRows) -> Rows:
    """Turn lines into columns. Those that have too few cells or too many are recorded in `uneven`."""
    width = len(names)
    named = max((position for position, name in enumerate(names, start=1) if name), default=0)
    grid = np.full((len(lines), width), "", dtype=object)
    for row, (number, cells, _) in enumerate(lines):
        if any(cell != "" for cell in cells[width:]) or (uneven.sep == " " and len(cells) < width):
            uneven.unreadable.append((number, len(cells)))
            continue
        if len(cells) < named:
            uneven.short.append(number)
        grid[row, : min(width, len(cells))] = cells[:width]
    return Rows(np.array([line.number for line in lines], dtype=int), [Cells.of_objects(cells) for cells in grid.T])


def _attach(lost: list[Lost], columns: list[RawColumn]) -> None:
    for position, column in enumerate(columns if lost else (), start=1):
        column.lost = [cell for cell in lost if cell.column == position]
