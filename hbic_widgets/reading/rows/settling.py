"""Which rows are analysed: one for each person, and honest ones."""

from collections.abc import Callable, Mapping

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import counted, rows_in_words, short
from ..codes.blocks import Scale
from ..columns import Column
from ..findings import MOST_CHOICES, Findings
from ..options import REPEATED, STRAIGHT_LINED, SUMMARY, Options
from ..picking import reference
from ..vocabulary import is_quotable
from .copies import FEWEST_COPIES, copied_rows, repeated_rows
from .people import imputation_numbers, later_rows, occasions
from .straight_lining import FEWEST_ROWS, LEAST_SHARE, straight_rows, suspicious_rows
from .summaries import summary_rows

MANY = 0.05  # of the rows
FEW_REPEATS = 0.01  # of the rows; so few cannot change k

# Each function returns a mask of the rows to leave out, or None. Rows that await an answer are among them.


def without_summaries(columns: list[Column], row_numbers: Array, findings: Findings) -> Array | None:
    if findings.options.says_of_rows(SUMMARY) == "keep":
        return None
    found = summary_rows([column for column in columns if column.kind == "number"])
    if not found:
        return None
    words = f"Totals, means or other statistics of the rows above were left out: {rows_in_words(row_numbers[found])}."
    findings.act("summary-row", words, Options(keep_rows=[SUMMARY]))
    return np.isin(np.arange(len(row_numbers)), found)


def without_imputations(columns: list[Column], findings: Findings) -> Array | None:
    if findings.options.says_of_rows(REPEATED) == "keep" or not (numbers := imputation_numbers(columns)):
        return None
    first = float(numbers.levels[0])
    used = "the original data" if first == 0 else "the first copy, whose imputed values count as observed"
    findings.act(
        "imputations",
        f"The table stacks imputed copies of {numbers.holding([first]):,} people, and only the rows with "
        f"{numbers.name} = {first:g} were used, which are {used}.",
        Options(keep_rows=[REPEATED]),
    )
    return numbers.values() != first


def without_copies(items: list[Column], others: list[Column], findings: Findings) -> Array | None:
    """A copy also agrees in the `others`, except in those that differ in nearly every row, as its number does."""
    if findings.options.says_of_rows(REPEATED) == "keep" or (copies := copied_rows(items)) is None:
        return None
    shared = [column for column in others if np.count_nonzero(column.tally) <= (~copies).sum()]
    copies &= repeated_rows([*items, *shared])
    if copies.sum() < FEWEST_COPIES:
        return None
    words = f"{counted(int(copies.sum()), 'row')} that repeat earlier rows exactly were left out as copies."
    undo = None if findings.options.says_of_rows(REPEATED) else Options(keep_rows=[REPEATED])
    findings.act("repeated-rows", words, undo)
    return copies


def without_repeats(items: list[Column], table: list[Column], findings: Findings) -> Array | None:
    """All but each person's first row."""
    said, found = findings.options.says_of_rows(REPEATED), later_rows(table, items)
    if said == "exclude" and found:
        return _as_asked(REPEATED, found[1], f"repeated an earlier value of {short(found[0].name)}", False, findings)
    if said == "exclude" and not any(note.kind == "repeated-rows" for note in findings.notes):
        return _as_asked(REPEATED, repeated_rows(items), "repeated an earlier row", True, findings)
    if not found:
        return None
    person, later = found
    sizes = f"{later.sum():,} of the {len(later):,} rows have the same {short(person.name)} as an earlier row"
    if said == "keep" or later.mean() < FEW_REPEATS:
        findings.add(Note.done("repeated-people", f"Each row was counted as a person, although {sizes}."))
        return None
    answers = {"Each person's first row": Options(exclude_rows=[REPEATED])}
    if wave := occasions(table, person):
        name, cells = reference(findings.names.index(wave.name), findings.names), wave.raw.cells
        places = dict.fromkeys(cells.which[:100_000].tolist())
        texts = [text for i in places if (text := wave.text(i)) and is_quotable(text, wave.tally[i])]
        waves = {f"{short(wave.name)} {text}": Options(rows=[f"{name}={text}"]) for text in texts[: MOST_CHOICES - 1]}
        answers = waves or answers
    findings.ask(
        "repeated-people",
        f"Which rows should be used? Some people appear more than once: {sizes}. Counting a person several times "
        "gives too many factors.",
        answers | {"All the rows": Options(keep_rows=[REPEATED])},
    )
    return later


def without_straight_lines(
    items: list[Column], scales: Mapping[str, Scale], findings: Findings, suggest: Callable[[Array], int | None]
) -> Array | None:
    """`suggest` gives the suggested k for the rows of a mask, or None if that is not known."""
    said = findings.options.says_of_rows(STRAIGHT_LINED)
    if said == "keep":
        return None
    excess = suspicious_rows(items, scales)
    if said == "exclude":
        straight = straight_rows(items, scales)
        return _as_asked(STRAIGHT_LINED, straight, "gave one answer throughout", 4 * excess < straight.sum(), findings)
    if excess < max(FEWEST_ROWS, LEAST_SHARE * items[0].length):
        return None
    straight = straight_rows(items, scales)
    found = f"{straight.sum():,} of the {len(straight):,} rows give one answer to every item"
    with_them, without = suggest(np.ones_like(straight)), suggest(~straight)
    if with_them is None or without is None:
        words = f"{found}, which can create a false factor. Compare the result without them."
        findings.add(Note.check("straight-lining", words))
    elif with_them == without:
        findings.add(Note("straight-lining", f"{found}. They were kept, as the suggestion is the same without them."))
    else:
        out, kept = Options(exclude_rows=[STRAIGHT_LINED]), Options(keep_rows=[STRAIGHT_LINED])
        findings.ask(
            "straight-lining",
            f"Should the straight-lined rows be left out? {found}, as people do who do not read them. The suggested k "
            f"is {with_them} with those rows, and {without} without them.",
            {"Yes, leave them out": out, "No, keep them": kept},
        )
    return None


def _as_asked(kind: str, unwanted: Array, what: str, is_honest: bool, findings: Findings) -> Array | None:
    if unwanted.all():
        raise DataError(f"Every row {what}, so none would be left. Do not leave out the {kind} rows.")
    if not unwanted.any():
        findings.add(Note("rows-left-out", f"No row {what}, so none was left out."))
        return None
    rows = counted(int(unwanted.sum()), "row")
    findings.act("rows-left-out", f"The analysis leaves out {rows} that {what}.")
    if is_honest and unwanted.mean() > MANY:
        words = (
            f"{rows} were left out as {kind}, but with these items, honest answers would give about as many. Leaving "
            "out real people biases the result, so compare it with the result for all the rows."
        )
        findings.add(Note.check("honest-rows", words))
    return unwanted
