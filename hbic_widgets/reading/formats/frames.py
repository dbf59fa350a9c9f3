"""Tables in memory: pandas, and through narwhals, polars, Arrow and their kin."""

from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ...common.errors import DataError
from ...common.notes import Note
from ..cells import as_text
from ..raw import Cells, RawColumn, RawTable


def from_frame(frame: Any) -> RawTable:
    """The cells of a pandas, polars or Arrow table."""
    if not isinstance(frame, pd.DataFrame):
        frame = _to_pandas(frame)
    # pandas takes a Qualtrics export's question texts and import codes for its first rows.
    extra = 2 if frame.shape[0] > 2 and frame.shape[1] and str(frame.iloc[1, 0]).startswith('{"ImportId') else 0
    columns = [from_series(str(name).strip(), frame.iloc[extra:, i]) for i, name in enumerate(frame.columns)]
    table = RawTable(columns, np.arange(extra, len(frame)) + 1, from_file=False, index=frame.index[extra:])
    if extra:
        table.notes.append(Note("left-out", "Left out rows 1 and 2, which are Qualtrics' header."))
        for column, label in zip(columns, frame.iloc[0].fillna(""), strict=True):
            column.label = as_text(str(label))
    return table


def from_series(name: str, series: pd.Series) -> RawColumn:
    """One column's cells, with its order if it is an ordered categorical."""
    if pd.api.types.is_numeric_dtype(series) and not pd.api.types.is_complex_dtype(series):
        return RawColumn(name, Cells.of_numbers(series.to_numpy(dtype=float, na_value=np.nan)))
    plain = ["" if absent else _plain(cell) for cell, absent in zip(series.astype(object), series.isna(), strict=True)]
    column = RawColumn(name, Cells.of_objects(plain))
    if isinstance(series.dtype, pd.CategoricalDtype) and series.dtype.ordered:
        column.order = [as_text(_plain(level)) for level in series.dtype.categories]
    column.is_date = series.dtype.kind in "mM" or isinstance(series.dtype, pd.PeriodDtype)
    return column


def _plain(cell: object) -> str | float:
    return float(cell) if isinstance(cell, int | float) else str(cell).strip()


def _to_pandas(native: Any) -> pd.DataFrame:
    """Convert column by column, since the libraries' own ways need pyarrow, and lose the order of categories."""
    try:
        frame = nw.from_native(native, eager_only=True)
    except (TypeError, ValueError) as error:
        remedy = "Call its collect method first" if hasattr(native, "collect") else "Convert it to a pandas DataFrame"
        raise DataError(f"Cannot read this {type(native).__name__} ({error}). {remedy}.") from None
    columns = {}
    for series in frame.iter_columns():
        if series.dtype.is_numeric() or series.dtype == nw.Boolean:
            columns[series.name] = series.cast(nw.Float64).to_numpy()
        elif series.dtype == nw.Enum or (frame.implementation.is_pyarrow() and nw.is_ordered_categorical(series)):
            levels = series.dtype.categories if series.dtype == nw.Enum else series.cat.get_categories().to_list()  # type: ignore[attr-defined]
            columns[series.name] = pd.Categorical(series.to_list(), list(levels), ordered=True)
        else:
            columns[series.name] = pd.Series(series.to_list())
    return pd.DataFrame(columns)
