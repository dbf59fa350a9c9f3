"""What a single cell says: a number in some local style, a missing value, a date or a word."""

import re
from collections.abc import Iterable

MISSING_WORDS = frozenset({"", ".", "na", "n/a", "nan", "#n/a", "#null!", "<na>", "null"})

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")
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


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING_WORDS


def _half_width(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_FULL_WIDTH)


def is_number(cell: str) -> bool:
    cell = _half_width(cell)
    return bool(_NUMBER["."].fullmatch(cell) or _NUMBER[","].fullmatch(cell))


def is_word(cell: object) -> bool:
    return isinstance(cell, str) and not is_missing(cell) and not is_number(cell)


def as_text(cell: str | float) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def spelling(cell: str | float) -> str:
    """One form for an answer, whatever its case, spacing and apostrophes."""
    return as_text(as_text(cell).casefold().replace("’", "'").replace("_", " "))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def to_number(cell: str, decimal: str) -> float | None:
    cell = _half_width(cell)
    return float(cell.translate(_TO_PYTHON[decimal])) if _NUMBER[decimal].fullmatch(cell) else None


def decimal_votes(cells: Iterable[str]) -> tuple[dict[str, int], str | None]:
    """How many cells can only be read with each decimal mark, and one that reads both ways, as 1,234 does."""
    votes, doubtful = {".": 0, ",": 0}, None
    for cell in map(_half_width, cells):
        if "," in cell or "." in cell:
            readings = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
            if len(readings) == 1:
                votes[readings[0]] += 1
            elif readings and (doubtful is None or ("," in cell and "," not in doubtful)):
                doubtful = cell
    return votes, doubtful


def winning_mark(votes: dict[str, int]) -> str | None:
    return None if votes["."] == votes[","] else max(votes, key=lambda mark: votes[mark])
