"""Columns that are plainly not items, by their names or by their own values alone."""

import re

import numpy as np

from .columns import Column

TEXT, DATE, CONSTANT, EMPTY = UNUSABLE = "text", "a date or a time", "a constant", "empty"
IDENTIFIER, ROW_NAMES = "an identifier", "the names of the rows"
TOTAL, BACKGROUND, ATTENTION = "a total or a mean", "a background question", "an attention check"
WEIGHT, OCCASION, TICK_BOX = "a sampling weight", "an occasion's number", "a tick-box option"
EXACT_UP_TO = 2**53
FEWEST_FOR_CONSTANT = 10  # values; fewer may be equal by chance

_ROW_NAMES = re.compile(r"\(unnamed \d+\)|unnamed: 0(\.\d)?|row[._ ]?(names?|num(ber)?)|\.\.\.1", re.I)
ID_NAME = re.compile(
    r"(?i:(.*[ ._-])?id|idno|id[ ._-].*(nr|no|num(ber)?|code)"
    r"|(case|subj(ect)?|respondent|participant|record)[ ._-]?(id|nr|no|num(ber)?)?)"
    r"|.*[a-z](ID|Id)"
)
# These also name real measurements, so every value must differ as well.
_MAYBE_ID_NAME = re.compile(r"index|row|obs|n[ro]\.?|serial|key|pin|resp|.*(id|#|code|number)|(?-i:X)", re.I)
# As mice, SPSS, SAS, and Stata's mi and ice name it. R puts an X before a name that begins with an underscore.
IMPUTATION = re.compile(r"X?(\.imp|_?Imputation_|_mi_m|_mj)", re.I)
_DATE_NAME = re.compile(r"(.*[ ._-])?(date|datum|fecha|timestamp)([ ._-].*)?", re.I)
# The columns that a program adds, if the table has the columns that give that program away.
_METADATA: dict[tuple[str, ...], str] = {
    (): rf"lastpage|filter_\$|X?_mi(_id|_miss)?|(?i:{IMPUTATION.pattern})",
    ("lastpage",): "seed",  # LimeSurvey
    ("StartDate", "EndDate"): (  # Qualtrics
        r"Status|Progress|Finished|Duration.{1,2}in.seconds.?|Location(Latitude|Longitude|Accuracy)|SC\d+|.*_DO(_.*)?"
        r"|External(Data)?Reference|Q_(RecaptchaScore|TotalDuration)"
    ),
    ("V1", "V10", "LocationLatitude"): r"V([1-9]|10)|Location(Latitude|Longitude|Accuracy)|SC\d+|.*_DO(_.*)?",
    ("CASE", "STARTED"): r"SERIAL|REF|FINISHED|Q_VIEWER|(LAST|MAX)PAGE|MISS(ING|REL)|DEG(_\w+|RADE)|TIME\w+",  # SoSci
}
_CLICKS = re.compile(r"((first|last)[ ._-]?click|page[ ._-]?submit|click[ ._-]?count)([ ._]\(?\d+\)?)?$", re.I)
_TIMER = re.compile(
    r"(?i:interviewtime|grouptime\d+|.*elapsed?([ ._-]?time)?|(page|screen)[ ._-]?\d*[ ._-]?(time|timer)[ ._-]?\d*"
    r"|duration.{1,2}in.seconds.?)|TIME(\d{3}|_SUM|_RSI)"
)
# A column that tells of an item and is named after it, as Q1E is beside Q1A, or Q1_time beside Q1.
_ITEMS_TIMER = re.compile(r"(.+?)[ ._]?(E|Time|(?<=[ ._])(?i:time|rt))")
_ITEMS_PLACE = re.compile(r"(.+?)(I|[ ._](?i:order|pos(ition)?))")
_STATA_COPY = re.compile(r"X?_\d+_(.+)")

_APART = r"(?:.*[ ._-])?(?:{})(?:[ ._-].*)?"
_NUMBERING = r"[ ._-]?(?:id|nr|no|num(?:ber)?|code)?"
_ROLES = {
    IDENTIFIER: (
        rf"{ID_NAME.pattern}|ID[A-Z]{{3,}}|(?i:(?:rater|judge|assessor|panell?ist|person|user|student|patient|product"
        rf"|sample|stimulus|trial|cluster|strat(?:um|a)|psu|site|interviewer|batch|version){_NUMBERING})"
    ),
    OCCASION: rf"(?i:(?:session|wave|time(?:point)?|occasion|visit){_NUMBERING})",
    WEIGHT: "(?i:{})".format(
        _APART.format(r"[a-z]{0,5}(?:wght|wgt)\w*|wt\d+|wt(?:ss|int|mec|fin)\w*|(?:p|d|f|sampl\w+|survey)weight")
    ),
    TOTAL: r"(?i:{})|.*\w(?:Total|Sum|Mean)".format(
        _APART.format(r"(?:tot(?:al)?|sum(?:score)?|mean|avg|average|composite)\d*")
    ),
    ATTENTION: "(?i:{})".format(_APART.format(r"(?:attention|attn)[ ._-]?(?:check|chk)\d*")),
    TICK_BOX: r"\w+___\w+",  # REDCap's name for each choice of a question that allows several
    BACKGROUND: (
        r"(?i:(?:resp(?:ondent)?[ ._-]?)?(?:age|alter|edad|idade|sex[eo]?|gender|geschlecht|(?:fe)?male"
        r"|edu(?:c|cation)?|income|race|ethnic(?:ity)?|marital|married|religion|country|region|school|grade|class"
        r"|group|condition|household|hh|year|birth[ ._-]?year|zip)"
        r"[ ._-]?(?:group|cat|y|yrs?|years?|mo?|size|level|code|band|status)?)"
    ),
}
_ASKS_BACKGROUND = re.compile(
    r"(.{0,12} )?(how old are you|(what|which) (is|best describes) your (\w+ ){0,3}"
    r"(age|gender|sex|income|education|marital|ethnicity|race|religion)\b).{0,40}",
    re.I,
)
_WEIGHT = re.compile(_APART.format(r"weights?\d*|wt?"), re.I)


def plain_reasons(columns: list[Column], *, has_header: bool) -> dict[str, str]:
    """What each column is, if it is no item whatever the other columns hold."""
    by_name = {column.name: column for column in columns}
    metadata = re.compile("|".join(own for marks, own in _METADATA.items() if by_name.keys() >= set(marks)))
    reasons = {}
    for position, column in enumerate(columns):
        name, levels = column.name[:200], column.levels
        if column.kind != "number":
            reasons[column.name] = {"date": DATE, "text": TEXT, "empty": EMPTY}[column.kind]
        elif _DATE_NAME.fullmatch(name) and len(levels) and 10_000 < levels[0] <= levels[-1] < 80_000:
            reasons[column.name] = DATE  # It has lost its format, and counts the days since 1900.
        elif len(levels) == 1 and column.count() >= FEWEST_FOR_CONSTANT and not column.stray.any():
            reasons[column.name] = CONSTANT if levels[0] < EXACT_UP_TO else IDENTIFIER  # A float loses its last digits.
        elif metadata.fullmatch(name) or (name.endswith("_complete") and set(levels[:4]) <= {0, 1, 2}):
            reasons[column.name] = "a program's record"
        elif (copy := _STATA_COPY.fullmatch(name)) and copy[1] in by_name:
            reasons[column.name] = "an imputed copy"
        elif _is_timer(column, by_name):
            reasons[column.name] = "a timer"
        elif _item_of(_ITEMS_PLACE, name, by_name) and column.is_whole and not column.coding:
            reasons[column.name] = "a display position"
        elif position < 2 and _ROW_NAMES.fullmatch(name) and len(levels) == column.count() and column.is_whole:
            reasons[column.name] = ROW_NAMES
        elif _is_identifier(column, position == 0, has_header):
            reasons[column.name] = IDENTIFIER
    if not has_header and len(columns) > 4 and reasons.get(columns[0].name) == IDENTIFIER and _completes_key(columns):
        reasons.setdefault(columns[1].name, IDENTIFIER)
    return reasons


def in_plural(reason: str) -> str:
    """Such as "totals or means", for "a total or a mean"."""
    return re.sub(r"\ban? (.+?)(?= or |$)", lambda noun: re.sub("y$", "ie", noun[1]) + "s", reason)


def role_of(column: Column) -> str | None:
    """What a column's name, or the order of its values, suggests that it is in place of an item."""
    question = column.raw.label or column.name
    if column.nominal or _ASKS_BACKGROUND.fullmatch(question[:200]):
        return BACKGROUND
    if len(column.name.split()) <= 3:  # A longer name is the question itself.
        for role, pattern in _ROLES.items():
            if re.fullmatch(pattern, column.name[:200]):
                return role
        # A body's weight may well be an item.
        if _WEIGHT.fullmatch(column.name[:200]) and not column.is_whole and 0.7 < column.total / column.count() < 1.4:
            return WEIGHT
    return None


def _item_of(pattern: re.Pattern[str], name: str, by_name: dict[str, Column]) -> bool:
    """Whether the name is that of a rating in the table, with the pattern's ending."""
    parts = pattern.fullmatch(name)
    item = parts and (by_name.get(f"{parts[1]}A") or (parts[2] != "I" and by_name.get(parts[1])))
    # Items may also be lettered from A to I.
    return isinstance(item, Column) and len(item.levels) <= 12 and f"{parts and parts[1]}D" not in by_name


def _is_timer(column: Column, by_name: dict[str, Column]) -> bool:
    name = column.name[-200:]
    if _CLICKS.search(name) or _CLICKS.search(column.raw.label[-200:]):
        return True
    return bool(_TIMER.fullmatch(name) or _item_of(_ITEMS_TIMER, name, by_name)) and len(column.levels) > 12


def _is_identifier(column: Column, comes_first: bool, has_header: bool) -> bool:
    """Whether a column numbers the rows or the people, judged by its name and its values."""
    if not column.is_whole or column.coding:
        return False
    rows, seen, distinct, name = column.length, column.count(), len(column.levels), column.name[:200]
    # Very long numbers may differ only in digits that a float loses.
    is_varied = distinct > min(max(12, seen / 20), seen / 2) or column.levels.max(initial=0) >= EXACT_UP_TO
    if ID_NAME.fullmatch(name) and is_varied:
        return True
    if rows < 5 or seen < rows or 4 * distinct <= rows or np.isinf(column.numbers).any():
        return False
    steps = np.diff(column.values())
    if (steps == 1).all() or (_MAYBE_ID_NAME.fullmatch(name) and distinct == rows > 20):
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
