"""Which way to search a data set. It depends on the data alone, so a fit does not depend on the range of k."""

from collections.abc import Generator, Sequence

from .few_patterns import FewPatterns, has_few_patterns
from .likelihood import Climb
from .observed import Observed
from .search import search
from .stand_in import has_stand_in, search_by_stand_in
from .surface import Surface

# Sums of squares lose the digits that a uniqueness needs when it is smaller than this share of its variance.
LEAST_FLOOR_FOR_SUMS = 1e-3


def best_climbs(
    data: Observed, ks: Sequence[int], start_count: int | None, seed: int, max_iter: int | None = None
) -> Generator[float, None, dict[int, Climb]]:
    """The best climb at each of the ascending ks, by the cheapest search that suits. Yields the share done."""
    if data.is_small or data.floor.min() < LEAST_FLOOR_FOR_SUMS or max(ks) == 0:
        return search(Surface(data), ks, start_count, seed, max_iter)
    if has_few_patterns(data):
        return search(FewPatterns(data), ks, start_count, seed, max_iter, use_anchors=True)
    if start_count != 1 and has_stand_in(data):
        return search_by_stand_in(data, ks, start_count, seed, max_iter)
    return search(Surface(data), ks, start_count, seed, max_iter, use_anchors=True)
