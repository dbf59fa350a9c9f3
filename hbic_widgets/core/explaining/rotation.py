"""Varimax and oblimin by gradient projection (Jennrich's method), from several starts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ...common.arrays import Array, frozen
from ...common.errors import one_of, whole_number
from ...common.markup import Table

ROTATIONS = ("none", "varimax", "oblimin")
STARTS = 20


@dataclass(frozen=True, eq=False, repr=False)
class Rotation:
    """Standardised loadings after a rotation.

    Attributes
    ----------
    loadings : array (d, k); under oblimin, the pattern matrix
    correlations : array (k, k), between the factors
    communalities : array (d,), the share of each variance that the factors explain
    transform : array (k, k); rotated factor scores are the unrotated ones times this
    """

    method: str
    columns: tuple[str, ...]
    loadings: Array
    correlations: Array
    communalities: Array
    transform: Array
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return "unrotated" if self.method == "none" else self.method

    def _tables(self) -> list[Table]:
        factors = factor_names(self.loadings.shape[1])
        numbers = np.column_stack([self.loadings, self.communalities])
        tables = [labelled_table(["variable", *factors, "communality"], self.columns, numbers)]
        if self.method == "oblimin" and len(factors) > 1:
            tables.append(labelled_table(["correlation", *factors], factors, self.correlations))
        return tables

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        loadings, *rest = self._tables()
        return "".join(table.html() for table in (with_labels(loadings, self.labels), *rest))


def with_labels(table: Table, labels: Mapping[str, str]) -> Table:
    """A table with a row for each variable, and the questions after their names."""
    rows = [[f"{name}: {labels[name]}" if name in labels else name, *rest] for name, *rest in table.rows]
    return Table(table.header, rows)


def factor_names(k: int) -> tuple[str, ...]:
    return tuple(f"F{j + 1}" for j in range(k))


def labelled_table(header: list[str], labels: tuple[str, ...], numbers: Array) -> Table:
    return Table(header, [[label, *(f"{x:z.2f}" for x in row)] for label, row in zip(labels, numbers, strict=True)])


def rotate(loadings: Array, columns: tuple[str, ...], method: str, normalize: bool, seed: int) -> Rotation:
    """Factors come in order of the variance they explain, each with a positive sum of loadings."""
    one_of("rotation", method, ROTATIONS)
    rng = np.random.default_rng(whole_number("seed", seed, 0))
    k = loadings.shape[1]
    communalities = (loadings**2).sum(axis=1)
    transform = np.eye(k)
    if method != "none" and k > 1:
        weights = np.sqrt(np.maximum(communalities, 1e-12))[:, None] if normalize else 1.0
        starts = [transform, *(np.linalg.qr(rng.standard_normal((k, k)))[0] for _ in range(STARTS - 1))]
        criterion = _varimax if method == "varimax" else _quartimin
        found = [_descend(loadings / weights, start, criterion, method == "oblimin") for start in starts]
        transform = min(found, key=lambda result: result[0])[1]
        rotated = _apply(loadings, transform)
        explained = np.diag(transform.T @ transform @ rotated.T @ rotated)
        transform = (transform * signs(rotated))[:, np.argsort(-explained, kind="stable")]
    rotated, correlations = _apply(loadings, transform), transform.T @ transform
    return Rotation(method, columns, frozen(rotated), frozen(correlations), frozen(communalities), frozen(transform))


def signs(loadings: Array) -> Array:
    return np.where(loadings.sum(axis=0) < 0, -1.0, 1.0)


def _apply(loadings: Array, transform: Array) -> Array:
    return loadings @ np.linalg.inv(transform).T


def _varimax(loadings: Array) -> tuple[float, Array]:
    centred = loadings**2 - (loadings**2).mean(axis=0)
    return -float((centred**2).sum()) / 4, -loadings * centred


def _quartimin(loadings: Array) -> tuple[float, Array]:
    """Oblimin with its usual γ = 0."""
    others = (loadings**2).sum(axis=1, keepdims=True) - loadings**2
    return float((loadings**2 * others).sum()) / 4, loadings * others


def _descend(
    loadings: Array, transform: Array, criterion: Callable[[Array], tuple[float, Array]], oblique: bool
) -> tuple[float, Array]:
    def evaluate(candidate: Array) -> tuple[float, Array]:
        """The criterion, and the part of its gradient that keeps the candidate a valid rotation."""
        inverse = np.linalg.inv(candidate)
        rotated = loadings @ inverse.T
        value, slope = criterion(rotated)
        gradient = -(rotated.T @ slope @ inverse).T
        inner = candidate.T @ gradient
        return value, gradient - (candidate * np.diag(inner) if oblique else candidate @ (inner + inner.T) / 2)

    def project(candidate: Array) -> Array:
        if oblique:
            return candidate / np.linalg.norm(candidate, axis=0)
        left, _, right = np.linalg.svd(candidate)
        return left @ right

    value, gradient = evaluate(transform)
    stride = 1.0
    for _ in range(5000):
        steepness = (gradient**2).sum()
        if steepness < 1e-13 or stride < 1e-12:
            break
        candidate = project(transform - stride * gradient)
        new_value, new_gradient = evaluate(candidate)
        if value - new_value > stride * steepness / 2:
            transform, value, gradient, stride = candidate, new_value, new_gradient, 1.5 * stride
        else:
            stride /= 2
    return value, transform
