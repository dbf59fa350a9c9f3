"""Seeded inventories of five-point ratings, at the size of real ones."""

from typing import NamedTuple

import numpy as np

from hbic_widgets.common.arrays import Array

EVEN_CUTS = np.array([-1.3, -0.5, 0.4, 1.2])
SKEWED_SHARE = 0.25  # of the items


class Inventory(NamedTuple):
    rows: int
    items: int
    factors: int  # the major ones
    missing: float  # the share of answers skipped at random
    ks: range
    common: int = 0  # If not 0, there are two forms, which share this many items.

    @property
    def label(self) -> str:
        holes = [f"two forms with {self.common} common items"] if self.common else []
        holes += [f"{self.missing:.0%} missing"] if self.missing or not holes else []
        return f"{self.rows:,} × {self.items}, {', '.join(holes)}, k = {self.ks[0]}…{self.ks[-1]}"

    def draw(self, seed: int) -> Array:
        """Answers from 1 to 5, with NaN where missing. A quarter of the items pile up at one end."""
        rng = np.random.default_rng([seed, self.rows, self.items])
        latent = _latent_answers(rng, self.rows, self.items, self.factors)
        skewed = rng.random(self.items) < SKEWED_SHARE
        shift = np.where(skewed, rng.choice([-1, 1], self.items) * rng.uniform(0.8, 1.4, self.items), 0.0)
        values = 1.0 + np.digitize(latent + shift + rng.normal(0, 0.2, self.items), EVEN_CUTS)
        values[rng.random(values.shape) < self.missing] = np.nan
        if self.common:
            middle = (self.common + self.items) // 2
            values[: self.rows // 2, middle:] = values[self.rows // 2 :, self.common : middle] = np.nan
        return values


def _latent_answers(rng: np.random.Generator, n: int, d: int, k: int) -> Array:
    """Correlated major factors, small cross-loadings, and a minor factor for every ten items, which five share."""
    general = rng.uniform(0.3, 0.7, k)
    correlations = np.outer(general, general) + np.diag(1 - general**2)
    pattern = rng.normal(0, 0.15 / np.sqrt(k), (d, k))
    pattern[np.arange(d), np.arange(d) % k] = rng.uniform(0.4, 0.75, d)
    minor = np.zeros((d, d // 10))
    for factor in minor.T:
        factor[rng.choice(d, 5, replace=False)] = rng.uniform(0.15, 0.3, 5)
    loadings = np.column_stack([pattern @ np.linalg.cholesky(correlations), minor])
    loadings *= np.where(rng.random((d, 1)) < 0.3, -1, 1)  # reversed items
    communalities = (loadings**2).sum(axis=1)
    noise = np.maximum(1 - communalities, 0.15)
    latent = rng.normal(size=(n, loadings.shape[1])) @ loadings.T + np.sqrt(noise) * rng.normal(size=(n, d))
    return latent / np.sqrt(communalities + noise)
