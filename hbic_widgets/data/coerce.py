"""Turn whatever a user passes as data into a Dataset."""

import os
import sys
import warnings
from typing import Any

from ..common.errors import CHECK, DataError, HbicWarning
from .dataset import Dataset


def is_frame(data: object) -> bool:
    # Whoever holds a DataFrame has already imported pandas; nobody else should pay for it.
    return "pandas" in sys.modules and isinstance(data, sys.modules["pandas"].DataFrame)


def as_dataset(data: Any) -> Dataset:
    if isinstance(data, Dataset):
        return data
    if isinstance(data, str | os.PathLike):
        raise DataError(f"Expected data, not the name {str(data)!r}. Use read_table for a file, or simulate.")
    if not is_frame(data):
        return Dataset(data)

    from .reading.table import Sheet

    dataset = Sheet.open(data).dataset()
    for note in dataset.notes:
        if note.startswith((CHECK, "Left out")):
            warnings.warn(note, HbicWarning, stacklevel=3)
    return dataset
