"""Text to rows of cells."""

import csv
import json
import locale
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from bs4.dammit import UnicodeDammit

from ...common.errors import DataError
from ...common.notes import Note
from ..cells import is_word
from ..layout import Line, usual_width
from ..limits import HEADER_ALLOWANCE, MAX_BYTES, check_columns, check_rows
from ..vocabulary import is_answer
from .aligned import realign

SPACES = " "  # as a separator, any run of them
_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES}
_TOKEN = re.compile(r'"([^"]*)"|([^ \t]+)')

csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))  # A comment may be of any length.


class Text:
    """A file of text, split into rows on demand.

    A stray quote swallows the rows after it into one cell. `swallowing` holds the line of each such quote, and how
    many rows it took. With `frees_rows`, those quotes end with their lines.
    """

    def __init__(self, content: bytes, sep: str | None, encoding: str | None, *, frees_rows: bool) -> None:
        self.notes: list[Note] = []
        self.swallowing: dict[int, int] = {}
        self._frees_rows = frees_rows
        self._source = self._decoded(content, encoding).replace("\r\n", "\n").replace("\r", "\n").split("\n")
        check_rows(len(self._source) - self._source.count(""), HEADER_ALLOWANCE)
        self._first_row = 1
        if hint := re.fullmatch(r'"?sep=(.)"?', self._source[0], re.I):  # Excel's way to declare it
            sep, self._source[0], self._first_row = sep or hint[1], "", 0  # Excel does not show that line.
        self.sep = _NAMED.get(sep, sep) if sep else _detected_separator(self._source)
        if len(self.sep) != 1 or self.sep in '"\n\r':
            raise DataError(f"The separator must be one character, 'tab' or 'space'; got {self.sep!r}.")

    def _decoded(self, content: bytes, encoding: str | None) -> str:
        try:
            if encoding:
                text = content.decode(encoding)
            else:  # Unicode comes first. The last of these takes any bytes, so no detector is asked to guess.
                in_turn = [json.detect_encoding(content), locale.getencoding(), "cp1252", "latin-1"]
                found = UnicodeDammit(content, user_encodings=in_turn)
                text, used = found.unicode_markup or "", found.original_encoding or ""
                if not used.lower().startswith("utf"):
                    remedy = "If names look wrong, set the encoding option."
                    self.notes.append(Note("encoding", f"The file is not Unicode, and was read as {used}. {remedy}"))
        except LookupError:
            raise DataError(f"There is no text encoding named {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
        except UnicodeError as error:
            raise DataError(f"The file is not valid {encoding} ({error}). Set the encoding option.") from None
        head = text.rstrip("\0")[:100_000]
        if len(re.findall(r"[\x00-\x08]", head)) > len(head) / 100:  # A pasted comment may hold a few of these.
            raise DataError("The file is not a table of text. Export it as CSV or Excel.")
        return text.lstrip("\ufeff").rstrip("\x1a").replace("\0", " ")

    def lines(self) -> Iterator[Line]:
        """The rows that are not blank."""
        if self.sep != SPACES:
            return self._delimited()
        # Where values are missing, only all the rows together show where the columns lie.
        has_gaps = len({len(_TOKEN.findall(line)) for line in self._source[HEADER_ALLOWANCE:]} - {0}) > 1
        lines = _spaced(self._source)
        return chain(realign(self._source, list(islice(lines, None if has_gaps else 1000))), lines)

    def _delimited(self) -> Iterator[Line]:
        number, done = self._first_row, 0
        width = usual_width([*_first_rows(self._source, self.sep), Line(0, [])])
        for cells, end in _records(self._source, self.sep):
            check_columns(len(cells))
            rows = [cells]
            if end > done + 1 and (taken := self._rows_swallowed(self._source[done:end], width)):
                self.swallowing[done + 1] = taken
                if self._frees_rows:
                    rows = [self._unquoted(line, width) for line in self._source[done:end]]
            for place, row in enumerate(rows):
                if row:
                    yield Line(number + place, row, done + place + 1)
            number, done = number + len(rows), end

    def _rows_swallowed(self, lines: list[str], width: int) -> int:
        """How many of a record's further lines are whole rows of answers, if its first line is one too."""

        def is_row(line: str) -> bool:
            cells = self._unquoted(line, width) if line.count(self.sep) >= width - 1 else []
            return len(cells) == width > 1 and 3 * sum(not is_word(c) or is_answer(c) for c in cells if c) >= width

        taken = sum(map(is_row, lines[1:]))
        return taken if taken and is_row(lines[0]) else 0

    def _unquoted(self, line: str, width: int) -> list[str]:
        """A line as a row of its own. If its quote hides separators that the row needs, the quote is dropped."""
        cells = next(_records([line], self.sep))[0]
        return cells if len(cells) >= width else next(_records([line.replace('"', "")], self.sep))[0]


def _records(source: Sequence[str], sep: str) -> Iterator[tuple[list[str], int]]:
    """Each row's cells, and how many lines have been read. A blank line is a row with no cell."""
    reader = csv.reader((f"{line}\n" for line in source), delimiter=sep, skipinitialspace=True)
    for cells in reader:
        stripped = list(map(str.strip, cells))
        yield [] if stripped == [""] else stripped, reader.line_num


def _spaced(source: Sequence[str]) -> Iterator[Line]:
    for number, line in enumerate(source, start=1):
        if line.strip():
            cells = [quoted.strip() or bare for quoted, bare in _TOKEN.findall(line)]
            check_columns(len(cells))
            yield Line(number, cells, number)


def _first_rows(source: Sequence[str], sep: str) -> list[Line]:
    """Enough of the file to show its shape: 60 rows, or fewer if they are very long."""
    head = source[: 3 + 2_000_000 // (100 + max(map(len, source[:60])))]
    rows = _spaced(head) if sep == SPACES else (Line(0, cells) for cells, _ in _records(head, sep) if cells)
    return list(islice(rows, 60))


def _detected_separator(source: Sequence[str]) -> str:
    """The separator that gives rows of one length, with the most cells that read as numbers or answers."""
    scores = {}
    for sep in _SEPARATORS:
        lines = _first_rows(source, sep)
        widths = Counter(len(line.cells) for line in lines if len(line.cells) > 1)
        if 2 * widths.total() < len(lines) or not widths or (sep == SPACES and "\t" in scores):
            continue
        if len(lines) == max(widths.values()) and lines[0].all_words:
            return sep  # It splits a header and every row alike.
        cells = [cell for line in lines for cell in line.cells[:300]]
        numeric = sum(not is_word(cell) or is_answer(cell) for cell in cells) / len(cells)
        scores[sep] = (1 + max(widths.values()) / len(lines)) * (0.1 + numeric)
    return max(scores, key=lambda sep: scores[sep], default=",")
