"""Text to rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ....common.errors import CHECK, DataError, listed
from ..cells import is_word
from ..layout import Line, usual_width
from ..limits import HEADER_ALLOWANCE, check_rows
from .aligned import realign

SPACES = " "
_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES}
_TOKEN = re.compile(r'"([^"]*)"|([^ \t]+)')


def split(text: str, sep: str | None) -> tuple[list[Line], str, list[str]]:
    """The lines that are not blank, the separator, and notes."""
    check_rows(_line_count(text), HEADER_ALLOWANCE)
    if hint := re.match(r'"?sep=(.)"?\n', text, re.I):  # Excel's way to declare it
        sep, text = sep or hint[1], "\n" + text[hint.end() :]
    sep = _NAMED.get(sep, sep) if sep else _detect_separator(text[:500_000])
    if len(sep) != 1 or sep in '"\n\r':
        raise DataError(f"The separator must be one character, 'tab' or 'space'; got {sep!r}.")
    try:
        lines = list(_lines(text, sep))
    except csv.Error as error:
        raise DataError(
            f"The file cannot be split into cells ({error}). Look for a quote that is never closed."
        ) from None
    if sep == SPACES:
        return realign(text.split("\n"), lines), sep, []
    return lines, sep, _quote_notes(text, lines, sep)


def _line_count(text: str) -> int:
    return text.count("\n") - text.count("\n\n")


def _lines(text: str, sep: str) -> Iterator[Line]:
    if sep == SPACES:
        for number, line in enumerate(text.split("\n"), start=1):
            if line.strip():
                yield Line(number, [quoted.strip() or bare for quoted, bare in _TOKEN.findall(line)])
        return
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True)
    number = 1
    for cells in reader:
        if len(cells) > 1 or (cells and cells[0].strip()):
            yield Line(number, list(map(str.strip, cells)))
        number = reader.line_num + 1


def _detect_separator(sample: str) -> str:
    """The separator that gives rows of one length, with the most cells that read as numbers."""
    scores = {}
    for sep in _SEPARATORS:
        try:
            lines = list(islice(_lines(sample, sep), 60))
        except csv.Error:
            continue
        widths = Counter(len(line.cells) for line in lines if len(line.cells) > 1)
        if 2 * widths.total() < len(lines) or not widths or (sep == SPACES and "\t" in scores):
            continue
        if len(lines) == max(widths.values()) and lines[0].all_words:
            return sep  # It splits a header and every row alike.
        cells = [cell for line in lines for cell in line.cells[:300]]
        numeric = 1 - sum(map(is_word, cells)) / len(cells)
        scores[sep] = (1 + max(widths.values()) / len(lines)) * (0.1 + numeric)
    return max(scores, key=lambda sep: scores[sep], default=",")


def _quote_notes(text: str, lines: list[Line], sep: str) -> list[str]:
    """A stray quote, such as a ditto mark, swallows the rows after it into one cell."""
    if '"' not in text or not lines:
        return []
    width, starts = usual_width(lines), {line.number for line in lines}
    swallowed = [
        number
        for number, row in enumerate(text.split("\n"), start=1)
        if number not in starts and 0 < width - 1 <= row.count(sep) and not all(map(is_word, row.split(sep)))
    ]
    if swallowed and text.count('"') % 2:
        opened = max(number for number in starts if number < swallowed[0])
        raise DataError(f"A quote opened in row {opened} runs on into later rows. Close it or remove it.")
    note = f"{CHECK}row {listed(swallowed)} looks like data but lies inside quotes, so it was read as part of one cell."
    return [note] if swallowed else []
