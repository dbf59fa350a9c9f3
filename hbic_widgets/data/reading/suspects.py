"""Values and columns that are probably not what the user wants analysed. They are reported, never changed."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ...common.arrays import Array
from ...common.errors import CHECK, counted, listed
from .columns import Column

_REPEATED = [int(digit * length) for digit in "6789" for length in range(2, 10)]
_NINES = [int("9" * length) - less for length in range(2, 10) for less in (1, 2)]
_USUAL_CODES = np.array([-1, -2, -7, -8, -9, 8, 9, 99.9, 999.9, -99.9, -999.9, -99.99])
_CODES = np.concatenate([_USUAL_CODES, _REPEATED, _NINES, np.negative(_REPEATED), np.negative(_NINES)])


def suspected_codes(columns: list[Column]) -> dict[float, list[Column]]:
    found = defaultdict(list)
    for column in columns:
        for code in _codes_outside(column.values):
            found[code].append(column)
    return dict(sorted(found.items()))


def _codes_outside(values: Array) -> Iterator[float]:
    """The usual missing codes that stand apart from the rest of a column."""
    seen = values[np.isfinite(values)]
    distinct = np.unique(seen)
    is_code = np.isin(distinct, _CODES)
    if is_code.all():
        return
    rest = distinct[~is_code]
    lowest, highest = rest[0], rest[-1]
    short_scale = len(seen) >= 20 and highest - lowest <= 7 and (rest == np.round(rest)).all()
    # Going outward, a value that adjoins the range widens it: 8 and 9 belong on a 1–9 scale.
    for code in sorted(distinct[is_code], key=lambda code: max(lowest - code, code - highest)):
        gap = max(lowest - code, code - highest)
        negative_among_positives = code < 0 <= lowest and (lowest >= 1 or highest > 2) and gap >= 1
        apart = gap >= (2 if short_scale else max(4, (highest - lowest) / 2))
        apart = apart and (len(seen) >= 20 or abs(code) > 9)  # In a handful of values, 9 is just a value.
        if negative_among_positives or apart:
            yield float(code)
        else:
            lowest, highest = min(lowest, code), max(highest, code)


def summary_row_notes(columns: list[Column], row_numbers: Array) -> Iterator[str]:
    """A spreadsheet's row of totals or means, which would pass for a person."""
    table = np.ma.masked_invalid(np.column_stack([column.values for column in columns]))
    for row in range(max(5, len(table) - 3), len(table)):
        above = table[:row]
        for what, summary in (("totals", above.sum(axis=0)), ("means", above.mean(axis=0))):
            matches = np.ma.filled(abs(table[row] - summary) <= 0.0051 * np.ma.minimum(1, above.std(axis=0)), False)
            if matches.sum() > max(1, len(columns) / 2) and np.ma.any(table[row] != 0):
                yield (
                    f"{CHECK}row {row_numbers[row]} looks like the {what} of the rows above it, but was kept as "
                    "data. If it is, delete it from the file."
                )


def decimal_notes(columns: list[Column]) -> Iterator[str]:
    if doubts := [column.doubt for column in columns if column.doubt]:
        yield f"{CHECK}read {listed(doubts, 3)}. If that is wrong, set the decimal option or leave the column out."
    elif any(column.decimal == "," for column in columns):
        yield "Commas were read as decimal marks. The decimal option changes that."


def suspect_notes(columns: list[Column], row_numbers: Array) -> Iterator[str]:
    suspects = suspected_codes(columns)
    for code, holders in suspects.items():
        cells = sum(int((column.values == code).sum()) for column in holders)
        yield (
            f"{CHECK}{code:.10g} looks like a code for missing ({counted(cells, 'cell')} of "
            f"{listed(column.name for column in holders)}), but was kept as a value. "
            "If it is a code, declare it with the missing option."
        )
    cleaned = {c.name: np.where(np.isin(c.values, list(suspects)), np.nan, c.values) for c in columns}
    ratings = {name: x for name, x in cleaned.items() if np.isfinite(x).any() and not (x % 1 > 0).any()}
    yield from _scale_notes(ratings, len(columns), row_numbers)


def _scale_notes(ratings: dict[str, Array], columns: int, row_numbers: Array) -> Iterator[str]:
    """When most columns share one short scale, say what lies off it."""
    ends = Counter((np.nanmin(values), np.nanmax(values)) for values in ratings.values())
    (low, high), sharing = max(ends.items(), key=lambda entry: entry[1], default=((0, 0), 0))
    if sharing < max(4, 2 * columns / 3) or not 2 <= high - low <= 10:
        return
    slips, unlike = [], []
    for name, values in ratings.items():
        outside = np.flatnonzero((values < low) | (values > high))
        if len(outside) > max(1, len(values) / 20) or np.nanmax(values) - np.nanmin(values) == 1:
            unlike.append(name)
        else:
            slips += [f"{values[row]:g} in row {row_numbers[row]} of {name}" for row in outside]
    scale = f"most columns run from {low:g} to {high:g}"
    if slips:
        yield f"{CHECK}{scale}, but there is a {listed(slips, 3)}. Correct any that is a slip or a code."
    if unlike:
        yield f"Unlike {listed(unlike)}, {scale}. Use the columns option to leave out what is not an item."
