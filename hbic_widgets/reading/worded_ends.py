"""Scales on which only the ends have words: "Strongly disagree", 2, 3, 4, "Strongly agree"."""

from collections import Counter
from collections.abc import Collection, Mapping
from itertools import combinations

import numpy as np

from ..common.arrays import Array
from .cells import is_number
from .codes.blocks import CLEARLY, HIGHEST, LOWEST
from .codes.end_behaviour import predictions
from .columns import Column
from .vocabulary import FAMILIES, NEUTRAL, TWO_SIDED, YES_NO, denies, means_no_answer, numbered, ranks_in

MOST_ROWS, MOST_COLUMNS = 5000, 50  # that are compared


def codings_from_ends(tallies: Mapping[str, Counter[str]]) -> dict[str, dict[str, float]]:
    """A coding for each column of this kind, given how often every column holds each answer."""
    words = {name: frozenset(filter(_is_an_end, tally)) for name, tally in tallies.items()}
    words = {name: own for name, own in words.items() if 0 < len(own) <= 3}
    codings: dict[str, dict[str, float]] = {}
    for shared in sorted(set(words.values()), key=lambda own: (-len(own), sorted(own))):
        if not (order := _in_order(shared)):
            continue
        # An item on which nobody chose one of the ends is coded like the items that have both.
        names = [name for name, own in words.items() if own <= shared and name not in codings]
        pooled = _numbers(sum((tallies[name] for name in names), Counter[str]()))
        for name in names:
            own = _numbers(tallies[name])
            between = _between(own, order)
            # But five points are not part of seven.
            if not (between and order[-1] in tallies[name] and own.get(between[-1], 0) >= CLEARLY):
                between = _between(pooled, order)
            if between:
                codings[name] = _coding(order, between, own)
    return codings


def direction_of(columns: list[Column], others: list[Column]) -> dict[str, float]:
    """For each column, the evidence that its ends are the right way round, in standard errors.

    The words cannot show which of them stood at 1. But people who chose the end next to 2 answer related items as
    those who chose 2 do. `others` are further columns that may be related.
    """
    ratings = [other for other in others if other.is_whole and 2 < len(other.levels) < 12]
    compared = [*columns, *ratings[:MOST_COLUMNS]]
    rows = slice(None, None, 1 + columns[0].length // MOST_ROWS)
    values, sides = np.column_stack([column.values(rows) for column in compared]), []
    values[(values < LOWEST) | (values > HIGHEST)] = np.nan  # codes, such as 99
    for own, column in zip(values.T, columns, strict=False):
        low, high = _ends(column.coding)
        sides.append((own == high) * 1.0 - (own == low))
        own[(own <= low) | (own >= high)] = np.nan
    agreement = predictions(values, np.arange(len(columns)))[0] * np.transpose(sides)
    together = _in_errors(agreement.sum(axis=1))
    alone = list(map(_in_errors, agreement.T))
    # The items of a block are nearly always worded alike, so it takes more to turn one of them by itself.
    return {column.name: own if abs(own) > 3 else together for column, own in zip(columns, alone, strict=True)}


def _in_errors(terms: Array) -> float:
    return float(terms.sum() / max(np.linalg.norm(terms), 1e-12))


def with_ends_swapped(coding: Mapping[str, float]) -> dict[str, float]:
    low, high = _ends(coding)
    return {answer: number if is_number(answer) else low + high - number for answer, number in coding.items()}


def _ends(coding: Mapping[str, float]) -> tuple[float, float]:
    worded = [number for answer, number in coding.items() if not is_number(answer)]
    return min(worded), max(worded)


def _is_an_end(answer: str) -> bool:
    return not is_number(answer) and not numbered(answer) and not means_no_answer(answer, at_an_end=True)


def _numbers(tally: Counter[str]) -> dict[int, int]:
    return {int(answer): cells for answer, cells in tally.items() if answer.removeprefix("-").isdecimal()}


def _in_order(words: Collection[str]) -> list[str]:
    """The low end, any worded midpoint, and the high end. Empty unless their order is certain."""
    if len(words) < 2:
        return []
    for family in FAMILIES:
        ranks = ranks_in(family, words)
        is_ordered = not any(one.overlaps(other) for one, other in combinations(ranks.values(), 2))
        if family != YES_NO and len(ranks) == len(words) and is_ordered:
            order = sorted(ranks, key=ranks.__getitem__)
            has_one_pole = family in TWO_SIDED and NEUTRAL in (ranks[order[0]], ranks[order[-1]])
            return [] if has_one_pole else order
    lows = list(filter(denies, words))
    return [*lows, *set(words).difference(lows)] if len(words) == 2 and len(lows) == 1 else []


def _between(numbers: Collection[int], order: list[str]) -> range:
    """The points between the two ends. Empty unless the numbers leave exactly the room that the words need."""
    # From 1 to 5 with words as well, the words were typed in place of some of the numbers.
    usual = [
        range(1, 10),
        *(range(-top, top + 1) for top in (4, 3, 2, 1)),
        *(range(2, top) for top in range(11, 2, -1)),
    ]
    for points in usual:
        middle = {points[len(points) // 2]} if len(order) == 3 and len(points) % 2 else set()
        free = {points.start - 1, points.stop, *middle}
        if len(free) == len(order) and not free.intersection(numbers) and set() < set(points) - free <= set(numbers):
            return points
    return range(0)


def _coding(order: list[str], between: range, numbers: Collection[int]) -> dict[str, float]:
    ends = {order[0]: between[0] - 1.0, order[-1]: between[-1] + 1.0}
    middle = {order[1]: (between[0] + between[-1]) / 2} if len(order) == 3 else {}
    return {str(number): float(number) for number in numbers} | ends | middle
