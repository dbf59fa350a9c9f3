"""Whether the value at an end of a rating scale is an answer, or a code: 0 for skipped, or 6 for "don't know".

Someone who truly answers 0 is low on the related items too, and lower than someone who answers 1.
Someone who skipped the item is about average on them. The same holds at the top.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from ..common.arrays import Array
from .columns import Column
from .vocabulary import is_answer

FEWEST_CELLS = 3  # Fewer are reported as slips.
USUAL_TOPS = (5, 7)  # Scales with these tops nearly always begin at 1.
CLEAR = 3.0  # standard errors
MOST_ROWS = 5000


def end_codes(columns: list[Column], codes: Mapping[str, list[float]]) -> Iterator[tuple[float, list[Column]]]:
    """Each end that behaves like a code, with its columns. `codes` are each column's other suspects."""
    ratings, ends = [], []
    for column in columns:
        if column.is_whole and not column.coding and 2 < len(column.levels) < 20:
            levels = np.setdiff1d(column.levels, codes[column.name])
            if len(levels) > 2 and levels[0] >= 0 and 3 <= levels[-1] <= 11:
                ratings.append(column)
                ends.append((levels[0], levels[-1]))
    if len(ratings) < 3:
        return
    rows = slice(None, None, 1 + len(ratings[0].raw.cells.which) // MOST_ROWS)
    values, (lows, tops) = np.column_stack([column.values(rows) for column in ratings]), np.transpose(ends)
    values[(values < lows) | (values > tops)] = np.nan
    for top in np.unique(tops):
        for code, beside in ((0, 1), (top, top - 1)):
            holds = (tops == top) & [code in each.levels and code not in codes[each.name] for each in ratings]
            holds &= [not is_answer(each.raw.value_labels.get(code, "")) for each in ratings]
            holders = [column for column, held in zip(ratings, holds, strict=True) if held]
            cells = sum(column.count(column.numbers == code) for column in holders)
            is_shared = np.isin(tops, (top, top - 1)).sum() >= 3
            if not is_shared or not FEWEST_CELLS <= cells < sum(column.count() for column in holders) / 2:
                continue
            presumed = code == 0 and top in USUAL_TOPS and not any(0 in each.raw.value_labels for each in holders)
            if _is_a_code(values, holds, code, beside, presumed):
                yield float(code), holders


def _is_a_code(values: Array, holds: Array, code: float, beside: float, presumed: bool) -> bool:
    """Whether people who gave this end value look average on the other items, as those who skipped would."""
    at_end = (values == code) & holds
    answered = ~np.isnan(values) & ~at_end
    centred = np.where(answered, values - np.where(answered, values, 0).sum(axis=0) / answered.sum(axis=0).clip(1), 0)
    weights = centred.T @ centred / len(values)
    np.fill_diagonal(weights, 0)
    # How far toward this end each row's other answers suggest that this one would be.
    support = answered @ np.abs(weights) * (code - beside)
    # A row's own share of the weights would make its answers seem to predict each other.
    own = centred * ((centred**2).sum(axis=1, keepdims=True) - centred**2) / len(values)
    expected = np.divide(centred @ weights - own, support, out=np.full(values.shape, np.nan), where=support != 0)
    end, end_error = _mean_by_row(expected, at_end)
    near, near_error = _mean_by_row(expected, (values == beside) & holds)
    if near - end > CLEAR * np.hypot(end_error, near_error) and end < 0.4 * near and near > 0:
        return True
    if not presumed:
        return False
    # On these scales a 0 is suspect until it behaves like an answer, or heads a steady fall, as symptoms do.
    falls = (np.diff([(values[:, holds] == answer).sum() for answer in range(4)]) < 0).all()
    return not (falls or (end > 2 * end_error and end > 0.6 * near))


def _mean_by_row(expected: Array, cells: Array) -> tuple[float, float]:
    """A mean and its standard error. One person's cells are not independent, so each row counts once."""
    cells = cells & ~np.isnan(expected)
    sizes, sums = cells.sum(axis=1), np.where(cells, expected, 0).sum(axis=1)
    if np.count_nonzero(sizes) < 2:
        return 0.0, np.inf
    mean = sums.sum() / sizes.sum()
    return float(mean), float(np.sqrt(((sums - mean * sizes) ** 2).sum()) / sizes.sum())
