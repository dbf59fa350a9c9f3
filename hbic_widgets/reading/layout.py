"""Where the table lies among a file's lines: titles, the header, label rows and remarks."""

from collections import Counter
from collections.abc import Iterator
from itertools import dropwhile, pairwise, takewhile, zip_longest
from typing import Any, NamedTuple

from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import rows_in_words
from ..common.validation import whole_number
from .cells import is_missing, is_nearly_a_number, is_unit, is_word, to_number
from .limits import HEADER_ALLOWANCE
from .vocabulary import is_answer

WIDEST = 1000  # cells of a line that are looked at
_SUMMARIES = frozenset({"total", "totals", "grand total", "sum", "mean", "sd", "std", "stdev", "median"})
_ALSO_NAMES = frozenset({"n", "count", "min", "max", "minimum", "maximum", "average", "variance", "25%", "50%", "75%"})
_SURVEYMONKEY = ("Response", "Open-Ended Response")  # what its second row says under a single question


class Line(NamedTuple):
    """One row of a file, split into cells."""

    number: int  # as a spreadsheet shows it
    cells: list[Any]
    in_editor: int = 0  # its line in a text file, which is further down if a cell above it has several lines

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def all_words(self) -> bool:
        return self.filled > 0 and all(is_word(cell) for cell in self.cells[:WIDEST] if cell != "")


def from_first_filled(lines: Iterator[Line]) -> Iterator[Line]:
    """Blank rows inside the table stay: they are people who answered nothing, and scores must line up."""
    return dropwhile(lambda line: not line.filled, lines)


def without_trailing_blanks(lines: list[Line]) -> list[Line]:
    return lines[: next((i for i in range(len(lines), 0, -1) if lines[i - 1].filled), 0)]


def usual_width(lines: list[Line]) -> int:
    widths = Counter(len(line.cells) for line in lines[:1000])
    return max(widths, key=lambda width: (widths[width], width))


def first_line(lines: list[Line], header: bool | int | None) -> int:
    """Where the table begins, below any title."""
    if header is not None and not isinstance(header, bool):
        return _given_header(lines, whole_number("header", header, 1))
    head = [line for line in lines[:HEADER_ALLOWANCE] if line.filled]
    width, usual = usual_width(lines), sorted(line.filled for line in head)[len(head) // 2]
    for place, (line, following) in enumerate(pairwise(head)):
        names_follow = following.all_words and len(following.cells) == width
        too_short = len(line.cells) < width - 1 or (names_follow and len(line.cells) != width)
        too_empty = 2 * line.filled <= usual or (names_follow and line.filled < following.filled == width)
        # A full-width row with a number in it is a person, unless a header is still to come.
        may_be_title = line.all_words or too_short or any(later.all_words for later in head[place + 1 : place + 10])
        # SurveyMonkey's second row is blank under the metadata, and says "Response" under single questions.
        continues = (line.filled > 2 and following.cells[0] == "" != line.cells[0] and names_follow) or (
            line.filled > 1 and any(cell in _SURVEYMONKEY for cell in following.cells[1:])
        )
        may_be_title = may_be_title and not continues
        if not (any(map(is_word, line.cells[:WIDEST])) and may_be_title and (too_short or too_empty)):
            # If there is said to be a header, it was among the lines that passed for titles.
            found = head[place - 1] if header and place and not any(map(is_word, line.cells[:WIDEST])) else line
            return next(i for i, each in enumerate(lines) if each is found)
    return 0


def _given_header(lines: list[Line], header: int) -> int:
    """The row of that number. The number may also be a text editor's, if only that points to a row of names."""
    places = [place for place, line in enumerate(lines) if line.number == header]
    places += [place for place, line in enumerate(lines) if line.in_editor == header and line.all_words]
    if not places:
        raise DataError(f"Row {header} is blank or past the end, so it cannot be the header. Rows count from 1.")
    return next((place for place in places if lines[place].all_words), places[0])


def without_footer(lines: list[Line], notes: list[Note]) -> list[Line]:
    """The lines, less any statistics or remarks at their end, which get a note."""
    while len(lines := without_trailing_blanks(lines)) > 2:
        last = lines[-1]
        stands_apart = len(last.cells) == 1 < len(lines[0].cells) or not lines[-2].filled
        if count := _labelled_statistics(lines):
            rows = rows_in_words(line.number for line in lines[-count:])
            notes.append(Note.done("summary-row", f"Totals or other statistics below the table were left out: {rows}."))
            lines = lines[:-count]
        elif last.filled == 1 and last.all_words and stands_apart:
            notes.append(Note("skipped-rows", f"Skipped row {last.number}, a remark below the table."))
            lines = lines[:-1]
        else:
            break
    return lines


def _labelled_statistics(lines: list[Line]) -> int:
    """How many of the last lines have the name of a statistic in their first filled cell."""
    labels = [next((str(cell).lower().rstrip(":") for cell in line.cells if cell != ""), "") for line in lines]
    # "Max" may be a person, and "N" an answer. Such a label counts only if it occurs once, and beside a plain one.
    known = _SUMMARIES | {label for label in _ALSO_NAMES if labels.count(label) == 1}
    footer = list(takewhile(known.__contains__, reversed(labels[2:])))
    return len(footer) if _SUMMARIES.intersection(footer) else 0


def is_header(line: Line, below: list[Line], notes: list[Note]) -> bool:
    """Whether the line names the columns. Names may be numbers, such as years, if they rise and are unlike the data."""
    cells, names = _over_items(line, below)
    if 2 * len(names) >= len(cells) or (names and line.all_words):
        return True
    numbers, *rows = (
        [number for cell in each.cells[:WIDEST] if (number := to_number(str(cell), ".")) is not None]
        for each in [line, *below[:50]]
    )
    steps, data = [after - before for before, after in pairwise(numbers)], [number for row in rows for number in row]
    is_outside = not any(min(data, default=0) <= number <= max(data, default=0) for number in numbers)
    is_alone = len(steps) > 4 and not any(row == sorted(set(row)) for row in rows)
    is_rising = len(steps) > 2 and min(steps) > 0 and (is_outside or is_alone)
    if names or is_rising or (len(steps) > 1 and set(steps) == {1}):
        words = f"Row {line.number} holds numbers, but was taken as the header. The header option changes that."
        notes.append(Note("header", words))
        return True
    return False


def label_rows(body: list[Line]) -> int:
    """How many rows of question texts or import codes follow the header, as in a Qualtrics export."""
    for place, line in enumerate(body[:2]):
        if str(line.cells[0]).startswith("{") and "ImportId" in str(line.cells[0]):
            return place + 1
    if len(body) < 2 or not body[0].all_words or any(map(is_nearly_a_number, body[0].cells)):
        return 0
    # A person who refused every item repeats one word; labels differ.
    cells, labels = _over_items(body[0], body[1:])
    filled = len(cells) - cells.count("")
    differ = filled > 1 and 2 * len(set(labels)) > filled + (filled == 2)
    return int(differ or any(label in _SURVEYMONKEY for label in labels))


def starts_with_units(body: list[Line]) -> bool:
    """Whether the first line gives units, such as "mg/L", where the lines below it have numbers."""
    if len(body) < 2 or not any(map(is_word, body[0].cells)):
        return False
    cells = [cell for cell in _over_items(body[0], body[1:])[0] if not (isinstance(cell, str) and is_missing(cell))]
    units = [cell for cell in cells if is_word(cell) and is_unit(cell)]
    if not all(map(is_word, cells)):  # A ratio's unit is 1. But beside numbers, dashes are missing values.
        units = [unit for unit in units if len(unit) > 1 or unit.isalpha() or unit == "%"]
        units = units if all(is_word(cell) or cell in ("1", 1) for cell in cells) else []
    return 2 * len(units) > len(cells)


def is_label(cell: str) -> bool:
    return cell not in _SURVEYMONKEY and not cell.startswith('{"ImportId')


def with_item_names(header: Line, labels: Line) -> Line:
    """The header with the next row's item names, where one question spans columns, as in SurveyMonkey's."""
    tops = [*header.cells, None]
    pairs = zip_longest(pairwise(tops), labels.cells[: len(header.cells)], fillvalue="")
    spanned = any(top == "" and label for top, label in zip(header.cells[1:], labels.cells[1:], strict=False))
    cells = [label if spanned and label and "" in pair else pair[0] for pair, label in pairs]
    return header._replace(cells=cells)


def _over_items(line: Line, below: list[Line]) -> tuple[list[Any], list[str]]:
    """The line's cells above columns of numbers or of worded answers, and those of them that could be names."""
    below = [each._replace(cells=each.cells[:WIDEST]) for each in below[:50]]
    uses = Counter(word for each in below for word in set(each.cells) if is_word(word))
    answers = {word for word, lines in uses.items() if lines > 1 or is_answer(word)}
    balance: Counter[int] = Counter()
    for each in below:
        for position, cell in enumerate(each.cells):
            if not isinstance(cell, str) or not is_missing(cell):
                balance[position] += -1 if is_word(cell) and cell not in answers else 1
    cells = [cell for position, cell in enumerate(line.cells) if balance[position] > 0]
    return cells, [cell for cell in cells if is_word(cell) and cell not in answers]
