"""Which columns the reader leaves out when the user names none."""

import re

import numpy as np

from .columns import Column

DATES, TIMERS, IDENTIFIERS, CONSTANT, EMPTY = "dates or times", "page timers", "identifiers", "constant", "empty"
ROW_NAMES, IMPUTATIONS = "row names", "the numbering of imputations"
EXACT_UP_TO = 2**53
FEWEST_FOR_CONSTANT = 10  # values; fewer may be equal by chance

_ROW_NAMES = re.compile(r"\(unnamed \d+\)|unnamed: 0(\.\d)?|row[._ ]?(names?|num(ber)?)|\.\.\.1", re.I)
IDENTIFIER = re.compile(
    r"(?i:(.*[ ._-])?id|idno|id[ ._-].*(nr|no|num(ber)?|code)"
    r"|(case|subj(ect)?|respondent|participant|record)[ ._-]?(id|nr|no|num(ber)?)?)"
    r"|.*[a-z](ID|Id)"
)
# These also name real measurements, so every value must differ as well.
_MAYBE_IDENTIFIER = re.compile(r"index|row|obs|n[ro]\.?|serial|key|pin|resp|.*(id|#|code|number)|(?-i:X)", re.I)
# As mice, SPSS, SAS, and Stata's mi and ice name it. R puts an X before a name that begins with an underscore.
IMPUTATION = re.compile(r"X?(\.imp|_?Imputation_|_mi_m|_mj)", re.I)
_STATA_MI = re.compile(r"X?(_mi|_mi_id|_mi_miss)")
_STATA_COPY = re.compile(r"X?_\d+_(.+)")
_DATE_NAME = re.compile(r"(.*[ ._-])?(date|datum|timestamp)([ ._-].*)?", re.I)
_QUALTRICS = re.compile(
    r"Status|Progress|Finished|Duration.{1,2}in.seconds.?|Location(Latitude|Longitude|Accuracy)|SC\d+|.*_DO(_.*)?"
    r"|External(Data)?Reference|Q_(RecaptchaScore|TotalDuration)"
)
_LEGACY_QUALTRICS = {f"V{number}" for number in range(1, 11)}
_CLICKS = re.compile(r"((first|last)[ ._-]?click|page[ ._-]?submit|click[ ._-]?count)([ ._]\(?\d+\)?)?$", re.I)
# As LimeSurvey, SoSci Survey and others name them.
_TIMER = re.compile(
    r"(?i:interviewtime|grouptime\d+|.*elapsed?([ ._-]?time)?|(page|screen)[ ._-]?\d*[ ._-]?(time|timer)[ ._-]?\d*"
    r"|duration.{1,2}in.seconds.?)|TIME(\d{3}|_SUM|_RSI)"
)
_ITEMS_TIMER = re.compile(r"(.+?)[ ._]?(E|Time|(?<=[ ._])(?i:time|rt))")  # Q1E beside Q1A, or Q1_time beside Q1


def reasons_to_leave_out(columns: list[Column], *, has_header: bool, from_file: bool) -> list[str | None]:
    """For each column, why it is not analysed by default; None if it is."""
    by_name = {column.name: column for column in columns}
    legacy = {*_LEGACY_QUALTRICS, "LocationLatitude"} <= by_name.keys()
    qualtrics = legacy or {"StartDate", "EndDate"} <= by_name.keys()
    reasons: list[str | None] = []
    for position, column in enumerate(columns):
        if column.kind == "date":
            reasons.append(DATES)
        elif column.kind == "text" or column.mixes_units:
            reasons.append("text")
        elif IMPUTATION.fullmatch(column.name) or _STATA_MI.fullmatch(column.name):
            reasons.append(IMPUTATIONS)
        elif (copy := _STATA_COPY.fullmatch(column.name)) and copy[1] in by_name:
            reasons.append("Stata's imputed copies")
        elif column.kind == "empty":
            # In a DataFrame an empty column is more likely a mistake, and the fit will name it.
            reasons.append(EMPTY if from_file else None)
        elif _DATE_NAME.fullmatch(column.name) and _spreadsheet_days(column):
            reasons.append(DATES)
        elif (qualtrics and _QUALTRICS.fullmatch(column.name)) or (legacy and column.name in _LEGACY_QUALTRICS):
            reasons.append("Qualtrics metadata")
        elif _is_timer(column, by_name):
            reasons.append(TIMERS)
        elif column.name == "lastpage" or (column.name == "seed" and "lastpage" in by_name):
            reasons.append("LimeSurvey metadata")
        elif column.name.endswith("_complete") and len(column.levels) > 1 and set(column.levels[:4]) <= {0, 1, 2}:
            reasons.append("completion flags")
        elif column.name == "filter_$":
            reasons.append("SPSS's filter")
        elif position < 2 and _ROW_NAMES.fullmatch(column.name) and _all_distinct(column):
            reasons.append(ROW_NAMES)
        elif _is_identifier(column, position == 0, has_header):
            reasons.append(IDENTIFIERS)
        elif len(column.levels) == 1 and column.count() >= FEWEST_FOR_CONSTANT and not column.has_problem:
            reasons.append(CONSTANT)
        else:
            reasons.append(None)
    if not has_header and len(columns) > 4 and reasons[:2] == [IDENTIFIERS, None] and _completes_key(columns):
        reasons[1] = IDENTIFIERS
    if any(reason is None and not column.lone for column, reason in zip(columns, reasons, strict=True)):
        return [reason or ("text" if column.lone else None) for column, reason in zip(columns, reasons, strict=True)]
    return reasons


def reason_in_rows(column: Column) -> str | None:
    """Why a column is left out once some rows are, if it would not be in the whole table."""
    if column.has_problem or len(column.levels) > 1:
        return IDENTIFIERS if _is_identifier(column, comes_first=False, has_header=True) else None
    return CONSTANT if len(column.levels) else EMPTY


def _spreadsheet_days(column: Column) -> bool:
    """A date that lost its format is a count of days since 1900."""
    return bool(len(column.levels) and 10_000 < column.levels[0] <= column.levels[-1] < 80_000)


def _all_distinct(column: Column) -> bool:
    return len(column.levels) == column.length and column.is_whole


def _is_timer(column: Column, by_name: dict[str, Column]) -> bool:
    if _CLICKS.search(column.name) or _CLICKS.search(column.raw.label):
        return True
    parts = _ITEMS_TIMER.fullmatch(column.name)
    item = parts and (by_name.get(parts[1]) or by_name.get(f"{parts[1]}A"))
    return bool(_TIMER.fullmatch(column.name) or (item and len(item.levels) <= 12)) and len(column.levels) > 12


def _is_identifier(column: Column, comes_first: bool, has_header: bool) -> bool:
    """Whether a column numbers the rows or the people, judged by its name and its values."""
    if not column.is_whole or column.coding:
        return False
    rows, seen, distinct = column.length, column.count(), len(column.levels)
    # Very long numbers may differ only in digits that a float loses.
    is_varied = distinct > min(max(12, seen / 20), seen / 2) or column.levels.max(initial=0) >= EXACT_UP_TO
    if IDENTIFIER.fullmatch(column.name) and is_varied:
        return True
    if rows < 5 or seen < rows or 4 * distinct <= rows or np.isinf(column.levels).any():
        return False
    steps = np.diff(column.values())
    if (steps == 1).all() or (_MAYBE_IDENTIFIER.fullmatch(column.name) and distinct == rows > 20):
        return True
    # With no name to go by, a sorted first column with many levels is a person's number.
    return bool(comes_first and (steps > 0 if has_header else steps >= 0).all() and distinct > 10)


def _completes_key(columns: list[Column]) -> bool:
    """Whether column 2 tells apart the rows that share an identifier, on a scale unlike the items'."""
    first, second = columns[:2]
    rows = first.length
    items = [column.levels[-1] for column in columns[2:] if len(column.levels)]
    if not (items and second.is_whole and second.count() == rows and second.levels[-1] > 2 * max(items)):
        return False
    return len(first.levels) < len(set(zip(first.values(), second.values(), strict=True))) == rows
