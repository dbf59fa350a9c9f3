"""One fitted factor model."""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...common.arrays import Array, frozen
from ...common.errors import DataError
from ...common.markup import Table, escape_html
from ...common.notes import Note, notes_html, with_notes
from ...common.steps import run_steps
from ...common.text import counted, default_names, named
from ...data.dataset import Dataset
from ...data.tables import checked_array, dataset_of, open_source
from ...reading.variables import SettledCodes, is_table
from .likelihood import Climb, Parameters
from .observed import Observed
from .rotation import Rotation, labelled_table, rotate_steps, signs
from .scores import factor_scores

if TYPE_CHECKING:
    import pandas as pd

    from ...reading.options import Options


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """Maximum-likelihood estimates, in the data's own units.

    Attributes
    ----------
    loglik : the maximised observed-data log-likelihood, with its 2π terms
    mean, uniquenesses : arrays (d,); a fit to a correlation or covariance matrix has NaN for its means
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
    notes: tuple[Note, ...]
    starts: int | None = None  # as given to the solver
    floor: float | None = None
    labels: Mapping[str, str] = field(default_factory=dict)  # as in the Dataset
    codings: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    codes: SettledCodes = None

    @property
    def covariance(self) -> Array:
        """A A′ + Ψ."""
        return self.loadings @ self.loadings.T + np.diag(self.uniquenesses)

    @property
    def communalities(self) -> Array:
        """The share of each variable's variance that the factors explain."""
        return 1 - self.uniquenesses / np.diag(self.covariance)

    def rotate(self, rotation: str = "oblimin", *, normalize: bool = False, seed: int = 0) -> Rotation:
        """Standardised loadings under "none", "varimax", "oblimin", "promax" or "geomin".

        `normalize` weights the variables equally while rotating (Kaiser's normalisation).
        """
        return run_steps(rotation_steps(self, rotation, normalize, seed))

    def scores(self, data: Any, rotation: str | Rotation = "oblimin") -> "pd.DataFrame":
        """E[z | observed values] for each row of the data, in its order. An empty row gets NaN.

        Columns are matched by name, and an array's by position. The factors are those of `rotate`. The rotation is
        shown, and kept in `attrs`.
        """
        from ...common.score_frame import ScoreFrame

        if np.isnan(self.mean).any():
            raise DataError("Scores need the variables' means, which a matrix does not hold. Fit the raw data.")
        if is_table(data):
            dataset = self._read(data)
            values = dataset.values
        else:
            dataset = data if isinstance(data, Dataset) else Dataset(data)
            by_position = not isinstance(data, Dataset) and len(dataset.columns) == len(self.columns)
            values = dataset.values if by_position else dataset.values[:, self._positions(list(dataset.columns))]
            self._check_codings(dataset)
            if dataset is not data and self.codes is not None:
                checked_array(Dataset(values, self.columns), self._reading_options(self.columns, of_array=True))
        if np.isinf(values).any():
            raise DataError("The data hold an infinite value. Correct it, or mark it as missing.")
        turned = rotation if isinstance(rotation, Rotation) else self.rotate(rotation)
        if turned.transform.shape != (self.k, self.k) or not np.allclose(
            turned.loadings @ turned.transform.T, self.rotate("none").loadings
        ):
            raise DataError("That rotation belongs to another fit. Use this fit's rotate method, or name a rotation.")
        scores = factor_scores(values - self.mean, self.loadings, self.uniquenesses) @ turned.transform
        scores[np.isnan(values).all(axis=1)] = np.nan
        frame = ScoreFrame(scores, columns=list(turned.factors), index=dataset.index)
        frame.attrs["rotation"] = turned.method
        return frame

    def _read(self, frame: Any) -> Dataset:
        """This fit's variables in a data frame, with every row, and with its values read as the fitted ones were."""
        from ...reading.options import Options
        from ...reading.reading import Reading

        table = open_source(frame, Options())
        positions = self._positions(table.names)
        options = self._reading_options([table.names[i] for i in positions])._replace(columns=positions)
        read = Reading(table, options, codings=self.codings).variables()
        read.warn(self.notes)
        return dataset_of(read)

    def _reading_options(self, names: Sequence[str], *, of_array: bool = False) -> "Options":
        from ...reading.options import REPEATED, STRAIGHT_LINED, Options

        codes = {name: (self.codes or {}).get(own, {}) for name, own in zip(names, self.columns, strict=True)}
        missing, kept = (
            {name: [v for v in own if own[v] == is_missing] for name, own in codes.items()}
            for is_missing in (True, False)
        )
        options = Options(
            columns=slice(None), keep_values=kept, keep_rows=[REPEATED, STRAIGHT_LINED], as_is=self.codes is None
        )
        return options if of_array else options._replace(missing=missing)  # An array is never changed.

    def _positions(self, names: list[str]) -> list[int]:
        """Where this fit's variables stand among the names."""
        absent = [name for name in self.columns if name not in names]
        # Where one side came from an array, only positions can match. Some names shared mean a column is lacking.
        unrelated = len(absent) == len(names) or names == [f"x{i}" for i in range(len(names))]
        if len(names) == len(self.columns) and default_names(len(names)) in (self.columns, tuple(names)) and unrelated:
            return list(range(len(names)))
        if absent:
            raise DataError(f"The data lack {named(absent)}. Give the columns that the model was fitted to.")
        return [names.index(name) for name in self.columns]

    def _check_codings(self, dataset: Dataset) -> None:
        for name, coding in self.codings.items():
            if any(coding.get(answer, number) != number for answer, number in dataset.codings.get(name, {}).items()):
                raise DataError(
                    f"The answers of {named([name])} are not coded as in the fitted data. "
                    "Read both with one scale option."
                )

    def _summary(self) -> str:
        unfinished = "" if self.converged else " The search for the best fit did not finish."
        turned = ", and rotated by oblimin" if self.k > 1 else ""
        found = f"{counted(self.k, 'factor')}, with log-likelihood {self.loglik:.2f}."
        return f"{found}{unfinished} The estimates are standardised{turned}."

    def _table(self) -> Table:
        rotation = self.rotate()
        numbers = np.column_stack([rotation.loadings, self.communalities, 1 - self.communalities])
        return labelled_table(["variable", *rotation.factors, "communality", "uniqueness"], self.columns, numbers)

    def __repr__(self) -> str:
        return with_notes(f"{self._summary()}\n{self._table().text()}", self.notes)

    def _repr_html_(self) -> str:
        return f"<p>{escape_html(self._summary())}</p>{self._table().html()}{notes_html(self.notes)}"


def fit_from_climb(climb: Climb, data: Observed, dataset: Dataset, **how: Any) -> Fit:
    """Fix the orientation of the loadings, and return to the data's own units."""
    mean, loadings, psi = climb.end
    _, axes = np.linalg.eigh((loadings / psi) @ loadings.T)
    turned = loadings.T @ axes[:, ::-1]
    turned *= signs(turned)
    return Fit(
        k=climb.end.k,
        columns=dataset.columns,
        loglik=climb.loglik,
        mean=frozen(data.centre + data.scale * mean),
        loadings=frozen(turned * data.scale[:, None]),
        uniquenesses=frozen(psi * data.scale**2),
        converged=climb.converged,
        history=frozen(climb.history),
        on_floor=tuple(name for name, low in zip(dataset.columns, psi < 1.02 * data.floor, strict=True) if low),
        labels=dataset.labels,
        codings=dataset.codings,
        codes=dataset.codes,
        **how,
    )


def standardised(fit: Fit, data: Observed) -> Parameters:
    """Back in the solvers' units."""
    loadings = (fit.loadings / data.scale[:, None]).T
    return Parameters((fit.mean - data.centre) / data.scale, loadings, fit.uniquenesses / data.scale**2)


def rotation_steps(fit: Fit, method: str, normalize: bool, seed: int) -> Generator[float, None, Rotation]:
    """`Fit.rotate`, in steps that a widget can pause. Yields the share of the work done."""
    scaled = fit.loadings / np.sqrt(np.diag(fit.covariance))[:, None]
    return replace((yield from rotate_steps(scaled, fit.columns, method, normalize, seed)), labels=fit.labels)
