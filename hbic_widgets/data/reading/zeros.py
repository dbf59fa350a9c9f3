"""Whether 0 is the bottom of a scale, or stands for no answer.

Someone who truly answers 0 is low on the related items too, and lower than someone who answers 1.
Someone who skipped the item is about average on them.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from ...common.arrays import Array
from .columns import Column

FEWEST_ZEROS = 3  # Fewer are reported as slips.
USUAL_TOPS = (5, 7)  # Scales with these tops nearly always begin at 1.
CLEAR = 3.0  # standard errors
MOST_ROWS = 5000


def zero_is_a_code(columns: list[Column], codes: Mapping[str, list[float]]) -> list[Column]:
    """The columns whose zeros look like a code. `codes` are each column's other suspects."""
    ends = {}
    for column in columns:
        if column.is_whole and not column.coding and 2 < len(column.levels) < 20:
            levels = np.setdiff1d(column.levels, codes[column.name])
            if len(levels) > 2 and levels[0] >= 0 and 3 <= levels[-1] <= 10:
                ends[column.name] = levels[0], levels[-1]
    found = []
    for top, sharing in Counter(high for _, high in ends.values()).items():
        block = [column for column in columns if column.name in ends and ends[column.name][1] == top]
        holders = [column for column in block if ends[column.name][0] == 0 and not _is_scale_point(column)]
        if sharing >= 3 and sum(column.count(column.numbers == 0) for column in holders) >= FEWEST_ZEROS:
            rows = slice(None, None, 1 + len(block[0].raw.cells.which) // MOST_ROWS)
            values = np.column_stack([column.values(rows) for column in block])
            found += holders if _behaves_like_a_code(values, top) else []
    return found


def _is_scale_point(column: Column) -> bool:
    """A label that meant no answer would have made 0 a suspect already."""
    return 0 in column.raw.value_labels


def _behaves_like_a_code(values: Array, top: float) -> bool:
    answered = (values >= 1) & (values <= top)
    counts = np.maximum(answered.sum(axis=0), 1)
    centred = np.where(answered, values - np.where(answered, values, 0).sum(axis=0) / counts, 0)
    weights = centred.T @ centred / len(values)
    np.fill_diagonal(weights, 0)
    # How high each row's other answers suggest that this one would be, where it has any.
    support = answered @ np.abs(weights)
    expected = np.divide(centred @ weights, support, out=np.full(values.shape, np.nan), where=support > 0)
    (at_zero, zero_error), (at_one, one_error) = (_mean_by_row(expected, values == answer) for answer in (0, 1))
    if top in USUAL_TOPS:
        return not (at_zero < -2 * zero_error and at_zero < 0.6 * at_one)
    return bool(at_zero - at_one > CLEAR * np.hypot(zero_error, one_error) and 0.4 * at_one < at_zero and at_one < 0)


def _mean_by_row(expected: Array, cells: Array) -> tuple[float, float]:
    """A mean and its standard error. One person's cells are not independent, so each row counts once."""
    cells = cells & ~np.isnan(expected)
    sizes, sums = cells.sum(axis=1), np.where(cells, expected, 0).sum(axis=1)
    if np.count_nonzero(sizes) < 2:
        return 0.0, np.inf
    mean = sums.sum() / sizes.sum()
    return float(mean), float(np.sqrt(((sums - mean * sizes) ** 2).sum()) / sizes.sum())
