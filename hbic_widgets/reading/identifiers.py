"""What a file calls its rows, so that factor scores can be joined back to it."""

from typing import Any, TypeAlias

import numpy as np

from .non_items import EXACT_UP_TO, ID_NAME, IDENTIFIER, ROW_NAMES, TEXT
from .picking import positions_of
from .raw import RawColumn
from .reading import Reading

Identifiers: TypeAlias = dict[str, list[object]]  # columns, by name

LONGEST_NAME = 60  # characters; a longer cell is a comment


def row_identifiers(reading: Reading, asked: Any = None) -> Identifiers:
    """Columns to put before the scores, as the file wrote them. With none to be found, the rows are counted from 1."""
    table = reading.table
    if asked is not None:
        return {table.names[i]: _as_written(table.columns[i]) for i in positions_of(asked, table.names)}
    spare = [
        (column, reading.reasons[column.name])
        for column in table.columns
        if column.name in reading.reasons
        and column.name not in reading.items
        and not (np.abs(column.cells.numbers) >= EXACT_UP_TO).any()
    ]
    found = [c for c, why in spare if why in (IDENTIFIER, ROW_NAMES) or (why == TEXT and ID_NAME.fullmatch(c.name))]
    found = found or [column for column, reason in spare if reason == TEXT and _names_each_row(column)][:1]
    counted: Identifiers = {"row": list(range(1, len(table.row_numbers) + 1))}
    return (_own_index(table.index) | {column.name: _as_written(column) for column in found}) or counted


def _names_each_row(column: RawColumn) -> bool:
    texts, _, which = column.cells
    return len(set(texts)) == len(which) and all(0 < len(text) <= LONGEST_NAME for text in texts)


def _own_index(index: Any) -> Identifiers:
    """A DataFrame's index, or R's row names, unless they only count."""
    if index is None:
        return {}
    import pandas as pd  # Only pandas' tables have an index.

    if index.name is None and index.equals(pd.RangeIndex(len(index))):
        return {}
    frame = index.to_frame(index=False)
    return {name if isinstance(name, str) else "row": values.tolist() for name, values in frame.items()}


def _as_written(column: RawColumn) -> list[object]:
    texts, numbers, which = column.cells
    typed = [int(number) if number.is_integer() else number for number in numbers.tolist()]
    return np.array([*texts, *typed], dtype=object)[which].tolist()
