"""Factor models from three published simulation studies.

Each function draws one cell of its study's design. docs/contest.md gives the sources, and what is our own choice.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..common.arrays import Array

MOST_COMMON = 0.95  # of a variable's variance, so that a cross-loading cannot leave a negative uniqueness


class Model(NamedTuple):
    common: Array  # (d, d): A Φ A′
    true_k: int
    n: int


def de_winter(rng: np.random.Generator) -> Model:
    """De Winter and Dodou's (2012) patterns of loadings, as Grieder and Steiner (2022) extended them."""
    patterns = _de_winter_patterns(rng)
    loadings = patterns[rng.integers(len(patterns))]
    k = loadings.shape[1]
    mixed = np.tile([[0.7, 0.3, 0.5], [0.3, 0.7, 0.7], [0.5, 0.7, 0.7]], (k // 3, k // 3))
    correlations: list[Array | float] = [0.0, 0.3, mixed, 0.7]
    return _model(loadings, correlations[rng.integers(4)], int(rng.choice([180, 450])), rng)


def caron(rng: np.random.Generator) -> Model:
    """Caron's (2025) 120 models of 24 variables."""
    k = int(rng.choice([1, 2, 3, 4, 6, 8]))
    loadings = _simple([[rng.choice([0.4, 0.5, 0.6, 0.7, 0.8])] * (24 // k)] * k)
    return _model(loadings, rng.choice([0.0, 0.1, 0.2, 0.3]), int(rng.choice([120, 240, 480, 960])), rng)


def auerswald(rng: np.random.Generator) -> Model:
    """Models in the style of Auerswald and Moshagen (2019)."""
    k, each, middle = int(rng.choice([1, 3, 5])), int(rng.choice([4, 8, 12])), rng.choice([0.5, 0.65])
    loadings = _simple(rng.uniform(middle - 0.15, middle + 0.15, (k, each)).tolist())
    return _model(loadings, rng.choice([0.0, 0.25, 0.5, 0.75]), int(rng.choice([100, 200, 500, 1000])), rng)


PUBLISHED_MODELS: dict[str, Callable[[np.random.Generator], Model]] = {
    "de-winter": de_winter,
    "caron": caron,
    "auerswald": auerswald,
}


def _de_winter_patterns(rng: np.random.Generator) -> list[Array]:
    baseline = _simple([[0.6] * 6] * 3)
    one_cross, three_cross = baseline.copy(), baseline.copy()
    one_cross[6, 0] = three_cross[6, 0] = three_cross[12, 0] = three_cross[0, 1] = 0.4
    unequal = [0.9, 0.6, 0.3] * 2
    return [
        *(_simple([[0.6] * each] * k) for k in (3, 6) for each in (3, 4, 5, 6)),
        *(_simple([unequal[:each]] * k) for k in (3, 6) for each in (3, 4, 5, 6)),
        *(_simple([[size] * 6] * 3) for size in (0.3, 0.9)),
        _simple([[size] * 6 for size in unequal[:3]]),
        _simple([[0.6] * each for each in (2, 4, 6)]),
        one_cross,
        three_cross,
        baseline + rng.uniform(-0.2, 0.2, baseline.shape),
    ]


def _simple(factors: list[list[float]]) -> Array:
    """Loadings (d, k) in which each variable belongs to one factor."""
    owner = np.repeat(np.arange(len(factors)), [len(sizes) for sizes in factors])
    return np.eye(len(factors))[owner] * np.concatenate(factors)[:, None]


def _model(loadings: Array, between: Array | float, n: int, rng: np.random.Generator) -> Model:
    """The variables are shuffled, because the missing rates go by column and must not go by factor."""
    k = loadings.shape[1]
    loadings = rng.permutation(loadings)
    common = loadings @ np.where(np.eye(k), 1.0, between) @ loadings.T
    shrinkage = np.sqrt(np.minimum(MOST_COMMON / common.diagonal(), 1.0))
    return Model(common * np.outer(shrinkage, shrinkage), k, n)
