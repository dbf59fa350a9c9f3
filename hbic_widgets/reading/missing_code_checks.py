"""Values that are probably not answers. They are reported, never changed."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..common.arrays import Array
from ..common.notes import Note
from ..common.text import counted, listed
from .columns import Column
from .end_codes import end_codes
from .scales import worded_values
from .vocabulary import means_no_answer

_REPEATED = [int(digit * length) for digit in "6789" for length in range(2, 10)]
_NINES = [int("9" * length) - less for length in range(2, 10) for less in (1, 2)]
_USUAL_CODES = np.array([-1, -2, -7, -8, -9, 8, 9, 99.9, 999.9, -99.9, -999.9, -99.99])
_CODES = np.concatenate([_USUAL_CODES, _REPEATED, _NINES, np.negative(_REPEATED), np.negative(_NINES)])


class SuspectedCodes:
    """Likely codes for missing, each with the columns in which it stands out."""

    def __init__(self, columns: list[Column]) -> None:
        self.labelled: dict[tuple[float, str], list[Column]] = defaultdict(list)
        self.bare: dict[float, list[Column]] = defaultdict(list)
        self.by_name: dict[str, list[float]] = {}
        for column in columns:
            labelled = dict(_labelled_codes(column))
            bare = [code for code in _codes_outside(column) if code not in labelled and not column.coding]
            for pair in labelled.items():
                self.labelled[pair].append(column)
            for code in bare:
                self.bare[code].append(column)
            self.by_name[column.name] = [*labelled, *bare]
        for code, holders in list(end_codes(columns, self.by_name)):
            self.bare[code] += holders
            for column in holders:
                self.by_name[column.name].append(code)

    def notes(self) -> Iterator[Note]:
        for (code, label), holders in sorted(self.labelled.items()):
            yield (
                Note.check(
                    "missing-code",
                    f"{code:.10g} is labelled {label!r} ({_where(code, holders)}), but was kept as a value, since "
                    "the file does not declare it missing. If it is no answer, give that label to the missing option.",
                )
            )
        for code, holders in sorted(self.bare.items()):
            yield (
                Note.check(
                    "missing-code",
                    f"{code:.10g} looks like a code for missing ({_where(code, holders)}), but was kept as a value. "
                    "If it is a code, declare it with the missing option.",
                )
            )


def _where(code: float, holders: list[Column]) -> str:
    cells = sum(column.count(column.numbers == code) for column in holders)
    return f"{counted(cells, 'cell')} of {listed(column.name for column in holders)}"


def _labelled_codes(column: Column) -> Iterator[tuple[float, str]]:
    labels = {value: label for value, label in worded_values(column).items() if value in column.levels}
    answers = [value for value in column.levels[:100] if not means_no_answer(labels.get(value, ""), at_an_end=True)]
    for value, label in labels.items():
        if means_no_answer(label, at_an_end=not answers or not answers[0] < value < answers[-1]):
            yield value, label


def _codes_outside(column: Column) -> Iterator[float]:
    """The usual missing codes that stand apart from the rest of a column."""
    distinct = column.levels
    if not len(distinct):
        return
    codes = _CODES[distinct.take(np.searchsorted(distinct, _CODES), mode="clip") == _CODES]
    if not len(codes):
        return
    rest, seen = np.delete(distinct, np.searchsorted(distinct, codes)), column.count()
    if not len(rest := rest[np.isfinite(rest)]):
        return
    lowest, highest = rest[0], rest[-1]
    short_scale = seen >= 20 and highest - lowest <= 7 and (rest == np.round(rest)).all()
    # Going outward, a value that adjoins the range widens it: 8 and 9 belong on a 1–9 scale.
    for code in sorted(set(codes), key=lambda code: max(lowest - code, code - highest)):
        gap = max(lowest - code, code - highest)
        negative_among_positives = code < 0 <= lowest and (lowest >= 1 or highest > 2) and gap >= 1
        apart = gap >= (2 if short_scale else max(4, (highest - lowest) / 2))
        apart = apart and (seen >= 20 or abs(code) > 9)  # In a handful of values, 9 is just a value.
        if negative_among_positives or apart:
            yield float(code)
        else:
            lowest, highest = min(lowest, code), max(highest, code)


def summary_row_notes(columns: list[Column], row_numbers: Array) -> Iterator[Note]:
    """A spreadsheet's row of totals or means, which would pass for a person."""
    last = slice(max(5, len(row_numbers) - 3), None)
    rows = np.column_stack([column.values(last) for column in columns])
    sums = np.array([column.total for column in columns]) - np.nansum(rows, axis=0)
    counts = np.array([column.count() for column in columns]) - np.isfinite(rows).sum(axis=0)
    slack = [
        0.0051 * min(1, (column.levels[-1] - column.levels[0]) / 3) if len(column.levels) else 0 for column in columns
    ]
    for number, row in zip(row_numbers[last], rows, strict=True):
        for what, summary in (("totals", sums), ("means", sums / np.maximum(counts, 1))):
            if (abs(row - summary) < slack).sum() > max(1, len(columns) / 2) and np.nan_to_num(row).any():
                yield (
                    Note.check(
                        "summary-row",
                        f"row {number} looks like the {what} of the rows above it, but was kept as "
                        "data. If it is, delete it from the file.",
                    )
                )
        sums, counts = sums + np.nan_to_num(row), counts + np.isfinite(row)


def decimal_notes(columns: list[Column]) -> Iterator[Note]:
    """Say how decimal marks were read, where that was not plain."""
    if doubts := [column.doubt for column in columns if column.doubt]:
        yield Note.check(
            "decimal-mark",
            f"read {listed(doubts, 3)}. If that is wrong, set the decimal option or leave the column out.",
        )
    elif any(column.decimal == "," for column in columns):
        yield Note("decimal-mark", "Commas were read as decimal marks. The decimal option changes that.")
