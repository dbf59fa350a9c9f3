"""From files, data frames and arrays to Datasets.

The reader is slow to load, and fitting an array does not need it, so the functions here import it when they are called.
"""

import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..common.errors import DataError, enough_memory
from ..reading.variables import Variables, is_table
from .dataset import Dataset
from .moments import Moments

if TYPE_CHECKING:
    from ..reading.raw import RawTable


@enough_memory()
def read_table(
    source: Any,
    columns: Any = None,
    missing: Any = None,
    *,
    exclude: Any = None,
    rows: Any = None,
    exclude_rows: Any = None,
    scale: Any = None,
    n: int | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | int | None = None,
    sheet: str | None = None,
) -> Dataset:
    """Read CSV, other text, Excel, ODS, SPSS, Stata, SAS or R data.

    The result's `notes` tell what was assumed and what was left out.

    Parameters
    ----------
    source : a path, a file's bytes, an open file, or a pandas, polars or Arrow table
    columns : names, ranges such as "A1:O5", wildcards such as "Q*A", or positions; by default every column
        that could be an item. Integers count from 0; numbers in text, as in "3:27", from 1.
    missing : codes or labels that mean missing, such as [-99, "refused"], or a dict of them whose keys are
        written like `columns`, such as {"agree*": [7, 8, 9]}
    exclude : columns to leave out, written like `columns`
    rows : a condition that rows must meet, such as "group=2", "wave=1,2" or "age>=18", or a list of conditions
    exclude_rows : "straight-lined" for rows that give one answer throughout, "repeated" for all but each person's
        first row, or a list of both. A row that is left out becomes a row of NaN, so scores line up with the file.
    scale : worded answers from lowest to highest, or a list of such lists; common scales need none
    n : the sample size, for a correlation or covariance matrix
    sep, decimal, encoding : detected unless given
    header : False if there is none, True if there is, or the number of its row, counting from 1
    sheet : a workbook's sheet, or an object in an .RData file; by default the first that holds a table

    >>> read_table(b"a;b\\n1,5;-99\\n2,5;4", missing=-99).values
    array([[1.5, nan],
           [2.5, 4. ]])
    """
    from ..reading.parsed_table import ParsedTable

    table = open_source(source, sep=sep, decimal=decimal, encoding=encoding, header=header, sheet=sheet)
    parsed = ParsedTable(table, missing, decimal, scale).where(rows)
    return dataset_of(parsed.variables(columns, exclude, n, exclude_rows=exclude_rows))


def open_source(source: Any, **options: Any) -> "RawTable":
    """The cells of a file, a data frame, a Dataset or an array, not yet interpreted."""
    from ..reading.opening import open_table

    if isinstance(source, Moments):
        return replace(open_table(source.to_matrix()), stated_n=source.n)
    if not isinstance(source, Dataset | np.ndarray):
        return open_table(source, **options)
    data = source if isinstance(source, Dataset) else Dataset(source)
    table = open_table(data.to_frame())
    for column in table.columns:
        column.label = data.labels.get(column.name, "")
    return table


def dataset_of(read: Variables) -> Dataset:
    if read.matrix_n is not None:
        return Moments(read.values, read.matrix_n, read.names, read.notes)
    dataset = Dataset(read.values, read.names, notes=read.notes, index=read.index)
    dataset.labels, dataset.codings = dict(read.labels), dict(read.codings)
    dataset.rows_left_out = read.rows_left_out
    return dataset


def as_dataset(data: Any) -> Dataset:
    """A Dataset, from whatever a user passes as `data`."""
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
    """Read a data frame, and warn of its urgent notes. `choose` picks the columns, given their names."""
    from ..reading.parsed_table import ParsedTable

    parsed = ParsedTable(open_source(table), codings=codings)
    read = parsed.variables(choose(parsed.table.names) if choose else None)
    read.warn(4, already_said)
    return dataset_of(read)
