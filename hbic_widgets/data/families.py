"""The contest's samples. Every family but the paper's three draws a new design for each sample."""

import numpy as np

from ..common.arrays import Array
from .dataset import Dataset
from .designs import design_label, simulate
from .mechanisms import holes
from .published_designs import PUBLISHED_MODELS, Model

RANDOM_FAMILIES = {"exact": "Exact models", "minor": "Minor factors", "ratings": "Skewed ratings"}
PAPER_RATES = {"low": 1.05, "high": 1.05, "cereal": 1.1}  # m: the hardest in each of the paper's tables
PAPER_FAMILIES = {name: f"{design_label(name)} at m = {m:g}" for name, m in PAPER_RATES.items()}
PUBLISHED_FAMILIES = {"de-winter": "De Winter and Dodou", "caron": "Caron", "auerswald": "Auerswald and Moshagen"}
# A family's place here seeds its samples, so a new one goes at the end.
FAMILIES = RANDOM_FAMILIES | PAPER_FAMILIES | PUBLISHED_FAMILIES
HOLES = ("light", "uneven", "planned", "MAR")
PUBLISHED_HOLES = ("none", *HOLES)

MINOR_FACTORS, MINOR_SHARE = 30, 0.15  # of each uniqueness
MINOR_DECAY = 0.9  # of each minor factor's loadings from the one before, as in Tucker, Koopman and Linn's model
RATING_CUTS = np.array([-1.5, -0.5, 0.5, 1.5])
LARGEST_SHIFT = 1.0  # of an item's cuts, either way


def holes_of(family: str, number: int) -> str:
    """The kinds take turns, so that each has an equal share of the samples."""
    if family in PAPER_RATES:
        return "the paper's"
    kinds = HOLES if family in RANDOM_FAMILIES else PUBLISHED_HOLES
    return kinds[number % len(kinds)]


def family_sample(family: str, number: int, seed: int) -> Dataset:
    """The contest's sample of that number. The number decides its kind of holes, and the seed the rest."""
    if family in PAPER_RATES:
        return simulate(family, PAPER_RATES[family], seed=seed)
    rng = np.random.default_rng([seed, 1 + list(FAMILIES).index(family)])
    model = PUBLISHED_MODELS.get(family, _random_model)(rng)
    d, uniqueness = len(model.common), 1 - model.common.diagonal()
    residual: Array = np.eye(d)
    if family == "minor":
        minor = rng.standard_normal((d, MINOR_FACTORS)) * MINOR_DECAY ** np.arange(MINOR_FACTORS)
        minor /= np.linalg.norm(minor, axis=1, keepdims=True)
        residual = (1 - MINOR_SHARE) * residual + MINOR_SHARE * minor @ minor.T
    correlations = model.common + residual * np.sqrt(np.outer(uniqueness, uniqueness))
    values: Array = rng.standard_normal((model.n, d)) @ np.linalg.cholesky(correlations).T
    if family == "ratings":
        values = 1.0 + np.digitize(values + rng.uniform(-LARGEST_SHIFT, LARGEST_SHIFT, d), RATING_CUTS)
    return Dataset(with_holes(values, holes_of(family, number), rng), true_k=model.true_k)


def _random_model(rng: np.random.Generator) -> Model:
    d = int(rng.choice([9, 12, 16, 20]))
    k = int(rng.integers(1, min(5, d // 3) + 1))
    loadings = np.eye(k)[rng.permutation(d) % k] * rng.uniform(0.5, 0.85, (d, 1))
    between = np.where(np.eye(k), 1.0, rng.choice([0.0, 0.3, 0.5]))
    return Model(loadings @ between @ loadings.T, k, int(rng.choice([150, 300, 600])))


def with_holes(values: Array, kind: str, rng: np.random.Generator) -> Array:
    """The rows, with NaN where that kind of missing values deletes one."""
    if kind == "none":
        return values
    d = values.shape[1]
    rates: Array = rng.uniform(0.02, 0.2, (d,))
    if kind != "light":
        rates[: d // 2] = rng.uniform(0.4, 0.7, d // 2)
    scores = (values - np.nanmean(values, axis=0)) / np.nanstd(values, axis=0)
    mechanism = {"planned": "planned", "MAR": "mar"}.get(kind, "mcar")
    return np.where(holes(mechanism, scores, rng.random(values.shape), rates, 1.0), np.nan, values)
