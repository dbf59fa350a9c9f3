"""A row of totals or means that has no label to give it away."""

from collections.abc import Iterator

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ..columns import Column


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
            # In a large survey the means can be whole numbers, and then they are also somebody's answers.
            is_telling = np.nan_to_num(row if what == "totals" else row % 1).any()
            if (abs(row - summary) < slack).sum() > max(1, len(columns) / 2) and is_telling:
                yield (
                    Note.check(
                        "summary-row",
                        f"row {number} looks like the {what} of the rows above it, but was kept as "
                        "data. If it is, delete it from the file.",
                    )
                )
        sums, counts = sums + np.nan_to_num(row), counts + np.isfinite(row)
