"""Rows that are copies of earlier rows, beyond what chance would give."""

from functools import reduce

import numpy as np

from ...common.arrays import Array
from ..columns import Column

MOST_ROWS = 5000  # that are compared to judge chance
FEWEST_COPIES, LEAST_SHARE = 5, 0.02  # Fewer change N too little to matter.


def earlier_equals(keys: Array) -> Array:
    """For each entry, how many earlier ones equal it."""
    order = np.argsort(keys, kind="stable")
    earlier = np.empty(len(keys), dtype=np.int64)
    earlier[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return earlier


def repeated_rows(columns: list[Column]) -> Array:
    """A mask of the rows that equal an earlier row. Empty rows are not copies."""
    keys = _keys(columns)
    return (earlier_equals(keys) > 0) & (keys != 0)


def copied_rows(columns: list[Column]) -> Array | None:
    """A mask of the rows that are copies, or None if chance explains the rows that are alike."""
    length = columns[0].length
    enough = max(FEWEST_COPIES, LEAST_SHARE * length)
    if len(columns) < 4 or any(length - len(column.levels) < enough for column in columns):
        return None
    keys = _keys(columns)
    distinct, firsts, which, sizes = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    if length - len(distinct) < enough:
        return None
    # If the whole file was pasted several times, people who are truly alike still each keep a row.
    if len(distinct) >= 20 and (times := np.gcd.reduce(sizes[distinct != 0])) > 1:
        return (earlier_equals(keys) >= sizes[which] // times) & (keys != 0)
    sample = np.arange(len(distinct))
    if len(distinct) > MOST_ROWS:  # Sampling by the first answers keeps each row together with its neighbours.
        first = _keys(columns[: len(columns) // 2][:12], firsts)
        sample = np.flatnonzero(first % np.uint64(1 + len(distinct) // MOST_ROWS) == 0)[: 4 * MOST_ROWS]
    # People who give one answer throughout, or hardly any, agree for that reason alone.
    is_varied = _is_varied(columns, firsts)
    sample = sample[is_varied[sample]]
    # Where people agree in every answer by chance, many more agree in all but one. Copies have no such neighbours.
    has_neighbour = np.zeros(len(sample), dtype=bool)
    for place, column in enumerate(columns):
        but_one = distinct[sample] - _hashes(column, place, firsts[sample])
        _, alike, counts = np.unique(but_one, return_inverse=True, return_counts=True)
        has_neighbour |= counts[alike] > 1
    if ((sizes[sample] > 1) & ~has_neighbour).sum() < FEWEST_COPIES + has_neighbour.sum() * 3 / len(columns):
        return None
    copies = (earlier_equals(keys) > 0) & is_varied[which]
    return copies if copies.sum() >= enough else None


def _is_varied(columns: list[Column], rows: Array) -> Array:
    lowest, highest, absent = np.full(len(rows), np.nan), np.full(len(rows), np.nan), np.zeros(len(rows))
    for values in (column.values(rows) for column in columns):
        lowest, highest, absent = np.fmin(lowest, values), np.fmax(highest, values), absent + np.isnan(values)
    return (highest > lowest) & (len(columns) - absent >= min(8, len(columns) / 2))


def _keys(columns: list[Column], rows: Array | slice = slice(None)) -> Array:
    """A number for each row that differs wherever the rows do. It is 0 for an empty row."""
    return reduce(np.add, (_hashes(column, place, rows) for place, column in enumerate(columns)))


def _hashes(column: Column, place: int, rows: Array | slice) -> Array:
    numbers = np.where(column.stray, 1e300 / np.arange(1, len(column.stray) + 1), column.numbers + 0.0)  # Words differ.
    bits = _scrambled(_scrambled(numbers.view(np.uint64)) + np.uint64(place + 1))
    return (bits * ~np.isnan(numbers)).take(column.raw.cells.which[rows])


def _scrambled(bits: Array) -> Array:
    """SplitMix64's last step, after which numbers that were close have nothing in common."""
    bits = (bits ^ (bits >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> 27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> 31)
