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
    slack = [0.0051 * min(1, (c.levels[-1] / 3 - c.levels[0] / 3)) if len(c.levels) > 1 else 0 for c in columns]
    is_rating = [  # above these rows
        first >= FEWEST_ROWS
        and len(column.levels) <= MOST_ANSWERS
        and column.count(_is_no_rating(column.numbers, first)) == count
        for column, count in zip(columns, _is_no_rating(rows, first).sum(axis=0), strict=True)
    ]

    def is_most(cells: Array, row: Array) -> bool:
        return bool(cells.sum() > max(1, np.isfinite(row).sum() / 2))

    def is_summary(row: Array) -> bool:
        totals, means = abs(row - sums) < slack, abs(row - sums / np.maximum(counts, 1)) < slack
        # In a large survey the means can be whole numbers, and then they are also somebody's answers.
        telling = totals * row[totals].any(), means * (row % 1)[means].any(), _is_no_rating(row, first) & is_rating
        return any(is_most(cells, row) for cells in telling)

    for start, row in enumerate(rows):
        if is_summary(row):
            above = np.ma.masked_invalid(finite_values(columns, slice(first + start)))
            spreads = [statistic(axis=0, ddof=lost) for statistic in (above.std, above.var) for lost in (0, 1)]
            others = [counts, *spreads, above.min(axis=0), np.ma.median(above, axis=0), above.max(axis=0)]
            gaps = np.ma.abs(np.ma.stack(others)[:, None] - rows[start:]).filled(np.inf)
            is_other = ((gaps < slack).sum(axis=2) > 0.8 * np.isfinite(rows[start:]).sum(axis=1)).any(axis=0)
            return [first + start + i for i, each in enumerate(rows[start:]) if is_other[i] or is_summary(each)]
        sums, counts = sums + np.nan_to_num(row), counts + np.isfinite(row)
    return []


def _is_no_rating(values: Array, rows: int) -> Array:
    """Which values are fractions, or are as large as a count of so many rows."""
    return (values > np.floor(values)) | ((values > max(HIGHEST, rows / 2)) & ~np.isin(values, list(USUAL_CODES)))
