"""The distinct values of an array, and which of its entries repeat others.

The site's pages have no pandas, so it is used only to go quicker, and only where it is installed.
"""

from importlib.util import find_spec

import numpy as np

from ..common.arrays import Array

HAS_PANDAS = find_spec("pandas") is not None
LONG = 1000  # entries; from here on pandas' hash table is worth calling


def factorised(values: Array) -> tuple[Array, Array]:
    """Each entry's place among the distinct values, and those values in the order in which they first occur."""
    if HAS_PANDAS and len(values) >= LONG:
        import pandas as pd

        return pd.factorize(values, use_na_sentinel=False)
    if values.dtype == object:
        cells = values.tolist()
        places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
        return np.fromiter(map(places.get, cells), np.intp, len(cells)), np.fromiter(places, object, len(places))
    _, firsts, which = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return np.argsort(order)[which], values[firsts[order]]


def count_distinct(values: Array) -> int:
    return len(factorised(values)[1])


def repeats_earlier(values: Array) -> Array:
    """A mask of the entries that equal an earlier one."""
    return np.diff(np.maximum.accumulate(factorised(values)[0]), prepend=-1) == 0


def is_shared(values: Array) -> Array:
    """A mask of the entries that equal any other."""
    which = factorised(values)[0]
    return np.bincount(which)[which] > 1
