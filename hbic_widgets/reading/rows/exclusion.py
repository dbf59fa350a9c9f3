"""The kinds of row that the exclude_rows option leaves out."""

from typing import Any

from ...common.arrays import Array
from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import counted
from ...common.validation import one_of, one_or_many
from ..codes.off_scale import OffScale
from ..columns import Column
from .copies import REPEATED, copied_rows, is_beyond_chance
from .people import later_rows
from .straight_lining import STRAIGHT_LINED, straight_rows, suspicious_rows

ROW_KINDS = (STRAIGHT_LINED, REPEATED)
MANY = 0.05  # of the rows


def row_kinds(exclude_rows: Any) -> list[str]:
    """The kinds that the option asks for. Copies go first, so that they are not counted as straight-lined too."""
    asked = [] if exclude_rows is None else one_or_many(exclude_rows)
    return sorted({one_of("exclude_rows", kind, ROW_KINDS) for kind in asked})


def rows_of_kind(kind: str, chosen: list[Column], every_column: list[Column]) -> tuple[Array, list[Note]]:
    """A mask of such rows, judged by the `chosen` columns, and the notes on leaving them out."""
    if kind == STRAIGHT_LINED:
        off_scale = OffScale(chosen)
        unwanted, what = straight_rows(chosen, off_scale), "gave one answer throughout"
        is_honest = 4 * suspicious_rows(chosen, off_scale) < unwanted.sum()
    elif found := later_rows(every_column):
        unwanted, what, is_honest = found[1], f"repeated an earlier value of {found[0].name}", False
    else:
        unwanted, what = copied_rows(chosen), "repeated an earlier row"
        is_honest = not is_beyond_chance(chosen, unwanted)
    if unwanted.all():
        raise DataError(f"Every row {what}, so none would be left. Do not leave out the {kind} rows.")
    rows = counted(int(unwanted.sum()), "row")
    notes = [Note("rows-left-out", f"The analysis leaves out {rows} that {what}.")]
    if is_honest and unwanted.mean() > MANY:
        words = (
            f"{rows} were left out as {kind}, but with these items, honest answers would give about as many. Leaving "
            "out real people biases the result, so compare it with the result for all the rows."
        )
        notes.append(Note.check("honest-rows", words))
    return unwanted, notes
