"""An opened table, interpreted: its columns as numbers, and the values of any choice of them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, listed
from ..common.validation import one_of
from . import exclusions
from .codes.declared import CodesByPattern, by_pattern, codes_by_column
from .codes.off_scale import OffScale
from .columns import Column, file_decimal, parse
from .formats.lost_cells import lost_notes
from .limits import check_variables
from .non_item_checks import non_item_notes
from .number_notes import number_notes, unread_number_notes
from .picking import positions_of
from .problems import censored_notes, raise_problems
from .raw import Lost, RawTable
from .remedies import Interface, Remedies
from .rows.conditions import coded_row_notes, conditions_of, rows_meeting
from .rows.copies import repeated_row_notes
from .rows.exclusion import row_kinds, rows_of_kind
from .rows.people import people_notes
from .rows.straight_lining import STRAIGHT_LINED, straight_lining_notes
from .rows.summaries import summary_row_notes
from .scale_notes import coding_notes, unordered_blocks, unordered_note
from .scales import Coding, code_answers, given_scales
from .symmetric import sample_size_needed
from .variables import Variables

ROWS_AT_ONCE = 2000  # few enough to stay in the processor's cache


class ParsedTable:
    """A table with its columns read as numbers. That is done once, however many choices of rows and columns follow.

    Its notes suggest options as they are written in the `interface`.
    """

    def __init__(
        self,
        table: RawTable,
        missing: Any = None,
        decimal: str | None = None,
        scale: Any = None,
        *,
        codings: Mapping[str, Coding] | None = None,
        interface: Interface = "python",
    ) -> None:
        self.table, self._scales = table, given_scales(scale)
        self._decimal = None if decimal is None else one_of("decimal", decimal, ".,")
        self._remedies = Remedies(interface, table.names, by_pattern(missing))
        usual = file_decimal(table)
        self.columns = [
            parse(raw, table, codes, decimal, usual)
            for raw, codes in zip(table.columns, codes_by_column(self._remedies.declared, table.names), strict=True)
        ]
        code_answers(self.columns, self._scales, codings or {})
        self._whole_columns = self.columns
        self._kept = np.arange(len(table.row_numbers))  # the table's rows that `columns` hold
        self._notes = list(table.notes)
        self._codes_were_used = False  # in choosing the rows

    @cached_property
    def reasons(self) -> list[str | None]:
        """For each column, why it is left out by default, or None."""
        if self.table.is_matrix:
            return [None] * len(self.columns)
        return exclusions.reasons_to_leave_out(
            self.columns, has_header=self.table.has_header, from_file=self.table.from_file
        )

    @property
    def _row_numbers(self) -> Array:
        return self.table.row_numbers[self._kept]

    def where(self, rows: Any) -> "ParsedTable":
        """The table with only the rows that meet the conditions of `read_table`'s rows option."""
        if not (conditions := conditions_of(rows, self.columns)):
            return self
        kept = rows_meeting(conditions)
        words = f"Of {counted(len(kept), 'row')}, only the {kept.sum():,} in which {listed(conditions)} were used."
        part = self._in_rows(kept, [Note("rows-left-out", words), *coded_row_notes(conditions)])
        part._codes_were_used = any(condition.column.recoded for condition in conditions)
        return part

    def _in_rows(self, kept: Array, notes: list[Note]) -> "ParsedTable":
        if self.table.is_matrix:
            raise DataError("The rows of a correlation or covariance matrix are not people, so none can be left out.")
        part = copy(self)
        part.columns = [column.in_rows(kept) for column in self.columns]
        part.reasons = [
            reason or exclusions.reason_in_rows(column)
            for column, reason in zip(part.columns, self.reasons, strict=True)
        ]
        part._kept, part._notes = self._kept[kept], [*self._notes, *notes]
        return part

    def variables(
        self,
        columns: Any = None,
        exclude: Any = None,
        n: int | None = None,
        *,
        exclude_rows: Any = None,
        expected: Collection[float] = (),
    ) -> Variables:
        """The arguments are `read_table`'s. `expected` are values off the scale that the caller knows of."""
        table, notes = self.table, list[Note]()
        kinds = row_kinds(exclude_rows)
        try:
            positions = self._choose(columns, exclude, notes)
        except DataError:
            raise_problems(table.problems, [], self._row_numbers, self._remedies)  # They are the likelier cause.
            raise
        chosen = [self.columns[position] for position in positions]
        if table.from_file:
            check_variables(len(chosen))
        names = [column.name for column in chosen]
        if table.is_matrix and not kinds:
            matrix, n = self._side_by_side(chosen)[positions], table.stated_n if n is None else n
            if n is None:
                raise sample_size_needed(matrix)
            return Variables(matrix, names, [*self._notes, *notes], matrix_n=n)
        if n is not None and not table.is_matrix:
            raise DataError(
                "The n option is for a correlation or covariance matrix, and none was found. Save one as a plain "
                "square or triangle of numbers; if the table holds a row for each person, leave n out."
            )
        raise_problems(table.problems, chosen, self._row_numbers, self._remedies)

        part = self
        for kind in kinds:
            unwanted, said = rows_of_kind(kind, [part.columns[position] for position in positions], part.columns)
            part = part._in_rows(~unwanted, said)
        chosen = [part.columns[position] for position in positions]
        off_scale = OffScale(chosen, expected)
        suggested = off_scale.codes(self._whole_columns)
        notes = [*part._notes, *notes, *part._cell_notes(chosen), *part._checks(positions, off_scale, suggested, kinds)]
        labels = {column.name: column.raw.label for column in chosen if column.raw.label not in ("", column.name)}
        codings = {column.name: column.coding for column in chosen if column.coding}
        left_out = len(table.row_numbers) - len(part._kept)
        return Variables(
            part._side_by_side(chosen), names, notes, table.index, labels, codings, None, left_out, suggested
        )

    def _cell_notes(self, chosen: list[Column]) -> Iterator[Note]:
        """How the cells of these columns were read."""
        if not self.table.has_header:
            yield Note(
                "header", "No header, so the columns are named x1, x2 and so on. The header option changes that."
            )
        yield from number_notes(chosen, decimal_given=self._decimal is not None)
        yield from coding_notes(chosen, self._scales)
        yield from self._code_notes(chosen)
        yield from censored_notes(chosen)
        yield from lost_notes(self._lost_cells(chosen))

    def _lost_cells(self, columns: list[Column]) -> list[Lost]:
        lost = [cell for column in columns for cell in column.raw.lost]
        left_out = set(np.delete(self.table.row_numbers, self._kept).tolist()) if lost else set()
        return [cell for cell in lost if cell.row not in left_out]

    def _checks(
        self, positions: list[int], off_scale: OffScale, suggested: CodesByPattern, kinds: list[str]
    ) -> Iterator[Note]:
        """The checks on values, columns and rows that may not be what they seem."""
        chosen, rows, remedies = [self.columns[position] for position in positions], self._row_numbers, self._remedies
        usual = [self.columns[position] for position in positions if self.reasons[position] in (None, "text")]
        yield from off_scale.notes(rows, suggested, remedies)
        yield from non_item_notes(usual, off_scale, remedies)
        yield from summary_row_notes(chosen, rows)
        yield from list(people_notes(self.columns, remedies)) or repeated_row_notes(chosen, rows, remedies)
        if STRAIGHT_LINED not in kinds:
            yield from straight_lining_notes(chosen, off_scale, rows, remedies)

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
        unordered = unordered_blocks(left_out)
        texts = [self.columns[position] for position in by_reason.get("text", ())]
        doubts = [
            *map(unordered_note, unordered),
            *unread_number_notes([text for text in texts if not any(text.name in block.names for block in unordered)]),
            *lost_notes(self._lost_cells([column for column in left_out if column.kind == "empty"])),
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
        elif not self._codes_were_used and any(column.codes.numbers or column.codes.words for column in self.columns):
            yield Note.check("declared-codes", "none of the declared missing codes occurs in these columns.")

    def _side_by_side(self, columns: list[Column]) -> Array:
        """A row for every row of the table, so that scores line up. Read-only, so that a Dataset need not copy it."""
        values = np.empty((len(self.table.row_numbers), len(columns)))
        is_whole = len(self._kept) == len(values)
        if not is_whole:
            values.fill(np.nan)
        by_column = np.empty((len(columns), ROWS_AT_ONCE))
        for first in range(0, len(self._kept), ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            part = by_column[:, : len(self._kept[rows])]
            for column, own in zip(columns, part, strict=True):
                # With "clip", NumPy writes straight into the result. No place is out of range.
                column.numbers.take(column.raw.cells.which[rows], out=own, mode="clip")
            values[rows if is_whole else self._kept[rows]] = part.T
        values.flags.writeable = False
        return values
