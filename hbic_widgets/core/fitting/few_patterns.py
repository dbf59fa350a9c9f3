"""The log-likelihood of data with few patterns of missing values, from each pattern's sums and cross products.

An evaluation costs d²k for each pattern, and no d × d matrix is inverted. Complete data have one pattern.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters
from .observed import Observed
from .surface import FACTOR_DAMPING, ROOT_DAMPING, Curvature, Surface

MOST_PATTERNS = 6
BATCH_LOADINGS = 30_000  # in all the starts of a batch, times the patterns


class Sums(NamedTuple):
    """All that the likelihood reads from rows that hold the same variables. The others' entries are zero."""

    rows: Array  # (..., 1)
    mean: Array  # (..., d)
    squares: Array  # (..., d): the diagonal of the scatter matrix, Σ (x − mean)(x − mean)′
    times_scatter: Callable[[Array], Array]  # multiplies an array (..., k, d) by that matrix


def has_few_patterns(data: Observed) -> bool:
    """Whether the patterns' d × d matrices are few, and not much larger than the rows that they replace."""
    return len(data.blocks[0].sizes) <= min(MOST_PATTERNS, 1 + 2 * data.rows // data.d)


def from_sums(sums: Sums, model: Parameters, weights: Array) -> tuple[Array, Parameters]:
    """The log-likelihood without its terms in 2π and log ψ, and its whole gradient.

    `weights` are 1/ψ for the variables that the rows hold, and 0 for the others. With T the cross products about μ
    and B = C A′Ψ⁻¹ the regression of z on x, Σ⁻¹ = Ψ⁻¹ − Ψ⁻¹ A B, and the gradient in A′ is B T Σ⁻¹ − n B.
    """
    n, shift = sums.rows, sums.mean - model.mean
    weighted = model.loadings * weights[..., None, :]
    precision = weighted @ model.loadings.swapaxes(-1, -2) + np.eye(model.k)
    covariance = np.linalg.inv(precision)
    regression = covariance @ weighted
    total_scores = regression @ (n * shift)[..., None]
    moments = sums.times_scatter(regression)
    moments += total_scores * shift[..., None, :]
    by_loadings = moments * weights[..., None, :]
    by_loadings -= (moments @ regression.swapaxes(-1, -2) + n[..., None] * covariance) @ weighted
    distances = (sums.squares + n * shift**2) * weights - _by_variable(moments, weighted)  # the diagonal of T Σ⁻¹
    loglik = -(n[..., 0] * np.linalg.slogdet(precision)[1] + distances.sum(axis=-1)) / 2
    by_mean = n * shift * weights - (total_scores.swapaxes(-1, -2) @ weighted)[..., 0, :]
    by_psi = (distances - n - _by_variable(by_loadings, model.loadings)) * weights / 2
    return loglik, Parameters(by_mean, by_loadings, by_psi)


class FewPatterns(Surface):
    """Arrays have the patterns on their first axis, and the starts on their second."""

    def __init__(self, data: Observed) -> None:
        super().__init__(data)
        (block,) = data.blocks
        members = [block.pattern_of_row == pattern for pattern in range(len(block.sizes))]
        means = np.array([block.values[:, rows] @ block.ones[rows] for rows in members]) / block.sizes[:, None]
        centred = block.values - means[block.pattern_of_row].T * block.ones
        self.masks, self.sizes, self.means = block.masks.T[:, None], block.sizes[:, None, None], means[:, None]
        self.scatter = np.array([centred[:, rows] @ centred[:, rows].T for rows in members])
        self.squares = np.einsum("pii->pi", self.scatter)[:, None].copy()

    def room(self, k: int) -> int:
        return max(1, BATCH_LOADINGS // ((k + 2) * self.data.d * len(self.sizes)))

    def loglik_and_gradient(self, models: Parameters) -> tuple[Array, Parameters]:
        sums = Sums(self.sizes, self.means, self.squares, self._times_scatter)
        logliks, slopes = from_sums(sums, models, self.masks / models.uniquenesses)
        rest = self.data.constant - np.log(models.uniquenesses) @ self.data.counts / 2
        return logliks.sum(axis=0) + rest, Parameters(*(slope.sum(axis=0) for slope in slopes))

    def curvature(self, models: Parameters, roots: Array, bend_of_square: Array) -> Curvature:
        """That of `Surface`, without the terms between one t and another.

        The total precision is a diagonal matrix less U′U, where U has k rows for each pattern.
        """
        weighted = models.loadings * (self.masks / models.uniquenesses)[:, :, None]
        precision = weighted @ models.loadings.swapaxes(-1, -2) + np.eye(models.k)
        halves = np.linalg.inv(np.linalg.cholesky(precision)) * np.sqrt(self.sizes)[..., None]
        average_covariance = (halves.swapaxes(-1, -2) @ halves).sum(axis=0) / self.data.n
        side, diagonal = np.concatenate(list(halves @ weighted), axis=1), self.data.counts / models.uniquenesses
        scaled = side / diagonal[:, None]
        core = np.linalg.cholesky(np.eye(side.shape[1]) - scaled @ side.swapaxes(-1, -2))
        own = diagonal - _by_variable(side, side)
        return _LowRank(
            1 / diagonal[:, None],
            np.linalg.inv(core) @ scaled,
            np.linalg.inv((1 + FACTOR_DAMPING) * np.eye(models.k) - average_covariance),
            1 / (2 * (own * roots) ** 2 / self.data.counts + bend_of_square + ROOT_DAMPING * own),
        )

    def _times_scatter(self, stack: Array) -> Array:
        return (stack.reshape(len(stack), -1, self.data.d) @ self.scatter).reshape(stack.shape)


class _LowRank(NamedTuple):
    diagonal: Array  # (1, d): with side′ side, for the mean and for each factor's loadings
    side: Array  # (patterns × k, d)
    factors: Array  # (k, k): across the factors
    roots: Array  # (d,): for t

    def times(self, gradient: Array) -> Array:
        step = gradient @ self.side.swapaxes(-1, -2) @ self.side
        step += gradient * self.diagonal
        step[:, :-2] = self.factors @ step[:, :-2]
        step[:, -1] = gradient[:, -1] * self.roots
        return step

    def of(self, starts: Array) -> "_LowRank":
        return _LowRank(*(part[starts] for part in self))


def _by_variable(left: Array, right: Array) -> Array:
    return np.einsum("...ji,...ji->...i", left, right)
