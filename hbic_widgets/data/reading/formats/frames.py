"""Tables whose columns already have types: DataFrames, and SPSS and Stata files."""

import io

import numpy as np
import pandas as pd
import pyreadstat

from ....common.arrays import Array
from ....common.errors import DataError, listed
from ..grid import RawTable
from ..limits import MAX_ROWS, check_rows, check_size


def from_frame(frame: pd.DataFrame, *, from_file: bool = False) -> RawTable:
    names = [str(name).strip() for name in frame.columns]
    cells = [_cells(frame.iloc[:, position]) for position in range(len(names))]
    index = None if from_file else frame.index
    return RawTable(names, cells, np.arange(1, len(frame) + 1), from_file=from_file, index=index)


def _cells(column: pd.Series) -> Array:
    if pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_complex_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan, copy=True)
    plain = [
        "" if absent else float(cell) if isinstance(cell, int | float) else str(cell).strip()
        for cell, absent in zip(column.astype(object), column.isna(), strict=True)
    ]
    return np.array(plain, dtype=object)


def read_statistical(content: bytes, program: str, encoding: str | None) -> RawTable:
    """Values that the file declares as missing arrive as NaN."""
    read = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
    try:
        _, declared = read(io.BytesIO(content), metadataonly=True, user_missing=True, encoding=encoding)
        rows = declared.number_rows or 0
        check_rows(rows)
        check_size(8 * rows * len(declared.column_names), "Unpacked, the file")
        frame, _ = read(io.BytesIO(content), encoding=encoding, row_limit=rows or MAX_ROWS + 1)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError) as error:
        raise DataError(
            f"The {program} file cannot be read ({error}). Save it again, or set the encoding option."
        ) from None
    check_rows(len(frame))
    table = from_frame(frame, from_file=True)
    if program == "Stata":
        table.notes.append("Stata's missing values, . and .a to .z, were read as missing.")
    elif declared.missing_ranges:
        table.notes.append(f"Applied the missing values that the file declares for {listed(declared.missing_ranges)}.")
    return table
