"""The saturated model: any mean and covariance, fitted to incomplete rows by EM."""

from collections.abc import Callable, Generator, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .observed import Block, Observed

MAX_ITER = 3000
ROUGH_STEPS = 3
ROUGH_LEAST_SPREAD = 0.05  # an eigenvalue of the start
SINGULAR = 1e-6  # the smallest eigenvalue of a standardised covariance


class Saturated(NamedTuple):
    mean: Array  # of the standardised columns
    covariance: Array
    loglik: float
    problem: str | None  # why the estimate cannot be used


def fit_saturated(
    data: Observed,
    ridge: float = 0.0,
    tolerance: float = 1e-7,
    *,
    start: Saturated | None = None,
    max_iter: int = MAX_ITER,
) -> Generator[None, None, Saturated]:
    """Estimate the means and an unrestricted covariance by EM.

    `ridge` adds that many rows' worth of independent noise, which makes the maximum exist.
    """
    point = np.vstack([start.mean, start.covariance] if start else [np.zeros(data.d), np.eye(data.d)])
    if not ridge and data.pair_counts.min() == 0:
        return Saturated(point[0], point[1:], np.nan, "some pairs of variables are never observed together")
    groups = [_by_number_missing(block) for block in data.blocks]
    steps = _squarem(lambda point: _em_step(data, groups, point, ridge), point)
    for step in islice(steps, max_iter):
        point = step.before
        # An eigenvalue that still shrinks by a steady share is on its way to zero, however slowly.
        smallest, before = _smallest(step.after), _smallest(point)
        if not ridge and smallest < SINGULAR:
            cause = "too few rows are complete enough, or one column is computed from others"
            return Saturated(point[0], step.after[1:], np.nan, f"its covariance matrix becomes singular ({cause})")
        if np.abs(step.after - point).max() < tolerance and (ridge or before - smallest < 100 * tolerance * smallest):
            return Saturated(point[0], point[1:], step.loglik, None)
        yield
    return Saturated(
        point[0], point[1:], np.nan, f"EM does not converge in {max_iter} iterations (too much is missing)"
    )


def rough_saturated(data: Observed) -> Generator[None, None, tuple[Array, Array]]:
    """The means and a positive definite covariance, after a few steps of EM from the pairwise correlations."""
    spreads, directions = data.pairwise_spectrum
    mean, covariance = np.zeros(data.d), directions * spreads.clip(ROUGH_LEAST_SPREAD) @ directions.T
    groups = [_by_number_missing(block) for block in data.blocks]
    for _ in range(ROUGH_STEPS):
        # The identity is one row's worth of independent noise, in case a column is computed from others.
        precision, total, products = np.linalg.inv(covariance), np.zeros(data.d), np.eye(data.d)
        for block, block_groups in zip(data.blocks, groups, strict=True):
            centred, _ = _filled(block, block_groups, mean, precision, products)
            total += centred @ block.ones
            products += centred @ centred.T
            yield
        shift = total / data.n
        mean, covariance = mean + shift, (products + products.T) / (2 * data.n) - np.outer(shift, shift)
    return mean, covariance


def correlations_of(covariance: Array) -> Array:
    deviation = np.sqrt(np.diag(covariance))
    return covariance / np.outer(deviation, deviation)


class _Step(NamedTuple):
    """One EM iteration, from a point to the next. A point is the mean, stacked on the covariance."""

    before: Array
    after: Array
    loglik: float  # before the step
    height: float  # the same, with the ridge's term


def _smallest(point: Array) -> float:
    return float(np.linalg.eigvalsh(point[1:])[0])


def _squarem(step_from: Callable[[Array], _Step], point: Array) -> Iterator[_Step]:
    """EM's steps, with a leap after every two (Varadhan and Roland's SQUAREM). A leap that falls is taken back."""
    longest = 4.0
    yield (first := step_from(point))
    while True:
        yield (second := step_from(first.after))
        stride = first.after - first.before
        bend = second.after - second.before - stride
        length = np.clip(np.linalg.norm(stride) / max(float(np.linalg.norm(bend)), 1e-300), 1.0, longest)
        # No eigenvalue may more than halve, so that a leap cannot pass a maximum on its way to a singularity.
        while (
            _smallest(leap := first.before + 2 * length * stride + length**2 * bend) < _smallest(second.after) / 2
            and length > 1
        ):
            length = max(1.0, length / 2)
        landing = step_from(leap)
        if landing.height >= second.height:
            longest *= 2 if length == longest else 1
            yield landing
        else:
            longest, landing = max(2.0, length / 2), second
        yield (first := step_from(landing.after))


def _em_step(data: Observed, groups: "list[list[_Group]]", point: Array, ridge: float) -> _Step:
    """One EM iteration for the means and the covariance."""
    mean, covariance = point[0], point[1:]
    loglik, total, products = _expectation(data, groups, mean, covariance)
    shift = total / data.n
    updated = (products - data.n * np.outer(shift, shift) + ridge * np.eye(data.d)) / (data.n + ridge)
    spreads = np.linalg.eigvalsh(covariance)
    height = loglik - ridge * float((np.log(spreads) + 1 / spreads).sum()) / 2
    return _Step(point, np.vstack([mean + shift, (updated + updated.T) / 2]), loglik, height)


class _Group(NamedTuple):
    """The patterns of a block that miss the same number of variables, and their rows."""

    missing: Array  # (patterns, m): which variables
    sizes: Array
    rows: Array
    place: Array  # of each row's pattern within the group


def _by_number_missing(block: Block) -> list[_Group]:
    """Group a block's patterns by how many values they lack, so that each group is solved as one batch."""
    absent = block.masks.T == 0
    number = absent.sum(axis=1)
    groups = []
    for m in np.unique(number[number > 0]):
        patterns = np.flatnonzero(number == m)
        rows = np.flatnonzero(number[block.pattern_of_row] == m)
        missing = np.nonzero(absent[patterns])[1].reshape(-1, m)
        groups.append(
            _Group(missing, block.sizes[patterns], rows, np.searchsorted(patterns, block.pattern_of_row[rows]))
        )
    return groups


def _expectation(
    data: Observed, groups: list[list[_Group]], mean: Array, covariance: Array
) -> tuple[float, Array, Array]:
    """The log-likelihood, and the expected sums of x − μ and of its cross products."""
    d, precision = data.d, np.linalg.inv(covariance)
    deviance = data.n * np.linalg.slogdet(covariance)[1]
    total, products = np.zeros(d), np.zeros((d, d))
    for block, block_groups in zip(data.blocks, groups, strict=True):
        centred, parts = _filled(block, block_groups, mean, precision, products)
        for group, part in zip(block_groups, parts, strict=True):
            deviance += group.sizes @ np.linalg.slogdet(part)[1]
        filled = centred @ centred.T
        deviance += (precision * filled).sum()
        total += centred @ block.ones
        products += filled
    return data.constant - deviance / 2, total, products


def _filled(
    block: Block, groups: list[_Group], mean: Array, precision: Array, products: Array
) -> tuple[Array, list[Array]]:
    """x − μ with its expectation in the holes, and each group's K^mm. `products` gains the holes' covariances.

    With K = Σ⁻¹, a row's missing part has covariance (K^mm)⁻¹ and mean −(K^mm)⁻¹ K^mo (x^o − μ^o).
    """
    d, centred = len(mean), (block.values - np.outer(mean, block.ones)) * block.seen
    pull, parts = precision @ centred, []
    for missing, sizes, rows, place in groups:
        cells = missing[:, :, None] * d + missing[:, None, :]
        parts.append(precision.take(cells))
        spread = np.linalg.inv(parts[-1])
        where = missing[place], rows[:, None]
        centred[where] = -np.einsum("rij,rj->ri", spread[place], pull[where])
        products += np.bincount(cells.ravel(), (spread * sizes[:, None, None]).ravel(), d * d).reshape(d, d)
    return centred, parts
