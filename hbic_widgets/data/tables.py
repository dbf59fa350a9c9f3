"""From files, data frames and arrays to Datasets.

The reader is slow to load, and a Dataset has no need of it, so the functions here import it when they are called.
"""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..common.errors import DataError
from ..reading.variables import Variables, is_table
from .dataset import Dataset
from .moments import Moments

if TYPE_CHECKING:
    from ..reading.options import Options
    from ..reading.raw import RawTable
    from ..reading.reading import Suggest

ARRAY_ROWS = 2000  # that are looked at first, beside those with each column's extremes


def open_source(source: Any, options: "Options") -> "RawTable":
    """The cells of a file, a data frame, a Dataset or an array, not yet interpreted."""
    from ..reading.opening import open_array, open_table

    if isinstance(source, Moments):
        return replace(open_table(source.to_matrix(), options), stated_n=source.n)
    if not isinstance(source, Dataset | np.ndarray):
        return open_table(source, options)
    data = source if isinstance(source, Dataset) else Dataset(source)
    table = replace(open_array(data.values, data.columns), index=data.index)
    for column in table.columns:
        column.label = data.labels.get(column.name, "")
    return table


def dataset_of(read: Variables) -> Dataset:
    if read.matrix_n is not None:
        return Moments(read.values, read.matrix_n, read.names, read.notes)
    dataset = Dataset(read.values, read.names, notes=read.notes, index=read.index)
    dataset.labels, dataset.codings, dataset.codes = dict(read.labels), dict(read.codings), read.codes
    dataset.rows_left_out = read.rows_left_out
    return dataset


def as_dataset(data: Any, suggest: "Suggest | None" = None) -> Dataset:
    """A Dataset, from whatever a user passes as `data`. A data frame is read as a file is."""
    if isinstance(data, Dataset):
        return data
    if isinstance(data, str | os.PathLike):
        raise DataError(f"Expected data, not the name {str(data)!r}. Use read_table for a file, or simulate.")
    if not is_table(data):
        return checked_array(Dataset(data))
    from ..reading.options import Options
    from ..reading.reading import Reading

    read = Reading(open_source(data, Options()), Options(), suggest=suggest).variables()
    read.warn()
    return dataset_of(read)


def checked_array(data: Dataset, options: "Options | None" = None) -> Dataset:
    """The data unchanged. Raises Unanswered if they hold an evident code, or a column that is computed from others."""
    from ..reading.opening import open_array
    from ..reading.options import Options
    from ..reading.reading import Reading

    if not len(data.values):
        return data
    values, rows = data.values, np.arange(0, len(data.values), 1 + len(data.values) // ARRAY_ROWS)
    if len(rows) < len(values):
        ends = np.fmin.reduce(values), np.fmax.reduce(values)
        rows = np.union1d(rows, [(values == end).argmax(axis=0) for end in ends])
    for part in (values[rows], values):  # Only if the sample raises a question is the whole read.
        findings = Reading(open_array(part, data.columns), options or Options()).findings
        # Whatever else is wrong with an array, the fit has better words for it.
        findings.questions = [each for each in findings.questions if each.kind in ("missing-code", "not-an-item")]
        if not findings.questions:
            break
    findings.raise_questions("An array is never changed unasked. To take it as it is, pass Dataset(array).")
    data.codes = {}
    return data
