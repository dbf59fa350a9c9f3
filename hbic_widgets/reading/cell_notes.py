"""Notes on how the items' cells were read: numbers that were not written plainly, worded answers and declared codes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..common.notes import Note
from ..common.text import counted, listed, named, short
from .cells import spelling
from .columns import Column
from .scales import Coding, worded_values
from .vocabulary import is_quotable, numbered


def number_notes(columns: list[Column], *, decimal_given: bool) -> Iterator[Note]:
    """Say how decimal marks, units and accountants' negatives were read."""
    if not decimal_given and any(column.decimal == "," for column in columns):
        yield Note("decimal-mark", "Commas were read as decimal marks. The decimal option changes that.")
    by_unit = defaultdict(list)
    for column in columns:
        for unit in sorted(column.units - {""}):
            by_unit[unit].append(column.name)
    for unit, names in by_unit.items():
        yield Note("units", f"Read the values of {named(names)} as plain numbers, without the unit {unit}.")
    if debits := [column.name for column in columns if column.debit]:
        yield Note("negatives", f"In {named(debits)}, values written like (3) or 3- were read as negative numbers.")


def coding_notes(columns: list[Column], scales: list[Coding]) -> Iterator[Note]:
    """Say which number each worded answer was given, and check the scales that the user gave."""
    groups: dict[Any, list[Column]] = defaultdict(list)
    for column in (column for column in columns if column.coding):
        groups[None if any(map(numbered, column.coding)) else frozenset(column.coding.items())].append(column)
    for coding, group in groups.items():
        words = {number: word for column in group[::-1] for number, word in worded_values(column).items()}
        words = words or {number: word for word, number in group[0].coding.items()}
        wordings = {(number, spelling(word)) for column in group for number, word in worded_values(column).items()}
        key = "as " + ", ".join(f"{number:g} = {short(words[number])!r}" for number in sorted(words))
        if coding is None and (len(wordings) > len(words) or not all(is_quotable(word, 3) for word in words.values())):
            key = "by the numbers in them"
        yield Note.done("worded-answers", f"The answers of {named(column.name for column in group)} were coded {key}.")
    if assumed := [column.name for column in columns if column.is_assumed]:
        yield Note(
            "answer-order",
            f"Only the ends of the scale have words in {named(assumed)}, and the lowest number was given to the end "
            "such as 'Never' or 'Disagree'. The answers show nothing against that.",
        )
    for scale in scales:
        if not any(column.coding and set(column.coding) <= set(scale) for column in columns):
            yield Note.check("unused-scale", f"no item has the answers of the scale {listed(map(repr, scale))}.")


def declared_code_notes(columns: list[Column], table: list[Column]) -> Iterator[Note]:
    """Say where the user's missing codes were found, or that the whole `table` has none."""
    if holders := [column for column in columns if column.count(column.declared)]:
        codes = {c.text(place).removesuffix(".0") for c in holders for place in c.declared if c.tally[place]}
        where = f"{counted(sum(c.count(c.declared) for c in holders), 'cell')} of {named(c.name for c in holders)}"
        yield Note.done(
            "declared-codes", f"As asked, {listed(map(short, sorted(codes)), 12, 'or')} was read as missing in {where}."
        )
    elif any(c.codes.numbers or c.codes.words for c in table) and not any(c.count(c.declared) for c in table):
        yield Note.check("declared-codes", "none of the declared missing codes occurs in these columns.")
