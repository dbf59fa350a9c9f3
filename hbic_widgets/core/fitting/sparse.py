"""More starts for data with few rows to some pairs of variables, where the likelihood has far more maxima."""

import numpy as np

from ...common.arrays import Array, components
from . import starts
from .likelihood import Parameters
from .observed import THIN_PAIR, Observed

MOSTLY_MISSING = 0.65  # of the cells
TURN = 24  # starts
MOST_STARTS = 8 * TURN  # at one k
FEWEST_STARTS = 6
ANCHOR_SHARE = 0.9  # of the rows
ANCHORS_A_FACTOR = 3
EFFORT = 800_000  # starts times cells, at one k


def is_sparse(data: Observed) -> bool:
    return bool(data.counts.mean() < (1 - MOSTLY_MISSING) * data.n or _loose_sections(data))


def is_anchored(data: Observed, k: int) -> bool:
    """Whether so many variables are in nearly every row that no section can turn freely, which removes the ridges."""
    return bool((data.counts >= ANCHOR_SHARE * data.n).sum() >= ANCHORS_A_FACTOR * (k + 1))


def turns(data: Observed) -> list[int]:
    """How many starts each turn may have. Larger data afford fewer."""
    total = int(np.clip(EFFORT // (data.rows * data.d), FEWEST_STARTS, MOST_STARTS))
    return [min(total, TURN)] * max(1, total // TURN)


def varied_starts(
    data: Observed, best: Parameters, count: int, rng: np.random.Generator, anchored: bool
) -> list[Parameters]:
    """Random starts, and as many with sections turned. Anchors would only turn those back, so they are left out."""
    sections = _loose_sections(data)
    share = count // 2 if sections else 0
    turned = [starts.turned(data, best, sections, rng) for _ in range(0 if anchored else share)]
    return turned + [starts.random_loadings(data, best.k, rng) for _ in range(count - share)]


def _loose_sections(data: Observed) -> list[Array]:
    """Groups of variables that go missing together, and are seldom seen with some other variable."""
    seldom = data.pair_counts < np.maximum(THIN_PAIR, 0.1 * np.minimum.outer(data.counts, data.counts))
    if not seldom.any():
        return []
    share = data.counts / data.n
    deviation = np.sqrt(share * (1 - share))
    together = data.pair_counts / data.n - np.outer(share, share) > 0.7 * np.outer(deviation, deviation) + 1e-9
    sections = [group for group in components(together) if len(group) > 1 and seldom[group].any()]
    return sorted(sections, key=lambda group: data.rank[group].min())
