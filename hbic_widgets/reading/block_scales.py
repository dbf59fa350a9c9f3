"""The scale that each block of ratings shares. Whatever lies off it may be a code for a missing answer.

Each possible end of the scale gets a log-probability, and the likeliest wins. It adds up four things: how usual such a
scale is, how usual the values beyond it are as codes, how well the counts fit, and how the people who gave those
values answered the related items. `benchmarks/missing_codes.py` measures how often the result is right.
"""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from ..common.arrays import Array
from .blocks import BLOCK, HIGHEST, LOWEST, USUAL_CODES, Rating, blocks_of, next_count, parts_of
from .end_behaviour import evidence_of_code, evidence_of_style, predictions

MOST_CELLS = 400_000  # that are compared
UP, DOWN = 1, -1
# These are all natural logarithms of odds.
IMPOSSIBLE = -1000.0
CHANCE = 1.0  # Evidence as weak as this is ignored.
SKIPPED_ON_PURPOSE = 5.0  # against a scale whose numbers jump, such as 1, 2, 4, 5
DECISIVE = 5.0  # Some of a block's items need this much evidence to be given another scale than the rest.
STRONGEST = 7.0  # No comparison with other items counts for more, since each rests on assumptions.
USUAL_CODE, CODE_AT_AN_END, UNUSUAL_CODE = -1.0, -2.5, -4.0
_RARE_TOPS = {(1, 6): -1.0, (1, 8): -2.0, (1, 9): -0.5, (0, 5): -1.5, (0, 7): -2.0, (0, 8): -1.0, (0, 9): -1.0}


class Scale(NamedTuple):
    low: int
    high: int

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high and value == round(value)

    def with_end(self, side: int, end: int) -> "Scale":
        return self._replace(high=end) if side == UP else self._replace(low=end)

    def end(self, side: int) -> int:
        return self.high if side == UP else self.low


def scales_of(ratings: list[Rating]) -> dict[str, Scale]:
    """The scale of each rating, by its name."""
    blocks = blocks_of(ratings)
    answers = _Answers(ratings)
    for block in blocks:
        answers.scales |= dict.fromkeys((rating.name for rating in block), _scale_from_counts(block))
    # The counts alone gave each block a first scale, so that its plainer codes cannot blur the comparisons.
    for side in (DOWN, UP):
        for block in (block for block in blocks if len(block) >= BLOCK):
            answers.scales |= _with_end_weighed(block, side, answers)
    return {name: scale for name, scale in answers.scales.items() if _is_possible(scale)}


def _pooled(ratings: list[Rating]) -> Counter[int]:
    return sum((Counter(rating.counts) for rating in ratings), Counter[int]())


def _scale_from_counts(block: list[Rating]) -> Scale:
    counts = _pooled(block)
    candidates = [Scale(low, high) for low in counts for high in counts if low < high]
    candidates = [scale for scale in candidates if _is_firm(scale, block, counts)]
    return max(candidates, key=lambda scale: _plausibility(scale, block, counts))


def _with_end_weighed(block: list[Rating], side: int, answers: "_Answers") -> dict[str, Scale]:
    """Settle one end of a block's scale. Items whose own evidence is decisive may end elsewhere than the rest."""
    counts, first = _pooled(block), answers.scales[block[0].name]
    scales = [first.with_end(side, end) for end in counts if (end - first.end(-side)) * side > 0]
    by_counts = {scale: _plausibility(scale, block, counts) for scale in scales if _is_firm(scale, block, counts)}
    scales = [scale for scale in by_counts if by_counts[scale] > max(by_counts.values()) - 2 * STRONGEST]
    if len(scales) == 1:
        return {}
    reach = max(scale.end(side) * side for scale in scales) * side
    comparisons = {scale: _Comparison(answers, block, scale, side, reach) for scale in scales}
    best = max(scales, key=lambda scale: by_counts[scale] + comparisons[scale].evidence(block))

    ends = {rating.name: best.end(side) for rating in block}
    for part in parts_of(block):
        own = {scale: _plausibility(scale, part, _pooled(part)) + comparisons[scale].evidence(part) for scale in scales}
        end = max(own, key=own.__getitem__).end(side)
        lead = max(own.values()) - own[best]
        # One or two items can show that they use more of the scale than the rest, but not that they use less.
        goes_further = (end - best.end(side)) * side > 0
        if (len(part) >= BLOCK and lead > DECISIVE / 2) or (goes_further and lead > DECISIVE):
            ends |= dict.fromkeys((rating.name for rating in part), end)
    return {name: answers.scales[name].with_end(side, end) for name, end in ends.items()}


def _plausibility(scale: Scale, block: list[Rating], counts: Mapping[int, int]) -> float:
    """The log-probability of a scale, judged by convention and by how often each value occurs."""
    on_scale = {value: count for value, count in counts.items() if scale.holds(value)}
    labelled = {value for rating in block for value in rating.answers if value in counts}
    if not on_scale or not all(map(scale.holds, labelled)) or scale.low > 5 or scale.high < 1:
        return IMPOSSIBLE
    total = _convention(scale, counts) - _unused_inside(on_scale)
    for side in (UP, DOWN):
        if beyond := _beyond(scale, side, counts):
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


def _is_firm(scale: Scale, block: list[Rating], counts: Mapping[int, int]) -> bool:
    """Whether enough items stop at each end to show that a value beyond it is no answer. A usual code needs none."""
    for side in (UP, DOWN):
        end = scale.end(side)
        is_shared = sum(end in rating.counts for rating in block) >= BLOCK and 200 * counts[end] >= sum(counts.values())
        if not is_shared and not USUAL_CODES.issuperset(_beyond(scale, side, counts)):
            return False
    return True


def _beyond(scale: Scale, side: int, counts: Mapping[int, int]) -> list[int]:
    """The values past one end of a scale, from that end outward."""
    return sorted((value for value in counts if (value - scale.end(side)) * side > 0), key=lambda value: value * side)


def _is_possible(scale: Scale) -> bool:
    """Whether ratings could have these ends."""
    return scale.low >= LOWEST and scale.high <= (HIGHEST if scale.low >= 0 else -LOWEST)


def _convention(scale: Scale, counts: Mapping[int, int]) -> float:
    """How usual it is for a survey's answers to run between these ends."""
    low, high = scale
    if not _is_possible(scale):
        return -4.0 if low >= 0 else -8.0  # They are not ratings at all, then, but counts or scores.
    if low > 1:
        return -2.0 - _unreached(counts, low, DOWN)
    if low >= 0:
        return _RARE_TOPS.get(scale, 0.0)
    # A scale with negative answers is symmetric, so any points that would make it so must have gone unused.
    if -low == high:
        return -1.0
    return -2.0 - (_unreached(counts, low, DOWN) if -low < high else _unreached(counts, high, UP))


def _surprise(expected: float) -> float:
    """Minus the log-probability that a value is never chosen, when a rough guess is that it would be so often."""
    return 2 * math.log1p(expected / 2)


def _unreached(counts: Mapping[int, int], end: int, side: int) -> float:
    return _surprise(next_count(counts, end, side) / 3)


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
        # Codes are counted down from 9, so a 7 or an 8 is usual only as one of a family.
        if value in USUAL_CODES and (value not in (7, 8) or 9 in beyond):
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


class _Answers:
    """The ratings' values in a sample of the rows, and the scales as they stand so far."""

    def __init__(self, ratings: list[Rating]) -> None:
        self.ratings = ratings
        self.places = {rating.name: place for place, rating in enumerate(ratings)}
        self.scales: dict[str, Scale] = {}

    @cached_property
    def values(self) -> Array:
        cells = len(self.ratings[0].column.raw.cells.which) * len(self.ratings)
        rows = slice(None, None, 1 + cells // MOST_CELLS)
        return np.column_stack([rating.column.values(rows) for rating in self.ratings])

    def within(self, scales: Mapping[str, Scale]) -> Array:
        """The values, with NaN for those off their scales. The `scales` replace those that stand so far."""
        lows, highs = np.transpose([scales.get(rating.name, self.scales[rating.name]) for rating in self.ratings])
        return np.where((self.values >= lows) & (self.values <= highs), self.values, np.nan)


class _Comparison:
    """What the related items say about the values between one possible end of a block's scale and its `reach`."""

    def __init__(self, answers: _Answers, block: list[Rating], scale: Scale, side: int, reach: int) -> None:
        self._places = {rating.name: place for place, rating in enumerate(block)}
        self._predictions: list[tuple[Array, Array]] = []
        self._doubted: list[Array] = []
        if scale.end(side) == reach:
            return
        targets = np.array([answers.places[rating.name] for rating in block])
        values = answers.values[:, targets]
        self._beside = values == scale.end(side)
        beyond = _beyond(scale, side, _pooled(block))
        self._doubted = [values == value for value in beyond if value * side <= reach * side]
        self._answers = np.where((values >= scale.low) & (values <= scale.high), values, np.nan)
        self._other_end = scale.end(-side)
        # Some people favour both ends. With only one end hidden, they would seem to lean toward the other.
        balanced = scale.with_end(-side, scale.end(-side) + side)
        for shown in [scale, balanced] if balanced.low < balanced.high else [scale]:
            predicted, reliability = predictions(answers.within(dict.fromkeys(self._places, shown)), targets)
            self._predictions.append((predicted * side, reliability))

    def evidence(self, ratings: list[Rating]) -> float:
        """The log-likelihood ratio that those values are codes in these items."""
        own, total = [self._places[rating.name] for rating in ratings], 0.0
        for doubted in (cells[:, own] for cells in self._doubted if cells[:, own].any()):
            total += min(
                evidence_of_code(predicted[:, own], reliability[:, own], doubted, self._beside[:, own])
                for predicted, reliability in self._predictions
            )
            total -= max(0.0, evidence_of_style(self._answers, self._other_end, doubted) - CHANCE)
        return min(total, STRONGEST)
