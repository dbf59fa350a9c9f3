"""Polychoric correlations: those of normal variables that, cut into categories, would give the ratings.

Two steps, as in lavaan: each item's cuts come from all its answers, and each correlation from the rows that hold
both items.
"""

from collections.abc import Generator
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from ...data.dataset import Dataset, without_empty_rows
from ...data.moments import Moments
from .observed import SMALL_SAMPLE

MOST_CATEGORIES = 8
LARGEST, LARGEST_GUESS = 0.999, 0.7
FAR = 8.0  # in place of infinity, for the cuts that an item with fewer categories lacks
PAIRS_AT_ONCE = 500
ROWS_AT_ONCE = 5000
# Gauss-Legendre rules, each with the correlation up to which it is exact but for rounding. The last serves any.
_RULES = [(limit, np.polynomial.legendre.leggauss(nodes)) for limit, nodes in ((0.3, 6), (0.75, 12), (np.inf, 20))]


class Ratings(NamedTuple):
    """d items of up to c categories. Those with fewer are padded with empty ones."""

    codes: Array  # (N, d): 0 for the lowest category, and NaN in the holes
    levels: Array  # (d, c): the number that each category had in the data
    shares: Array  # (d, c)
    cuts: Array  # (d, c − 1)


def as_ratings(dataset: Dataset) -> Ratings | None:
    """The data as ordered categories. None unless every variable has few values, and many more observations."""
    if isinstance(dataset, Moments) or len(dataset.columns) < 2:
        return None
    found = []
    for column in map(np.ascontiguousarray, dataset.values.T):
        found.append(np.unique(column[~np.isnan(column)], return_counts=True))
        if len(found[-1][0]) > min(MOST_CATEGORIES, found[-1][1].sum() / 3):
            return None
    codes, size = np.empty(dataset.values.shape, np.float32), max(len(levels) for levels, _ in found)
    for code, column, (levels, _) in zip(codes.T, dataset.values.T, found, strict=True):
        code[:] = np.where(np.isnan(column), np.nan, np.searchsorted(levels, column))
    levels = np.array([np.pad(levels, (0, size - len(levels)), "edge") for levels, _ in found])
    counts = np.array([np.pad(counts, (0, size - len(counts))) for _, counts in found])
    below = counts.cumsum(axis=1)[:, :-1] / dataset.counts[:, None]
    cuts = [[NormalDist().inv_cdf(share) if share < 1 else FAR for share in item] for item in below]
    return Ratings(without_empty_rows(codes), levels, counts / dataset.counts[:, None], np.array(cuts))


def category_scores(ratings: Ratings) -> tuple[Array, Array]:
    """The normal variable's mean in each category (d, c), and the share of its variance that those keep (d,)."""
    density = np.pad(np.exp(-(ratings.cuts**2) / 2) / np.sqrt(2 * np.pi), [(0, 0), (1, 1)])
    scores = np.where(ratings.shares > 0, -np.diff(density) / np.maximum(ratings.shares, 1e-300), 0.0)
    return scores, (ratings.shares * scores**2).sum(axis=1)


def polychoric_steps(ratings: Ratings, tolerance: float = 1e-7) -> Generator[None, None, Array]:
    """A pair that is never observed together gets 0."""
    d, size = ratings.shares.shape
    tables = np.zeros((d * size, d * size))
    for first in range(0, len(ratings.codes), ROWS_AT_ONCE):
        chosen = ratings.codes[first : first + ROWS_AT_ONCE, :, None] == np.arange(size)
        ticks = chosen.reshape(-1, d * size).astype(np.float32)
        tables += ticks.T @ ticks
        yield
    correlations = np.zeros((d, d)) if ratings.codes.size <= SMALL_SAMPLE else _first_guess(ratings, tables)
    for a, b in _pairs(correlations):
        counts = _without_lone_zeros(tables.reshape(d, size, d, size)[a, :, b], ratings.shares[a], ratings.shares[b])
        correlations[a, b] = correlations[b, a] = yield from _climb(
            ratings, a, b, counts, correlations[a, b], tolerance
        )
    np.fill_diagonal(correlations, 1.0)
    return correlations


def after_cutting(ratings: Ratings, latent: Array) -> Array:
    """The ordinary correlations of ratings cut from normal variables whose correlations are `latent`."""
    steps, mean = np.diff(ratings.levels), (ratings.levels * ratings.shares).sum(axis=1, keepdims=True)
    steps /= np.sqrt((ratings.shares * (ratings.levels - mean) ** 2).sum(axis=1, keepdims=True))
    correlations = np.eye(len(latent))
    for a, b in _pairs(latent):
        excess = _excess(ratings.cuts[a], ratings.cuts[b], latent[a, b])
        correlations[a, b] = correlations[b, a] = np.einsum("pi,pij,pj->p", steps[a], excess, steps[b])
    return correlations


def _first_guess(ratings: Ratings, tables: Array) -> Array:
    """The correlations of the category scores, over their reliabilities. That is right to first order."""
    (d, size), (scores, reliability) = ratings.shares.shape, category_scores(ratings)
    by_pair = tables.reshape(d, size, d, size)
    products = np.einsum("ai,aib->ab", scores, np.einsum("aibj,bj->aib", by_pair, scores))
    guess = products / np.maximum(by_pair.sum(axis=(1, 3)), 1) / np.maximum(np.outer(reliability, reliability), 1e-12)
    return guess.clip(-LARGEST_GUESS, LARGEST_GUESS)


def _pairs(correlations: Array) -> list[Array]:
    """All pairs, in batches of like strength, since a weak correlation takes a cheaper rule."""
    pairs = np.array(np.triu_indices(len(correlations), 1))
    pairs = pairs[:, np.argsort(np.abs(correlations[*pairs]), kind="stable")]
    return [pairs[:, first : first + PAIRS_AT_ONCE] for first in range(0, pairs.shape[1], PAIRS_AT_ONCE)]


def _without_lone_zeros(counts: Array, down: Array, across: Array) -> Array:
    """One empty cell in a 2 × 2 table would force a correlation of ±1. As in lavaan, it gets half a row."""
    corner, is_binary = counts[:, :2, :2], ((down > 0).sum(axis=1) == 2) & ((across > 0).sum(axis=1) == 2)
    keeps_margins = np.array([[0.5, -0.5], [-0.5, 0.5]])
    lone = (corner == 0) & (is_binary & ((corner == 0).sum(axis=(1, 2)) == 1))[:, None, None]
    corner += 2 * (lone * keeps_margins).sum(axis=(1, 2), keepdims=True) * keeps_margins
    return counts


def _climb(
    ratings: Ratings, a: Array, b: Array, counts: Array, rho: Array, tolerance: float
) -> Generator[None, None, Array]:
    """Newton's method on each pair's score, inside a bracket that closes in on the root."""
    low, high = np.full(len(a), -LARGEST), np.full(len(a), LARGEST)
    apart = ratings.shares[a, :, None] * ratings.shares[b, None, :]
    active = np.flatnonzero(counts.any(axis=(1, 2)))
    for turn in range(60):
        h, k, r = ratings.cuts[a[active]], ratings.cuts[b[active]], rho[active]
        chances = np.maximum(apart[active] + _by_cell(_excess(h, k, r)), 1e-12)
        slopes = _by_cell(_kernel(h, k, r[None])[0]) / np.sqrt(1 - r**2)[:, None, None] / chances
        score, information = ((counts[active] * slopes**power).sum(axis=(1, 2)) for power in (1, 2))
        low[active], high[active] = np.where(score > 0, r, low[active]), np.where(score > 0, high[active], r)
        proposed = r + score / np.maximum(information, 1e-300)
        # Halving the bracket ends the few climbs that crawl or swing.
        inside = (low[active] <= proposed) & (proposed <= high[active]) & (turn < 12)
        rho[active] = np.where(inside, proposed, (low[active] + high[active]) / 2)
        active = active[np.abs(rho[active] - r) > tolerance]
        if not len(active):
            break
        yield
    return rho


def _kernel(h: Array, k: Array, rho: Array) -> Array:
    """The bivariate normal density times √(1 − ρ²), for ρ (nodes, pairs) at every two cuts: (nodes, pairs, h, k)."""
    # The pairs lie last while the work is done, which makes NumPy's inner loops long.
    h, k, rho = h.T.copy()[:, None], k.T.copy(), rho[:, None, None]
    exponent = rho * (h * k)
    exponent -= (h**2 + k**2) / 2
    exponent /= 1 - rho**2
    return np.moveaxis(np.exp(exponent, out=exponent) / (2 * np.pi), -1, 1)


def _excess(h: Array, k: Array, rho: Array) -> Array:
    """Φ₂(h, k; ρ) − Φ(h) Φ(k), by Plackett's identity: the density integrated over the correlation from 0 to ρ."""
    half, strongest = np.arcsin(rho) / 2, np.abs(rho).max(initial=0.0)
    nodes, weights = next(rule for limit, rule in _RULES if strongest < limit)
    return np.einsum("n,npij->pij", weights, _kernel(h, k, np.sin(np.outer(1 + nodes, half)))) * half[:, None, None]


def _by_cell(at_cuts: Array) -> Array:
    padded = np.zeros(np.add(at_cuts.shape, (0, 2, 2)))
    padded[:, 1:-1, 1:-1] = at_cuts
    return np.diff(np.diff(padded, axis=1), axis=2)
