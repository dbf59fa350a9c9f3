"""Which columns are ratings, and which of those share a scale."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product, takewhile
from typing import NamedTuple

import numpy as np

from ..columns import MOST_ANSWERS, Column

UP, DOWN = 1, -1  # the two sides of a scale
BLOCK = 3  # columns that make a set of items
LOWEST, HIGHEST = -5, 11  # No rating scale goes beyond these.
CLEARLY = 8  # cells; a value that is rarer than this can be absent from a column by chance
_REPEATED = [int(digit * length) for digit in "6789" for length in range(2, 10)]
_NINES = [int("9" * length) - less for length in range(2, 10) for less in range(1, 5)]
_LONG = [*_REPEATED, *_NINES, 99.9, 999.9, 99.99]
USUAL_CODES = frozenset(map(float, [*range(-9, 0), 7, 8, 9, *_LONG, *np.negative(_LONG)]))


def is_usual_code(value: float, beside: Container[float]) -> bool:
    """Codes are counted down from 9, so a 7 or an 8 is usual only as one of a family."""
    return value in USUAL_CODES and (value not in (7, 8) or 9 in beside)


class Scale(NamedTuple):
    low: int
    high: int

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high and value == round(value)

    def with_end(self, side: int, end: int) -> "Scale":
        return self._replace(high=end) if side == UP else self._replace(low=end)

    def end(self, side: int) -> int:
        return self.high if side == UP else self.low

    def beyond(self, side: int, values: Iterable[int]) -> list[int]:
        """The values past one end, from that end outward."""
        return sorted((value for value in values if (value - self.end(side)) * side > 0), key=lambda v: v * side)

    @property
    def is_possible(self) -> bool:
        """Whether ratings could have these ends."""
        return self.low >= LOWEST and self.high <= (HIGHEST if self.low >= 0 else -LOWEST)


@dataclass(eq=False)
class Rating:
    """A column of ratings, with what its file says about their meaning."""

    name: str
    counts: dict[int, int]  # the cells that hold each value, without the values that are surely codes
    answers: set[float]  # the values that are labelled as answers
    column: Column = field(repr=False)

    @cached_property
    def stem(self) -> str:
        """What the names of one question's items share: "trust" for trust3, and "Q12" for Q12a and Q12_1."""
        return re.sub(r"(?<=\d)[a-z]$|[ ._-]?\d+$|[._\[][^._\[]*$", "", self.name, count=1)


def as_rating(column: Column, codes: Iterable[float], answers: set[float]) -> Rating | None:
    """The column as a rating, or None if it holds measurements, counts or anything else. `codes` are set aside."""
    if len(column.levels) > MOST_ANSWERS:
        return None
    cells = {level: column.holding([level]) for level in np.setdiff1d(column.levels, list(codes)).tolist()}
    odd = sum(cells[level] for level in cells.keys() - USUAL_CODES - set(range(LOWEST, HIGHEST + 1)))
    counts = {int(level): count for level, count in cells.items() if level.is_integer()}
    total = sum(cells.values())
    if odd > max(1, total / 5) or total - sum(counts.values()) > max(1, total / 200):
        return None
    if not any(value in counts and (value + 1 in counts or value - 1 in counts) for value in range(6)):
        return None
    return Rating(column.name, counts, answers, column)


@dataclass(eq=False)
class _Block:
    members: list[Rating] = field(default_factory=list)
    used: set[int] = field(default_factory=set)
    avoided: set[int] = field(default_factory=set)


def blocks_of(ratings: list[Rating]) -> list[list[Rating]]:
    """Group the ratings so that no member of a group clearly uses a value that another clearly avoids."""
    blocks: list[_Block] = []
    for rating in ratings:
        used, avoided = {value for value, count in rating.counts.items() if count >= CLEARLY}, _avoided(rating)
        block = next((block for block in blocks if not (used & block.avoided or avoided & block.used)), _Block())
        block.members.append(rating)
        block.used |= used
        block.avoided |= avoided
        # Items that share a scale usually stand together, so the next one tries this block first.
        blocks = [block, *(other for other in blocks if other is not block)]
    return [block.members for block in blocks]


def _avoided(rating: Rating) -> set[int]:
    """The values that nobody chose, from each point where several cells were to be expected."""
    counts, avoided = rating.counts, set[int]()
    for value, side in product(counts, (-1, 1)):
        if max(next_count(counts, value, side), counts[value] / 4) >= CLEARLY and LOWEST <= value <= HIGHEST:
            beyond = range(value + side, HIGHEST + 1 if side > 0 else LOWEST - 1, side)
            avoided.update(takewhile(lambda each: each not in counts, beyond))
    return avoided


def next_count(counts: Mapping[int, int], end: int, side: int) -> float:
    """How often the value beyond `end` would be chosen, if the counts went on falling as they do."""
    last = counts.get(end, 0)
    return last * min(1.0, last / max(1, counts.get(end - side, 0)))


def pooled(ratings: list[Rating]) -> Counter[int]:
    """How many cells of these ratings hold each value."""
    return sum((Counter(rating.counts) for rating in ratings), Counter[int]())


def parts_of(block: list[Rating]) -> list[list[Rating]]:
    """The block's items, grouped by the stems of their names."""
    by_stem = defaultdict(list)
    for rating in block:
        by_stem[rating.stem].append(rating)
    return list(by_stem.values())
