"""Starting points for the solvers."""

from collections.abc import Callable, Sequence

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

    def make(part: Observed, k: int) -> Parameters:
        units = part.scale if raw_units else np.ones(part.d)
        covariance = part.cross_products / part.n * np.outer(units, units)
        loadings, noise = _components(covariance, np.linalg.eigh(covariance) if raw_units else part.imputed_spectrum, k)
        return _start(part, loadings / units, noise / units**2)

    return _form_by_form(data, k, make)


def pairwise_components(data: Observed, k: int) -> Parameters:
    """The same from pairwise correlations, which do not shrink the variables that are seldom seen."""

    def make(part: Observed, k: int) -> Parameters:
        loadings, _ = _components(part.pairwise, part.pairwise_spectrum, k)
        return _start(part, loadings, np.maximum(1 - (loadings**2).sum(axis=0), 0.1))

    return _form_by_form(data, k, make)


def random_uniquenesses(data: Observed, k: int, rng: np.random.Generator) -> Parameters:
    """Random uniquenesses with the loadings that suit them.

    Local maxima differ mostly in which variables have a small uniqueness, so this reaches as many
    of them as random loadings do, in fewer steps.
    """

    def make(part: Observed, k: int) -> Parameters:
        psi = np.exp(rng.uniform(np.log(0.02), 0.0, part.d))[part.rank]
        root = np.sqrt(psi)
        values, vectors = leading_eigenpairs(part.pairwise / np.outer(root, root), k)
        return _start(part, np.sqrt(np.maximum(values - 1, 0.05))[:, None] * vectors * root, psi)

    return _form_by_form(data, k, make)


def random_loadings(data: Observed, k: int, rng: np.random.Generator) -> Parameters:
    """A start for sparse data, whose correlations are too noisy to suggest loadings."""
    return _start(data, rng.normal(0, np.sqrt(0.5 / k), (k, data.d))[:, data.rank], np.full(data.d, 0.5))


def turned(data: Observed, model: Parameters, sections: Sequence[Array], rng: np.random.Generator) -> Parameters:
    """The model with some sections' factors rotated or reflected, which those sections' own fit does not notice."""
    loadings = model.loadings.copy()
    for place in rng.permutation(len(sections))[: rng.integers(1, len(sections) + 1)]:
        axes, triangle = np.linalg.qr(rng.standard_normal((model.k, model.k)))
        loadings[:, sections[place]] = (axes * np.sign(np.diag(triangle))) @ loadings[:, sections[place]]
    return _start(data, loadings, model.uniquenesses, model.mean)


def joined(data: Observed, k: int, models: Sequence[Parameters]) -> Parameters:
    """A model for each of the data's forms, side by side."""
    whole = Parameters(np.zeros(data.d), np.zeros((k, data.d)), np.ones(data.d))
    for (columns, _), model in zip(data.forms, models, strict=True):
        whole.mean[columns], whole.uniquenesses[columns] = model.mean, model.uniquenesses
        whole.loadings[: model.k, columns] = model.loadings
    return whole


def _form_by_form(data: Observed, k: int, make: Callable[[Observed, int], Parameters]) -> Parameters:
    """An eigenvector lies within one form. The others would get zero loadings, where the gradient is zero too."""
    if not data.forms:
        return make(data, k)
    return joined(data, k, [make(part, min(k, part.d - 1)) for _, part in data.forms])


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


def exchanged(data: Observed, model: Parameters, count: int, rng: np.random.Generator) -> list[Parameters]:
    """The model with one of its weakest factors replaced, as in `shrunk` and then `grown`."""
    return [start for smaller in shrunk(data, model, 2) for start in grown(data, smaller, count // 2, rng)]


def off_the_floor(data: Observed, model: Parameters) -> Parameters:
    """A model that was fitted to similar data, as a start for these."""
    return _start(data, model.loadings, model.uniquenesses, model.mean)


def nudged(data: Observed, smaller: Parameters, k: int, count: int, rng: np.random.Generator) -> list[Parameters]:
    """A smaller model with faint extra factors, which starts almost as high as that model ended."""
    faint = 0.03 * rng.standard_normal((count, k - smaller.k, data.d))[..., data.rank]
    return [smaller._replace(loadings=np.vstack([smaller.loadings, extra])) for extra in faint]


def leading_eigenpairs(matrix: Array, k: int) -> tuple[Array, Array]:
    """The k largest eigenvalues, and their eigenvectors as rows."""
    return _leading(np.linalg.eigh(matrix), k)


def _leading(spectrum: tuple[Array, Array], k: int) -> tuple[Array, Array]:
    values, vectors = spectrum
    return values[::-1][:k], vectors.T[::-1][:k]


def _components(covariance: Array, spectrum: tuple[Array, Array], k: int) -> tuple[Array, Array]:
    d = len(covariance)
    values, vectors = _leading(spectrum, k)
    noise = max((np.trace(covariance) - values.sum()) / (d - k), 0.0)
    lengths = np.sqrt(np.maximum(values - noise, 1e-4 * np.trace(covariance) / d))
    return lengths[:, None] * vectors, np.full(d, noise)


def _start(data: Observed, loadings: Array, psi: Array, mean: Array | None = None) -> Parameters:
    return Parameters(np.zeros(data.d) if mean is None else mean, loadings, np.maximum(psi, data.floor + CLEARANCE))
