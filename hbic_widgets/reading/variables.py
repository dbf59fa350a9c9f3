"""What the reader hands over: the chosen columns as plain numbers, with what it knows and noted about them."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, TypeAlias

from ..common.arrays import Array
from ..common.errors import warn
from ..common.notes import Note, by_urgency

# For each column, whether each value that was in doubt means missing. None if the data were taken as they are.
SettledCodes: TypeAlias = Mapping[str, Mapping[float, bool]] | None


class Variables(NamedTuple):
    values: Array  # (rows, d) with NaN where missing, or a (d, d) matrix
    names: list[str]
    notes: list[Note]
    index: Any = None  # row labels from the source
    labels: Mapping[str, str] = {}  # the question behind a name
    codings: Mapping[str, dict[str, float]] = {}  # for each worded column, its answers' numbers
    matrix_n: int | None = None  # the sample size, if the values are correlations or covariances
    rows_left_out: int = 0  # They are kept in `values`, with nothing observed.
    codes: SettledCodes = None

    def warn(self, already_said: Collection[str] = ()) -> None:
        """Warn of the checks and the changes, which nobody would see on a table that is used without `read_table`."""
        for note in by_urgency(self.notes):
            if (note.is_check or note.undo or note.kind in ("left-out", "typed-text")) and note not in already_said:
                warn(note)


def is_table(data: object) -> bool:
    """Whether it is a data frame of some library. Asking the libraries would import them."""
    return any(hasattr(type(data), name) for name in ("columns", "column_names"))
