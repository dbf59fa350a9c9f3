"""What a single cell says: a number in some local style, a missing value, a date or a word."""

import re
import unicodedata
from collections.abc import Iterable

LONGEST_NUMBER = 400  # characters
MISSING_WORDS = frozenset({"", ".", "na", "n/a", "nan", "#n/a", "#null!", "<na>", "null"})

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－％", "0123456789.,+-%")
_SPACERS = " '’\u00a0\u202f\u2009"


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands}{_SPACERS}]"
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{2,3}})*{group}[0-9]{{3}})"
    # "1." is how some programs print a number, but "1," is a field that was split in the wrong place.
    fraction = r"\.[0-9]*" if decimal == "." else ",[0-9]+"
    return re.compile(rf"[-+−]?(?:(?:{whole}(?:{fraction})?|[{decimal}][0-9]+)(?:e[-+]?[0-9]+)?|inf(?:inity)?)", re.I)


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("−", "-", "," + _SPACERS), ",": str.maketrans("−,", "-.", "." + _SPACERS)}
_DATE = re.compile(r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}([ T].*)?|\d{1,2}:\d\d(:\d\d.*)?")
_CURRENCY = r"(?:US|AU?|CA?|NZ|HK|R|S)?\$|[€£¥￥₹₩₽₺₪]|USD|EUR|GBP|CHF|JPY|CAD|AUD|BRL|SEK|NOK|DKK|PLN|kr\.?|zł|Kč"
_DIGITS = r"[\d.,](?:.*\d)?"
_UNIT_FIRST = re.compile(rf"(?P<sign>[-+−]?)(?P<unit>{_CURRENCY}|%)\s*(?P<digits>[-+−]?{_DIGITS})")
_UNIT_LAST = re.compile(rf"(?P<sign>[-+−]?)(?P<digits>{_DIGITS})\s?(?P<unit>{_CURRENCY}|%)")
_SIMPLE_UNIT = (
    r"(?:[kMGcdmµμunp]?(?:g|m|s|l|L|mol|Hz|V|W|Wh|Pa|J|N|B|M|eq|S|U|IU)|min|h|d|y|yrs?|sec|hrs?|mo|ha|t|ft|in|lbs?|oz|mi"
    r"|pp[mbt]|bpm|rpm|mph|mmHg|k?cal|dB|K|°\s?[CF]?|deg\s?[CF]?|(?:wt|vol)?\.?\s?%|‰|[$€£¥]|USD|EUR|GBP|CHF"
    r"|(?i:seconds|minutes|hours|days|weeks|months|years|points|pts|score|counts?|percent|units?|ratio|index))(?:\^?-?[123²³])?"
)
_UNIT = re.compile(rf"[-–—]|\[.*\]|\(.*\)|{_SIMPLE_UNIT}(?:(?:\s?/\s?|\sper\s|[ ·*]){_SIMPLE_UNIT})*", re.I)
_WITH_SUFFIX = re.compile(r"[-+]?(?:[\d.,]*\d)(\s?/\s?\d+|\s?[^\d\s.,+:-][^\d\s]{0,11}\d?)")
_IN_DEBIT = re.compile(r"([^\d(]{0,4})\(([^-+−]+)\)|([^-+−]+)[-−]")
_NO_MONEY = re.compile(rf"(?:{_CURRENCY})\s*[-–]|[-–]\s*(?:{_CURRENCY})")  # 0, in a spreadsheet's format for accounts
_CENSORED = re.compile(
    r"(?:[<>]=?|[≤≥＜＞])\s?(?:[-−]?[\d.,]*\d\s?%?|lo[dq]|lloq|m?dl)|\d+\+|bdl|blq|not detected", re.I
)


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING_WORDS


def split_unit(cell: str) -> tuple[str, str]:
    """A percentage or a sum of money as its number and its symbol. Any other cell has the symbol ""."""
    if len(cell) > LONGEST_NUMBER:
        return "text", ""
    cell = cell if cell.isascii() else cell.translate(_FULL_WIDTH)
    if cell[-1:].isdigit() and cell.lstrip("-")[0].isdigit():
        return cell, ""
    if _NO_MONEY.fullmatch(cell):
        return "0", cell.strip("-– \xa0")
    parts = _UNIT_FIRST.fullmatch(cell) or _UNIT_LAST.fullmatch(cell)
    return (parts["sign"] + parts["digits"], parts["unit"]) if parts else (cell, "")


def has_minus_first(cell: str) -> bool:
    return cell[:1] in ("-", "−") and is_number(cell)


def with_minus_first(cell: str) -> str:
    """A negative number as accounts write it, (0.03) or 0.03-, in its usual form. Any other cell is unchanged."""
    parts = _IN_DEBIT.fullmatch(cell)
    usual = f"-{''.join(parts.groups('')).strip()}" if parts else cell
    return usual if parts and is_number(usual) and not is_number(cell) else cell


def is_unit(cell: str) -> bool:
    """Whether it is a unit of measurement, such as mg/L, or stands in place of one."""
    return bool(_UNIT.fullmatch(cell)) and not is_nearly_a_number(cell)


def suffix_of(cell: str) -> str:
    """What follows a number as its unit, as in "64 ms" and "7/10", or else ""."""
    parts = _WITH_SUFFIX.fullmatch(cell[:LONGEST_NUMBER])
    # Names of classes, such as 3A and 3B, have no unit.
    return parts[1] if parts and (parts[1][0] in " /" or (len(parts[1]) > 1 and is_unit(parts[1]))) else ""


def is_nearly_a_number(cell: str) -> bool:
    """Whether a cell that is no plain number still holds a value, as (0.03) and <0.7 do."""
    return with_minus_first(cell) != cell or is_censored(cell)


def is_censored(cell: str) -> bool:
    """Whether it gives only a limit that the value lies beyond, as <0.7 does."""
    return bool(_CENSORED.fullmatch(cell))


def is_number(cell: str) -> bool:
    cell = split_unit(cell)[0]
    return bool(_NUMBER["."].fullmatch(cell) or _NUMBER[","].fullmatch(cell))


def is_word(cell: object) -> bool:
    return isinstance(cell, str) and not is_missing(cell) and not is_number(cell)


def as_text(cell: str | float) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def spelling(cell: str | float) -> str:
    """One form for an answer, whatever its case, spacing, apostrophes and Unicode form."""
    return as_text(unicodedata.normalize("NFKC", as_text(cell)).casefold().replace("’", "'").replace("_", " "))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def to_number(cell: str, decimal: str) -> float | None:
    cell = split_unit(cell)[0]
    return float(cell.translate(_TO_PYTHON[decimal])) if _NUMBER[decimal].fullmatch(cell) else None


def decimal_votes(cells: Iterable[str]) -> tuple[dict[str, int], str | None]:
    """How many cells can only be read with each decimal mark, and one that reads both ways, as 1,234 does."""
    votes, doubtful = {".": 0, ",": 0}, None
    for cell in cells:
        if "," in cell or "." in cell:
            digits = split_unit(cell)[0]
            readings = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(digits)]
            if len(readings) == 1:
                votes[readings[0]] += 1
            elif readings and (doubtful is None or ("," in cell and "," not in doubtful)):
                doubtful = cell
    return votes, doubtful


def winning_mark(votes: dict[str, int]) -> str | None:
    return None if votes["."] == votes[","] else max(votes, key=lambda mark: votes[mark])
