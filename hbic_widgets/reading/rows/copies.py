"""Rows that are copies of earlier rows, beyond what chance would give."""

from collections.abc import Iterator

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import counted, rows_in_words
from ..columns import Column
from ..distinct import is_shared, repeats_earlier
from ..remedies import Remedies

REPEATED = "repeated"
TOO_MANY_FACTORS = "A sample that seems larger than it is makes every criterion choose too many factors."
MOST_ROWS = 5000  # that are compared to judge chance
FEWEST_COPIES, LEAST_SHARE = 5, 0.02  # Fewer change N too little to matter.


def copied_rows(columns: list[Column]) -> Array:
    """A mask of the rows that equal an earlier row. Empty rows are not copies."""
    rows = np.arange(columns[0].length)
    keys = np.zeros(len(rows), dtype=np.uint64)
    copies = np.zeros(len(rows), dtype=bool)
    combinations = 1  # of the values in the columns read since the rows were last thinned
    for place, column in enumerate(columns):
        keys += _hashes(column, place, rows)
        # Most rows soon differ from all the others, and need not be read any further.
        combinations *= max(1, len(column.levels))
        if combinations > 100 * len(rows):
            combinations = 1
            shared = is_shared(keys)
            rows, keys = rows[shared], keys[shared]
            if not len(rows):
                break
    copies[rows] = repeats_earlier(keys) & (keys != 0)
    return copies


def _hashes(column: Column, place: int, rows: Array) -> Array:
    """A number for each cell that depends on its value and its column, and is 0 where the value is missing."""
    which = column.raw.cells.which if len(rows) == column.length else column.raw.cells.which[rows]
    is_short = len(column.numbers) < len(rows)
    values = column.numbers if is_short else column.numbers.take(which)
    hashes = _scrambled(_scrambled((values + 0.0).view(np.uint64)) + np.uint64(place + 1)) * ~np.isnan(values)
    return hashes.take(which) if is_short else hashes


def _scrambled(bits: Array) -> Array:
    """SplitMix64's last step, after which numbers that were close have nothing in common."""
    bits = (bits ^ (bits >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> 27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> 31)


def repeated_row_notes(columns: list[Column], row_numbers: Array, remedies: Remedies) -> Iterator[Note]:
    enough = max(FEWEST_COPIES, LEAST_SHARE * len(row_numbers))
    if len(columns) < 4 or any(len(row_numbers) - len(column.levels) < enough for column in columns):
        return
    copies = copied_rows(columns)
    if copies.sum() >= enough and is_beyond_chance(columns, copies):
        yield Note.check(
            "repeated-rows",
            f"{counted(int(copies.sum()), 'row')} repeat earlier rows exactly, which is far more than chance would "
            f"give: {rows_in_words(row_numbers[copies][:3])}, for example. If they are copies, N should be "
            f"{(~copies).sum():,} and not {len(copies):,}. {TOO_MANY_FACTORS} This keeps the first of each:",
            remedies.exclude_rows(REPEATED),
        )


def is_beyond_chance(columns: list[Column], copies: Array) -> bool:
    """Where people agree in every answer by chance, many more agree in all but one. Copies have no such neighbours."""
    step = 1 + len(copies) // MOST_ROWS
    rows = np.arange(len(copies))
    if step > 1:  # Sampling by the first answers keeps each row together with its copies.
        first = sum(_hashes(column, place, rows) for place, column in enumerate(columns[: len(columns) // 2][:12]))
        rows = np.flatnonzero(first % np.uint64(step) == 0)[: 4 * MOST_ROWS]
    values = np.column_stack([column.values(rows) for column in columns])
    hashes = np.column_stack([_hashes(column, place, rows) for place, column in enumerate(columns)])
    # People who give one answer throughout, or hardly any, agree for that reason alone.
    is_varied = np.nan_to_num(np.fmax.reduce(values, axis=1) - np.fmin.reduce(values, axis=1)) > 0
    hashes = hashes[is_varied & (2 * np.isnan(values).sum(axis=1) <= len(columns))]
    keys, places, sizes = np.unique(hashes.sum(axis=1), return_index=True, return_counts=True)
    if len(keys) >= 20 and np.gcd.reduce(sizes) > 1:
        return True
    has_neighbour = np.zeros(len(keys), dtype=bool)
    for own in hashes[places].T:
        has_neighbour |= is_shared(keys - own)
    isolated = int(((sizes > 1) & ~has_neighbour).sum())
    return isolated >= FEWEST_COPIES + has_neighbour.sum() * 3 / len(columns)
