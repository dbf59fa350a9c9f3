"""One message for everything in a file that stops the analysis."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import counted, listed, rows_in_words
from .cells import as_text, is_censored, spelling
from .codes.declared import EVERY_COLUMN
from .columns import Column
from .remedies import Remedies
from .vocabulary import is_answer, means_no_answer

Strays: TypeAlias = tuple[Column, dict[int, str]]  # some of a column's cells, by their places

MOST_SHOWN = 6  # different words, each with its place
MOST_READ = 1000  # different words in one column
_WHY_NOT_MISSING = (
    "Censored values are not missing at random, because they are exactly the lowest or the highest ones. Calling them "
    "missing would bias the means, the variances and the correlations, and so the choice of k."
)


def raise_problems(known: Sequence[str], columns: list[Column], row_numbers: Array, remedies: Remedies) -> None:
    """Raise DataError if there are `known` problems, or if any of the columns cannot be analysed as it stands."""
    columns = [column for column in columns if column.has_problem]
    censored, words = _sorted_strays(columns)
    problems = [
        *known,
        *_words(words, row_numbers, remedies),
        *_censored(censored, remedies),
        *_ambiguous(columns, row_numbers),
        *_infinite(columns, row_numbers),
    ]
    if len(problems) > 1:
        numbered = (f"{number}. {problem}" for number, problem in enumerate(problems, start=1))
        raise DataError("\n".join([f"The data have {len(problems)} kinds of problem.", *numbered]))
    if problems:
        raise DataError(problems[0])


def _sorted_strays(columns: list[Column]) -> tuple[list[Strays], list[Strays]]:
    """The cells that were not read: the censored ones, and the others."""
    censored, others = list[Strays](), list[Strays]()
    cells = [
        {place: as_text(column.raw.cells.at(place)) for place in np.flatnonzero(column.stray)[:MOST_READ].tolist()}
        for column in columns
    ]
    has_limits = any(is_censored(cell) for own in cells for cell in own.values())
    for column, own in zip(columns, cells, strict=True):
        # In a file that has limits, ND means "not detected", and not "no data".
        limits = {
            place: cell
            for place, cell in own.items()
            if column.kind == "number" and (is_censored(cell) or (has_limits and cell.lower().replace(".", "") == "nd"))
        }
        censored.append((column, limits))
        others.append((column, {place: cell for place, cell in own.items() if place not in limits}))
    return censored, others


def _first_row(column: Column, place: int, row_numbers: Array) -> int:
    return int(row_numbers[np.argmax(column.raw.cells.which == place)])


def _words(found: list[Strays], row_numbers: Array, remedies: Remedies) -> Iterator[str]:
    """Each different word once, with the first cell that holds it."""
    uses: dict[str, list[tuple[Column, int]]] = defaultdict(list)
    for column, own in found:
        strays = list(own.items())
        for place, cell in strays if column.kind == "number" else strays[:1]:  # One example is enough for text.
            uses[spelling(cell)].append((column, place))
    if not uses:
        return
    words = [as_text(column.raw.cells.at(place)) for column, place in (cells[0] for cells in uses.values())]
    sentences = [
        _where(word, cells, row_numbers) for word, cells in zip(words[:MOST_SHOWN], uses.values(), strict=False)
    ]
    if others := list(uses.values())[MOST_SHOWN:]:
        holders = dict.fromkeys(column.name for cells in others for column, _ in cells)
        examples = listed((repr(word[:20]) for word in words[MOST_SHOWN:]), 8)
        sentences.append(f"There are other words in {listed(holders, 30)}: {examples}.")

    remedy = "correct it or leave the column out"
    is_worded = any(column.coding or column.kind == "text" for cells in uses.values() for column, _ in cells)
    if is_worded or any(map(is_answer, words)):
        remedy = "give all the answers in order with the scale option, or leave the column out"
    sentences.append(
        f"If {'a word' if len(words) > 1 else 'it'} means missing, add it to the missing option; if not, {remedy}."
    )
    if no_answers := [word for word in words if means_no_answer(word, at_an_end=False)]:
        which = "it" if len(words) == 1 else "the words that plainly mean no answer"
        sentences.append(f"This declares {which}: {remedies.missing({EVERY_COLUMN: no_answers[:12]})}")
    yield " ".join(sentences)


def _where(word: str, cells: list[tuple[Column, int]], row_numbers: Array) -> str:
    """Such as "Row 4 of column 'b' holds 'refused', which is not a number"."""
    column, place = cells[0]
    why = "is not on the scale of its other answers" if column.coding else "is not a number"
    total = sum(int(holder.tally[own]) for holder, own in cells)
    holders = listed(dict.fromkeys(holder.name for holder, _ in cells), 4)
    others = f" ({total:,} cells in all, in {holders})" if total > 1 else ""
    row = _first_row(column, place, row_numbers)
    return f"Row {row} of column {column.name!r} holds {word[:40]!r}, which {why}{others}."


def _censored(found: list[Strays], remedies: Remedies) -> Iterator[str]:
    limits: dict[str, Counter[str]] = defaultdict(Counter)
    for column, cells in found:
        for place, cell in cells.items():
            limits[column.name][cell.replace(" ", "")] += int(column.tally[place])
    if limits:
        each = (f"{name} ({listed(own, 5)} in {counted(own.total(), 'cell')})" for name, own in limits.items())
        yield (
            f"Some values are censored, which means that only a limit is known: {listed(each, len(limits))}. "
            f"{_WHY_NOT_MISSING} If a column has only a few, replace them in the file with a number just beyond the "
            "limit; for a detection limit, half of it is a common choice. If it has many, use a program that models "
            f"censoring, or leave the column out. This leaves them all out: {remedies.exclude(limits)}"
        )


def censored_notes(columns: list[Column]) -> Iterator[Note]:
    """A check if the user has declared censored values missing."""
    declared = {
        f"{cell} in {column.name}": None
        for column in columns
        for place in column.declared
        if is_censored(cell := as_text(column.raw.cells.at(place))) and column.tally[place]
    }
    if declared:
        yield Note.check(
            "censored", f"censored values were treated as missing, as asked: {listed(declared, 12)}. {_WHY_NOT_MISSING}"
        )


def _ambiguous(columns: list[Column], row_numbers: Array) -> Iterator[str]:
    if doubts := [(column, column.ambiguous) for column in columns if column.ambiguous]:
        column, cell = doubts[0]
        row = _first_row(column, column.raw.cells.texts.index(cell), row_numbers)
        others = f" The same holds in {listed(other.name for other, _ in doubts[1:])}." if len(doubts) > 1 else ""
        yield (
            f"{cell!r} in row {row} of column {column.name!r} is ambiguous: its mark may separate decimals or "
            f"thousands.{others} Set the decimal option to '.' or ','."
        )


def _infinite(columns: list[Column], row_numbers: Array) -> Iterator[str]:
    places = [
        f"{column.name!r} has an infinite value in {rows_in_words(row_numbers[rows], 3)}"
        for column in columns
        if len(rows := column.rows(np.isinf(column.numbers)))
    ]
    if places:
        yield f"Column {listed(places)}. Correct each one, or declare it with the missing option."
