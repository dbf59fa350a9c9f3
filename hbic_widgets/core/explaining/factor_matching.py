"""The same factor under the same name at every k, so that a split can be followed.

Two factors are alike as far as their regression scores correlate, as in Goldberg's "bass-ackwards" method.
"""

from collections.abc import Generator, Mapping
from functools import reduce

import numpy as np

from ...common.arrays import Array
from ...common.steps import scale_progress
from ..fitting.fit_result import Fit, rotation_steps
from ..fitting.rotation import Rotation
from .assignment import best_pairs


def score_correlations(smaller: Rotation, larger: Rotation) -> Array:
    """The correlations of one solution's factor scores with another's, under the larger model."""
    implied = larger.implied
    first, second = (np.linalg.solve(each.implied, each.structure) for each in (smaller, larger))
    spreads = (np.sqrt(np.maximum((each * (implied @ each)).sum(axis=0), 1e-300)) for each in (first, second))
    return first.T @ implied @ second / np.outer(*spreads)


def solution_steps(
    fits: Mapping[int, Fit], anchor: int, k: int, method: str, normalize: bool, seed: int, kept: dict[int, Rotation]
) -> Generator[float, None, Rotation]:
    """The fit at k, rotated. Names and signs pass to it from the fit at `anchor`, through each of the `fits` between.

    `kept` holds the rotations by this method that earlier calls made, and gains the new ones.
    """
    path = sorted((each for each in fits if min(anchor, k) <= each <= max(anchor, k)), reverse=k < anchor)
    for place, each in enumerate(path):
        if each not in kept:
            steps = rotation_steps(fits[each], method, normalize, seed)
            kept[each] = yield from scale_progress(steps, place / len(path), 1 / len(path))
    return reduce(named_after, (kept[each] for each in path))


def counterparts(smaller: Rotation, larger: Rotation) -> dict[str, str]:
    """For each factor of the larger solution that the smaller one has too, its name there."""
    mine, theirs = best_pairs(np.abs(score_correlations(smaller, larger)))
    return {larger.factors[j]: smaller.factors[i] for i, j in zip(mine, theirs, strict=True)}


def named_after(known: Rotation, other: Rotation) -> Rotation:
    """`other`, with its factors named, ordered and signed like those of `known` that they most resemble."""
    k, size = len(other.factors), len(known.factors)
    alike = score_correlations(known, other) if size < k else score_correlations(other, known).T
    mine, theirs = best_pairs(np.abs(alike))
    # A table of k factors holds F1 to Fk, so in a smaller one, a higher number gives way to one that has fallen free.
    inherited = {j: int(i) + 1 for i, j in zip(mine, theirs, strict=True) if i < k}
    fresh = (number for number in range(1, k + 1) if number not in inherited.values())
    numbers = np.array([inherited.get(j) or next(fresh) for j in range(k)], dtype=int)
    # A new factor faces the same way as the one that it most resembles.
    parents = np.abs(alike).argmax(axis=0) if size else np.zeros(0, dtype=int)
    parents[theirs] = mine
    flips = np.where(alike[parents, np.arange(k)] < 0, -1.0, 1.0) if size else np.ones(k)
    return other.rearranged(np.argsort(numbers), flips, other.factors)
