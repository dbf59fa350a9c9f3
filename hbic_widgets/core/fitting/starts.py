"""Starting points for the solvers."""

import numpy as np

from ...common.arrays import Array
from .likelihood import Parameters
from .observed import Observed

# A start keeps this far above the floor, where t = 0 would leave it no slope to follow.
CLEARANCE = 0.01


def independent(data: Observed) -> Parameters:
    """No factors. This is also the maximum at k = 0."""
    return Parameters(np.zeros(data.d), np.zeros((0, data.d)), np.maximum(1.0, data.floor))


def principal_components(data: Observed, k: int, *, raw_units: bool = False) -> Parameters:
    """Probabilistic PCA after mean imputation. The paper does this in the data's own units."""
    units = data.scale if raw_units else np.ones(data.d)
    loadings, noise = _components(data.cross_products / data.n * np.outer(units, units), k)
    return _start(data, loadings / units, noise / units**2)


def pairwise_components(data: Observed, k: int) -> Parameters:
    """The same from pairwise correlations, which do not shrink the variables that are seldom seen."""
    loadings, _ = _components(_pairwise(data), k)
    return _start(data, loadings, np.maximum(1 - (loadings**2).sum(axis=0), 0.1))


def random_uniquenesses(data: Observed, k: int, rng: np.random.Generator) -> Parameters:
    """Random uniquenesses with the loadings that suit them.

    Local maxima differ mostly in which variables have a small uniqueness, so this reaches as many
    of them as random loadings do, in fewer steps.
    """
    psi = np.exp(rng.uniform(np.log(0.02), 0.0, data.d))[data.rank]
    root = np.sqrt(psi)
    values, vectors = leading_eigenpairs(_pairwise(data) / np.outer(root, root), k)
    return _start(data, np.sqrt(np.maximum(values - 1, 0.05))[:, None] * vectors * root, psi)


def grown(data: Observed, smaller: Parameters, count: int, rng: np.random.Generator) -> list[Parameters]:
    """A smaller model plus a factor that takes over most of one variable's uniqueness."""
    starts = []
    for place in rng.permutation(data.d)[:count]:
        chosen = data.rank == place
        factor = np.sqrt(smaller.uniquenesses) * np.where(chosen, 0.9, 0.0)
        psi = smaller.uniquenesses - factor**2
        starts.append(_start(data, np.vstack([smaller.loadings, factor]), psi, smaller.mean))
    return starts


def shrunk(data: Observed, larger: Parameters, count: int) -> list[Parameters]:
    """A larger model without one of its weakest factors."""
    _, lengths, directions = np.linalg.svd(larger.loadings, full_matrices=False)
    axes = lengths[:, None] * directions
    return [
        _start(data, np.delete(axes, j, axis=0), larger.uniquenesses + axes[j] ** 2, larger.mean)
        for j in range(larger.k - 1, -1, -1)[:count]
    ]


def nudged(data: Observed, smaller: Parameters, k: int, count: int, rng: np.random.Generator) -> list[Parameters]:
    """A smaller model with faint extra factors, which starts almost as high as that model ended."""
    faint = 0.03 * rng.standard_normal((count, k - smaller.k, data.d))[..., data.rank]
    return [smaller._replace(loadings=np.vstack([smaller.loadings, extra])) for extra in faint]


def leading_eigenpairs(matrix: Array, k: int) -> tuple[Array, Array]:
    """The k largest eigenvalues, and their eigenvectors as rows."""
    values, vectors = np.linalg.eigh(matrix)
    return values[::-1][:k], vectors.T[::-1][:k]


def _components(covariance: Array, k: int) -> tuple[Array, Array]:
    d = len(covariance)
    values, vectors = leading_eigenpairs(covariance, k)
    noise = max((np.trace(covariance) - values.sum()) / (d - k), 0.0)
    lengths = np.sqrt(np.maximum(values - noise, 1e-4 * np.trace(covariance) / d))
    return lengths[:, None] * vectors, np.full(d, noise)


def _pairwise(data: Observed) -> Array:
    return data.cross_products / np.maximum(data.pair_counts, 1)


def _start(data: Observed, loadings: Array, psi: Array, mean: Array | None = None) -> Parameters:
    return Parameters(np.zeros(data.d) if mean is None else mean, loadings, np.maximum(psi, data.floor + CLEARANCE))
