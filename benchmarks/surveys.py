"""Seeded surveys of ratings, with and without codes for missing answers."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hbic_widgets.common.arrays import Array

# A family is used only on scales that hold none of its codes. None stands for the value just above the scale.
FAMILIES: dict[str, list[int] | None] = {
    "9": [9],
    "8 and 9": [8, 9],
    "7, 8 and 9": [7, 8, 9],
    "99": [99],
    "77, 88 and 99": [77, 88, 99],
    "97, 98 and 99": [97, 98, 99],
    "998 and 999": [998, 999],
    "−1": [-1],
    "−1 to −5": [-1, -2, -3, -4, -5],
    "−7, −8 and −9": [-7, -8, -9],
    "−99": [-99],
    "0": [0],
    "One above the top": None,
}


class Block(NamedTuple):
    """Items that share a scale."""

    names: list[str]
    low: int
    high: int
    family: str
    codes: list[int]  # those that occur


class Survey(NamedTuple):
    frame: pd.DataFrame
    blocks: list[Block]


def survey(seed: int, *, with_codes: bool) -> Survey:
    """100 to 3,000 people answer one block of 4 to 20 items, or in a third of the surveys, two blocks."""
    rng = np.random.default_rng([seed, with_codes])
    n = round(100 * 30 ** rng.random())
    # In half of the surveys, people differ in how much they favour the ends.
    extremeness = rng.lognormal(0, rng.choice([0, rng.uniform(0.2, 0.8)]), (n, 1))
    stems = ["q", "q"] if rng.random() < 0.5 else ["a", "b"]
    frames, blocks = [], list[Block]()
    for stem in stems[: 1 + (rng.random() < 1 / 3)]:
        points = int(rng.integers(2, 12))
        low = int(rng.choice([1, 0, -(points // 2) if points % 2 else 1], p=[0.6, 0.3, 0.1]))
        high = low + points - 1
        latent, trait = _latent_answers(rng, n)
        reach = rng.uniform(1, 2) * (points - 2) / points * 1.3
        values = low + np.digitize(latent * extremeness, np.linspace(-reach, reach, points - 1)).astype(float)
        family, codes = _plant(rng, values, low, high, trait) if with_codes else ("", [])
        values[rng.random(values.shape) < rng.choice([0, 0.05])] = np.nan
        first = 1 + sum(len(block.names) for block in blocks)
        names = [f"{stem}{first + i}" for i in range(values.shape[1])]
        frames.append(pd.DataFrame(values, columns=names))
        blocks.append(Block(names, low, high, family, [code for code in codes if (values == code).any()]))
    return Survey(pd.concat(frames, axis=1), blocks)


def _latent_answers(rng: np.random.Generator, n: int) -> tuple[Array, Array]:
    """Answers before rounding, and the first factor. Some blocks are skewed, and some have reversed items."""
    d = int(rng.integers(4, 21))
    k = int(rng.integers(1, 1 + min(4, d // 3)))
    factors = np.sqrt(0.8) * rng.normal(size=(n, k)) + np.sqrt(0.2) * rng.normal(size=(n, 1))
    loadings = rng.uniform(0.4, 0.85, d)
    latent = loadings * factors[:, np.arange(d) % k] + np.sqrt(1 - loadings**2) * rng.normal(size=(n, d))
    latent += rng.choice([0, rng.uniform(-1.3, 1.3)]) + rng.uniform(-0.5, 0.5, d)
    latent *= np.where(rng.random(d) < rng.choice([0, 0.35]), -1, 1)
    return latent, factors[:, 0]


def _plant(rng: np.random.Generator, values: Array, low: int, high: int, trait: Array) -> tuple[str, list[int]]:
    """Put one family of codes in 1% to 15% of the cells. Some people, and some items, get more than others."""
    families = {family: codes or [high + 1] for family, codes in FAMILIES.items()}
    possible = [pair for pair in families.items() if not any(low <= code <= high for code in pair[1])]
    family, codes = possible[rng.integers(len(possible))]
    n, d = values.shape
    evenness = rng.choice([0.3, 1, 3])
    proneness = rng.gamma(evenness, 1 / evenness, n) * np.exp(rng.choice([0, rng.uniform(-0.3, 0.3)]) * trait)
    coded = rng.random((n, d)) < 0.01 * 15 ** rng.random() * proneness[:, None] * rng.uniform(0.5, 1.5, d)
    if rng.random() < 0.25:  # People skip a whole page, which holds half of the items.
        coded = np.outer(coded[:, :2].any(axis=1), np.arange(d) >= d // 2)
    values[coded] = rng.choice(codes, coded.sum(), p=rng.dirichlet(np.full(len(codes), 2)))
    return family, codes
