"""Search on complete data that stand in for the incomplete, and let only the best results climb the true likelihood.

The stand-in has the saturated model's means and covariance, so its maxima lie close to the true ones, at a small part
of the cost. Their order can differ, so several of them climb at each k.
"""

from collections.abc import Generator, Sequence

import numpy as np

from ...common.steps import scale_progress
from . import quasi_newton
from .few_patterns import FewPatterns
from .likelihood import Climb
from .near_maximum import NearMaximum
from .observed import Observed, complete_block
from .saturated import rough_saturated
from .search import improve, never_fall, no_factors, search
from .sparse import is_sparse

LEAST_PAIR_SHARE = 0.3  # of the rows
CANDIDATES = 4  # at one k
# A candidate climbs if it trails the best by less than this, plus a multiple of how far the first one rose.
MARGIN, MARGIN_BY_RISE = 2.0, 4.0


def has_stand_in(data: Observed) -> bool:
    """Whether the data say enough about every covariance for the saturated model to stand in for them."""
    ample = data.pair_counts.min() >= max(LEAST_PAIR_SHARE * data.n, 1.5 * data.d)
    return bool(ample and not data.forms and not is_sparse(data))


def search_by_stand_in(
    data: Observed, ks: Sequence[int], start_count: int | None, seed: int, max_iter: int | None
) -> Generator[float, None, dict[int, Climb]]:
    """The best climb at each of the ascending ks. Yields the share of the work done."""
    limit, best, wanted = max_iter or quasi_newton.MAX_ITER, {0: no_factors(data)}, [k for k in ks if k]
    mean, covariance = yield from scale_progress(rough_saturated(data), 0.0, 0.0)
    stand_in = Observed([complete_block(data.n, mean, data.n * covariance)], data.centre, data.scale, data.floor)
    stand_in.rank = data.rank
    tried: list[Climb] = []
    steps = search(FewPatterns(stand_in), ks, start_count, seed, max_iter, record=tried)
    yield from scale_progress(steps, 0.0, 0.6)

    surface = NearMaximum(data, covariance)
    for place, k in enumerate(wanted):
        done = 0.6 + 0.4 * place / len(wanted)
        first, *others = _distinct([found for found in tried if found.end.k == k])
        yield from improve(surface, best, [first.end], limit, done, done)
        margin = MARGIN + MARGIN_BY_RISE * (best[k].loglik - best[k].history[0])
        for other in others:
            if surface.rows.loglik_and_gradient(other.end)[0] > best[k].loglik - margin:
                yield from improve(surface, best, [other.end], limit, done, done)
            yield done
    yield from never_fall(surface, best, ks, limit, seed)
    return {k: best[k] for k in ks}


def _distinct(climbs: list[Climb]) -> list[Climb]:
    """The highest climbs, but only one from each maximum. Maxima differ in their uniquenesses."""
    kept: list[Climb] = []
    for found in sorted(climbs, key=lambda found: -found.loglik):
        if all(np.abs(found.end.uniquenesses - other.end.uniquenesses).max() > 0.02 for other in kept):
            kept.append(found)
    return kept[:CANDIDATES]
