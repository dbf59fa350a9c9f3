"""The log-likelihood of rows that lack few values, at a cost that follows the missing cells.

With K = Σ⁻¹, a row's missing part has covariance (K^mm)⁻¹, and its mean makes K (x − μ) zero there. The gradient is
that of complete data with the cross products that those two imply. Rows that lack many values are summed as usual.
"""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .few_patterns import Sums, from_sums
from .likelihood import Parameters, invert_plus_identity, loglik_and_gradient
from .observed import Block, Observed, joined_blocks

LEAST_LIGHT_SHARE = 0.6  # of the rows; with fewer, the saving does not pay for a second copy of the data
CELLS_AT_ONCE = 200_000  # in a group's values, and in its K^mm


class _Group(NamedTuple):
    """Rows that lack the same number of values, m. Their missing cells hold what was last expected there."""

    values: Array  # (rows, d)
    ones: Array  # (rows,), as in `Block`
    weights: Array  # (rows,): how many rows of the data each stands for
    missing: Array  # (m, rows): which variables


class FewHoles:
    """The data, with the light rows, which lack few values, apart from the heavy. It takes one model at a time."""

    def __init__(self, data: Observed) -> None:
        most = 6 + data.d // 16  # Inverting K^mm costs m³, which soon exceeds the usual cost of a row.
        splits = [(block, data.d - block.masks.sum(axis=0) <= most) for block in data.blocks]
        self.groups: list[_Group] = []
        self.heavy: Observed | None = data
        if sum(block.by_row(is_light).sum() for block, is_light in splits) < LEAST_LIGHT_SHARE * data.rows:
            return
        heavy = joined_blocks([block.with_patterns(~is_light) for block, is_light in splits if not is_light.all()])
        self.heavy = Observed(heavy, data.centre, data.scale, data.floor) if heavy else None
        self.groups = [group for m in range(most + 1) for group in _lacking(data.blocks, m)]
        self.n = data.n - (self.heavy.n if self.heavy else 0)
        self.constant = data.constant - (self.heavy.constant if self.heavy else 0.0)
        self.totals = sum(group.ones @ group.values for group in self.groups)
        self.squares = sum(np.einsum("ri,ri->i", group.values, group.values) for group in self.groups)

    def loglik_and_gradient(self, model: Parameters) -> tuple[Array, Parameters]:
        if self.heavy is None:
            return self._of_light_rows(model)
        loglik, slopes = loglik_and_gradient(self.heavy, model)
        if not self.groups:
            return loglik, slopes
        more, more_slopes = self._of_light_rows(model)
        return loglik + more, Parameters(*map(np.add, slopes, more_slopes))

    def _of_light_rows(self, model: Parameters) -> tuple[Array, Parameters]:
        d, psi = len(model.mean), model.uniquenesses
        weighted = model.loadings / psi
        side = (np.linalg.inv(np.linalg.cholesky(np.eye(model.k) + weighted @ model.loadings.T)) @ weighted).T.copy()
        precision = np.diag(1 / psi) - side @ side.T
        of_mean, less_identity = precision @ model.mean, precision - np.eye(d)
        totals, squares, spread, deviance = np.zeros(d), np.zeros(d), np.zeros(d * d), self.n * np.log(psi).sum()
        for values, ones, weights, missing in self.groups:
            if not len(missing):
                continue
            cells, pairs = (np.arange(len(ones)), missing), missing[:, None] * d + missing
            values[cells] = 0.0
            pull = np.einsum("irj,rj->ir", side.take(missing, axis=0), values @ side) + of_mean[missing] * ones
            covariances, log_det = invert_plus_identity(less_identity.take(pairs))
            values[cells] = expected = np.einsum("ijr,jr->ir", covariances, pull)
            totals += np.bincount(missing.ravel(), (expected * ones).ravel(), d)
            squares += np.bincount(missing.ravel(), expected.ravel() ** 2, d)
            np.add.at(spread, pairs.ravel(), (covariances * weights).ravel())
            # The spread adds 1 to tr(K T) for each missing cell, and that is no part of the likelihood.
            deviance += weights @ (log_det - len(missing))

        mean, rest = (self.totals + totals) / self.n, spread.reshape(d, d)
        rest -= self.n * np.outer(mean, mean)

        def times_scatter(left: Array) -> Array:
            return sum(((left @ group.values.T) @ group.values for group in self.groups), left @ rest)

        sums = Sums(np.array([self.n]), mean, self.squares + squares + rest.diagonal(), times_scatter)
        loglik, slopes = from_sums(sums, model, 1 / psi)
        return loglik + self.constant - deviance / 2, slopes


def _lacking(blocks: list[Block], m: int) -> list[_Group]:
    """The rows that lack exactly m values, in groups that are small enough to stay in cache."""
    d, pieces = len(blocks[0].masks), []
    for block in blocks:
        rows = np.flatnonzero(block.by_row(d - block.masks.sum(axis=0) == m))
        weights = block.by_row(block.sizes / np.bincount(block.pattern_of_row))
        missing = np.nonzero(block.seen.T[rows] == 0)[1].reshape(len(rows), m)
        pieces.append((block.values.T[rows], block.ones[rows], weights[rows], missing))
    values, ones, weights, missing = map(np.concatenate, zip(*pieces, strict=True))
    size = CELLS_AT_ONCE // max(m * m, d)
    parts = [slice(first, first + size) for first in range(0, len(ones), size)]
    return [_Group(values[part], ones[part], weights[part], missing[part].T.copy()) for part in parts]
