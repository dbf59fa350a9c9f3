"""The same factor under the same name at every k, so that a split can be followed.

Two factors are alike as far as their regression scores correlate, as in Goldberg's "bass-ackwards" method.
"""

from collections.abc import Generator, Mapping
from itertools import count

import numpy as np

from ...common.arrays import Array
from ...common.steps import scale_progress
from ..choosing.selection import Selection
from ..fitting.fit_result import Fit, rotation_steps
from ..fitting.rotation import Rotation
from .assignment import best_pairs


def score_correlations(smaller: Rotation, larger: Rotation) -> Array:
    """The correlations of one solution's factor scores with another's, under the larger model."""
    implied = larger.implied
    first, second = (np.linalg.solve(each.implied, each.structure) for each in (smaller, larger))
    spreads = (np.sqrt(np.maximum((each * (implied @ each)).sum(axis=0), 1e-300)) for each in (first, second))
    return first.T @ implied @ second / np.outer(*spreads)


def matched(rotations: Mapping[int, Rotation], anchor: int) -> dict[int, Rotation]:
    """Names and signs spread outward from the solution at `anchor`, which keeps its own."""
    done = {anchor: rotations[anchor]}
    for k in sorted(rotations, key=lambda k: abs(k - anchor))[1:]:
        known = done[min(done, key=lambda other: abs(other - k))]
        done[k] = _after(known, rotations[k])
    return dict(sorted(done.items()))


def solution_steps(
    selection: Selection,
    fits: Mapping[int, Fit],
    method: str,
    normalize: bool,
    seed: int = 0,
    *,
    kept: dict[int, Rotation] | None = None,
) -> Generator[float, None, dict[int, Rotation]]:
    """The `fits`, rotated. Names pass from HBIC's k through every k between, so they do not depend on what is asked.

    `kept` holds the rotations by this method that earlier calls made, and gains the new ones.
    """
    kept = {} if kept is None else kept
    anchor, rotations = selection.best["HBIC"], {}
    between = {k: fit for k, fit in selection.fits.items() if min(anchor, *fits) <= k <= max(anchor, *fits)}
    wanted = {**between, **fits}
    for place, (k, fit) in enumerate(wanted.items()):
        if k not in kept:
            steps = rotation_steps(fit, method, normalize, seed)
            kept[k] = yield from scale_progress(steps, place / len(wanted), 1 / len(wanted))
        rotations[k] = kept[k]
    return {k: rotation for k, rotation in matched(rotations, anchor).items() if k in fits}


def _after(known: Rotation, other: Rotation) -> Rotation:
    """`other`, with its factors named, ordered and signed like those of `known` that they most resemble."""
    k, size = len(other.factors), len(known.factors)
    alike = score_correlations(known, other) if size < k else score_correlations(other, known).T
    mine, theirs = best_pairs(np.abs(alike))
    inherited = {j: int(known.factors[i][1:]) for i, j in zip(mine, theirs, strict=True)}
    fresh = count(size + 1)
    numbers = np.array([inherited.get(j) or next(fresh) for j in range(k)], dtype=int)
    # A new factor faces the same way as the one that it most resembles.
    parents = np.abs(alike).argmax(axis=0) if size else np.zeros(0, dtype=int)
    parents[theirs] = mine
    flips = np.where(alike[parents, np.arange(k)] < 0, -1.0, 1.0) if size else np.ones(k)
    return other.rearranged(np.argsort(numbers), flips, tuple(f"F{number}" for number in sorted(numbers)))
