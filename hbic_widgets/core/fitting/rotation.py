"""Rotated loadings, and what is read off them."""

from collections.abc import Generator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...common.arrays import Array, frozen
from ...common.markup import Table
from ...common.text import short
from ...common.validation import one_of, whole_number
from .rotation_search import rotated_loadings, transform_steps

ROTATIONS = ("none", "varimax", "oblimin", "promax", "geomin")
SALIENT = 0.3


@dataclass(frozen=True, eq=False, repr=False)
class Rotation:
    """Standardised loadings after a rotation.

    Attributes
    ----------
    loadings : array (d, k); under an oblique rotation, the pattern matrix
    correlations : array (k, k), between the factors
    communalities : array (d,), the share of each variance that the factors explain
    transform : array (k, k); rotated factor scores are the unrotated ones times this
    """

    method: str
    columns: tuple[str, ...]
    factors: tuple[str, ...]
    loadings: Array
    correlations: Array
    communalities: Array
    transform: Array
    normalized: bool = False
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        if self.method == "none":
            return "unrotated"
        return f"{self.method}, normalised" if self.normalized else self.method

    @property
    def is_oblique(self) -> bool:
        return self.method not in ("none", "varimax") and len(self.factors) > 1

    @property
    def structure(self) -> Array:
        """(d, k): each variable's correlation with each factor."""
        return self.loadings @ self.correlations

    @property
    def explained(self) -> Array:
        """(k,): each factor's variance, in variables' worth. They add up to the communalities' sum."""
        return (self.structure * self.loadings).sum(axis=0)

    @property
    def implied(self) -> Array:
        """(d, d): the variables' correlations under the model."""
        return self.structure @ self.loadings.T + np.diag(1 - self.communalities)

    @property
    def keys(self) -> Array:
        """(d, k): ±1 where a variable has its largest loading, if that is salient, and otherwise 0."""
        sizes = np.abs(self.loadings)
        return np.sign(self.loadings) * (sizes == sizes.max(axis=1, keepdims=True, initial=SALIENT))

    @property
    def omega(self) -> Array:
        """(k,): the share of variance that each factor explains in the sum of its own standardised variables.

        NaN for a factor with fewer than two.
        """
        keys = self.keys
        variances = np.where(np.abs(keys).sum(axis=0) > 1, (keys * (self.implied @ keys)).sum(axis=0), np.nan)
        return (keys * self.structure).sum(axis=0) ** 2 / variances

    def rearranged(self, order: Array, flips: Array, factors: tuple[str, ...]) -> "Rotation":
        """The same solution, with the factors' signs multiplied by `flips`, and then in this order."""
        transform = frozen((self.transform * flips)[:, order])
        return replace(
            self,
            factors=factors,
            loadings=frozen((self.loadings * flips)[:, order]),
            correlations=frozen(transform.T @ transform),
            transform=transform,
        )

    def _tables(self) -> list[Table]:
        numbers = np.column_stack([self.loadings, self.communalities])
        tables = [labelled_table(["variable", *self.factors, "communality"], self.columns, numbers)]
        if self.is_oblique:
            tables.append(labelled_table(["correlation", *self.factors], self.factors, self.correlations))
        return tables

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        loadings, *rest = self._tables()
        return "".join(table.html() for table in (with_labels(loadings, self.labels), *rest))


def with_labels(table: Table, labels: Mapping[str, str]) -> Table:
    """A table with a row for each variable, and the questions after their names."""
    labels = {**labels, **{short(name): label for name, label in labels.items()}}
    rows = [[f"{name}: {labels[name]}" if name in labels else name, *rest] for name, *rest in table.rows]
    return replace(table, rows=rows)


def factor_names(k: int) -> tuple[str, ...]:
    return tuple(f"F{j + 1}" for j in range(k))


def labelled_table(header: list[str], labels: tuple[str, ...], numbers: Array) -> Table:
    return Table(
        header, [[short(label), *(f"{x:z.2f}" for x in row)] for label, row in zip(labels, numbers, strict=True)]
    )


def rotate_steps(
    loadings: Array, columns: tuple[str, ...], method: str, normalize: bool, seed: int
) -> Generator[float, None, Rotation]:
    """Factors come in order of the variance they explain, each with a positive sum of loadings."""
    one_of("rotation", method, ROTATIONS)
    rng = np.random.default_rng(whole_number("seed", seed, 0))
    k = loadings.shape[1]
    turns = method != "none" and k > 1
    transform = (yield from transform_steps(loadings, method, normalize, rng)) if turns else np.eye(k)
    parts = rotated_loadings(loadings, transform), transform.T @ transform, (loadings**2).sum(axis=1), transform
    pattern, correlations, communalities, transform = map(frozen, parts)
    found = Rotation(method, columns, factor_names(k), pattern, correlations, communalities, transform, bool(normalize))
    if not turns:
        return found
    return found.rearranged(np.argsort(-found.explained, kind="stable"), signs(pattern), found.factors)


def signs(loadings: Array) -> Array:
    return np.where(loadings.sum(axis=0) < 0, -1.0, 1.0)
