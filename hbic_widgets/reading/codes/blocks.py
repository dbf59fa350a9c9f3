"""Which columns are ratings, and which of those share a scale."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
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
    if len(column.levels) > MOST_ANSWERS or np.isinf(column.levels).any():
        return None
    cells = {
        level: column.count(column.numbers == level) for level in np.setdiff1d(column.levels, list(codes)).tolist()
    }
    odd = sum(
        count for level, count in cells.items() if level not in range(LOWEST, HIGHEST + 1) and level not in USUAL_CODES
    )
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

    def admits(self, rating: Rating, cells: int) -> bool:
        """Whether the rating fits, if it takes so many `cells` to show that a value is avoided."""
        return not (_used(rating) & self.avoided or _avoided(rating, cells) & self.used)

    def admits_given_its_name(self, rating: Rating) -> bool:
        """An item that is named like the members must differ from them more clearly to be kept out."""
        return self.admits(rating, 4 * CLEARLY if rating.stem in self.stems else CLEARLY)

    @cached_property
    def stems(self) -> Counter[str]:
        return Counter(member.stem for member in self.members)

    @cached_property
    def holders(self) -> Counter[int]:
        """How many members hold each value."""
        return Counter(value for member in self.members for value in member.counts)

    def distance(self, rating: Rating) -> float:
        """By how many values the rating differs from a typical member. A different name counts as one more."""
        shares = {value: self.holders[value] / len(self.members) for value in {*self.holders, *rating.counts}}
        differences = sum(abs(share - (value in rating.counts)) for value, share in shares.items())
        return differences + (self.stems[rating.stem] < 2)


def blocks_of(ratings: list[Rating]) -> list[list[Rating]]:
    """Group the ratings so that no member of a group clearly uses a value that another clearly avoids."""
    blocks: list[_Block] = []
    for rating in ratings:
        block = next((block for block in blocks if block.admits(rating, CLEARLY)), _Block())
        block.members.append(rating)
        block.used |= _used(rating)
        block.avoided |= _avoided(rating, CLEARLY)
        # Items that share a scale usually stand together, so the next one tries this block first.
        blocks = [block, *(other for other in blocks if other is not block)]

    # The first item of a scale may have passed for the last of another, and any item may lack a value by chance.
    large = [block for block in blocks if len(block.members) >= BLOCK]
    homes = {rating: block for block in blocks for rating in block.members}
    final: dict[object, list[Rating]] = defaultdict(list)
    for rating in ratings:
        open_to_it = [block for block in large if block is homes[rating] or block.admits_given_its_name(rating)]
        final[min(open_to_it, key=lambda block: block.distance(rating), default=rating)].append(rating)
    return list(final.values())


def _used(rating: Rating) -> set[int]:
    return {value for value, count in rating.counts.items() if count >= CLEARLY}


def _avoided(rating: Rating, cells: int) -> set[int]:
    """The values that nobody chose, from each point where at least so many `cells` were to be expected."""
    counts, avoided = rating.counts, set[int]()
    for value, side in product(counts, (-1, 1)):
        if max(next_count(counts, value, side), counts[value] / 4) >= cells and LOWEST <= value <= HIGHEST:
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
