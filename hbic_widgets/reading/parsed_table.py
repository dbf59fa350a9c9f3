"""An opened table, interpreted: its columns as numbers, and the values of any choice of them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, listed
from ..common.validation import one_of
from . import exclusions
from .columns import Column, codes_by_column, file_decimal, parse
from .formats.lost_cells import lost_notes
from .limits import check_variables
from .missing_code_checks import SuspectedCodes, decimal_notes, summary_row_notes
from .non_item_checks import non_item_notes
from .picking import positions_of
from .raw import RawTable
from .scale_notes import coding_notes, unordered_blocks, unordered_note
from .scales import Coding, code_answers, given_scales
from .symmetric import sample_size_needed
from .variables import Variables

CELLS_AT_ONCE = 500_000


class ParsedTable:
    """A table with its columns read as numbers. That is done once, however many choices of columns follow."""

    def __init__(
        self,
        table: RawTable,
        missing: Any = None,
        decimal: str | None = None,
        scale: Any = None,
        *,
        codings: Mapping[str, Coding] | None = None,
    ) -> None:
        self.table, self._scales = table, given_scales(scale)
        self._decimal = None if decimal is None else one_of("decimal", decimal, ".,")
        usual = file_decimal(table)
        self.columns = [
            parse(raw, table, codes, decimal, usual)
            for raw, codes in zip(table.columns, codes_by_column(missing, table.names), strict=True)
        ]
        code_answers(self.columns, table, self._scales, codings or {})

    @cached_property
    def reasons(self) -> list[str | None]:
        """For each column, why it is left out by default, or None."""
        if self.table.is_matrix:
            return [None] * len(self.columns)
        return exclusions.reasons_to_leave_out(
            self.columns, has_header=self.table.has_header, from_file=self.table.from_file
        )

    def variables(
        self, columns: Any = None, exclude: Any = None, n: int | None = None, *, expected: Collection[float] = ()
    ) -> Variables:
        """The arguments are `read_table`'s. `expected` are values off the scale that the caller knows of."""
        table, notes = self.table, list(self.table.notes)
        positions = self._choose(columns, exclude, notes)
        chosen = [self.columns[position] for position in positions]
        if table.from_file:
            check_variables(len(chosen))
        names = [column.name for column in chosen]
        if table.is_matrix:
            matrix, n = _side_by_side(chosen)[positions], table.stated_n if n is None else n
            if n is None:
                raise sample_size_needed(matrix)
            return Variables(matrix, names, notes, matrix_n=n)
        if n is not None:
            raise DataError(
                "The n option is for a correlation or covariance matrix, and none was found. Save one as a plain "
                "square or triangle of numbers; if the table holds a row for each person, leave n out."
            )
        for column in chosen:
            if column.problem:
                raise DataError(column.problem)

        if not table.has_header:
            notes.append(
                Note("header", "No header, so the columns are named x1, x2 and so on. The header option changes that.")
            )
        if self._decimal is None:
            notes += decimal_notes(chosen)
        suspected = SuspectedCodes(chosen)
        usual = [self.columns[position] for position in positions if self.reasons[position] in (None, "text")]
        notes += [
            *coding_notes(chosen, self._scales),
            *self._code_notes(chosen),
            *lost_notes([cell for column in chosen for cell in column.raw.lost]),
            *summary_row_notes(chosen, table.row_numbers),
            *suspected.notes(),
            *non_item_notes(usual, suspected.by_name, table.row_numbers, expected),
        ]
        labels = {column.name: column.raw.label for column in chosen if column.raw.label not in ("", column.name)}
        codings = {column.name: column.coding for column in chosen if column.coding}
        return Variables(_side_by_side(chosen), names, notes, table.index, labels, codings)

    def _choose(self, columns: Any, exclude: Any, notes: list[Note]) -> list[int]:
        """The positions of the columns to analyse. What is left out, and why, is added to `notes`."""
        names = self.table.names
        unwanted = [] if exclude is None else positions_of(exclude, names)
        asked = range(len(names)) if columns is None else positions_of(columns, names)
        if removed := [names[position] for position in asked if position in unwanted]:
            notes.append(Note("left-out", f"Left out as asked: {listed(removed, 40)}."))
        positions = [position for position in asked if position not in unwanted]
        if not positions:
            raise DataError("No columns are chosen. Choose at least one.")
        by_reason = defaultdict(list)
        for position in positions:
            by_reason[self.reasons[position]].append(position)
        usable = by_reason.pop(None, [])
        groups = {reason: listed((names[position] for position in group), 40) for reason, group in by_reason.items()}
        if columns is not None:
            notes += [
                Note.check("not-an-item", f"kept {group} as asked, though the reader would leave out {reason}.")
                for reason, group in groups.items()
                if reason not in ("text", exclusions.EMPTY, exclusions.CONSTANT)
            ]
            return positions

        left_out = [self.columns[position] for group in by_reason.values() for position in group]
        doubts = [
            *map(unordered_note, unordered_blocks(left_out)),
            *lost_notes([cell for column in left_out if column.kind == "empty" for cell in column.raw.lost]),
        ]
        said = [f"as {reason}: {group}" for reason, group in groups.items()]
        if not usable:
            remedy = " ".join(doubts) or "Set the sep, header or columns option, or for worded answers, scale."
            raise DataError(f"No column of numbers was found (left out {'; '.join(said)}). {remedy}")
        notes += [*doubts, *(Note("left-out", f"Left out {group}.") for group in said)]
        return usable

    def _code_notes(self, chosen: list[Column]) -> Iterator[Note]:
        """Say where the user's missing codes were found, or that they were found nowhere."""
        if recoded := sum(column.recoded for column in chosen):
            holders = listed(column.name for column in chosen if column.recoded)
            yield Note(
                "declared-codes", f"The declared missing codes were found in {counted(recoded, 'cell')} of {holders}."
            )
        elif any(column.codes.numbers or column.codes.words for column in self.columns):
            yield Note.check("declared-codes", "none of the declared missing codes occurs in these columns.")


def _side_by_side(columns: list[Column]) -> Array:
    """Read-only, so that a Dataset takes it without a copy."""
    values = np.empty((len(columns[0].raw.cells.which), len(columns)))
    step = 1 + CELLS_AT_ONCE // len(columns)
    for rows in (slice(first, first + step) for first in range(0, len(values), step)):
        values[rows] = np.array([column.values(rows) for column in columns]).T
    values.flags.writeable = False
    return values
