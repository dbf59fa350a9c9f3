"""Which columns to analyse."""

import re
from difflib import get_close_matches
from numbers import Integral
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError, listed, one_or_many
from .columns import Column

_ROW_NAMES = re.compile(r"\(unnamed \d+\)|unnamed: 0(\.\d)?|row[._ ]?(names?|num(ber)?)|\.\.\.1", re.I)
_IDENTIFIER = re.compile(
    r"(?i:(.*[ ._-])?id|id[ ._-].*(nr|no|num(ber)?|code)"
    r"|(case|subj(ect)?|respondent|participant|record)[ ._-]?(id|nr|no|num(ber)?)?)"
    r"|.*[a-z](ID|Id)"
)
# These also name real measurements, so every value must differ as well.
_MAYBE_IDENTIFIER = re.compile(r"index|row|obs|n[ro]\.?|serial|key|pin|resp|.*(id|#|code|number)|(?-i:X)", re.I)
_DATE_NAME = re.compile(r"(.*[ ._-])?(date|datum|timestamp)([ ._-].*)?", re.I)
_QUALTRICS = re.compile(
    r"Status|Progress|Finished|Duration.{1,2}in.seconds.?|Location(Latitude|Longitude|Accuracy)|SC\d+|.*_DO(_.*)?"
    r"|External(Data)?Reference|Q_(RecaptchaScore|TotalDuration)|.*_(First Click|Last Click|Page Submit|Click Count)"
)
_LEGACY_QUALTRICS = {f"V{number}" for number in range(1, 11)}


def reasons_to_leave_out(columns: list[Column], *, has_header: bool, from_file: bool) -> list[str | None]:
    """For each column, why it is not analysed by default; None if it is."""
    names = {column.name for column in columns}
    legacy = {*_LEGACY_QUALTRICS, "LocationLatitude"} <= names
    qualtrics = legacy or {"StartDate", "EndDate"} <= names
    reasons: list[str | None] = []
    for position, column in enumerate(columns):
        if column.kind in ("text", "date"):
            reasons.append("text" if column.kind == "text" else "dates or times")
        elif column.kind == "empty":
            # In a DataFrame an empty column is more likely a mistake, and the fit will name it.
            reasons.append("empty" if from_file else None)
        elif _DATE_NAME.fullmatch(column.name) and _spreadsheet_days(column.values):
            reasons.append("dates or times")
        elif (qualtrics and _QUALTRICS.fullmatch(column.name)) or (legacy and column.name in _LEGACY_QUALTRICS):
            reasons.append("Qualtrics metadata")
        elif column.name == "filter_$":
            reasons.append("SPSS's filter")
        elif position < 2 and _ROW_NAMES.fullmatch(column.name) and _all_distinct(column.values):
            reasons.append("row names")
        elif _is_identifier(column, position == 0, has_header):
            reasons.append("identifiers")
        else:
            reasons.append(None)
    if not has_header and len(columns) > 4 and reasons[:2] == ["identifiers", None] and _completes_key(columns):
        reasons[1] = "identifiers"
    return reasons


def _spreadsheet_days(values: Array) -> bool:
    """A date that lost its format is a count of days since 1900."""
    return bool(np.isfinite(values).any() and 10_000 < np.nanmin(values) <= np.nanmax(values) < 80_000)


def _all_distinct(values: Array) -> bool:
    return len(np.unique(values)) == len(values) and bool((values == np.round(values)).all())


def _is_identifier(column: Column, comes_first: bool, has_header: bool) -> bool:
    values = column.values
    seen = values[~np.isnan(values)]
    if (seen != np.round(seen)).any():
        return False
    distinct = len(np.unique(seen))
    if _IDENTIFIER.fullmatch(column.name) and distinct > min(max(12, len(seen) / 20), len(seen) / 2):
        return True
    if len(values) < 5 or len(seen) < len(values):
        return False
    steps = np.diff(values)
    if (steps == 1).all() or (_MAYBE_IDENTIFIER.fullmatch(column.name) and distinct == len(values) > 20):
        return True
    # With no name to go by, a sorted first column with many levels is a person's number.
    rising = (steps > 0).all() if has_header else (steps >= 0).all() and distinct > len(values) / 4
    return bool(comes_first and rising and distinct > 10)


def _completes_key(columns: list[Column]) -> bool:
    """Whether column 2 tells apart the rows that share an identifier, on a scale unlike the items'."""
    first, second = columns[0].values, columns[1].values
    pairs = len(set(zip(first, second, strict=True)))
    items = [np.nanmax(column.values) for column in columns[2:] if np.isfinite(column.values).any()]
    is_key = len(np.unique(first)) < pairs == len(first) and (second == np.round(second)).all()
    return bool(is_key and items and second.max() > 2 * max(items))


def chosen_positions(columns: Any, names: list[str]) -> list[int]:
    """Resolve names, "first:last" ranges, and positions."""
    if isinstance(columns, slice):
        ends = columns.start, columns.stop
        by_name = any(isinstance(end, str) for end in ends)
        columns = f"{ends[0] or ''}:{ends[1] or ''}" if by_name else range(len(names))[columns]
    positions = list(dict.fromkeys(position for item in one_or_many(columns) for position in _resolve(item, names)))
    if not positions:
        raise DataError("No columns are chosen. Choose at least one.")
    return positions


def _resolve(item: Any, names: list[str]) -> list[int]:
    if isinstance(item, Integral):
        if not -len(names) <= int(item) < len(names):
            raise DataError(f"There is no column at position {item}: positions run from 0 to {len(names) - 1}.")
        return [int(item) % len(names)]
    text = str(item).strip()
    if (position := _find(text, names)) is not None:
        return [position]
    for colon in (match.start() for match in re.finditer(":", text)):  # A name may itself hold a colon.
        first = _find(text[:colon].strip() or names[0], names)
        last = _find(text[colon + 1 :].strip() or names[-1], names)
        if first is not None and last is not None:
            if last < first:
                raise DataError(f"The range {text!r} runs backwards. Write {names[last]}:{names[first]}.")
            return list(range(first, last + 1))
    if "," in text:
        return [position for part in text.split(",") if part.strip() for position in _resolve(part, names)]
    unknown = next((end for end in map(str.strip, text.split(":")) if _find(end, names) is None), text)
    near = get_close_matches(unknown, names, n=1)
    hint = f"Did you mean {near[0]!r}?" if near else f"The columns are {listed(names, 12)}."
    raise DataError(f"There is no column {unknown!r}. {hint}")


def _find(text: str, names: list[str]) -> int | None:
    if text in names:
        return names.index(text)
    return int(text) - 1 if text.isdecimal() and 1 <= int(text) <= len(names) else None
