"""Which variables are missing together, and in how many rows."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from ...data.dataset import Dataset


class MissingPatterns(NamedTuple):
    """The commonest comes first. Among equally common ones, so does the one with the fewest missing values."""

    missing: Array  # (patterns, d): True where the variable is missing
    rows: Array  # (patterns,), which add up to N


def missing_patterns(data: Dataset) -> MissingPatterns:
    absent = np.isnan(data.values)
    absent = absent[~absent.all(axis=1)]
    _, first, rows = np.unique(np.packbits(absent, axis=1), axis=0, return_index=True, return_counts=True)
    order = np.lexsort((absent[first].sum(axis=1), -rows))
    return MissingPatterns(absent[first[order]], rows[order])
