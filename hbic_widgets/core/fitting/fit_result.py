"""One fitted factor model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...common.arrays import Array, frozen
from ...common.errors import DataError, counted, listed
from ...common.markup import Table, literal, notes_html, with_notes
from ...data.coerce import as_dataset, is_frame
from ...data.dataset import Dataset
from ..explaining.rotation import Rotation, factor_names, labelled_table, rotate, signs
from ..explaining.scores import factor_scores
from .likelihood import Climb
from .observed import Observed

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """Maximum-likelihood estimates, in the data's own units.

    Attributes
    ----------
    loglik : the maximised observed-data log-likelihood, with its 2π terms
    mean, uniquenesses : arrays (d,)
    loadings : array (d, k), turned so that A′ Ψ⁻¹ A is diagonal and falling
    converged : False if the solver ran out of iterations; raise max_iter to go on
    history : the log-likelihood at the start and after each iteration
    on_floor : the variables whose uniqueness sits on the floor, which is normal beyond the true k
    """

    k: int
    method: str
    columns: tuple[str, ...]
    loglik: float
    mean: Array
    loadings: Array
    uniquenesses: Array
    converged: bool
    history: Array
    on_floor: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def covariance(self) -> Array:
        """A A′ + Ψ."""
        return self.loadings @ self.loadings.T + np.diag(self.uniquenesses)

    @property
    def communalities(self) -> Array:
        """The share of each variable's variance that the factors explain."""
        return 1 - self.uniquenesses / np.diag(self.covariance)

    def rotate(self, rotation: str = "oblimin", *, normalize: bool = False, seed: int = 0) -> Rotation:
        """Standardised loadings under "none", "varimax" or "oblimin".

        `normalize` weights the variables equally while rotating (Kaiser's normalisation).
        """
        standardised = self.loadings / np.sqrt(np.diag(self.covariance))[:, None]
        return rotate(standardised, self.columns, rotation, normalize, seed)

    def scores(self, data: Any, rotation: str | Rotation = "none") -> "pd.DataFrame":
        """E[z | observed values] for each row of the data, in its order. An empty row gets NaN."""
        import pandas as pd

        dataset = as_dataset(data)
        values = self._own_columns(dataset, by_name=isinstance(data, Dataset) or is_frame(data))
        turned = self.rotate(rotation) if isinstance(rotation, str) else rotation
        scores = factor_scores(values - self.mean, self.loadings, self.uniquenesses) @ turned.transform
        scores[np.isnan(values).all(axis=1)] = np.nan
        return pd.DataFrame(scores, columns=list(factor_names(self.k)), index=dataset.index)

    def _own_columns(self, dataset: Dataset, by_name: bool) -> Array:
        if np.isinf(dataset.values).any():
            raise DataError("The data hold an infinite value. Correct it, or mark it as missing.")
        if not by_name and len(dataset.columns) == len(self.columns):
            return dataset.values
        if absent := [name for name in self.columns if name not in dataset.columns]:
            raise DataError(f"The data lack {listed(absent)}. Give the columns that the model was fitted to.")
        return dataset.values[:, [dataset.columns.index(name) for name in self.columns]]

    def _summary(self) -> str:
        status = "converged" if self.converged else "not converged"
        floor = f" On the floor: {listed(self.on_floor)}." if self.on_floor else ""
        return f"{counted(self.k, 'factor')} by {self.method}, {status}: log-likelihood {self.loglik:.2f}.{floor}"

    def _table(self) -> Table:
        header = ["variable", "mean", *factor_names(self.k), "uniqueness", "communality"]
        numbers = np.column_stack([self.mean, self.loadings, self.uniquenesses, self.communalities])
        return labelled_table(header, self.columns, numbers)

    def __repr__(self) -> str:
        return with_notes(f"{self._summary()}\n{self._table().text()}", self.notes)

    def _repr_html_(self) -> str:
        return f"<p>{literal(self._summary())}</p>{self._table().html()}{notes_html(self.notes)}"


def fit_from_climb(climb: Climb, data: Observed, columns: tuple[str, ...], method: str, notes: tuple[str, ...]) -> Fit:
    """Fix the orientation of the loadings, and return to the data's own units."""
    mean, loadings, psi = climb.end
    _, axes = np.linalg.eigh((loadings / psi) @ loadings.T)
    turned = loadings.T @ axes[:, ::-1]
    turned *= signs(turned)
    return Fit(
        k=climb.end.k,
        method=method,
        columns=columns,
        loglik=climb.loglik,
        mean=frozen(data.centre + data.scale * mean),
        loadings=frozen(turned * data.scale[:, None]),
        uniquenesses=frozen(psi * data.scale**2),
        converged=climb.converged,
        history=frozen(climb.history),
        on_floor=tuple(name for name, low in zip(columns, psi < 1.02 * data.floor, strict=True) if low),
        notes=notes,
    )
