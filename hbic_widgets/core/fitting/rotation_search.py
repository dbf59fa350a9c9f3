"""The search for a rotation: gradient projection (Jennrich's method) from several starts, and promax.

A transform T has columns of length 1. It turns loadings A into A (T⁻¹)′, with factor correlations T′T.
"""

from collections import deque
from collections.abc import Callable, Generator

import numpy as np

from ...common.arrays import Array
from ...common.steps import run_steps

STARTS = 20
GEOMIN_DELTA = 0.01
PROMAX_POWER = 4
RECENT_STEPS = 10  # A step must improve on the worst of these, and need not improve on the last.


def best_transform(loadings: Array, method: str, normalize: bool, rng: np.random.Generator | None) -> Array:
    """The transform that best meets a method's criterion. Without `rng` the only start is no rotation."""
    return run_steps(transform_steps(loadings, method, normalize, rng))


def transform_steps(
    loadings: Array, method: str, normalize: bool, rng: np.random.Generator | None
) -> Generator[float, None, Array]:
    """`best_transform`, yielding the share of the starts that are done."""
    if normalize:
        loadings = loadings / np.sqrt(np.maximum((loadings**2).sum(axis=1, keepdims=True), 1e-12))
    if method == "promax":
        return _promax(loadings, rng)
    k, criterion = loadings.shape[1], {"varimax": _varimax, "oblimin": _quartimin, "geomin": _geomin}[method]
    starts = [np.eye(k)]
    if rng is not None:
        starts += [np.linalg.qr(rng.standard_normal((k, k)))[0] for _ in range(STARTS - 1)]
    found = []
    for start in starts:
        found.append(_descend(loadings, start, criterion, method != "varimax"))
        yield len(found) / len(starts)
    return min(found, key=lambda result: result[0])[1]


def rotated_loadings(loadings: Array, transform: Array) -> Array:
    return loadings @ np.linalg.inv(transform).T


def _promax(loadings: Array, rng: np.random.Generator | None) -> Array:
    """Regress a power of the varimax loadings on them. As in R, that varimax is always normalised."""
    square = best_transform(loadings, "varimax", True, rng)
    simple = loadings @ square
    if np.linalg.matrix_rank(simple, tol=1e-4) < len(square):  # An idle factor has no direction to lean in.
        return square
    transform = square @ np.linalg.inv(np.linalg.lstsq(simple, simple * np.abs(simple) ** (PROMAX_POWER - 1))[0]).T
    return transform / np.linalg.norm(transform, axis=0)


def _geomin(loadings: Array) -> tuple[float, Array]:
    squares = loadings**2 + GEOMIN_DELTA
    means = np.exp(np.log(squares).mean(axis=1, keepdims=True))
    return float(means.sum()), 2 * loadings * means / squares / loadings.shape[1]


def _varimax(loadings: Array) -> tuple[float, Array]:
    centred = loadings**2 - (loadings**2).mean(axis=0)
    return -float((centred**2).sum()) / 4, -loadings * centred


def _quartimin(loadings: Array) -> tuple[float, Array]:
    """Oblimin with its usual γ = 0."""
    others = (loadings**2).sum(axis=1, keepdims=True) - loadings**2
    return float((loadings**2 * others).sum()) / 4, loadings * others


def _descend(
    loadings: Array, transform: Array, criterion: Callable[[Array], tuple[float, Array]], oblique: bool
) -> tuple[float, Array]:
    """Minimise the criterion by gradient projection from one start. Returns its value and the transform."""

    def evaluate(candidate: Array) -> tuple[float, Array]:
        """The criterion, and the part of its gradient that keeps the candidate a valid rotation."""
        inverse = np.linalg.inv(candidate)
        rotated = loadings @ inverse.T
        value, slope = criterion(rotated)
        gradient = -(rotated.T @ slope @ inverse).T
        inner = candidate.T @ gradient
        return value, gradient - (candidate * np.diag(inner) if oblique else candidate @ (inner + inner.T) / 2)

    def project(candidate: Array) -> Array:
        if oblique:
            return candidate / np.linalg.norm(candidate, axis=0)
        left, _, right = np.linalg.svd(candidate)
        return left @ right

    value, gradient = evaluate(transform)
    stride, recent = 1.0, deque([value], RECENT_STEPS)
    for _ in range(5000):
        steepness = (gradient**2).sum()
        if steepness < 1e-13 or stride < 1e-12:
            break
        candidate = project(transform - stride * gradient)
        new_value, new_gradient = evaluate(candidate)
        if not max(recent) - new_value > 1e-4 * stride * steepness:
            stride /= 4
            continue
        # Barzilai and Borwein's step lengths cross a narrow valley, such as a weak factor makes, many times faster.
        moved, turned = candidate - transform, new_gradient - gradient
        curvature = (moved * turned).sum()
        stride = curvature / (turned**2).sum() if curvature > 0 else 2 * stride
        transform, value, gradient = candidate, new_value, new_gradient
        recent.append(value)
    return value, transform
