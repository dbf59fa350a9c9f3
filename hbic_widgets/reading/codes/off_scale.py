"""Values that lie off their columns' scales, and so may be codes for missing. They are reported, never changed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import counted, listed, rows_in_words
from ..cells import as_text
from ..columns import Column
from ..remedies import Remedies, in_few_words, patterns_for
from ..scales import keeps_its_numbers, worded_values
from ..vocabulary import is_answer, means_no_answer
from .block_scales import scales_of
from .blocks import BLOCK, HIGHEST, LOWEST, USUAL_CODES, as_rating
from .declared import EVERY_COLUMN, CodesByPattern

MOST_GROUPS = 6  # of columns, that the check describes one by one
FEW_ROWS = 3  # that the check names
MOST_SLIPS = 2  # cells; so few values just off the scale cannot change k
_CODES = np.array(sorted(USUAL_CODES))


class OffScale:
    """Each column's scale, if it is a rating, and the values that lie off it.

    `expected` are values off the scale that the caller knows of, and that are not to be reported.
    """

    def __init__(self, columns: list[Column], expected: Collection[float] = ()) -> None:
        self._columns = columns
        self._labels = {column.name: dict(_no_answer_labels(column)) for column in columns}
        ratings = [
            rating
            for column in columns
            if (rating := as_rating(column, self._plain_codes(column), _labelled_answers(column)))
        ]
        self.scales = scales_of(ratings)
        self._sharing = Counter(self.scales.values())
        self.by_name = {
            column.name: [value for value in self._off_scale(column) if value not in expected] for column in columns
        }

    def _plain_codes(self, column: Column) -> list[float]:
        """The values that are no ratings whatever the scale: those labelled so, and codes such as 99."""
        far = [code for code in _usual_codes_in(column) if not LOWEST <= code <= HIGHEST]
        return [*self._labels[column.name], *far]

    def _off_scale(self, column: Column) -> list[float]:
        if column.coding and not keeps_its_numbers(column.coding):
            unlabelled = []
        elif scale := self.scales.get(column.name):
            unlabelled = [value for value in column.levels.tolist() if not scale.holds(value)]
            if self._sharing[scale] < BLOCK:  # By itself, a column may well be a count, or have halves.
                unlabelled = [value for value in unlabelled if value in USUAL_CODES]
        else:
            unlabelled = _outside_the_range(column)
        return sorted({*self._labels[column.name], *unlabelled})

    def codes(self, table: list[Column]) -> CodesByPattern:
        """A missing option that declares these values, and changes no other cell of the whole `table`."""
        names, found = [column.name for column in table], CodesByPattern()
        groups: dict[object, list[Column]] = defaultdict(list)
        for columns in self._groups().values():  # Scales that have the same codes can share a pattern.
            groups[tuple(self._values(columns)), bool(self._words(columns[0]))] += columns
        for columns in groups.values():
            values = self._values(columns)
            wanted = [names.index(column.name) for column in columns]
            harmless = [i for i, column in enumerate(table) if self._loses_nothing(column, values)]
            # Words can stand for different numbers, and a value can be a code in one column but an answer in another.
            if self._words(columns[0]) or not set(wanted) <= set(harmless):
                found |= self._column_by_column(columns, names)
            elif len(groups) == 1 and len(harmless) == len(table):
                found[EVERY_COLUMN] = values
            else:
                found.setdefault(",".join(patterns_for(wanted, names, harmless)), []).extend(values)
        return found

    def _column_by_column(self, columns: list[Column], names: list[str]) -> CodesByPattern:
        """Each column's own codes. Only columns that have the very same ones share a pattern."""
        positions: dict[tuple[str | float, ...], list[int]] = defaultdict(list)
        for column in columns:
            codes = self._words(column).values() or self.by_name[column.name]
            positions[tuple(codes)].append(names.index(column.name))
        return {",".join(patterns_for(own, names)): list(codes) for codes, own in positions.items()}

    def _words(self, column: Column) -> dict[float, str]:
        """A worded answer's number is not in the file, so only its words can declare it."""
        return self._labels[column.name] if column.coding and not keeps_its_numbers(column.coding) else {}

    def _loses_nothing(self, column: Column, values: list[float]) -> bool:
        answers = [value for value in values if value not in self.by_name.get(column.name, ())]
        return not answers or not np.isin(column.numbers, answers).any()

    def _groups(self) -> dict[object, list[Column]]:
        """The columns that have such values, by their scale. Other columns are grouped by the values."""
        groups: dict[object, list[Column]] = defaultdict(list)
        for column in self._columns:
            if values := self.by_name[column.name]:
                groups[self.scales.get(column.name) or tuple(values), bool(self._words(column))].append(column)
        return groups

    def notes(self, row_numbers: Array, codes: CodesByPattern, remedies: Remedies) -> Iterator[Note]:
        """One check for them all, with the `codes` that would declare them."""
        groups = sorted(self._groups().values(), key=self._cells, reverse=True)
        if not groups:
            return
        sentences = [self._described(columns, row_numbers, remedies.names) for columns in groups[:MOST_GROUPS]]
        if others := [column for columns in groups[MOST_GROUPS:] for column in columns]:
            sentences.append(f"There are more in {listed(column.name for column in others)}.")
        holders = [column for columns in groups for column in columns]
        if self._cells(holders) <= MOST_SLIPS and all(map(self._only_just_off, holders)):
            yield Note("slips", f"{' '.join(sentences)} That is too few to change k, so the values were kept.")
            return
        opening = "some values look like codes for missing answers, but were kept as data."
        closing = "Correct any that is a typing error. If they mean that there is no answer, use this option:"
        yield Note.check(
            "missing-code",
            ("\n" if len(sentences) > 1 else " ").join([opening, *sentences, closing]),
            remedies.missing(codes),
        )

    def _values(self, columns: list[Column]) -> list[float]:
        return sorted({value for column in columns for value in self.by_name[column.name]})

    def _cells(self, columns: list[Column]) -> int:
        return sum(column.count(np.isin(column.numbers, self.by_name[column.name])) for column in columns)

    def _only_just_off(self, column: Column) -> bool:
        scale, values = self.scales.get(column.name), self.by_name[column.name]
        if not scale or self._labels[column.name] or USUAL_CODES.intersection(values):
            return False
        return all(value in (scale.low - 1, scale.high + 1) for value in values)

    def _described(self, columns: list[Column], row_numbers: Array, names: list[str]) -> str:
        """Such as "In columns q1 to q8, the answers run from 1 to 5, but 40 cells hold 8 or 9."."""
        labels = {value: label for column in columns for value, label in self._labels[column.name].items()}
        values = self._values(columns)
        shown = [f"{as_text(value)} ({labels[value]!r})" if value in labels else as_text(value) for value in values]
        cells = self._cells(columns)
        found = f"{counted(cells, 'cell')} {'hold' if cells > 1 else 'holds'} {listed(shown, 10, 'or')}"
        if cells <= FEW_ROWS * len(columns):
            rows = np.unique(np.concatenate([c.rows(np.isin(c.numbers, self.by_name[c.name])) for c in columns]))
            found += f", in {rows_in_words(row_numbers[rows])}" if len(rows) <= FEW_ROWS else ""
        positions = sorted(names.index(column.name) for column in columns)
        where = f"{'column' if len(columns) == 1 else 'columns'} {in_few_words(positions, names)}"
        if scale := self.scales.get(columns[0].name):
            return f"In {where}, the answers run from {scale.low} to {scale.high}, but {found}."
        return f"In {where}, {found}{'' if labels else ', apart from all the other values'}."


def _no_answer_labels(column: Column) -> Iterator[tuple[float, str]]:
    """The values whose labels say that they are not answers."""
    labels = {value: label for value, label in worded_values(column).items() if value in column.levels}
    if not labels:
        return
    answers = [value for value in column.levels[:100] if not means_no_answer(labels.get(value, ""), at_an_end=True)]
    for value, label in labels.items():
        if means_no_answer(label, at_an_end=not answers or not answers[0] < value < answers[-1]):
            yield value, label


def _labelled_answers(column: Column) -> set[float]:
    labels = worded_values(column)
    return {value for value, label in labels.items() if is_answer(label) or (column.coding and not np.isnan(value))}


def _usual_codes_in(column: Column) -> list[float]:
    levels = column.levels
    return _CODES[levels.take(np.searchsorted(levels, _CODES), mode="clip") == _CODES].tolist() if len(levels) else []


def _outside_the_range(column: Column) -> list[float]:
    """For a column that is no rating, the scale is the range of its values. These are the usual codes far from it."""
    if not (codes := _usual_codes_in(column)):
        return []
    rest = np.delete(column.levels, np.searchsorted(column.levels, codes))
    if not len(rest := rest[np.isfinite(rest)]):
        return []
    lowest, highest, found = rest[0], rest[-1], []
    # Going outward, a value that is near the range widens it: 97, 98 and 99 belong among marks out of 100.
    for code in sorted(codes, key=lambda code: max(lowest - code, code - highest)):
        is_far = max(lowest - code, code - highest) >= max(4, (highest - lowest) / 2)
        # A few values of one digit are just values, however far out.
        is_far = is_far and (abs(code) > 9 or (column.count(column.numbers == code) >= 3 and not 0 < code < lowest))
        is_only_negative = code < 0 <= lowest and len(rest) > 1 and (lowest > 0 or highest > 2)
        if is_far or (is_only_negative and not _continues_below_zero(column, code)):
            found.append(code)
        else:
            lowest, highest = min(lowest, code), max(highest, code)
    return found


def _continues_below_zero(column: Column, value: float) -> bool:
    """Whether a negative value is just the tail of whole numbers that thin out toward 0."""
    near_zero = (column.numbers >= 0) & (column.numbers <= 4)
    thinnest = min(column.count(column.numbers == each) for each in (1, 2))
    is_few = column.count(column.numbers == value) <= 2 * thinnest + 2
    return column.is_whole and value >= -4 and bool(near_zero.any()) and is_few
