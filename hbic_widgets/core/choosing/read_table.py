"""`read_table`. It stands above `select`, because whether some rows matter depends on the suggested k."""

from typing import Any

from ...common.errors import enough_memory
from ...data.dataset import Dataset
from ...data.tables import dataset_of, open_source
from ...reading.options import Options
from ...reading.reading import Reading
from .selection import suggested_for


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
    keep: Any = None,
    keep_values: Any = None,
    keep_rows: Any = None,
    as_is: bool = False,
    n: int | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | int | None = None,
    sheet: str | None = None,
) -> Dataset:
    """Read the items of a survey from CSV, other text, Excel, ODS, SPSS, Stata, SAS or R.

    What is plainly no item, no answer or no person is left out, and the result's `notes` say how to undo each change.
    What only you can settle raises one DataError, with the option for each answer. What you state always wins.

    Parameters
    ----------
    source : a path, a file's bytes, an open file, an array, or a pandas, polars or Arrow table
    columns : names, ranges such as "A1:O5", wildcards such as "Q*A", or positions; by default the items that the reader
        finds. Integers count from 0; numbers in text, as in "3:27", from 1.
    missing : codes or labels that mean missing, such as [-99, "refused"], or a dict of them whose keys are
        written like `columns`, such as {"agree*": [7, 8, 9]}
    exclude, keep : columns to leave out, and to analyse beside the items, written like `columns`
    keep_values : values that are answers although they look like codes, written like `missing`
    rows : a condition that rows must meet, such as "group=2", "wave=1,2" or "age>=18", or a list of conditions
    exclude_rows, keep_rows : "straight-lined" for rows that give one answer throughout, "repeated" for all but each
        person's first row, or a list. A row that is left out becomes a row of NaN, so scores line up with the file.
    scale : worded answers from lowest to highest, or a list of such lists; common scales need none
    as_is : analyse every column of numbers, with every value and every row
    n : the sample size, for a correlation or covariance matrix
    sep, decimal, encoding : detected unless given
    header : False if there is none, True if there is, or the number of its row, counting from 1
    sheet : a workbook's sheet, or an object in an .RData file; by default the first that holds a table

    >>> read_table(b"a;b\\n1,5;-99\\n2,5;4", missing=-99).values
    array([[1.5, nan],
           [2.5, 4. ]])
    """
    options = Options(**{name: value for name, value in locals().items() if name != "source"})
    return dataset_of(Reading(open_source(source, options), options, suggest=suggested_for).variables())
