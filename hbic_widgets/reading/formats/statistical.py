"""SPSS, Stata and SAS files, with the labels and formats that they declare."""

import io
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pyreadstat

from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import named
from ..cells import as_text
from ..limits import MAX_BYTES, MAX_ROWS, check_columns, check_rows, check_size
from ..raw import RawTable
from .frames import from_series
from .signatures import SAS, SAS_TRANSPORT, SPSS, SPSS_PORTABLE, STATA

_SPSS_DATES = r"([AEJS]?DATE|DATETIME|YMDHMS|[MD]?TIME|MOYR|QYR|WKYR|WKDAY|MONTH)[\d.]*"
_SAS_DATES = (
    r"(DATE|DT|TIME|TOD|HHMM|HOUR|MMSS|DDMMYY|MMDDYY|YYMM|MMYY|MONYY|MONNAME|MONTH|YYMON|YYQ|QTR|YEAR|WEEK|WORDDAT"
    r"|DOWNAME|JUL(IAN|DAY)|[BE]8601|IS8601|NLDAT|NLTIM|EURDF|MDYAMPM).*"
)
_FORMATS: dict[str, tuple[Callable[..., Any], str]] = {
    SPSS: (pyreadstat.read_sav, _SPSS_DATES),
    SPSS_PORTABLE: (pyreadstat.read_por, _SPSS_DATES),
    STATA: (pyreadstat.read_dta, r"%-?[td].*"),
    SAS: (pyreadstat.read_sas7bdat, _SAS_DATES),
    SAS_TRANSPORT: (pyreadstat.read_xport, _SAS_DATES),
}


def read_statistical(content: bytes, program: str, encoding: str | None) -> RawTable:
    """Values that the file declares as missing arrive as NaN."""
    read, date_formats = _FORMATS[program]
    options = {"encoding": encoding} if encoding and program != SPSS_PORTABLE else {}
    try:
        with_codes = {"user_missing": True} if program == SPSS else {}
        _, declared = read(io.BytesIO(content), metadataonly=True, **with_codes, **options)
        rows, width = max(0, declared.number_rows or 0), max(1, len(declared.column_names))
        check_rows(rows)
        check_columns(width)
        check_size(8 * rows * width, "Unpacked, the file")
        most = rows or min(MAX_ROWS, MAX_BYTES // (8 * width)) + 1  # Some formats do not say how many they hold.
        frame, meta = read(io.BytesIO(content), row_limit=most, disable_datetime_conversion=True, **options)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError) as error:
        raise DataError(
            f"The {program} file cannot be read ({error}). Save it again, or set the encoding option."
        ) from None
    check_rows(len(frame))
    check_size(8 * frame.size, "Unpacked, the file")

    table = RawTable([from_series(name, frame[name]) for name in frame.columns], np.arange(1, len(frame) + 1))
    for column in table.columns:
        column.label = as_text(meta.column_names_to_labels.get(column.name) or "")
        labels = meta.variable_value_labels.get(column.name, {})
        column.value_labels = {float(key): label for key, label in labels.items() if isinstance(key, int | float)}
        declared_format = meta.original_variable_types.get(column.name) or ""
        column.is_date = bool(re.fullmatch(date_formats, declared_format, re.I))
    if program in (STATA, SAS, SAS_TRANSPORT):
        words = f"{program.split()[0]}'s missing values, . and .a to .z, were read as missing."
        table.notes.append(Note("declared-codes", words))
    elif declared.missing_ranges:
        words = f"The values that the file declares missing were read as missing in {named(declared.missing_ranges)}."
        table.notes.append(Note.done("declared-codes", words))
    return table
