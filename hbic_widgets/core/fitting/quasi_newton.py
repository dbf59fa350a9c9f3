"""The `auto` solver: BFGS from many starts at once, guided by the Fisher information.

A point is a (k + 2, d) array: the loadings, the mean, and t, where ψ = floor + t². The square
makes the floor an ordinary smooth maximum, so Heywood cases converge as fast as the rest. Starts
with fewer factors are padded with zero loadings, whose gradient is zero.
"""

from collections.abc import Generator, Sequence
from itertools import chain, repeat

import numpy as np

from ...common.arrays import Array
from .likelihood import Climb, Parameters
from .observed import Observed
from .surface import Surface

MAX_ITER = 2000
TOLERANCE = 1e-6
# A start is given up when the rise it still expects is under this share of its gap to the leader.
HOPELESS = 0.02
# Only the leader at each k needs all its digits.
FOLLOWER_TOLERANCE = 2e-3
LONGEST_STEP = 0.5  # in standard deviations of a variable
# Steps between fresh looks at the curvature: short while the point still moves far.
SPELLS = (5, 15)
LONG_SPELL = 40


def climb(
    surface: Surface, starts: Sequence[Parameters], to_beat: dict[int, float] | None, max_iter: int = MAX_ITER
) -> Generator[float, None, list[Climb]]:
    """Climb from every start, yielding the share that has finished after each step.

    `to_beat` holds the best log-likelihood already known for a k. With None there is no race, and no start
    is given up.
    """
    data, ks = surface.data, np.array([start.k for start in starts])
    leader = np.array([(to_beat or {}).get(k, -np.inf) for k in range(ks.max() + 1)])
    point = np.stack([_pack(data, start, ks.max()) for start in starts])
    value, gradient = _evaluate(surface, point)
    tolerance = max(TOLERANCE, 1e-13 * np.abs(value).max())  # Rounding sets a limit on huge data.
    running: Array = np.arange(len(starts))
    trace = np.empty((max_iter + 1, len(starts)))
    trace[0] = value
    climbs: dict[int, Climb] = {}

    spells, used, spell = chain(SPELLS, repeat(LONG_SPELL)), 0, 0
    for iteration in range(1, max_iter + 1):
        if used == spell:
            used, spell = 0, next(spells)
            bend_of_square = np.abs(gradient[:, -1]) / (np.abs(point[:, -1]) + 1e-300)
            curvature = surface.curvature(_unpack(data, point), point[:, -1], bend_of_square)
            # BFGS adds s v′ + v s′ to the inverse Hessian at each step; the pairs are kept as they are.
            pairs: Array = np.empty((len(point), spell, 2, point[0].size))
            direction = curvature.times(gradient)
            stride: Array = np.ones(len(point))
            yield len(climbs) / len(starts)

        stride = np.minimum(stride, LONGEST_STEP / (np.abs(direction).max(axis=(1, 2)) + 1e-300))
        step = stride[:, None, None] * direction
        new_value, new_gradient = _evaluate(surface, point + step)
        new_direction = curvature.times(new_gradient) + _corrections(pairs[:, :used], new_gradient)

        # A rejected step still teaches BFGS about the curvature, so there is no separate line search.
        slope = _dot(step, gradient)
        accepted = new_value >= value + 1e-4 * slope
        partner, curved = _bfgs_partner(step, slope, gradient - new_gradient, direction - new_direction)
        pairs[:, used, 0], pairs[:, used, 1] = step.reshape(len(step), -1), partner.reshape(len(step), -1)
        moved = accepted[:, None, None]
        point = np.where(moved, point + step, point)
        gradient = np.where(moved, new_gradient, gradient)
        value = np.where(accepted, new_value, value)
        direction = np.where(moved, new_direction, direction) + _corrections(pairs[:, used : used + 1], gradient)
        stride = np.where(accepted, np.where(curved, 1.0, 2 * stride), stride / 2)
        used += 1

        trace[iteration, running] = value
        if to_beat is not None:
            np.maximum.at(leader, ks[running], value)
        expected_rise = _dot(gradient, direction)
        gap = leader[ks[running]] - value
        finished = expected_rise < tolerance + np.where(gap > 0, FOLLOWER_TOLERANCE + HOPELESS * gap, 0.0)
        finished |= iteration == max_iter
        if finished.any():
            for row in np.flatnonzero(finished):
                which = int(running[row])
                end = _unpack(data, point[row].copy())
                end = end._replace(loadings=end.loadings[: ks[which]])
                history = trace[: iteration + 1, which].copy()
                climbs[which] = Climb(starts[which], end, history, bool(expected_rise[row] < 10 * tolerance))
            if finished.all():
                break
            running, point, value, gradient, direction, stride = (
                array[~finished] for array in (running, point, value, gradient, direction, stride)
            )
            pairs[: len(running), :used] = pairs[~finished, :used]
            pairs = pairs[: len(running)]
            curvature = curvature.of(~finished)
        yield len(climbs) / len(starts)
    return [climbs[which] for which in range(len(starts))]


def _bfgs_partner(step: Array, slope: Array, change: Array, mapped_change: Array) -> tuple[Array, Array]:
    """The v of the BFGS update, and whether the surface bent downward along the step. If not, v = 0."""
    bend = _dot(step, change)
    curved = bend > 1e-3 * slope + 1e-100
    rho = curved / np.where(curved, bend, 1.0)
    along_step = rho * (1 + rho * _dot(change, mapped_change)) / 2
    return along_step[:, None, None] * step - rho[:, None, None] * mapped_change, curved


def _corrections(pairs: Array, gradient: Array) -> Array:
    """Σ (s v′ + v s′) times the gradient."""
    count, steps, _, size = pairs.shape
    flat = pairs.reshape(count, 2 * steps, size)
    projections = (flat @ gradient.reshape(count, size, 1)).reshape(count, steps, 2)
    return (projections[:, :, ::-1].reshape(count, 1, 2 * steps) @ flat).reshape(gradient.shape)


def _evaluate(surface: Surface, point: Array) -> tuple[Array, Array]:
    value, slopes = surface.loglik_and_gradient(_unpack(surface.data, point))
    by_root = 2 * point[:, -1] * slopes.uniquenesses
    return value, np.concatenate([slopes.loadings, slopes.mean[:, None], by_root[:, None]], axis=1)


def _pack(data: Observed, model: Parameters, k: int) -> Array:
    point = np.zeros((k + 2, data.d))
    point[: model.k] = model.loadings
    point[-2] = model.mean
    point[-1] = np.sqrt(np.maximum(model.uniquenesses - data.floor, 0.0))
    return point


def _unpack(data: Observed, point: Array) -> Parameters:
    return Parameters(point[..., -2, :], point[..., :-2, :], data.floor + point[..., -1, :] ** 2)


def _dot(left: Array, right: Array) -> Array:
    return np.einsum("bij,bij->b", left, right)
