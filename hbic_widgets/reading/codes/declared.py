"""The codes that the user declares missing, for every column or for some."""

import re
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

from ...common.errors import DataError
from ..cells import is_number, spelling, to_number
from ..options import EVERY_COLUMN, CodesByPattern
from ..picking import positions_of
from ..raw import RawTable

# What ends one `columns=codes` when several are typed together: a semicolon, or a space after a number or a quote.
_BETWEEN_GROUPS = re.compile(r""";|(=[-\d.,\s]*\d['"]?|['"]),?\s+(?=[^\s=,]+=)""")


class Codes(NamedTuple):
    """What stands for a missing value in one column."""

    numbers: frozenset[float] = frozenset()
    words: frozenset[str] = frozenset()


def typed_codes(texts: Iterable[str], table: RawTable) -> CodesByPattern:
    """Codes as typed on the command line or in a box, such as "-99, no answer" and "agree*=7,8,9"."""
    found: CodesByPattern = {}
    for text in texts:
        for group in [text] if _is_a_cell(text, table) else _groups(text, table):
            pattern, _, codes = (part.strip() for part in group.rpartition("="))
            # An answer can have an equals sign of its own, as "9 = Refused" has.
            is_answer = pattern not in table.names and is_number(pattern) and not re.search(r"\d", codes)
            if not pattern or is_answer or _is_a_cell(group, table):
                pattern, codes = EVERY_COLUMN, group
            elif not codes:
                raise DataError(f"The missing option has no codes after {group!r}. Write them as in {pattern}=8,9.")
            found.setdefault(pattern, []).extend([codes.strip()] if _is_a_cell(codes, table) else _split(codes))
    return found


def _groups(text: str, table: RawTable) -> list[str]:
    if text.rpartition("=")[0].strip() in table.names:
        return [text]
    groups = _BETWEEN_GROUPS.sub(r"\1\n", text).split("\n")
    return [re.sub(r"""^(['"])(.*=.*)\1$""", r"\2", group.strip()) for group in groups]


def _split(codes: str) -> list[str]:
    parts = [part.strip() for part in codes.split(",")]
    return [code for part in parts for code in (part.split() if all(map(is_number, part.split())) else [part])]


def _is_a_cell(text: str, table: RawTable) -> bool:
    """Whether a text that could be split is one answer of this file, as "Don't know, refused" may be."""
    if not re.search("[=,;]", text) or not re.search(r"=|[^\W\d]", text):
        return False
    wanted = spelling(text)
    answers = ([*column.cells.texts[:200], *column.value_labels.values()] for column in table.columns)
    return any(spelling(answer) == wanted for own in answers for answer in own if re.search("[=,;]", answer))


def codes_by_column(declared: CodesByPattern, names: list[str], option: str = "missing") -> list[Codes]:
    """Each column's codes. One that several patterns match gets the codes of them all."""
    found, places = [Codes()] * len(names), {name: place for place, name in enumerate(names)}
    for pattern, given in declared.items():
        codes = _sorted_by_type(given)
        try:
            if pattern == EVERY_COLUMN:
                positions = list(range(len(names)))
            else:
                positions = [places[str(pattern)]] if str(pattern) in places else positions_of(pattern, names)
        except DataError as error:
            raise DataError(f"The {option} option names {pattern!r}. {error}") from None
        for position in positions:
            found[position] = Codes(found[position].numbers | codes.numbers, found[position].words | codes.words)
    return found


def _sorted_by_type(codes: list[Any]) -> Codes:
    numbers, words = set(), set()
    for code in codes:
        if isinstance(code, Real):
            numbers.add(float(code))
        elif isinstance(code, str):
            words.add(spelling(code))
            readings = (to_number(code.strip(), mark) for mark in ".,")
            numbers.update([reading for reading in readings if reading is not None][:1])
        else:
            raise DataError(f"A missing code must be a number or a word; got {code!r}.")
    return Codes(frozenset(numbers), frozenset(words))
