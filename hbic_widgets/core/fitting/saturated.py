"""The saturated model: any mean and covariance, fitted to incomplete rows by EM."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .observed import Block, Observed

MAX_ITER = 3000
SINGULAR = 1e-6  # the smallest eigenvalue of a standardised covariance


class Saturated(NamedTuple):
    mean: Array  # of the standardised columns
    covariance: Array
    loglik: float
    problem: str | None  # why the estimate cannot be used


def fit_saturated(data: Observed, ridge: float = 0.0, tolerance: float = 1e-7) -> Generator[None, None, Saturated]:
    """`ridge` adds that many rows' worth of independent noise, which makes the maximum exist."""
    mean, covariance = np.zeros(data.d), np.eye(data.d)
    if not ridge and data.pair_counts.min() == 0:
        return Saturated(mean, covariance, np.nan, "some pairs of variables are never observed together")
    groups = [_by_number_missing(block) for block in data.blocks]
    for _ in range(MAX_ITER):
        loglik, total, products = _expectation(data, groups, mean, covariance)
        shift = total / data.n
        updated = (products - data.n * np.outer(shift, shift) + ridge * np.eye(data.d)) / (data.n + ridge)
        change = max(np.abs(updated - covariance).max(), np.abs(shift).max())
        # An eigenvalue that still shrinks by a steady share is on its way to zero, however slowly.
        smallest, before = np.linalg.eigvalsh(updated)[0], np.linalg.eigvalsh(covariance)[0]
        if not ridge and smallest < SINGULAR:
            cause = "too few rows are complete enough, or one column is computed from others"
            return Saturated(mean, updated, np.nan, f"its covariance matrix becomes singular ({cause})")
        if change < tolerance and (ridge or before - smallest < 100 * tolerance * smallest):
            return Saturated(mean, covariance, loglik, None)
        mean, covariance = mean + shift, updated
        yield
    return Saturated(mean, covariance, np.nan, f"EM does not converge in {MAX_ITER} iterations (too much is missing)")


class _Group(NamedTuple):
    """The patterns of a block that miss the same number of variables, and their rows."""

    missing: Array  # (patterns, m): which variables
    sizes: Array
    rows: Array
    place: Array  # of each row's pattern within the group


def _by_number_missing(block: Block) -> list[_Group]:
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
    """The log-likelihood, and the expected sums of x − μ and of its cross products.

    With K = Σ⁻¹, a row's missing part has covariance (K^mm)⁻¹ and mean −(K^mm)⁻¹ K^mo (x^o − μ^o).
    """
    d, precision = data.d, np.linalg.inv(covariance)
    deviance = data.n * np.linalg.slogdet(covariance)[1]
    total, products = np.zeros(d), np.zeros((d, d))
    for block, block_groups in zip(data.blocks, groups, strict=True):
        centred = (block.values - np.outer(mean, block.ones)) * block.seen
        pull = precision @ centred
        for missing, sizes, rows, place in block_groups:
            cells = missing[:, :, None] * d + missing[:, None, :]
            part = precision.take(cells)
            spread = np.linalg.inv(part)
            deviance += sizes @ np.linalg.slogdet(part)[1]
            where = missing[place], rows[:, None]
            centred[where] = -np.einsum("rij,rj->ri", spread[place], pull[where])
            products += np.bincount(cells.ravel(), (spread * sizes[:, None, None]).ravel(), d * d).reshape(d, d)
        filled = centred @ centred.T
        deviance += (precision * filled).sum()
        total += centred @ block.ones
        products += filled
    return data.constant - deviance / 2, total, products
