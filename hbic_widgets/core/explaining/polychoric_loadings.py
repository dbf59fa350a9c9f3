"""The loadings of ratings again, from their polychoric correlations."""

from collections.abc import Generator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from ...common.steps import scale_progress
from ...data.dataset import Dataset
from ...data.moments import Moments
from ..fitting.correlation_fits import as_moments
from ..fitting.fit import Solver, fit_steps
from ..fitting.fit_result import Fit, rotation_steps
from ..fitting.rotation import Rotation
from ..fitting.saturated import SINGULAR, correlations_of
from .factor_matching import named_after


class PolychoricMatrix(NamedTuple):
    moments: Moments
    smoothing: float  # the largest change to a correlation that made the matrix positive definite, or 0


class PolychoricSolution(NamedTuple):
    fit: Fit
    rotation: Rotation  # with the names, order and signs of the ordinary solution
    congruence: Array  # (k,): Tucker's, between each factor's loadings here and in the ordinary solution


def polychoric_matrix(data: Dataset, correlations: Array) -> PolychoricMatrix:
    """Make polychoric correlations ready to be fitted. Estimated pair by pair, they need not be positive definite."""
    moments = as_moments(data, correlations, SINGULAR)
    if np.linalg.eigvalsh(correlations)[0] >= SINGULAR:
        return PolychoricMatrix(moments, 0.0)
    return PolychoricMatrix(moments, float(np.abs(correlations_of(moments.covariance) - correlations).max()))


def polychoric_solution_steps(
    matrix: PolychoricMatrix, rotations: Mapping[int, Rotation], seed: int = 0
) -> Generator[float, None, dict[int, PolychoricSolution]]:
    """A counterpart to each of the ordinary `rotations` that has a factor, rotated in the same way."""
    if not (ks := [k for k in rotations if k]):
        return {}
    fits = yield from scale_progress(fit_steps(matrix.moments, ks, Solver(seed=seed)), 0.0, 0.5)
    solutions = {}
    for place, k in enumerate(ks):
        ordinary = rotations[k]
        steps = rotation_steps(fits[k], ordinary.method, ordinary.normalized, seed)
        found = yield from scale_progress(steps, 0.5 + 0.5 * place / len(ks), 0.5 / len(ks))
        rotation = replace(named_after(ordinary, found), labels=ordinary.labels)
        solutions[k] = PolychoricSolution(fits[k], rotation, _congruence(ordinary.loadings, rotation.loadings))
    return solutions


def _congruence(first: Array, second: Array) -> Array:
    lengths = np.linalg.norm(first, axis=0) * np.linalg.norm(second, axis=0)
    return (first * second).sum(axis=0) / np.maximum(lengths, 1e-300)
