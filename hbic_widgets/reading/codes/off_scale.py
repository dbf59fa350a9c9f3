"""Values that lie off their columns' scales: those that are plainly no answers, and those that may be."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from ...common.arrays import Array
from ..columns import Column
from ..items import FEWEST_ROWS, family_of
from ..scales import keeps_its_numbers, worded_values
from ..vocabulary import is_answer, no_answers
from .block_scales import scales_of
from .blocks import BLOCK, DOWN, HIGHEST, LOWEST, UP, USUAL_CODES, Scale, as_rating, is_usual_code

FEWEST_IN_A_SPIKE = 3  # cells
_CODES = np.array(sorted(USUAL_CODES))


class OffScale:
    """Each column's scale, if it is a rating, and the values that lie off it.

    `clear` and `doubtful` hold each column's such values. None of them is among the column's `kept` values.
    """

    def __init__(self, columns: list[Column], kept: Mapping[str, frozenset[float]]) -> None:
        self._columns = columns
        self.labels = {column.name: _no_answer_labels(column) for column in columns}
        ratings = (as_rating(column, self._plain_codes(column), _labelled_answers(column)) for column in columns)
        self.scales = scales_of(list(filter(None, ratings)))
        self._blocks: dict[Scale, list[Column]] = defaultdict(list)
        for column in (column for column in columns if column.name in self.scales):
            self._blocks[self.scales[column.name]].append(column)
        self._used = {scale: {v for c in block for v in c.levels.tolist()} for scale, block in self._blocks.items()}
        verdicts = {column.name: self._verdicts(column) for column in columns}
        self._look_in_neighbours(verdicts)
        found = {name: sorted(own.keys() - kept[name]) for name, own in verdicts.items()}
        self.clear = {name: [value for value in own if verdicts[name][value]] for name, own in found.items()}
        self.doubtful = {name: [value for value in own if not verdicts[name][value]] for name, own in found.items()}

    def on_scale(self, column: Column) -> Column:
        """The column with neither kind of value."""
        return column.without([*self.clear[column.name], *self.doubtful[column.name]])

    def _plain_codes(self, column: Column) -> list[float]:
        """The values that are no ratings whatever the scale: those labelled so, and codes such as 99."""
        far = [code for code in _usual_codes_in(column) if not LOWEST <= code <= HIGHEST]
        return [*self.labels[column.name], *far]

    def _verdicts(self, column: Column) -> dict[float, bool]:
        """For each value off the column's scale, whether it is plainly no answer."""
        if column.coding and not keeps_its_numbers(column.coding):
            found = {}
        elif scale := self.scales.get(column.name):
            off = [value for value in column.levels.tolist() if not scale.low <= value <= scale.high]
            if column.length < FEWEST_ROWS:  # In so few rows, any answer may go unused.
                off = [value for value in off if not -1 < value <= HIGHEST]
            if scale.low < 0 and self._used[scale] >= {scale.low - 1, scale.high + 1}:  # Measurements have two tails.
                off = [value for value in off if abs(value) > HIGHEST]
            found = {value: self._is_cut_off(value, scale, column) for value in off}
            if len(self._blocks[scale]) < BLOCK:  # By itself, a column may well be a count, as of a car's 8 cylinders.
                found = {value: abs(value) > HIGHEST for value in off if is_usual_code(value, off)}
        else:
            found = {v: clear for v, clear in _outside_the_range(column).items() if not self._is_in_reach(v, column)}
        return found | dict.fromkeys(self.labels[column.name], True)

    def _is_cut_off(self, value: float, scale: Scale, column: Column) -> bool:
        """Whether a gap, or a label on the last answer, shows that the scale ends before this value."""
        side = UP if value > scale.high else DOWN
        labels = worded_values(column)
        if value not in labels and value in USUAL_CODES | {0} and all(end in labels for end in scale):
            return True
        between = range(scale.end(side) + side, int(np.clip(value, -99, 99)), side)
        # The thin tail of a longer scale can have a gap too, so within a scale's reach only the usual codes are clear.
        is_code_like = is_usual_code(value, self._used[scale]) or not LOWEST <= value <= max(HIGHEST, 2 * scale.high)
        return is_code_like and not self._used[scale].issuperset(between)

    def _is_in_reach(self, value: float, column: Column) -> bool:
        """Whether a rare value lies where the columns like this one have answers, as a top mark of 97 may."""
        low, high = np.quantile(column.levels.clip(-1e100, 1e100), [0.1, 0.9])
        alike = [c.levels for c in self._columns if len(c.levels) > HIGHEST and low < np.median(c.levels) < high]
        answers = np.setdiff1d(np.concatenate([[low, high], *alike]), _CODES).clip(-1e100, 1e100)
        is_rare = value > 0 and column.holding([value]) < 2 * FEWEST_IN_A_SPIKE and len(alike) >= BLOCK
        return bool(is_rare and answers.min() < value < answers.max() + np.ptp(answers) / 5)

    def _look_in_neighbours(self, verdicts: dict[str, dict[float, bool]]) -> None:
        """A code in one column is a code in the columns that are named like it and have no answer so far out."""
        families = Counter(family_of(column.name) for column in self._columns)
        groups: dict[tuple[str | None, bool], list[Column]] = defaultdict(list)
        for column in self._columns:
            family = family_of(column.name)
            groups[family if families[family] >= BLOCK else None, column.name in self.scales].append(column)
        for (family, _), group in groups.items():
            found = {value for column in group for value in verdicts[column.name] if value in USUAL_CODES | {0}}
            for value in found:
                holders = [column for column in group if value in verdicts[column.name]]
                is_clear = 2 * sum(verdicts[column.name][value] for column in holders) > len(holders)
                answers = np.concatenate([np.setdiff1d(c.levels, list(verdicts[c.name])) for c in holders])
                is_lone = family is None and len(holders) < BLOCK
                if is_lone or not len(answers) or answers.min() <= value <= answers.max():
                    continue
                for column in (column for column in group if value in column.levels):
                    own = verdicts[column.name]
                    is_alike = self.scales.get(column.name) == self.scales.get(holders[0].name)
                    if (is_alike and value in own) or self._stands_apart(column, value, found, answers):
                        own[value] = is_clear or own.get(value, False)

    def _stands_apart(self, column: Column, value: float, codes: set[float], answers: Array) -> bool:
        """Whether the column's other values lie where its neighbours' `answers` do, and stop short of this value."""
        rest = np.setdiff1d(column.levels, list(codes))
        if not len(rest) or rest[0] <= value <= rest[-1] or value in _labelled_answers(column):
            return False
        if scale := self.scales.get(column.name):  # Several items that share a longer scale are a set of their own.
            return len(self._blocks[scale]) < BLOCK and answers.min() <= rest[0] and rest[-1] <= answers.max()
        slack, gap = np.ptp(answers) / 4, min(abs(value - rest[0]), abs(value - rest[-1]))
        return bool(answers.min() - slack <= rest[0] and rest[-1] <= answers.max() + slack and gap > np.ptp(rest) / 10)


def _no_answer_labels(column: Column) -> dict[float, str]:
    """The values whose labels say that they are not answers."""
    if column.coding or not column.raw.value_labels:  # Worded ones are missing already, unless the user kept them.
        return {}
    labels = {value: label for value, label in column.raw.value_labels.items() if value in column.levels}
    doubted = no_answers(labels.values(), labels.values())
    answers = [value for value in column.levels[:100] if labels.get(value) not in doubted]
    ends = [label for value, label in labels.items() if not answers or not answers[0] < value < answers[-1]]
    found = no_answers(column.raw.value_labels.values(), ends)
    return {value: label for value, label in labels.items() if label in found}


def _labelled_answers(column: Column) -> set[float]:
    return {value for value, label in worded_values(column).items() if column.coding or is_answer(label)}


def _usual_codes_in(column: Column) -> list[float]:
    levels = column.levels
    return _CODES[levels.take(np.searchsorted(levels, _CODES), mode="clip") == _CODES].tolist() if len(levels) else []


def _outside_the_range(column: Column) -> dict[float, bool]:
    """For a column that is no rating: the usual codes, and 0, if they lie apart from its other values."""
    codes = [*_usual_codes_in(column), *([0.0] if 0 in column.levels else [])]
    is_rest = np.isfinite(column.numbers) & ~np.isin(column.numbers, codes) if codes else np.zeros(0, dtype=bool)
    if is_rest.sum() < 2:
        return {}
    rest, weights = column.numbers[is_rest].clip(-1e100, 1e100), column.tally[is_rest]
    mean = np.average(rest, weights=weights)
    spread = np.sqrt(np.average((rest - mean) ** 2, weights=weights))
    lowest, highest, found = rest.min(), rest.max(), {}
    step = max(1, (highest - lowest) / (len(column.levels) - len(codes) - 1 or 1))
    # Going outward, a value that is near the range widens it: 97, 98 and 99 belong among marks out of 100.
    for code in sorted(codes, key=lambda code: max(lowest - code, code - highest)):
        gap, cells = max(lowest - code, code - highest), column.holding([code])
        is_spike = cells >= FEWEST_IN_A_SPIKE and gap > max(step, spread / 2) and abs(code - mean) > 3 * spread
        # A long tail can end in any number, so one cell is taken for a code only if that is far out and all nines.
        is_odd = abs(code) > 9 and (cells > 1 or code < 0 or str(code)[0] == "9")
        is_far = is_odd and gap >= max(4, (highest - lowest) / 2)
        is_only_negative = code < 0 <= lowest and (lowest > 0 or highest > 2) and not _is_a_tail(column, code)
        if is_far or is_only_negative or (is_spike and not 0 < code < lowest):
            # Zero can be a true floor, and 99 a true ceiling.
            is_cut_off = gap > spread or (code > 0 and not column.is_whole) or code < LOWEST
            found[code] = bool(is_far or (code != 0 and gap > 1 and is_cut_off))
        else:
            lowest, highest = min(lowest, code), max(highest, code)
    return found


def _is_a_tail(column: Column, value: float) -> bool:
    """Whether a negative value is just the end of values that thin out toward 0."""
    near_zero = (column.numbers >= 0) & (column.numbers <= 4)
    is_few = column.holding([value]) <= 2 * min(column.holding([1]), column.holding([2])) + 2
    return value >= -4 and bool(near_zero.any()) and is_few
