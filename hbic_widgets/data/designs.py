"""Recipes for samples: the paper's three, the course's school tests, a user's factor model, or real rows."""

import csv
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Array, frozen
from ..common.errors import DataError
from ..common.notes import Note, by_urgency
from ..common.steps import one_thread
from ..common.text import default_names
from ..common.validation import one_of, real_number, whole_number
from .dataset import Dataset, without_empty_rows
from .mechanisms import MECHANISMS, holes
from .tables import as_dataset

PAPER_DESIGNS = ("low", "high", "cereal")
NAMED_DESIGNS = (*PAPER_DESIGNS, "school")
# The course's running example: each test's loadings on three abilities, and its missing rate at m = 1.
# It was made so that the third factor is then a close call.
SCHOOL_TESTS = {
    "Reading": (0.8, 0.1, 0.0, 0.1),
    "Spelling": (0.7, 0.0, 0.0, 0.3),
    "Essay": (0.6, 0.2, 0.0, 0.4),
    "Algebra": (0.1, 0.8, 0.0, 0.3),
    "Fractions": (0.0, 0.7, 0.0, 0.4),
    "Geometry": (0.2, 0.6, 0.0, 0.5),
    "Painting": (0.0, 0.0, 0.7, 0.55),
    "Music": (0.0, 0.0, 0.7, 0.6),
    "Dance": (0.0, 0.0, 0.6, 0.6),
    "Drama": (0.0, 0.0, 0.7, 0.65),
}
CEREAL_RATES = (0.0,) * 5 + (0.5,) * 5
CEREAL_FIXED_RATES = (0.4,) * 5 + (0.0,) * 5


class Recipe(ABC):
    """Where complete rows come from, and the rates fixed_rates + m · rates at which cells are deleted."""

    max_n: int | None = None
    notes: tuple[Note, ...] = ()
    labels: Mapping[str, str] = MappingProxyType({})
    paper_table: str | None = None  # which of the paper's experiments this is
    # How to speak of true_k, in a sentence and on a plot. For a survey it is a finding, not a truth.
    truth = "the complete survey gives", "survey's k"

    def __init__(
        self, name: str, columns: tuple[str, ...], n: int, true_k: int | None, rates: ArrayLike, fixed_rates: ArrayLike
    ) -> None:
        self.name = name
        self.columns = columns
        self.n = whole_number("n", n, 1)
        self.true_k = true_k
        self.rates = _rates("rates", rates, len(columns))
        self.fixed_rates = _rates("fixed_rates", fixed_rates, len(columns))

    def rates_at(self, m: float) -> Array:
        return np.minimum(self.fixed_rates + m * self.rates, 1.0)

    @abstractmethod
    def draw(self, n: int, seed: int, strength: float) -> tuple[Array, Array, Array]:
        """The rows, their standardised values, and a uniform draw for each cell."""

    def __repr__(self) -> str:
        return f"Design {self.name!r}: {len(self.columns)} variables, N = {self.n}, k = {self.true_k}"


class Design(Recipe):
    """A factor model to draw samples from.

    Parameters
    ----------
    loadings : array (d, k)
    uniquenesses : one number, or d of them
    n : the default number of rows
    rates, fixed_rates : one number, or d. Variable i goes missing at fixed_rates[i] + m · rates[i].

    >>> design = Design(np.full((6, 1), 0.7), 0.5, n=200, rates=0.3)
    >>> simulate(design, m=0).counts
    array([200, 200, 200, 200, 200, 200])
    """

    truth = "these data have", "true k"

    def __init__(
        self,
        loadings: ArrayLike,
        uniquenesses: ArrayLike,
        n: int,
        rates: ArrayLike,
        *,
        fixed_rates: ArrayLike = 0.0,
        name: str = "custom",
    ) -> None:
        self.loadings = frozen(np.asarray(loadings, dtype=float))
        if self.loadings.ndim != 2 or not len(self.loadings) or not np.isfinite(self.loadings).all():
            raise DataError("loadings must be a table of finite numbers: a row a variable, a column a factor.")
        d, k = self.loadings.shape
        self.uniquenesses = _per_variable("uniquenesses", uniquenesses, d)
        if not (self.uniquenesses > 0).all():
            raise DataError("uniquenesses are variances, so each must be above 0.")
        rank = int(np.linalg.matrix_rank(self.loadings)) if k else 0
        super().__init__(name, default_names(d), n, rank, rates, fixed_rates)

    def covariance(self, strength: float = 1.0) -> Array:
        return strength**2 * self.loadings @ self.loadings.T + np.diag(self.uniquenesses)

    def draw(self, n: int, seed: int, strength: float) -> tuple[Array, Array, Array]:
        return _normal_rows(np.zeros(len(self.columns)), self.covariance(strength), n, seed)


class SimulatedCereal(Recipe):
    """Normal rows with the means and covariance of the cereal survey."""

    notes = (
        Note(
            "simulated",
            "Simulated: normal rows with the cereal survey's means and covariance, not the ratings themselves.",
        ),
    )

    paper_table = "cereal"

    def __init__(self) -> None:
        text = files(__package__).joinpath("cereal_moments.csv").read_text(encoding="utf-8")
        header, *rows = csv.reader(text.splitlines())
        self.moments = np.array([row[1:] for row in rows], dtype=float)
        super().__init__("cereal", tuple(header[2:]), 235, 3, CEREAL_RATES, CEREAL_FIXED_RATES)

    def draw(self, n: int, seed: int, strength: float) -> tuple[Array, Array, Array]:
        return _normal_rows(self.moments[:, 0], self.moments[:, 1:], n, seed)


class RealRows(Recipe):
    """A user's rows: m adds holes, and n takes a subset. `path` is set for a copy of the cereal survey."""

    def __init__(
        self,
        data: Dataset,
        rates: ArrayLike | None = None,
        fixed_rates: ArrayLike = 0.0,
        *,
        name: str = "your data",
        path: str | None = None,
    ) -> None:
        self.values = without_empty_rows(data.values)
        if not len(self.values):
            raise DataError("The data hold no values. Check the columns and the missing codes.")
        self.max_n = len(self.values)
        self.notes, self.labels = by_urgency(data.notes), data.labels
        self.path = path
        if rates is None:
            # Unequal rates, since the criteria part most when the counts differ.
            rates = np.linspace(0.7, 0.1, len(data.columns))
        super().__init__(name, data.columns, self.max_n, data.true_k, rates, fixed_rates)
        if path:
            self.paper_table = "cereal"
        else:
            self.truth = "the data's source has", "source's k"

    def draw(self, n: int, seed: int, strength: float) -> tuple[Array, Array, Array]:
        if n > len(self.values):
            raise DataError(f"n = {n} is more than the {len(self.values)} rows there are. Lower n.")
        row_rng, hole_rng = np.random.default_rng(seed).spawn(2)
        rows = np.sort(row_rng.permutation(len(self.values))[:n])
        masked = np.ma.masked_invalid(self.values)
        scores = ((masked - masked.mean(axis=0)) / masked.std(axis=0)).filled(0.0)
        return self.values[rows], scores[rows], hole_rng.random(self.values.shape)[rows]


def simulate(
    design: "str | Recipe | Dataset" = "low",
    m: float = 1.0,
    n: int | None = None,
    seed: int = 0,
    *,
    mechanism: str = "mcar",
    strength: float = 1.0,
) -> Dataset:
    """Draw one incomplete sample.

    With the seed fixed, raising m only adds holes and raising n only adds rows.

    Parameters
    ----------
    design : "low", "high", "cereal", "school", a Design, the result of `cereal(path)`, or data to delete from
    m : the missing-rate multiplier
    n : rows; by default the design's own
    mechanism : "mcar", "mar", "mnar" or "planned"
    strength : multiplies the loadings, in a design that has them

    >>> simulate("low", m=1.0, n=250, seed=0).values.shape
    (250, 10)
    """
    recipe = as_recipe(design)
    m, strength = real_number("m", m), real_number("strength", strength, positive=True)
    one_of("mechanism", mechanism, MECHANISMS)
    if strength != 1 and not isinstance(recipe, Design):
        raise DataError(f"strength scales loadings, and {recipe.name!r} has none. Leave strength at 1.")
    rows = recipe.n if n is None else whole_number("n", n, 1)
    with one_thread():
        values, scores, draws = recipe.draw(rows, whole_number("seed", seed, 0), strength)
    deleted = holes(mechanism, scores, draws, recipe.rates_at(m), m)
    sample = Dataset(np.where(deleted, np.nan, values), recipe.columns, notes=recipe.notes, true_k=recipe.true_k)
    sample.labels = dict(recipe.labels)
    return sample


def design_label(name: str) -> str:
    return "cereal (simulated)" if name == "cereal" else name


def plain_label(name: str) -> str:
    """A design's name, worded for someone who has not read the paper."""
    if name not in ("low", "high"):
        return {"cereal": "cereal survey, simulated", "school": "ten school tests, simulated"}.get(name, name)
    design = _named_design(name)
    return f"{len(design.columns)} variables, {design.true_k} factors ({name})"


def as_recipe(design: object) -> Recipe:
    if isinstance(design, Recipe):
        return design
    if isinstance(design, str):
        return _named_design(one_of("design", design, NAMED_DESIGNS))
    return RealRows(as_dataset(design))


@cache
def _named_design(name: str) -> Recipe:
    """Build one of the paper's designs, or the school tests. It is cached, so a name gives one object."""
    if name == "school":
        table = np.array(list(SCHOOL_TESTS.values()))
        school = Design(table[:, :3], 1 - (table[:, :3] ** 2).sum(axis=1), 250, table[:, 3], name=name)
        school.columns = tuple(SCHOOL_TESTS)
        return school
    if name == "cereal":
        return SimulatedCereal()
    loadings = np.array(
        [
            [0.8, 0.6, 0, 0, 0, 0, 0, 0, 0, 0],
            [0, 0.1, 0.7, -0.7, 0.8, 0, 0.2, -0.1, 0.1, -0.1],
            [0, 0, -0.1, 0.1, 0.1, 0.9, 0.95, -0.95, -0.8, -0.95],
        ]
    ).T
    rates = [0.6] * 2 + [0.7] * 3 + [0.0] * 5
    fixed = [0.0] * 5 + [0.1] * 5
    if name == "low":
        design = Design(loadings, 0.1 * np.linspace(0.9, 1, 10), 250, rates, fixed_rates=fixed, name=name)
    else:
        two_blocks = np.kron(np.eye(2), np.vstack([loadings, loadings]))
        design = Design(two_blocks, 0.2 * np.linspace(0.9, 1, 40), 400, rates * 4, fixed_rates=fixed * 4, name=name)
    design.paper_table = name
    return design


def _normal_rows(mean: Array, covariance: Array, n: int, seed: int) -> tuple[Array, Array, Array]:
    # Values and holes have a stream each, so a longer sample begins with the shorter one.
    value_rng, hole_rng = np.random.default_rng(seed).spawn(2)
    centred = value_rng.standard_normal((n, len(mean))) @ np.linalg.cholesky(covariance).T
    return mean + centred, centred / np.sqrt(np.diag(covariance)), hole_rng.random(centred.shape)


def _per_variable(name: str, values: ArrayLike, d: int) -> Array:
    array = np.asarray(values, dtype=float)
    if array.shape not in ((), (d,)) or not np.isfinite(array).all():
        raise DataError(f"{name} must be one finite number, or one for each of the {d} variables.")
    return frozen(np.broadcast_to(array, (d,)))


def _rates(name: str, values: ArrayLike, d: int) -> Array:
    rates = _per_variable(name, values, d)
    if rates.min() < 0 or rates.max() > 1:
        raise DataError(f"{name} are shares, so each must lie between 0 and 1.")
    return rates
