"""Search on complete data that stand in for the incomplete, and let only the best results climb the true likelihood.

The stand-in has the saturated model's means and covariance, so its maxima lie close to the true ones, at a small part
of the cost. Their order can differ, so several of them climb at each k.
"""

from collections.abc import Generator, Sequence

import numpy as np

from ...common.steps import scale_progress
from . import quasi_newton, starts
from .few_patterns import FewPatterns
from .likelihood import Climb
from .near_maximum import NearMaximum
from .observed import Observed, complete_block
from .saturated import rough_saturated
from .search import LARGE_DATA, improve, never_fall, no_factors, search
from .sparse import is_sparse

LEAST_PAIR_SHARE = 0.3  # of the rows
FEW_MISSING = 0.1  # of the cells
CLOSE = 10.0  # in log-likelihood
MORE_STARTS = 6
SAME_UNIQUENESS = 0.02
CANDIDATES = 4  # at one k
# A candidate climbs if it trails the best by less than this, plus a multiple of how far the first one rose.
MARGIN, MARGIN_BY_RISE = 2.0, 4.0


def has_stand_in(data: Observed) -> bool:
    """Whether the data say enough about every covariance for the saturated model to stand in for them."""
    ample = data.pair_counts.min() >= max(LEAST_PAIR_SHARE * data.n, 1.5 * data.d)
    # Many holes in a modest sample move the maxima too far, and the direct search is still quick there.
    faithful = data.counts.mean() >= (1 - FEW_MISSING) * data.n or data.rows * data.d > LARGE_DATA
    return bool(ample and faithful and not data.forms and not is_sparse(data))


def search_by_stand_in(
    data: Observed, ks: Sequence[int], start_count: int | None, seed: int, max_iter: int | None
) -> Generator[float, None, dict[int, Climb]]:
    """The best climb at each of the ascending ks. Yields the share of the work done."""
    limit, best, wanted = max_iter or quasi_newton.MAX_ITER, {0: no_factors(data)}, [k for k in ks if k]
    mean, covariance = yield from scale_progress(rough_saturated(data), 0.0, 0.0)
    stand_in = Observed([complete_block(data.n, mean, data.n * covariance)], data.centre, data.scale, data.floor)
    stand_in.rank = data.rank
    tried: list[Climb] = []
    cheap = FewPatterns(stand_in)
    yield from scale_progress(search(cheap, ks, start_count, seed, max_iter, record=tried), 0.0, 0.5)

    surface = NearMaximum(data, covariance)
    for place, k in enumerate(wanted):
        done = 0.5 + 0.5 * place / len(wanted)
        steps = _candidates(data, cheap, [found for found in tried if found.end.k == k], seed, limit)
        first, *others = yield from scale_progress(steps, done, 0.0)
        yield from improve(surface, best, [starts.off_the_floor(data, first.end)], limit, done, done)
        margin = MARGIN + MARGIN_BY_RISE * (best[k].loglik - best[k].history[0])
        for other in others:
            if surface.rows.loglik_and_gradient(other.end)[0] > best[k].loglik - margin:
                yield from improve(surface, best, [starts.off_the_floor(data, other.end)], limit, done, done)
            yield done
    yield from never_fall(surface, best, ks, limit, seed)
    return {k: best[k] for k in ks}


def _candidates(
    data: Observed, cheap: FewPatterns, tried: list[Climb], seed: int, limit: int
) -> Generator[float, None, list[Climb]]:
    """The stand-in's highest maxima at one k, after a few more starts than the search `tried`."""
    first, *others = _distinct(tried)
    # The race stopped these short of their maxima, so some of them may be the same one.
    close = [found.end for found in others if found.loglik > first.loglik - CLOSE]
    finished = yield from improve(cheap, {}, close, limit, 0.0, 0.0, race=False)
    k, rng = first.end.k, np.random.default_rng([seed, first.end.k, 4])
    # Mean imputation favours the variables that are often observed, as the true likelihood does with too few factors.
    more = [starts.principal_components(data, k), *starts.exchanged(data, first.end, MORE_STARTS, rng)]
    found = yield from improve(cheap, {k: first}, more, limit, 0.0, 0.0)
    return _distinct([first, *others[len(close) :], *finished, *found])[:CANDIDATES]


def _distinct(climbs: list[Climb]) -> list[Climb]:
    """The highest climbs, but only one from each maximum. Maxima differ in their uniquenesses."""
    kept: list[Climb] = []
    for found in sorted(climbs, key=lambda found: -found.loglik):
        if all(np.abs(found.end.uniquenesses - other.end.uniquenesses).max() > SAME_UNIQUENESS for other in kept):
            kept.append(found)
    return kept
