"""Find the highest maximum at each k, out of the many that a factor model's likelihood has.

Round one climbs from starts of each k's own. Round two climbs from the winners at k − 1 and k + 1.
Those neighbours are fitted even outside the range asked for, so a fit does not depend on the range.
Sparse data get a third round.
"""

from collections.abc import Generator, Iterable, Sequence
from itertools import groupby, pairwise

import numpy as np

from ...common.steps import scale_progress
from . import quasi_newton, sparse, starts
from .counting import max_factors
from .likelihood import Climb, Parameters, loglik
from .observed import Observed
from .surface import Surface

MOST_OWN = 6  # starts at one k in round one
BORROWED = 2  # starts from each neighbour in round two
QUICK_STEPS = 6
LARGE_DATA = 100_000  # cells after grouping by pattern; beyond this, the search uses fewer starts


def search(
    surface: Surface,
    ks: Sequence[int],
    start_count: int | None,
    seed: int,
    max_iter: int | None = None,
    largest: int | None = None,
    *,
    record: list[Climb] | None = None,
    use_anchors: bool = False,
) -> Generator[float, None, dict[int, Climb]]:
    """The best climb at each of the ascending ks. Yields the share of the work done.

    `largest` bounds the neighbours; by default it is the identifiable maximum. `record` gains the climbs of the
    first two rounds, the beaten ones too. With `use_anchors`, the third round is shorter where many anchor items allow.
    """
    data = surface.data
    limit, largest = max_iter or quasi_newton.MAX_ITER, largest or max_factors(data.d)
    best = {0: no_factors(data)}
    wanted = [k for k in ks if k > 0]
    if start_count == 1:
        yield from improve(surface, best, [starts.principal_components(data, k) for k in wanted], limit, 0.0, 1.0)
        return {k: best[k] for k in ks}

    thorough = start_count is not None or data.rows * data.d <= LARGE_DATA
    nearby = sorted({k + step for k in wanted for step in (-1, 0, 1) if 0 < k + step <= largest})
    counts = {k: start_count or (_default_count(k, data.d) if thorough else 2) for k in nearby}
    own = []
    for k in nearby:
        own += _own_starts(data, k, counts[k], seed)
        if not data.is_small:  # With hundreds of variables, the eigenvectors take a while.
            yield 0.0
    if data.forms and nearby:
        joined = yield from scale_progress(
            _from_each_form(surface, nearby, start_count, seed, limit, largest), 0.0, 0.0
        )
        yield from improve(surface, best, joined, limit, 0.0, 0.0)
    is_sparse = sparse.is_sparse(data)
    share = 0.3 if is_sparse else 1.0  # of the work, for the first two rounds
    climbs = yield from improve(surface, best, own, limit, 0.0, 0.6 * share)

    # Where every start reached the same height, there is little sign of another maximum.
    disputed = {found.end.k for found in climbs if thorough and found.loglik < best[found.end.k].loglik - 0.05}
    borrowed = [
        start for k in wanted for start in _borrowed_starts(data, best, k, BORROWED if k in disputed else 1, seed)
    ]
    climbs += yield from improve(surface, best, borrowed, limit, 0.6 * share, share)
    if record is not None:
        record += climbs
    if is_sparse:
        for place, k in enumerate(wanted):
            steps = _search_until_confirmed(surface, best, k, limit, seed, use_anchors and sparse.is_anchored(data, k))
            yield from scale_progress(steps, share + (1 - share) * place / len(wanted), 0.0)
    yield from never_fall(surface, best, ks, limit, seed)
    return {k: best[k] for k in ks}


def quick_fit(data: Observed, ks: Sequence[int]) -> Generator[float, None, dict[int, Climb]]:
    """A few steps from one start at each k: a first answer to show while `search` runs, and no more than that."""
    best = {0: no_factors(data)}
    yield from improve(
        Surface(data), best, [starts.pairwise_components(data, k) for k in ks if k], QUICK_STEPS, 0.0, 1.0
    )
    for smaller, larger in pairwise(ks):
        if best[larger].loglik < best[smaller].loglik:
            best[larger] = _with_idle_factors(best[smaller], larger)
    return {k: best[k] for k in ks}


def _from_each_form(
    surface: Surface, ks: Sequence[int], start_count: int | None, seed: int, limit: int, largest: int
) -> Generator[float, None, list[Parameters]]:
    """The likelihood of unlinked forms is a sum, so each is searched alone. d − 1 factors fit any covariance."""
    data, apart = surface.data, []
    for _, part in data.forms:
        most = min(largest, part.d - 1)
        found = yield from search(
            type(surface)(part), sorted({min(k, most) for k in ks}), start_count, seed, limit, most
        )
        apart.append({k: found[min(k, most)].end for k in ks})
    return [starts.joined(data, k, [models[k] for models in apart]) for k in ks]


def _search_until_confirmed(
    surface: Surface, best: dict[int, Climb], k: int, limit: int, seed: int, anchored: bool
) -> Generator[float, None, None]:
    """Go on until a whole turn finds nothing higher, and many of its starts confirm the best.

    Sparse data leave long flat ridges, on which a start that trails may yet win, so none is given up unless the
    data are `anchored`.
    """
    rng = np.random.default_rng([seed, k, 3])
    for count in sparse.turns(surface.data):
        before = best[k].loglik
        varied = sparse.varied_starts(surface.data, best[k].end, count, rng, anchored)
        climbs = yield from improve(surface, best, varied, limit, 0.0, 0.0, race=anchored)
        if best[k].loglik < before + 0.01 and 3 * sum(each.loglik > before - 0.01 for each in climbs) >= len(climbs):
            return


def no_factors(data: Observed) -> Climb:
    empty = starts.independent(data)
    return Climb(empty, empty, np.array([loglik(data, empty)]), True)


def never_fall(
    surface: Surface, best: dict[int, Climb], ks: Sequence[int], limit: int, seed: int
) -> Generator[float, None, None]:
    """A larger model contains the smaller, so it must not end lower."""
    for smaller, larger in pairwise(sorted({0, *ks})):
        lower = best[smaller]
        if best[larger].loglik < lower.loglik:
            retries = starts.nudged(surface.data, lower.end, larger, BORROWED, np.random.default_rng([seed, larger, 2]))
            yield from improve(surface, best, retries, limit, 1.0, 1.0)
        if best[larger].loglik < lower.loglik:
            best[larger] = _with_idle_factors(lower, larger)


def _with_idle_factors(climb: Climb, k: int) -> Climb:
    idle = np.zeros((k - climb.end.k, len(climb.end.mean)))
    same = climb.end._replace(loadings=np.vstack([climb.end.loadings, idle]))
    return climb._replace(start=same, end=same)


def _default_count(k: int, d: int) -> int:
    """Local maxima multiply with k, and the largest k has no neighbour above to borrow from."""
    return min(k + 2, MOST_OWN) + (MOST_OWN if k >= max_factors(d) else 0)


def _own_starts(data: Observed, k: int, count: int, seed: int) -> list[Parameters]:
    rng = np.random.default_rng([seed, k, 0])
    fixed = [make(data, k) for make in (starts.principal_components, starts.pairwise_components)[:count]]
    return fixed + [starts.random_uniquenesses(data, k, rng) for _ in range(count - 2)]


def _borrowed_starts(data: Observed, best: dict[int, Climb], k: int, count: int, seed: int) -> list[Parameters]:
    from_above = starts.shrunk(data, best[k + 1].end, count) if k + 1 in best else []
    rng = np.random.default_rng([seed, k, 1])
    return from_above + starts.grown(data, best[k - 1].end, 2 * count - len(from_above), rng)


def improve(
    surface: Surface,
    best: dict[int, Climb],
    candidates: Iterable[Parameters],
    limit: int,
    begin: float,
    end: float,
    *,
    race: bool = True,
) -> Generator[float, None, list[Climb]]:
    """Climb from the candidates and keep what beats `best`, while progress runs from begin to end."""
    batches = _batches(surface, candidates)
    weights = [sum(start.k**2 for start in batch) for batch in batches]
    spans = [(end - begin) * weight / sum(weights) for weight in weights]
    climbs = []
    for batch, span in zip(batches, spans, strict=True):
        steps = quasi_newton.climb(
            surface, batch, {k: found.loglik for k, found in best.items()} if race else None, limit
        )
        for found in (yield from scale_progress(steps, begin, span)):
            climbs.append(found)
            if found.end.k not in best or _beats(found, best[found.end.k]):
                best[found.end.k] = found
        begin += span
    return climbs


def _beats(challenger: Climb, holder: Climb) -> bool:
    # At the same maximum the earlier start stays, unless it was cut short.
    if abs(challenger.loglik - holder.loglik) < 1e-5:
        return challenger.converged and not holder.converged
    return challenger.loglik > holder.loglik


def _batches(surface: Surface, candidates: Iterable[Parameters]) -> list[list[Parameters]]:
    """Keep the starts of one k together where they fit, since they race each other."""
    batches: list[list[Parameters]] = []
    for k, members in groupby(candidates, key=lambda start: start.k):
        group = list(members)
        room = surface.room(k)
        if batches and len(batches[-1]) + len(group) <= room:
            batches[-1] += group
        else:
            batches += [group[first : first + room] for first in range(0, len(group), room)]
    return batches
