"""Parallel analysis' thresholds: the eigenvalues that unrelated variables with the same holes reach by chance.

Among unrelated variables, pairwise correlations agree to first order with the slow estimates that the real data
need. So every random sample gets the quick estimate. A few get both, to measure how much further the slow one's
eigenvalues spread, and the thresholds are stretched by that much.
"""

from collections.abc import Callable, Generator
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array, frozen
from ...common.steps import scale_progress
from ...data.dataset import Dataset, without_empty_rows
from ...data.moments import Moments
from ..fitting.observed import observe, observe_dataset
from ..fitting.polychoric import Ratings, category_scores, polychoric_steps
from ..fitting.saturated import correlations_of, fit_saturated

PERCENTILE = 95
SLOW_SAMPLES = 4
ROUGH = 1e-3  # An average over random samples needs no more digits than this.
# Beyond this many rows for each pair, or for each variable, chance correlations only shrink by a known factor.
AMPLE_ROWS, AMPLE_ROWS_A_VARIABLE = 2000, 50

Spectrum = Callable[[Array], Array]  # falling eigenvalues, from correlations with zeros on their diagonal


class Noise(NamedTuple):
    """How to draw a random sample, and how to correlate it. Tables have NaN in their holes."""

    draw: Callable[[Array], Array]  # from the rows that it is to resemble
    scores: Callable[[Array], Array]  # what the quick estimate correlates
    reliability: Array | float  # of those scores, as measures of the normal variables behind them
    slow: Callable[[Array], Generator[Any, None, Array]]


def eigenvalues_of(covariance: Array) -> Array:
    return frozen(np.linalg.eigvalsh(correlations_of(covariance))[::-1])


def mean_pair_count(dataset: Dataset) -> float:
    """The mean number of rows in which both variables of a pair are observed."""
    return float(observe_dataset(dataset).pair_counts[np.triu_indices(len(dataset.columns), 1)].mean())


def normal_thresholds(dataset: Dataset, samples: int, rng: np.random.Generator) -> Generator[float, None, Array]:
    """Parallel analysis's threshold for each eigenvalue, from unrelated normal variables with the same holes."""
    if isinstance(dataset, Moments):
        found = [eigenvalues_of(wishart_draw(dataset.n - 1, len(dataset.columns), rng)) for _ in range(samples)]
        return frozen(_upper_limit(found))
    return _as_thresholds((yield from chance_limits(dataset, samples, rng, _falling_eigenvalues)))


def wishart_draw(freedom: int, d: int, rng: np.random.Generator) -> Array:
    """The sums of squares and products of d unrelated normal variables, by Bartlett's decomposition."""
    root = np.zeros((d, d))
    root[np.tril_indices(d, -1)] = rng.standard_normal(d * (d - 1) // 2)
    np.fill_diagonal(root, np.sqrt(rng.chisquare(freedom - np.arange(d, dtype=float))))
    return root @ root.T


def chance_limits(
    dataset: Dataset, samples: int, rng: np.random.Generator, spectrum: Spectrum
) -> Generator[float, None, Array]:
    """The 95th percentiles of `spectrum`, in unrelated normal variables with the same holes."""

    def full_information(noise: Array) -> Generator[None, None, Array]:
        # With the ridge, which costs one part in N, every sample has an estimate.
        return correlations_of((yield from fit_saturated(observe(noise), 1.0, ROUGH)).covariance)

    noise = Noise(lambda rows: rows * 0 + rng.standard_normal(rows.shape), lambda rows: rows, 1.0, full_information)
    slow_samples = SLOW_SAMPLES if dataset.missing_share else 0
    return (yield from _limits(without_empty_rows(dataset.values), noise, samples, slow_samples, rng, spectrum))


def rating_thresholds(ratings: Ratings, samples: int, rng: np.random.Generator) -> Generator[float, None, Array]:
    """The thresholds for polychoric correlations. Each item's answers are shuffled among the rows that gave one."""
    table, reliability = category_scores(ratings)

    def shuffled(rows: Array) -> Array:
        noise = rows.T.copy()
        for item in noise:
            seen = ~np.isnan(item)
            item[seen] = rng.permutation(item[seen])
        return noise.T

    def scores(rows: Array) -> Array:
        return rows * 0 + table[np.arange(len(table)), np.nan_to_num(rows).astype(int)]

    noise = Noise(shuffled, scores, reliability, lambda rows: polychoric_steps(ratings._replace(codes=rows), ROUGH))
    return _as_thresholds((yield from _limits(ratings.codes, noise, samples, SLOW_SAMPLES, rng, _falling_eigenvalues)))


def _falling_eigenvalues(matrix: Array) -> Array:
    return np.linalg.eigvalsh(matrix)[::-1]


def _as_thresholds(limits: Array) -> Array:
    """A diagonal of ones adds 1 to every eigenvalue."""
    return frozen(np.clip(1 + limits, 0, None))


def _limits(
    rows: Array, noise: Noise, samples: int, slow_samples: int, rng: np.random.Generator, spectrum: Spectrum
) -> Generator[float, None, Array]:
    """The 95th percentile of each eigenvalue, over random samples that have these rows' holes."""
    d, all_pairs = rows.shape[1], _pair_counts(rows)
    share = max(AMPLE_ROWS, AMPLE_ROWS_A_VARIABLE * d) / all_pairs[all_pairs > 0].min()
    rows = rows[rng.random(len(rows)) < share]
    pairs = _pair_counts(rows)
    shrinkage = np.sqrt(pairs / np.maximum(all_pairs, 1)) * (1 - np.eye(d))

    def excess(correlations: Array) -> Array:
        return spectrum(correlations * shrinkage)

    quick, slow = [], []
    for sample in range(samples):
        drawn, done = noise.draw(rows), (sample / samples + min(1, sample / max(slow_samples, 1))) / 2
        quick.append(excess(_pairwise(noise.scores(drawn), pairs, noise.reliability)))
        if sample < slow_samples:
            slow.append(excess((yield from scale_progress(noise.slow(drawn), done, 0.0))))
        yield done
    # Only the leading eigenvalues ever decide.
    slow_sum, quick_sum = (sum(each[: 1 + d // 4].sum() for each in found[: len(slow)]) for found in (slow, quick))
    limit = _upper_limit(quick)
    return limit * np.where(limit > 0, slow_sum / quick_sum if quick_sum else 1, 1)


def _upper_limit(samples: list[Array]) -> Array:
    # A further sample passes this percentile 5 times in 100. It passes numpy's usual one, of 50 samples, nearly 7.
    return np.percentile(samples, PERCENTILE, axis=0, method="weibull")


def _pair_counts(rows: Array) -> Array:
    seen = (~np.isnan(rows)).astype(np.float32)
    return (seen.T @ seen).astype(float)


def _pairwise(scores: Array, pairs: Array, reliability: Array | float) -> Array:
    """Correlations from the rows that hold each pair, corrected for the scores' reliability."""
    counts, holes = pairs.diagonal(), np.isnan(scores)
    centred = np.where(holes, 0.0, scores)
    centred -= centred.sum(axis=0) / counts
    centred[holes] = 0.0
    covariance = centred.T @ centred / np.maximum(pairs, 1)
    deviation = np.sqrt(np.maximum(covariance.diagonal() * reliability, 1e-300))
    return np.clip(covariance / np.outer(deviation, deviation), -1, 1)
