"""Rows that give one answer throughout. They make every pair of items agree, which can pass for a factor."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import rows_in_words
from ..codes.blocks import Scale
from ..codes.off_scale import OffScale
from ..columns import Column
from ..remedies import Remedies, in_few_words

STRAIGHT_LINED = "straight-lined"
FEWEST_ANSWERS = 5
FEWEST_ROWS, LEAST_SHARE = 5, 0.01  # beyond those that honest answers would give
MOST_ROWS = 5000  # that are examined to judge that


def _items(columns: list[Column], off_scale: OffScale) -> tuple[list[Column], Scale] | None:
    """The ratings on the scale that the most columns share, if there are enough to tell."""
    scales = Counter(off_scale.scales.values()).most_common(1)
    if not scales or scales[0][1] < FEWEST_ANSWERS:
        return None
    return [column for column in columns if off_scale.scales.get(column.name) == scales[0][0]], scales[0][0]


def _answer_counts(items: list[Column], scale: Scale, rows: slice) -> Array:
    """(points, rows): how often each row gives each answer of the scale."""
    values = np.array([item.values(rows) for item in items])
    return np.array([(values == answer).sum(axis=0) for answer in range(scale.low, scale.high + 1)])


def _with_other_answers(counts: Array, items: int, others: int) -> Array:
    """(points, rows): whether a row that answers most items gives this answer to all but so many `others`."""
    answered = counts.sum(axis=0)
    return (counts == answered - others) & (answered >= max(FEWEST_ANSWERS, items / 2))


def straight_rows(columns: list[Column], off_scale: OffScale) -> Array:
    """A mask of the rows that give one answer throughout."""
    rows = columns[0].length
    if not (found := _items(columns, off_scale)):
        raise DataError(
            f"Straight-lining can be recognised only among {FEWEST_ANSWERS} or more ratings that share a scale, and "
            f"these columns do not have so many. Do not leave out the {STRAIGHT_LINED} rows."
        )
    parts = (_answer_counts(*found, slice(first, first + MOST_ROWS)) for first in range(0, rows, MOST_ROWS))
    return np.concatenate([_with_other_answers(counts, len(found[0]), 0).any(axis=0) for counts in parts])


def suspicious_rows(columns: list[Column], off_scale: OffScale) -> float:
    """About how many more rows give one answer throughout than honest answers would explain."""
    if not (found := _items(columns, off_scale)):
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


def straight_lining_notes(
    columns: list[Column], off_scale: OffScale, row_numbers: Array, remedies: Remedies
) -> Iterator[Note]:
    found = _items(columns, off_scale)
    if not found or suspicious_rows(columns, off_scale) < max(FEWEST_ROWS, LEAST_SHARE * len(row_numbers)):
        return
    rows = row_numbers[straight_rows(columns, off_scale)]
    where = in_few_words(sorted(remedies.names.index(item.name) for item in found[0]), remedies.names)
    yield Note.check(
        "straight-lining",
        f"{len(rows):,} of the {len(row_numbers):,} rows give the same answer to every one of {where}: "
        f"{rows_in_words(rows[:3])}, for example. This is called straight-lining. If those people did not read "
        "the items, their rows can create a false factor. Compare the result without them:",
        remedies.exclude_rows(STRAIGHT_LINED),
    )
