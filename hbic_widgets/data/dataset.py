"""A numeric table with holes."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Array, frozen
from ..common.errors import DataError
from ..common.markup import escape_html
from ..common.notes import Note, by_urgency, notes_html, with_notes
from ..common.text import counted, default_names, named
from ..common.validation import whole_number
from ..reading.variables import SettledCodes, is_table

if TYPE_CHECKING:
    import pandas as pd

ROWS_AT_ONCE = 4096


class Dataset:
    """Rows by variables, with NaN where a value is missing.

    An array is taken as it is. A pandas, polars or Arrow table is read as by `read_table`. With `columns`, all of
    its columns are kept, and renamed.

    Attributes
    ----------
    values : read-only array (rows, d)
    columns : the d names
    labels : the question behind each name, where the source gives one
    counts : array (d,), how often each variable was observed: N_i
    n : the rows with at least one value: N
    rows_left_out : how many rows `read_table` left out. They stay in `values`, as rows of NaN
    notes : what was changed or assumed on the way here
    index : row labels from the source, or None
    true_k : the number of factors behind simulated data, or None

    >>> Dataset([[1.0, np.nan], [2.0, 5.0], [np.nan, np.nan]]).counts
    array([2, 1])
    """

    columns: tuple[str, ...]
    rows_left_out: int = 0
    codes: SettledCodes = None
    notes: tuple[Note, ...]
    index: Any

    def __init__(
        self,
        values: ArrayLike,
        columns: Sequence[object] | None = None,
        *,
        notes: Sequence[Note] = (),
        index: Any = None,
        true_k: int | None = None,
    ) -> None:
        self.labels: dict[str, str] = {}
        self.codings: dict[str, dict[str, float]] = {}  # for each worded column, its answers' numbers
        if is_table(values):
            from ..reading.opening import open_table  # An array does not need the reader.
            from ..reading.options import Options
            from ..reading.reading import Reading

            options = Options(columns=None if columns is None else slice(None))
            read = Reading(open_table(values, options), options).variables()
            if read.matrix_n is not None:
                raise DataError("This is a correlation or covariance matrix, not rows. Open it with read_table.")
            read.warn()
            columns = read.names if columns is None else list(map(str, columns))
            renamed = dict(zip(read.names, map(str, columns), strict=False))
            self.labels = {new: read.labels[old] for old, new in renamed.items() if old in read.labels}
            self.codings = {new: read.codings[old] for old, new in renamed.items() if old in read.codings}
            self.codes = {renamed[old]: own for old, own in (read.codes or {}).items() if old in renamed}
            self.rows_left_out = read.rows_left_out
            values, notes, index = read.values, [*read.notes, *notes], read.index if index is None else index
        matrix = _as_matrix(values.values if isinstance(values, Dataset) else values)
        # Nobody can change a read-only array that owns its memory, so a large one need not be copied.
        is_safe = matrix.flags.owndata and matrix.flags.c_contiguous and not matrix.flags.writeable
        self._values = matrix if is_safe else frozen(matrix)
        d = self.values.shape[1]
        self.columns = default_names(d) if columns is None else tuple(map(str, columns))
        if len(self.columns) != d:
            raise DataError(f"There are {d} columns but {len(self.columns)} names. Give one name a column.")
        if repeated := [name for name, uses in Counter(self.columns).items() if uses > 1]:
            raise DataError(f"More than one column is named {named(repeated)}. Rename them.")
        self.counts, self.n = _counted(self.values)
        self.notes = by_urgency(notes)
        self.index = index
        self.true_k = None if true_k is None else whole_number("true_k", true_k, 0)

    @property
    def values(self) -> Array:
        return self._values

    @property
    def missing_share(self) -> float:
        """The share of cells that are missing, among the N rows."""
        return float(1 - self.counts.mean() / self.n) if self.n else 1.0

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.values.copy(), columns=list(self.columns), index=self.index)

    def _summary(self) -> str:
        size = f"{counted(len(self.values) - self.rows_left_out, 'row')} by {counted(len(self.columns), 'variable')}"
        return f"Dataset of {size}, {self.missing_share:.1%} missing: {named(self.columns, 10)}"

    def __repr__(self) -> str:
        return with_notes(self._summary(), self.notes)

    def _repr_html_(self) -> str:
        return f"<p>{escape_html(self._summary())}</p>{notes_html(self.notes)}"


def without_empty_rows(values: Array) -> Array:
    return values[~np.isnan(values).all(axis=1)]


def _counted(values: Array) -> tuple[Array, int]:
    """Each N_i, and N. The rows are taken a few at a time, so that a large table needs no second one beside it."""
    counts, n = np.zeros(values.shape[1], dtype=int), 0
    for first in range(0, len(values), ROWS_AT_ONCE):
        seen = ~np.isnan(values[first : first + ROWS_AT_ONCE])
        counts += seen.sum(axis=0, dtype=np.uint16)
        n += int(seen.any(axis=1).sum())
    return frozen(counts), n


def _as_matrix(values: Any) -> Array:
    """A two-dimensional array of floats, with NaN for masked cells."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("complex numbers")
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(float), np.nan)
        matrix = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(
            f"The data are not a table of real numbers ({error}). "
            "Use NaN for missing values, or read the data with read_table."
        ) from None
    if matrix.ndim != 2 or matrix.shape[1] == 0:
        raise DataError(f"The data must be a table of rows by variables, not an array of shape {matrix.shape}.")
    return matrix
