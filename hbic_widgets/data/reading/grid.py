"""Rows of cells to named columns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.errors import CHECK, DataError, counted, listed
from ..dataset import default_names
from . import layout
from .layout import Line
from .limits import check_rows


@dataclass
class RawTable:
    """Named columns whose cells have not been interpreted yet."""

    names: list[str]
    cells: list[Array]
    row_numbers: Array
    notes: list[str] = field(default_factory=list)
    sep: str | None = None
    has_header: bool = True
    from_file: bool = True
    index: Any = None


def to_table(lines: list[Line], header: bool | int | None, sep: str | None = None) -> RawTable:
    lines = layout.without_outer_blanks(lines)
    if not lines:
        raise DataError("The file is empty. Check that it was saved with its data.")
    notes: list[str] = []
    start = layout.first_line(lines, header)
    if titles := [line.number for line in lines[:start] if line.filled]:
        notes.append(f"Skipped what stands above the table: row {listed(titles)}.")
    top, *body = layout.without_footer(lines[start:], notes)

    has_header = layout.is_header(top, body, notes) if header is None else header is not False
    if has_header:
        body = layout.without_outer_blanks(body)
        if extra := layout.label_rows(body):
            notes.append(f"Read row {listed(line.number for line in body[:extra])} as more header, not as data.")
            top, body = layout.with_item_names(top, body[0]), body[extra:]
        if not body:
            raise DataError("The file has no rows of data below its header. Check that it was saved whole.")
        names = _names(top, body)
    else:
        body = [top, *body]
        names = list(default_names(layout.usual_width(body)))
        notes.append("No header, so the columns are named x1, x2 and so on. The header option changes that.")
    check_rows(len(body))

    columns = _columns(body, names, sep, notes)
    # A trailing separator, or a margin in a spreadsheet, is not a column.
    real = [i for i, name in enumerate(names) if (has_header and name) or any(cell != "" for cell in columns[i])]
    real = real if has_header else list(range(max(real) + 1))
    numbers = np.array([line.number for line in body])
    return RawTable([names[i] for i in real], [columns[i] for i in real], numbers, notes, sep, has_header)


def _names(header: Line, body: list[Line]) -> list[str]:
    names = [" ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}" for cell in header.cells]
    # R's write.table gives the row names no header cell. A trailing separator only looks the same.
    if layout.usual_width(body) == len(names) + 1:
        distinct_first = len({line.cells[0] for line in body}) == len(body)
        if distinct_first and 2 * sum(line.cells[-1] != "" for line in body) > len(body):
            return ["", *names]
    return names


def _columns(body: list[Line], names: list[str], sep: str | None, notes: list[str]) -> list[Array]:
    width = len(names)
    named = max((position for position, name in enumerate(names, start=1) if name), default=0)
    grid = np.full((len(body), width), "", dtype=object)
    short = []
    for row, (number, cells) in enumerate(body):
        too_long = any(cell != "" for cell in cells[width:])
        if too_long or (sep == " " and len(cells) < width):
            remedy = "Write NA for each missing value" if sep == " " else "Quote cells that contain the separator"
            raise DataError(
                f"Row {number} has {counted(len(cells), 'cell')}, but the table has {counted(width, 'column')}. "
                f"{remedy}, or set the sep or header option."
            )
        if len(cells) < named:
            short.append(number)
        grid[row, : min(width, len(cells))] = cells[:width]
    if short:
        notes.append(f"{CHECK}too few cells in row {listed(short)}. The last columns were taken as missing there.")
    return list(grid.T)
