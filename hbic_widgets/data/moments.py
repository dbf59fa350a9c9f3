"""A correlation or covariance matrix that stands in for rows."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..common.arrays import Array, frozen
from ..common.errors import DataError
from ..common.notes import Note, by_urgency
from ..common.text import counted, named
from ..common.validation import whole_number
from ..reading.symmetric import ROUNDING, kind_of
from .dataset import Dataset

if TYPE_CHECKING:
    import pandas as pd


class Moments(Dataset):
    """A Dataset that holds a correlation or covariance matrix in place of rows.

    `covariance` is the maximum-likelihood estimate, which divides by N. Whatever asks for `values` is refused.
    """

    def __init__(self, matrix: Array, n: int, columns: Sequence[str], notes: Sequence[Note] = ()) -> None:
        self.kind = kind_of(matrix)
        self.columns, self.n = tuple(columns), whole_number("n", n, len(matrix) + 1)
        _check(matrix, self.columns, self.kind)
        self.covariance = frozen((matrix + matrix.T) / 2 * (self.n - 1) / self.n)
        self.counts = frozen(np.full(len(matrix), self.n))
        assumed = Note("matrix", f"Read a {self.kind}, and took it to come from {self.n:,} complete rows.")
        self.notes = by_urgency([*notes, assumed])
        self.index, self.true_k, self.labels, self.codings = None, None, {}, {}

    @property
    def values(self) -> Array:
        raise DataError(f"This needs each person's answers, which a {self.kind} does not hold. Use the raw data.")

    def to_matrix(self) -> "pd.DataFrame":
        """The matrix as it was given."""
        import pandas as pd

        return pd.DataFrame(self.covariance * self.n / (self.n - 1), columns=list(self.columns))

    def _summary(self) -> str:
        size = f"{counted(len(self.columns), 'variable')} from {counted(self.n, 'row')}"
        return f"{self.kind.capitalize()} of {size}: {named(self.columns, 10)}"


def _check(matrix: Array, names: Sequence[str], kind: str) -> None:
    """Raise DataError unless a complete sample could have given this matrix."""
    deviations = np.sqrt(matrix.diagonal())
    correlations = matrix / np.outer(deviations, deviations)
    faults = {
        "has no number": ~np.isfinite(correlations),
        "differs above and below its diagonal": abs(correlations - correlations.T) > ROUNDING,
        "gives a correlation beyond 1": abs(correlations) > 1 + 1e-9,
    }
    for fault, cells in faults.items():
        if cells.any():
            row, column = np.argwhere(cells)[0]
            raise DataError(f"The {kind} {fault} for {named([names[row], names[column]])}. Correct it, or exclude one.")
    if np.linalg.eigvalsh((correlations + correlations.T) / 2)[0] < 1e-8:
        raise DataError(
            f"The {kind} is not positive definite, so no complete sample could give it. Rounding, pairwise deletion "
            "or a total among the variables can cause that. Use more decimals or the raw data, or exclude the total."
        )
