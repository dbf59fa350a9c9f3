"""The items' cells that did not become numbers: words, censored values and numbers that can be read in two ways."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ..common.arrays import Array
from ..common.notes import Note
from ..common.text import counted, listed, named, rows_in_words, short
from .cells import is_censored, spelling
from .columns import Column
from .findings import Findings
from .options import Options
from .vocabulary import is_quotable
from .word_order import ask_for_orders

MOST_READ = 1000  # different words in one column
MOST_TYPED, SHARE_TYPED = 2, 0.05  # of a column's cells; so few cannot have been one of its answers
SHARE_OF_AN_ANSWER = 0.005  # of the cells in the columns that hold a word
_WHY_NOT_MISSING = "They are exactly the lowest or the highest values, so calling them missing would bias the fit."


def settle_words(
    items: list[Column], texts: list[Column], rows: Array, findings: Findings
) -> tuple[list[Column], set[str]]:
    """The items with no unread cell left, and the names of the columns whose order is asked for.

    `texts` are the columns of text that may be items too.
    """
    _say_unanswered(items, findings)
    strays = {c: {place: c.text(place) for place in np.flatnonzero(c.stray)[:MOST_READ].tolist()} for c in items}
    _ask_about_limits(strays, findings)
    uses, cells = Counter[str](), Counter[str]()
    for column, own in strays.items():
        for place, word in own.items():
            uses[spelling(word)] += int(column.tally[place])
            cells[spelling(word)] += column.length
    repeated = {w for w in uses if uses[w] >= max(3, SHARE_OF_AN_ANSWER * cells[w]) and is_quotable(w, 3)}
    worded = [c for c, own in strays.items() if c.kind == "text" or repeated & set(map(spelling, own.values()))]
    asked = ask_for_orders(worded, texts, repeated, findings)

    typed = [column for column, own in strays.items() if own and column.name not in asked]
    many = [c for c in typed if c.count(c.stray) > max(MOST_TYPED, SHARE_TYPED * c.count()) or c.kind != "number"]
    many = typed if findings.options.as_is else many
    if few := [column for column in typed if column not in many]:
        total = counted(sum(column.count(column.stray) for column in few), "cell")
        findings.act("typed-text", f"Text that is not an answer was read as missing in {total}: {_places(few, rows)}.")
    if many:
        words = f"Some cells hold text that is not a number: {_places(many, rows)}. Correct them in the file."
        findings.ask("typed-text", words, _leaving_out(many, findings))
    _ask_about_numbers(items, rows, findings)
    return [replace(column, stray=np.zeros_like(column.stray)) if strays[column] else column for column in items], asked


def _leaving_out(columns: list[Column], findings: Findings) -> dict[str, Options]:
    label = "Or leave the column out" if len(columns) == 1 else "Or leave those columns out"
    return {label: Options(exclude=findings.patterns(column.name for column in columns))}


def _places(columns: list[Column], row_numbers: Array) -> str:
    return listed((f"{short(c.name)} in {rows_in_words(row_numbers[c.rows(c.stray)[:1000]], 3)}" for c in columns), 4)


def _say_unanswered(items: list[Column], findings: Findings) -> None:
    """Say which words, such as "Don't know", were read as missing."""
    uses, holders = Counter[str](), [column for column in items if column.count(column.unanswered)]
    for column in holders:
        for place in column.unanswered:
            uses[column.text(place)] += int(column.tally[place])
    if holders:
        words = [word for word, cells in uses.most_common() if cells and is_quotable(word, cells)]
        what = "Words that mean no answer" + (f" ({listed(map(repr, words))})" if words else "")
        where = f"{counted(uses.total(), 'cell')} of {findings.where(column.name for column in holders)}"
        findings.act(
            "no-answer", f"{what} were read as missing in {where}.", Options(keep_values=words[:6]) if words else None
        )


def _ask_about_limits(strays: dict[Column, dict[int, str]], findings: Findings) -> None:
    """Ask about censored values, such as <0.7, and take them out of the `strays`."""
    has_limits = any(is_censored(cell) for own in strays.values() for cell in own.values())
    limits: dict[Column, Counter[str]] = defaultdict(Counter)
    for column, own in strays.items():
        for place, cell in list(own.items()) if column.kind == "number" and has_limits else ():
            # In a file that has limits, ND means "not detected", and not "no data".
            if (is_censored(cell) and len(cell) < 10) or cell.lower().replace(".", "") == "nd":
                limits[column][own.pop(place).replace(" ", "")] += int(column.tally[place])
    if limits:
        each = (f"{short(c.name)} ({listed(own, 2)} in {counted(own.total(), 'cell')})" for c, own in limits.items())
        findings.ask(
            "censored",
            f"Some values are censored, which means that only a limit is known: {listed(each)}. {_WHY_NOT_MISSING} "
            "If they are few, replace them in the file with a number just beyond the limit, such as half of a "
            "detection limit. If they are many, use a program that models censoring.",
            _leaving_out(list(limits), findings),
        )
    declared = [c.name for c in strays if any(is_censored(c.text(place)) and c.tally[place] for place in c.declared)]
    if declared:
        words = f"censored values of {named(declared)} were treated as missing, as asked. {_WHY_NOT_MISSING}"
        findings.add(Note.check("censored", words))


def _ask_about_numbers(items: list[Column], rows: Array, findings: Findings) -> None:
    if doubts := [column for column in items if column.ambiguous]:
        findings.ask(
            "decimal-mark",
            f"Which is the decimal mark? In {named(column.name for column in doubts)}, a number such as "
            f"{doubts[0].ambiguous} can be read in two ways.",
            {"The point": Options(decimal="."), "The comma": Options(decimal=",")},
        )
    if mixed := [column for column in items if column.mixes_units]:
        words = f"The values of {named(c.name for c in mixed)} are in several units. Convert them in the file."
        findings.ask("units", words, _leaving_out(mixed, findings))
    if endless := [replace(c, stray=np.isinf(c.numbers)) for c in items if np.isinf(c.numbers).any()]:
        answers = {"Or read them as missing": Options(missing=["inf", "-inf"])}
        findings.ask("infinite", f"Some values are infinite: {_places(endless, rows)}. Correct the file.", answers)
