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


class _Group(NamedTuple):
    """The rows that lack the same number of values, m."""

    pairs: Array  # (m, m, rows): where each row's K^mm lies in the flattened K
    weights: Array  # (rows,): how many rows of the data each stands for
    cells: slice  # in the list of all missing cells, where they lie as (m, rows)


class FewHoles:
    """The data, arranged for this way of summing. It takes one model at a time."""

    def __init__(self, data: Observed) -> None:
        most = 6 + data.d // 16  # Inverting K^mm costs m³, which soon exceeds the usual cost of a row.
        are_light = [data.d - block.masks.sum(axis=0) <= most for block in data.blocks]
        light = [block.with_patterns(kept) for block, kept in zip(data.blocks, are_light, strict=True)]
        heavy = [block.with_patterns(~kept) for block, kept in zip(data.blocks, are_light, strict=True)]
        heavy = joined_blocks([block for block in heavy if len(block.sizes)])
        self.heavy = Observed(heavy, data.centre, data.scale, data.floor) if heavy else None
        self.n = sum(block.sizes.sum() for block in light)
        self.constant = data.constant - (self.heavy.constant if self.heavy else 0.0)
        self.values = np.ascontiguousarray(np.hstack([block.values for block in light]).T)
        self.ones = np.concatenate([block.ones for block in light])
        self.totals, self.squares = self.ones @ self.values, np.einsum("ri,ri->i", self.values, self.values)
        self.groups, self.row, self.column = _by_number_missing(light)
        self.pairs = np.concatenate([np.zeros(0, int), *(group.pairs.ravel() for group in self.groups)])

    def loglik_and_gradient(self, model: Parameters) -> tuple[Array, Parameters]:
        if self.heavy is None:
            return self._of_light_rows(model)
        loglik, slopes = loglik_and_gradient(self.heavy, model)
        if not self.n:
            return loglik, slopes
        more, more_slopes = self._of_light_rows(model)
        return loglik + more, Parameters(*map(np.add, slopes, more_slopes))

    def _of_light_rows(self, model: Parameters) -> tuple[Array, Parameters]:
        d, psi, row, column = len(model.mean), model.uniquenesses, self.row, self.column
        weighted = model.loadings / psi
        side = (np.linalg.inv(np.linalg.cholesky(np.eye(model.k) + weighted @ model.loadings.T)) @ weighted).T
        precision = np.diag(1 / psi) - side @ side.T
        # −K (x − μ) in the missing cells, while they hold zeros.
        self.values[row, column] = 0.0
        pull = np.einsum("cj,cj->c", (self.values @ side).take(row, axis=0), side.take(column, axis=0))
        pull += (precision @ model.mean)[column] * self.ones[row]

        less_identity, expected, spreads, deviance = precision - np.eye(d), np.empty(len(row)), [np.zeros(0)], 0.0
        for pairs, weights, cells in self.groups:
            spread, log_det = invert_plus_identity(less_identity.take(pairs))
            expected[cells] = np.einsum("ijr,jr->ir", spread, pull[cells].reshape(len(pairs), -1)).ravel()
            spreads.append((spread * weights).ravel())
            # The spread adds 1 to tr(K T) for each missing cell, and that is no part of the likelihood.
            deviance += weights @ (log_det - len(pairs))
        spread = np.bincount(self.pairs, np.concatenate(spreads), d * d).reshape(d, d)
        self.values[row, column] = expected
        sums = Sums(
            self.n,
            self.totals + np.bincount(column, expected * self.ones[row], d),
            self.squares + np.bincount(column, expected**2, d) + spread.diagonal(),
            lambda left: (self.values @ left.T).T @ self.values + left @ spread,
        )
        loglik, slopes = from_sums(sums, model, 1 / psi)
        return loglik + self.constant - (deviance + self.n * np.log(psi).sum()) / 2, slopes


def _by_number_missing(blocks: list[Block]) -> tuple[list[_Group], Array, Array]:
    """The groups, and the row and column of each missing cell."""
    absent = np.hstack([block.seen for block in blocks]).T == 0
    weights = np.concatenate([block.by_row(block.sizes / np.bincount(block.pattern_of_row)) for block in blocks])
    number = absent.sum(axis=1)
    groups, rows, columns, first = [], [np.zeros(0, int)], [np.zeros(0, int)], 0
    for m in np.unique(number[number > 0]):
        members = np.flatnonzero(number == m)
        missing = np.nonzero(absent[members])[1].reshape(-1, m).T.copy()
        pairs = missing[:, None] * absent.shape[1] + missing
        groups.append(_Group(pairs, weights[members], slice(first, first + missing.size)))
        rows.append(np.tile(members, m))
        columns.append(missing.ravel())
        first += missing.size
    return groups, np.concatenate(rows), np.concatenate(columns)
