"""How likely a scale is, judged only by convention and by how often each value occurs.

Every figure here is a natural logarithm of odds. They were chosen on the surveys of `benchmarks/decisions.py`.
"""

import math
from collections.abc import Mapping
from itertools import pairwise, takewhile

from .blocks import DOWN, HIGHEST, LOWEST, UP, USUAL_CODES, Rating, Scale, is_usual_code, next_count

IMPOSSIBLE = -1000.0
SKIPPED_ON_PURPOSE = 5.0  # against a scale whose numbers jump, such as 1, 2, 4, 5
USUAL_CODE, CODE_AT_AN_END, UNUSUAL_CODE = -1.0, -1.5, -4.0


def plausibility(scale: Scale, block: list[Rating], counts: Mapping[int, int]) -> float:
    """The log-probability of a scale, judged by convention and by how often each value occurs."""
    on_scale = {value: count for value, count in counts.items() if scale.holds(value)}
    labelled = {value for rating in block for value in rating.answers if value in counts}
    if not on_scale or not all(map(scale.holds, labelled)) or scale.low > 5 or scale.high < 1:
        return IMPOSSIBLE
    total = _convention(scale) - _unused_inside(on_scale)
    for side in (UP, DOWN):
        if beyond := scale.beyond(side, counts):
            total += _as_codes(beyond, scale, side) + _rarity(beyond[0], side, block, counts)
    return total - _too_common(scale, counts)


def _too_common(scale: Scale, counts: Mapping[int, int]) -> float:
    """The evidence against a scale from how many cells lie just off it. Codes seldom fill much of a column."""
    could_be_bipolar = min(counts) == -scale.high or (0 in counts and (scale.high <= -LOWEST or -2 in counts))
    least = LOWEST if could_be_bipolar else 0
    nearby = [value for value in counts if least <= value <= HIGHEST and not scale.holds(value)]
    share = sum(counts[value] for value in nearby) / sum(counts.values())
    if scale.low - 1 not in counts and scale.high + 1 not in counts:
        return 20 * max(0.0, share - 0.15)
    # Beside only two answers, an end that some people favour can behave just as a code does.
    return 60 * max(0.0, share - (0.12 if scale.high - scale.low > 1 else 0.04))


def _convention(scale: Scale) -> float:
    """How usual it is for a survey's answers to run between these ends."""
    if not scale.is_possible:
        return -4.0 if scale.low >= 0 else -8.0  # They are not ratings at all, then, but counts or scores.
    return 0.0 if scale.low in (0, 1) else -1.0 if scale.low == -scale.high else -4.0


def _surprise(expected: float) -> float:
    """Minus the log-probability that a value is never chosen, when a rough guess is that it would be so often."""
    return 2 * math.log1p(expected / 2)


def _unused_inside(counts: Mapping[int, int]) -> float:
    """The surprise at the values between the ends that nobody chose."""
    total = 0.0
    for below, above in pairwise(sorted(counts)):
        gap = above - below - 1
        inner, outer = (counts[below], counts[above]) if above > 1 else (counts[above], counts[below])
        if (below, above) == (-1, 1) and min(counts) == -max(counts):  # Some scales have no midpoint.
            total += min(SKIPPED_ON_PURPOSE, _surprise(math.sqrt(inner * outer)))
        elif {below, above} & USUAL_CODES:
            total += min(gap, 10) * _surprise(math.sqrt(inner * outer))
        else:
            # The tail of a count, such as of drinks, has long gaps between rare values.
            surprise = min(gap, 2) * _surprise(math.sqrt(inner * min(inner, outer)))
            total += min(SKIPPED_ON_PURPOSE, surprise) if 20 * outer > sum(counts.values()) else surprise
    return total


def _as_codes(beyond: list[int], scale: Scale, side: int) -> float:
    """How usual these values are as codes. They are given from the scale outward."""
    # The only codes that follow on from a scale in a run are the negative ones, and those that lead up to 9.
    run = list(takewhile(beyond.__contains__, range(scale.end(side) + side, 20 * side, side)))
    if len(run) > 1 and not (max(run) <= 0 or (min(run) >= 6 and max(run) == 9)):
        return IMPOSSIBLE
    total = -1.5 if any(value in USUAL_CODES for value in beyond) else 0.0
    for value in beyond:
        is_next = value == scale.end(side) + side
        if is_usual_code(value, beyond):
            total += USUAL_CODE if is_next else 0.0
        elif value in USUAL_CODES:
            total += 2 * USUAL_CODE
        elif value == 0 and len(beyond) > 1:  # Files that have negative codes have no need of 0 as well.
            total += 2 * UNUSUAL_CODE
        elif value == 0 or is_next:
            total += CODE_AT_AN_END - (0.0 if value == 0 else 1.0)
        else:
            total += UNUSUAL_CODE
    return total


def _rarity(value: int, side: int, block: list[Rating], counts: Mapping[int, int]) -> float:
    """The evidence that a value is no answer, from being far rarer than the counts beside it would suggest."""
    if any(rating.counts.get(value, 0) > max(1, sum(rating.counts.values()) / 20) for rating in block):
        return 0.0
    if 100 * counts[value] > sum(counts.values()):
        return 0.0
    return 4 * math.log(max(1.0, next_count(counts, value - side, side) / (3 * (counts[value] + 1))))
