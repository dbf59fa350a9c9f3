"""What a file calls its rows, so that factor scores can be joined back to it."""

from collections.abc import Collection
from typing import Any, TypeAlias

import numpy as np

from .columns import Column
from .exclusions import EXACT_UP_TO, IDENTIFIER, IDENTIFIERS, ROW_NAMES
from .parsed_table import ParsedTable
from .picking import positions_of

Identifiers: TypeAlias = dict[str, list[object]]  # columns, by name

LONGEST_NAME = 60  # characters; a longer cell is a comment


def row_identifiers(parsed: ParsedTable, analysed: Collection[str], asked: Any = None) -> Identifiers:
    """Columns to put before the scores, as the file wrote them. With none to be found, the rows are counted from 1."""
    table = parsed.table
    if asked is not None:
        return {table.names[i]: _as_written(parsed.columns[i]) for i in positions_of(asked, table.names)}
    spare = [
        (column, reason)
        for column, reason in zip(parsed.columns, parsed.reasons, strict=True)
        if column.name not in analysed and not (np.abs(column.raw.cells.numbers) >= EXACT_UP_TO).any()
    ]
    texts = [column for column, reason in spare if reason == "text"]
    found = [
        column
        for column, reason in spare
        if reason in (IDENTIFIERS, ROW_NAMES) or (reason == "text" and IDENTIFIER.fullmatch(column.name))
    ]
    found = found or [column for column in texts if _names_each_row(column)][:1]
    index = _own_index(table.index)
    counted: Identifiers = {"row": list(range(1, len(table.row_numbers) + 1))}
    return (index | {column.name: _as_written(column) for column in found}) or counted


def _names_each_row(column: Column) -> bool:
    texts, _, which = column.raw.cells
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


def _as_written(column: Column) -> list[object]:
    texts, numbers, which = column.raw.cells
    typed = [int(number) if number.is_integer() else number for number in numbers.tolist()]
    return np.array([*texts, *typed], dtype=object)[which].tolist()
