"""Seeded surveys of ratings, clean, with codes for missing answers, or with columns that are not items."""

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
    # These are drawn apart, so that they change nothing else. In a quarter of the surveys, words name the items.
    naming = np.random.default_rng([seed, 3])
    is_worded = naming.random() < 0.25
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
        names = [_word(naming) if is_worded else f"{stem}{first + i}" for i in range(values.shape[1])]
        frames.append(pd.DataFrame(values, columns=names))
        blocks.append(Block(names, low, high, family, [code for code in codes if (values == code).any()]))
    return Survey(pd.concat(frames, axis=1), blocks)


def with_stray_columns(made: Survey, seed: int) -> tuple[pd.DataFrame, list[str]]:
    """The survey with one to four other columns before or after its items, and what those columns are.

    Half of them have an English name that says what they are.
    """
    rng, items = np.random.default_rng([seed, 2]), made.frame
    first, n = made.blocks[0], len(items)
    own = items[first.names]
    lean = (own.mean(axis=1) - own.mean(axis=None)).fillna(0).to_numpy()
    # A background question correlates up to about 0.3 with the items.
    related = 0.3 * rng.random() * lean / max(lean.std(), 1e-9) + rng.normal(size=n)
    strays = {
        "age": (40 + 12 * related).round().clip(18, 90),
        "gender": 1 + (related > 0),
        "education": 1 + np.digitize(related, [-1.2, -0.4, 0.4, 1.2]),
        "household_size": 1 + rng.poisson(1.6, n),
        "income": (np.exp(10 + related / 2)).round(-2),
        "weight": rng.lognormal(0, 0.3, n).round(3),
        "duration": rng.lognormal(6, 0.6, n).round(),
        "school_id": np.sort(rng.integers(1, 40, n)),
        "total": own.sum(axis=1, skipna=bool(rng.random() < 0.5)),
        "scale_mean": own.iloc[:, : max(2, own.shape[1] // 2)].mean(axis=1).round(2),
        "reversed": first.low + first.high - own.iloc[:, 0],
    }
    kinds = rng.choice(list(strays), rng.integers(1, 5), replace=False).tolist()
    added = pd.DataFrame({kind if rng.random() < 0.5 else _word(rng): strays[kind] for kind in kinds})
    return pd.concat([items, added][:: -1 if "reversed" not in kinds and rng.random() < 0.5 else 1], axis=1), kinds


def _word(rng: np.random.Generator) -> str:
    """A name that tells nothing."""
    return "".join(rng.choice(list("bcdfghklmnprstvz"), 6))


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
