"""Find a correlation or covariance matrix among a table's cells, so that it is never fitted as rows."""

import re
from itertools import product
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, default_names, listed
from .cells import as_text, decimal_votes, is_word, to_number, winning_mark
from .findings import Findings
from .layout import Line
from .options import EVERY_COLUMN, Options, by_pattern
from .raw import Cells, RawColumn, RawTable
from .symmetric import as_symmetric, kind_of
from .variables import Variables

MOST_VARIABLES = 1000
DIAGONAL = "diagonal"  # as a missing code, it clears the diagonal
MARGIN = 6  # the rows or columns that may stand beside a matrix: titles, names, means, N
_ROW_TYPE = re.compile(
    r"corr|cov|pearson.[ck]orrelation|correlation coefficient|pearson's r|spearman's rho", re.I
)  # as SPSS, SAS, jamovi and JASP mark a matrix's rows
_FOOTNOTE = re.compile(r"(notes?|source)\b[.:]|[*†]", re.I)
_MARKUP = re.compile(r"(?<=\d)\s*[*†]+$|^[-–—]+$")  # stars for significance, and dashes on the diagonal


def could_be_matrix(rows: int, columns: int) -> bool:
    # SPSS prints three rows for each variable.
    return 3 <= rows <= 3 * columns + 2 * MARGIN and columns <= min(rows + 2 * MARGIN, MOST_VARIABLES)


def lines_of(table: RawTable) -> list[Line]:
    """A typed table as lines again, so that a matrix can be looked for in it."""
    rows = [
        Line(int(number), [column.cells.at(column.cells.which[row]) for column in table.columns])
        for row, number in enumerate(table.row_numbers)
    ]
    if table.index is not None and sorted(labels := list(map(str, table.index))) == sorted(table.names):
        named = (row._replace(cells=[label, *row.cells]) for label, row in zip(labels, rows, strict=True))
        return [Line(0, ["", *table.names]), *named]
    return [Line(0, table.names), *rows]


def find_matrix(lines: list[Line], sep: str | None = None, decimal: str | None = None) -> RawTable | None:
    """The correlation or covariance matrix among the lines, or None if they are ordinary rows."""
    lines = [line for line in lines if line.filled and not _FOOTNOTE.match(str(line.cells[0]))]
    if not could_be_matrix(len(lines), max((len(line.cells) for line in lines), default=0)):
        return None
    lines = [
        line._replace(cells=[_MARKUP.sub("", c).replace("–", "-") if isinstance(c, str) else c for c in line.cells])
        for line in lines
    ]
    lines, is_named_square = _in_the_headers_order(lines)
    texts = (cell for line in lines for cell in line.cells if isinstance(cell, str))
    mark = decimal or winning_mark(decimal_votes(texts)[0]) or ("," if sep == ";" else ".")
    grid = np.full((len(lines), 1 + max(len(line.cells) for line in lines)), np.nan)
    for row, line in zip(grid, lines, strict=True):
        row[: len(line.cells)] = [to_number(cell, mark) if isinstance(cell, str) else cell for cell in line.cells]
    words = [[as_text(cell) for cell in line.cells if is_word(cell)] for line in lines]

    typed = [row for row, labels in enumerate(words) if any(map(_ROW_TYPE.fullmatch, labels[:3]))]
    # Without its diagonal, a triangle's first row holds nothing but a name.
    with_numbers = [row for row, labels in enumerate(words) if len(labels) == 1 or np.isfinite(grid[row]).any()]
    rows = typed if len(typed) >= 3 else with_numbers
    if not (found := _best_square(grid[rows])):
        if is_named_square and (grid > np.floor(grid)).any():
            raise DataError(
                "The rows have the same names as the columns, so this is a matrix, but not one of correlations or "
                "covariances. Keep one kind of number in it, and make it symmetric or triangular."
            )
        return None
    top, left, matrix = found
    d = len(matrix)
    inside = rows[top : top + d]
    names = _names([lines[row].cells[:left] for row in inside], [line.cells for line in lines[: inside[0]]], left)

    of_n = [row for row, labels in enumerate(words) if [word.upper() for word in labels[:1]] == ["N"]]
    counts = grid[of_n]
    sizes = np.unique(counts[np.isfinite(counts)])
    columns = [RawColumn(name, Cells.of_numbers(values)) for name, values in zip(names, matrix.T, strict=True)]
    table = RawTable(columns, np.array([lines[row].number for row in inside]), is_matrix=True)
    table.stated_n = int(sizes[0]) if len(sizes) == 1 and sizes[0] >= 3 and sizes[0] % 1 == 0 else None
    used = [*inside, *(of_n if table.stated_n else ())]
    beside = [f"row {lines[row].number}" for row in rows if row not in used and _holds_data(grid[row])]
    outside = [column for column in range(grid.shape[1]) if not left <= column < left + d]
    beside += [f"column {column + 1}" for column in outside if _holds_data(grid[inside, column])]
    if beside:
        table.notes.append(Note("matrix-margin", f"Skipped the numbers beside the matrix, in {listed(beside)}."))
    return table


def matrix_variables(table: RawTable, names: list[str], findings: Findings) -> Variables:
    """The part of a matrix that these variables make up. Its diagonal and its N may be questions."""
    options = findings.options
    if options.rows is not None or options.exclude_rows:
        raise DataError("The rows of a correlation or covariance matrix are not people, so none can be left out.")
    places = [table.names.index(name) for name in names]
    matrix = np.array([table.columns[i].cells.numbers.take(table.columns[i].cells.which[places]) for i in places]).T
    if DIAGONAL in by_pattern(options.missing).get(EVERY_COLUMN, ()):
        np.fill_diagonal(matrix, 1)
    elif ((matrix.diagonal() >= 0.5) & (matrix.diagonal() < 0.999)).all() and not options.as_is:
        findings.ask(
            "matrix-diagonal",
            "What is on the matrix's diagonal? Journals often put reliabilities there, which create false factors.",
            {"Reliabilities, beside correlations": Options(missing=DIAGONAL), "Variances": Options(as_is=True)},
        )
    n = table.stated_n if options.n is None else options.n
    if n is None:
        what = f"This is a {kind_of(matrix)} of {counted(len(matrix), 'variable')}, not rows of answers."
        findings.ask("sample-size", f"What is the sample size, N? {what} Give it with the n option.")
    return Variables(matrix, names, [], matrix_n=n)


def _in_the_headers_order(lines: list[Line]) -> tuple[list[Line], bool]:
    """The lines in the order of the columns, and whether the rows are named as the columns are."""
    header, *body = lines
    names, by_name = header.cells[-len(body) :], {line.cells[0]: line for line in body}
    if len(body) >= 3 and len(by_name) == len(body) and set(names) == set(by_name) and all(map(is_word, names)):
        return [header, *(by_name[name] for name in names)], True
    return lines, False


def _holds_data(values: Array) -> bool:
    """Whether a row or column beside a matrix holds more than blanks or the variables' numbers."""
    values = values[np.isfinite(values)]
    return len(values) > 0 and not (len(values) > 1 and (np.diff(values) == 1).all())


def _best_square(grid: Array) -> tuple[int, int, Array] | None:
    """The top row, the left column and the matrix. A diagonal of ones outranks a larger square."""
    filled = np.isfinite(grid)
    rows, columns = np.flatnonzero(filled.any(axis=1)), np.flatnonzero(filled.any(axis=0))
    found = []
    for top, left, less in product(range(MARGIN), repeat=3):
        d = min(len(grid) - top, grid.shape[1] - left) - less
        beside = max(((each < first) | (each >= first + d)).sum() for each, first in ((rows, top), (columns, left)))
        # A small square among other numbers could be symmetric by chance.
        if d < 3 or beside > min(MARGIN - 1, d - 3):
            continue
        square = grid[top : top + d, left : left + d]
        if (matrix := as_symmetric(square)) is not None:
            found.append(((bool((square.diagonal() == 1).all()), d), top, left, matrix))
    return max(found, key=lambda each: each[0])[1:] if found else None


def _names(row_starts: list[list[str | float]], above: list[list[str | float]], left: int) -> list[str]:
    """The variables' names: from the start of each row, or else from a line above, or else x1, x2 and so on."""
    d = len(row_starts)
    labels = [[c for c in map(as_text, cells) if is_word(c) and not _ROW_TYPE.fullmatch(c)] for cells in row_starts]
    candidates: list[list[Any]] = [
        [each[-1] for each in labels if each],
        *(cells[left:][:d] or cells for cells in above[::-1]),
    ]
    for names in candidates:
        if len(set(names)) == d and all(map(is_word, names)):
            return list(map(as_text, names))
    return list(default_names(d))
