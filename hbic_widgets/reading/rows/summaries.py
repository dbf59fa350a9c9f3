"""A row of totals or means that has no label to give it away."""

import numpy as np

from ..columns import Column

LAST = 3  # rows, among which they are looked for


def summary_rows(columns: list[Column]) -> dict[int, str]:
    """The places of a spreadsheet's last rows of "totals" or "means", which would pass for people."""
    found: dict[int, str] = {}
    first = max(5, columns[0].length - LAST) if columns else 0
    if not columns or first >= columns[0].length:
        return found
    rows = np.column_stack([column.values(slice(first, None)) for column in columns])
    rows = np.where(np.abs(rows) < 1e100, rows, np.nan)
    sums = np.array([column.total for column in columns]) - np.nansum(rows, axis=0)
    counts = np.array([column.count() for column in columns]) - np.isfinite(rows).sum(axis=0)
    slack = [0.0051 * min(1, (c.levels[-1] / 3 - c.levels[0] / 3)) if len(c.levels) > 1 else 0 for c in columns]
    for place, row in enumerate(rows, start=first):
        for what, summary in (("totals", sums), ("means", sums / np.maximum(counts, 1))):
            # In a large survey the means can be whole numbers, and then they are also somebody's answers.
            agrees = abs(row - summary) < slack
            is_telling = (row if what == "totals" else row % 1)[agrees].any()
            if is_telling and agrees.sum() > max(1, np.isfinite(row).sum() / 2):
                found[place] = what
        if place not in found:
            sums, counts = sums + np.nan_to_num(row), counts + np.isfinite(row)
    return found
