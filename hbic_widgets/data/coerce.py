"""Turn whatever a user passes as data into a Dataset."""

import os
import warnings
from collections.abc import Callable, Collection, Mapping
from typing import Any

from ..common.errors import DataError, HbicWarning
from ..common.notes import CHECK
from .dataset import Dataset, is_table


def as_dataset(data: Any) -> Dataset:
    if isinstance(data, Dataset):
        return data
    if isinstance(data, str | os.PathLike):
        raise DataError(f"Expected data, not the name {str(data)!r}. Use read_table for a file, or simulate.")
    return from_table(data) if is_table(data) else Dataset(data)


def from_table(
    table: Any,
    choose: Callable[[list[str]], Any] | None = None,
    codings: Mapping[str, Mapping[str, float]] | None = None,
    already_said: Collection[str] = (),
) -> Dataset:
    """Read a table in memory; `choose` picks from its names. Nobody asked for the notes, so urgent ones warn."""
    from ..reading.opening import open_table
    from ..reading.parsed_table import ParsedTable

    parsed = ParsedTable(open_table(table), codings=codings)
    dataset = parsed.dataset(choose(parsed.table.names) if choose else None)
    for note in dataset.notes:
        if note.startswith((CHECK, "Left out")) and note not in already_said:
            warnings.warn(note, HbicWarning, stacklevel=4)
    return dataset
