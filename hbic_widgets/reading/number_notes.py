"""How numbers that were not written plainly were read, and which could not be."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ..common.notes import Note
from ..common.text import listed
from .cells import as_text, is_unit, split_unit
from .columns import SAMPLE, Column

_WITH_A_UNIT = re.compile(r"[-+~<>]?\s?\d[\d.,]*(?P<unit>\s?/\s?\d+|\s?[^\d\s.,+:-][^\d]{0,11}\d?)")


def number_notes(columns: list[Column], *, decimal_given: bool) -> Iterator[Note]:
    """Say how decimal marks, percentages, money and accountants' negatives were read."""
    if not decimal_given:
        yield from _decimal_notes(columns)
    by_unit = defaultdict(list)
    for column in columns:
        for unit in sorted(column.units - {""}):
            by_unit[unit].append(column.name)
    for unit, names in by_unit.items():
        yield Note("units", f"Read the values of {listed(names)} as plain numbers, without the symbol {unit}.")
    if mixed := [column.name for column in columns if column.mixes_units]:
        yield Note.check(
            "unread-numbers", f"the values of {listed(mixed)} are in more than one unit, and were not converted."
        )
    if debits := [f"{column.debit!r} in {column.name}" for column in columns if column.debit]:
        yield Note("negatives", f"Read values such as {listed(debits, 3)} as negative numbers.")


def _decimal_notes(columns: list[Column]) -> Iterator[Note]:
    """Say how decimal marks were read, where that was not plain."""
    if doubts := [column.doubt for column in columns if column.doubt]:
        yield Note.check(
            "decimal-mark",
            f"read {listed(doubts, 3)}. If that is wrong, set the decimal option or leave the column out.",
        )
    elif any(column.decimal == "," for column in columns):
        yield Note("decimal-mark", "Commas were read as decimal marks. The decimal option changes that.")


def unread_number_notes(left_out: list[Column]) -> Iterator[Note]:
    """A check on the columns that look like numbers, but were left out as text."""
    examples = {column.name: cells for column in left_out if (cells := _unread_cells(column))}
    if examples:
        shown = (f"{name} ({listed(map(repr, cells))})" for name, cells in examples.items())
        one = len(examples) == 1
        yield Note.check(
            "unread-numbers",
            f"{'a column that looks numeric was' if one else 'columns that look numeric were'} left out, because of "
            f"cells such as these: {listed(shown, 12)}. To analyse {'it' if one else 'them'}, write the values as "
            "plain numbers in one unit, and add any word that means missing to the missing option.",
        )


def _unread_cells(column: Column) -> list[str]:
    """Examples of what kept a column from being read, if most of its cells are numbers or nearly so."""
    texts = column.raw.cells.texts
    if column.mixes_units:
        by_unit = {
            split_unit(texts[place])[1]: texts[place] for place in np.flatnonzero(column.numbers[: len(texts)] > 0)
        }
        return list(by_unit.values())[:3]
    if column.kind != "text" or not column.stray.any():
        return []
    places = np.flatnonzero(column.stray)[:SAMPLE]
    units = Counter[str]()
    for place in places:
        parts = _WITH_A_UNIT.fullmatch(texts[place])
        if parts and (parts["unit"][0] in " /" or is_unit(parts["unit"])):
            units[parts["unit"].strip().lower().removesuffix("s")] += int(column.tally[place])
    # Names of classes, such as 3A and 3B, have no one unit.
    nearly = max(units.values(), default=0) / column.tally[places].sum() * column.count(column.stray)
    if (
        5 * (column.count() + nearly) < 2 * (column.count() + column.count(column.stray))
        or len(texts) + len(column.levels) < 6
    ):
        return []
    return [as_text(texts[places[0]])[:30]]
