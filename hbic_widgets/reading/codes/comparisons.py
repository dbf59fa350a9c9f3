"""The ratings side by side, to see what a row's other answers say about a doubtful value."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ...common.arrays import Array
from .blocks import BLOCK, CLEARLY, Rating, Scale, pooled
from .end_behaviour import evidence_across_items, evidence_of_code, evidence_of_style, predictions

MOST_CELLS = 400_000  # that are compared
NEARLY_ALL = 0.95
# These are natural logarithms of odds.
CHANCE = 1.0  # Evidence as weak as this is ignored.
STRONGEST = 10.0  # No comparison counts for more in favour of a code, since each rests on assumptions.


class Answers:
    """The ratings' values in a sample of the rows, and the scales as they stand so far."""

    def __init__(self, ratings: list[Rating]) -> None:
        self.ratings = ratings
        self.places = {rating.name: place for place, rating in enumerate(ratings)}
        self.scales: dict[str, Scale] = {}

    @cached_property
    def values(self) -> Array:
        cells = self.ratings[0].column.length * len(self.ratings)
        rows = slice(None, None, 1 + cells // MOST_CELLS)
        return np.column_stack([rating.column.values(rows) for rating in self.ratings])

    def within(self, scales: Mapping[str, Scale]) -> Array:
        """The values, with NaN for those off their scales. The `scales` replace those that stand so far."""
        lows, highs = np.transpose([scales.get(rating.name, self.scales[rating.name]) for rating in self.ratings])
        return np.where((self.values >= lows) & (self.values <= highs), self.values, np.nan)

    def not_asked_codes(self) -> list[tuple[Rating, int]]:
        """End values that the same people give to several items, and that nobody else gives to any of them.

        Those people were led past the questions, and the value stands for "not asked".
        """
        ends = [
            (rating, end)
            for rating in self.ratings
            for end in (min(rating.counts), max(rating.counts))
            if len(rating.counts) > 3 and rating.counts[end] >= 2 * CLEARLY and end not in rating.answers
        ]
        found = []
        for value in {end for _, end in ends}:
            holders = [rating for rating, end in ends if end == value]
            given = (self.values[:, [self.places[rating.name] for rating in holders]] == value).astype(np.float32)
            both = given.T @ given
            either = both.diagonal()[:, None] + both.diagonal() - both
            alike = ((both >= NEARLY_ALL * either) & (both > 0)).sum(axis=1)
            found += [(rating, value) for rating, count in zip(holders, alike, strict=True) if count >= BLOCK]
        return found

    def unrelated(self, block: list[Rating]) -> list[Rating]:
        """The members that correlate with no other, in a block whose members mostly do. They are not its items."""
        values = self.within({})[:, [self.places[rating.name] for rating in block]]
        reliability = predictions(values, np.arange(len(block)))[1].mean(axis=0)
        usual = float(np.median(reliability))
        return [rating for rating, own in zip(block, reliability, strict=True) if own < usual / 3 and usual > 0.4]


class Comparison:
    """What the related items say about the values between one possible end of a block's scale and its `reach`."""

    def __init__(self, answers: Answers, block: list[Rating], scale: Scale, side: int, reach: int) -> None:
        self._places = {rating.name: place for place, rating in enumerate(block)}
        self._predictions: list[tuple[Array, Array]] = []
        self._doubted: list[Array] = []
        if scale.end(side) == reach:
            return
        targets = np.array([answers.places[rating.name] for rating in block])
        values = answers.values[:, targets]
        self._beside = values == scale.end(side)
        beyond = scale.beyond(side, pooled(block))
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
            if np.mean(doubted.sum(axis=1) == 1) > NEARLY_ALL:  # It is a rank, which each person gives once.
                return -np.inf
            total += min(
                evidence_of_code(predicted[:, own], reliability[:, own], doubted, self._beside[:, own])
                for predicted, reliability in self._predictions
            )
            total += evidence_across_items(self._answers[:, own], doubted, self._beside[:, own])
            total -= max(0.0, evidence_of_style(self._answers, self._other_end, doubted) - CHANCE)
        return min(total, STRONGEST)
