"""Rows of totals, means and other statistics under a table, which would pass for people."""

import numpy as np

from ...common.arrays import Array
from ..codes.blocks import HIGHEST, USUAL_CODES
from ..columns import MOST_ANSWERS, Column, finite_values
from ..items import FEWEST_ROWS

LAST = 12  # rows, among which they are looked for


def summary_rows(columns: list[Column]) -> list[int]:
    """The places of those rows. The first holds totals, means, or something else that cannot be ratings."""
    first = max(5, columns[0].length - LAST) if columns else 0
    if not columns or first >= columns[0].length:
        return []
    rows = finite_values(columns, slice(first, None))
    sums = np.array([column.total for column in columns]) - np.nansum(rows, axis=0)
    counts = np.array([column.count() for column in columns]) - np.isfinite(rows).sum(axis=0)
    slack = np.array([0.0051 * min(1, c.levels[-1] / 3 - c.levels[0] / 3) if len(c.levels) > 1 else 0 for c in columns])
    is_odd = _fills_most(_odd_among_ratings(columns, rows, first), rows)
    for start, row in enumerate(rows):
        if is_odd[start] or _are_totals_or_means(rows[[start]], sums, counts, slack)[0]:
            above, below = finite_values(columns, slice(first + start)), rows[start:]
            found = is_odd[start:] | _are_totals_or_means(below, sums, counts, slack) | _describe(below, above, slack)
            return (first + start + np.flatnonzero(found)).tolist()
        sums, counts = sums + np.nan_to_num(row), counts + np.isfinite(row)
    return []


def _fills_most(cells: Array, rows: Array) -> Array:
    """For each row, whether the mask picks most of its values."""
    return cells.sum(axis=1) > np.maximum(1, np.isfinite(rows).sum(axis=1) / 2)


def _are_totals_or_means(rows: Array, sums: Array, counts: Array, slack: Array) -> Array:
    totals, means = abs(rows - sums) < slack, abs(rows - sums / np.maximum(counts, 1)) < slack
    are_totals = _fills_most(totals, rows) & (totals & (rows != 0)).any(axis=1)
    # In a large survey the means can be whole numbers, and then they are also somebody's answers.
    return are_totals | (_fills_most(means, rows) & (means & (rows % 1 != 0)).any(axis=1))


def _describe(rows: Array, above: Array, slack: Array) -> Array:
    """For each row, whether it holds the counts, the spreads, the medians or the ends of the values `above`."""
    seen = np.ma.masked_invalid(above)
    spreads = [statistic(axis=0, ddof=lost) for statistic in (seen.std, seen.var) for lost in (0, 1)]
    statistics = [seen.count(axis=0), *spreads, seen.min(axis=0), np.ma.median(seen, axis=0), seen.max(axis=0)]
    gaps = np.ma.abs(np.ma.stack(statistics)[:, None] - rows).filled(np.inf)
    return ((gaps < slack).sum(axis=2) > 0.8 * np.isfinite(rows).sum(axis=1)).any(axis=0)


def _odd_among_ratings(columns: list[Column], rows: Array, first: int) -> Array:
    """The cells of the last `rows` that cannot be ratings, in columns that have only ratings before the row `first`."""
    odd = _is_no_rating(rows, first) & (first >= FEWEST_ROWS)
    for place in np.flatnonzero(odd.any(axis=0)):
        column, own = columns[place], odd[:, place]
        own &= len(column.levels) <= MOST_ANSWERS and column.count(_is_no_rating(column.numbers, first)) == own.sum()
    return odd


def _is_no_rating(values: Array, rows: int) -> Array:
    """Which values are fractions, or are as large as a count of so many rows."""
    return (values > np.floor(values)) | ((values > max(HIGHEST, rows / 2)) & ~np.isin(values, list(USUAL_CODES)))
