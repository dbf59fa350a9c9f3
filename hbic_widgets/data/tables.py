"""`read_table`."""

from typing import Any

from ..common.errors import enough_memory
from ..reading.opening import open_table
from ..reading.parsed_table import ParsedTable
from .dataset import Dataset


@enough_memory()
def read_table(
    source: Any,
    columns: Any = None,
    missing: Any = None,
    *,
    exclude: Any = None,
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
    missing : codes or labels that mean missing, such as [-99, "refused"], or a dict of them by column
    exclude : columns to leave out, written like `columns`
    scale : worded answers from lowest to highest, or a list of such lists; common English scales need none
    n : the sample size, for a correlation or covariance matrix
    sep, decimal, encoding : detected unless given
    header : False if there is none, True if there is, or the number of its row, counting from 1
    sheet : a workbook's sheet, or an object in an .RData file; by default the first that holds a table

    >>> read_table(b"a;b\\n1,5;-99\\n2,5;4", missing=-99).values
    array([[1.5, nan],
           [2.5, 4. ]])
    """
    table = open_table(source, sep=sep, decimal=decimal, encoding=encoding, header=header, sheet=sheet)
    return ParsedTable(table, missing, decimal, scale).dataset(columns, exclude, n)
