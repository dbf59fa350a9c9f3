"""Rows that give one answer throughout. They make every pair of items agree, which can pass for a factor."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
from ..codes.blocks import Scale
from ..columns import Column
from ..options import STRAIGHT_LINED

FEWEST_ANSWERS = 5
FEWEST_ROWS, LEAST_SHARE = 5, 0.01  # beyond those that honest answers would give
MOST_ROWS = 5000  # that are examined to judge that


def _items(columns: list[Column], scales: Mapping[str, Scale]) -> tuple[list[Column], Scale] | None:
    """The ratings on the scale that the most columns share, if there are enough to tell."""
    commonest = Counter(scales[column.name] for column in columns if column.name in scales).most_common(1)
    if not commonest or commonest[0][1] < FEWEST_ANSWERS:
        return None
    return [column for column in columns if scales.get(column.name) == commonest[0][0]], commonest[0][0]


def _answer_counts(items: list[Column], scale: Scale, rows: slice) -> Array:
    """(points, rows): how often each row gives each answer of the scale."""
    values = np.array([item.values(rows) for item in items])
    return np.array([(values == answer).sum(axis=0) for answer in range(scale.low, scale.high + 1)])


def _with_other_answers(counts: Array, items: int, others: int) -> Array:
    """(points, rows): whether a row that answers most items gives this answer to all but so many `others`."""
    answered = counts.sum(axis=0)
    return (counts == answered - others) & (answered >= max(FEWEST_ANSWERS, items / 2))


def straight_rows(columns: list[Column], scales: Mapping[str, Scale]) -> Array:
    """A mask of the rows that give one answer throughout."""
    rows = columns[0].length
    if not (found := _items(columns, scales)):
        raise DataError(
            f"Straight-lining can be recognised only among {FEWEST_ANSWERS} or more ratings that share a scale, and "
            f"these columns do not have so many. Do not leave out the {STRAIGHT_LINED} rows."
        )
    parts = (_answer_counts(*found, slice(first, first + MOST_ROWS)) for first in range(0, rows, MOST_ROWS))
    return np.concatenate([_with_other_answers(counts, len(found[0]), 0).any(axis=0) for counts in parts])


def suspicious_rows(columns: list[Column], scales: Mapping[str, Scale]) -> float:
    """About how many more rows give one answer throughout than honest answers would explain."""
    if not (found := _items(columns, scales)):
        return 0.0
    (items, scale), rows = found, columns[0].length
    counts = _answer_counts(items, scale, slice(None, None, 1 + rows // MOST_ROWS))
    straight, nearly = (_with_other_answers(counts, len(items), others).sum(axis=1) for others in (0, 1))
    # Where honest people give one answer to every item, about as many give it to all the items but one.
    excess = straight - 1.5 * nearly - 2 * np.sqrt(nearly)
    # But many more give throughout an answer that is the rule, as "never" is for symptoms.
    of_others = counts[:, counts.max(axis=0) < counts.sum(axis=0)].sum(axis=1)
    usual = of_others.argmax()
    if usual in (0, len(counts) - 1) or 2 * of_others[usual] > of_others.sum():
        excess[usual] = 0
    return float(excess.clip(0).sum()) * rows / counts.shape[1]
