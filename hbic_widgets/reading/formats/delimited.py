"""Text to rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice, pairwise

from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import listed
from ..cells import is_word
from ..distinct import HAS_PANDAS
from ..grid import Rest, Rows
from ..layout import Line, usual_width
from ..limits import HEADER_ALLOWANCE, check_columns, check_rows
from ..raw import Cells
from ..vocabulary import is_answer
from .aligned import realign
from .row_shape import SPACES, regular_shape

if HAS_PANDAS:  # The site's pages have none of these, and read every line cell by cell.
    from concurrent.futures import ThreadPoolExecutor

    from joblib import cpu_count

    from .bulk import Bulk

# A longer file is read cell by cell only at its ends, where titles and footers stand, and where it is irregular.
LONG_FILE = 1_000_000  # bytes
HEAD = 50_000  # bytes, and at least END_LINES
END_LINES = 2 * HEADER_ALLOWANCE
STRETCH = 8_000_000  # bytes
STRETCH_IN_HEADS = 10  # at least, since in a wide table each stretch has many columns to set up
MOST_THREADS = 2  # Each holds about fifteen times its stretch.

_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES}
_TOKEN = re.compile(r'"([^"]*)"|([^ \t]+)')


def split(
    content: bytes, sep: str | None, decimal: str | None, header: object, notes: list[Note]
) -> tuple[list[Line], str, Rest | None]:
    """The first lines that are not blank, the separator, and the rest of a long file. Doubts go into `notes`."""
    if hint := re.match(rb'"?sep=(.)"?\n', content, re.I):  # Excel's way to declare it
        sep, content = sep or hint[1].decode(), content[hint.end() - 1 :]
    sep = _NAMED.get(sep, sep) if sep else _detect_separator(content[:500_000].decode(errors="ignore"))
    if len(sep) != 1 or sep in '"\n\r':
        raise DataError(f"The separator must be one character, 'tab' or 'space'; got {sep!r}.")
    text = _Text(content, sep, notes, first_row=0 if hint else 1)  # Excel does not show that line.
    head = max(HEAD, text.length_of(END_LINES + (max(header, 0) if isinstance(header, int) else 0)))
    if len(content) <= LONG_FILE or text.tail <= 2 * head or (sep == SPACES and text.has_gaps()):
        check_rows(content.count(b"\n") - content.count(b"\n\n"), HEADER_ALLOWANCE)
        return text.lines_until(len(content)), sep, None
    return text.lines_until(head), sep, partial(text.rest, decimal, max(STRETCH, STRETCH_IN_HEADS * head))


class _Text:
    """UTF-8, read from start to end in stretches."""

    def __init__(self, content: bytes, sep: str, notes: list[Note], first_row: int) -> None:
        self._content, self._sep, self._notes = content, sep, notes
        # Where reading has got to: in bytes, in a text editor's lines, and in a spreadsheet's rows.
        self._at, self._line, self._row = 0, 1, first_row
        self._width: int | None = None
        self._swallowed: list[int] = []
        # A spreadsheet may add any number of rows that hold only separators.
        blank, last = f'{sep} "\n'.encode(), max(0, len(content) - HEAD)
        self._end = self._line_end(
            last + len(end) if (end := content[last:].rstrip(blank)) else len(content.rstrip(blank))
        )
        self.tail = self._end
        for _ in range(END_LINES):
            self.tail = content.rfind(b"\n", 0, max(0, self.tail - 1)) + 1

    def length_of(self, lines: int, offset: int = 0) -> int:
        """The bytes that so many lines take."""
        stream = io.BytesIO(self._content)
        stream.seek(offset)
        return sum(map(len, islice(stream, lines)))

    def has_gaps(self) -> bool:
        """Aligned text with gaps is read whole, since only all its rows together show where the columns lie."""
        end = self.tail + self.length_of(END_LINES // 2, self.tail)
        return regular_shape(self._content[self.length_of(END_LINES // 2) : end], SPACES) is None

    def _line_end(self, offset: int) -> int:
        return self._content.find(b"\n", offset) + 1 or len(self._content)

    def rest(self, decimal: str | None, stretch: int, head: list[Cells]) -> Iterator[Rows | list[Line]]:
        """The rows after the head."""
        if HAS_PANDAS:
            yield from self._in_bulk(Bulk(head, self._sep, decimal), stretch)
        yield from self._line_by_line(self.tail)
        yield self.lines_until(self._end)

    def _in_bulk(self, bulk: "Bulk", stretch: int) -> Iterator[Rows | list[Line]]:
        """The rows up to the tail: in bulk where a stretch is regular, and line by line where it is not."""
        workers = min(MOST_THREADS, cpu_count())
        with ThreadPoolExecutor(workers) as pool:
            while self._at < self.tail:
                cuts = [self._at]
                while len(cuts) <= 2 * workers and cuts[-1] < self.tail:
                    cuts.append(self._cut(cuts[-1], stretch))
                texts = [self._content[begin:end] for begin, end in pairwise(cuts)]
                try:
                    found = (pool.map if workers > 1 else map)(bulk.read, texts)
                except RuntimeError:  # No thread can start, as when memory is short.
                    found, workers = map(bulk.read, texts), 1
                for (begin, end), regular in zip(pairwise(cuts), found, strict=True):
                    if regular and self._at == begin:
                        rows, lines, spanned = regular
                        yield rows._replace(numbers=rows.numbers + self._row)
                        self._at, self._line, self._row = end, self._line + lines, self._row + spanned
                    yield from self._line_by_line(end)

    def _line_by_line(self, end: int) -> Iterator[list[Line]]:
        while self._at < end:  # In small steps, since a cell then costs a hundred times its bytes.
            yield self.lines_until(min(end, self._at + LONG_FILE))

    def _cut(self, begin: int, stretch: int) -> int:
        """The end of a line, and unless a quote is stray, of a row."""
        end = min(self._line_end(begin + stretch), self.tail)
        quotes = self._content.count(b'"', begin, end) if self._content.find(b'"', begin, end) >= 0 else 0
        for _ in range(END_LINES // 2):
            if quotes % 2:
                begin, end = end, self._line_end(end)
                quotes += self._content.count(b'"', begin, end)
        return end

    def lines_until(self, offset: int) -> list[Line]:
        """Read on, cell by cell, to the end of the row that holds the offset."""
        stream, source, lines = io.BytesIO(self._content), [], []
        stream.seek(self._at)

        def read() -> Iterator[str]:
            for line in stream:
                source.append(line.decode().removesuffix("\n"))
                yield source[-1]

        rows = 0
        try:
            for line in _lines(read(), self._sep) if self._at < offset else ():
                check_columns(len(line.cells))
                rows += 1
                if line.cells:
                    lines.append(line)
                    if stream.tell() >= min(offset, self._end):
                        break
        except csv.Error as error:
            raise DataError(
                f"The file cannot be split into cells ({error}). Look for a quote that is never closed."
            ) from None
        if self._sep == SPACES:
            lines = realign(source, lines)
        elif lines:
            self._width = self._width or usual_width(lines)
            self._check_quotes(source, lines, self._width)
        lines = [Line(number + self._row - 1, cells, line + self._line - 1) for number, cells, line in lines]
        self._at = stream.tell() if source else self._at
        self._line, self._row = self._line + len(source), self._row + rows
        if self._swallowed and offset >= self._end:
            self._notes.append(
                Note.check(
                    "stray-quote",
                    f"line {listed(self._swallowed)} of the text looks like data but lies inside quotes, "
                    "so it was read as part of one cell.",
                )
            )
        return lines

    def _check_quotes(self, source: list[str], lines: list[Line], width: int) -> None:
        """A stray quote, such as a ditto mark, swallows the rows after it into one cell."""
        sep, starts, before = self._sep, {line.in_editor for line in lines}, self._line - 1
        swallowed = [
            number
            for number, row in enumerate(source, start=1)
            if number not in starts and 0 < width - 1 <= row.count(sep) and not all(map(is_word, row.split(sep)))
        ]
        if swallowed and sum(row.count('"') for row in source) % 2:
            opened = self._row - 1 + max(line.number for line in lines if line.in_editor < swallowed[0])
            raise DataError(f"A quote opened in row {opened} runs on into later rows. Close it or remove it.")
        self._swallowed += [before + number for number in swallowed]


def _lines(source: Iterable[str], sep: str) -> Iterator[Line]:
    """Split text into rows of cells. A blank line is a row with no cell."""
    if sep == SPACES:
        for number, line in enumerate(source, start=1):
            cells = [quoted.strip() or bare for quoted, bare in _TOKEN.findall(line)]
            yield Line(number, cells if line.strip() else [], number)
        return
    reader = csv.reader((f"{line}\n" for line in source), delimiter=sep, skipinitialspace=True)
    in_editor = 1
    for number, cells in enumerate(reader, start=1):
        is_blank = len(cells) == 1 and not cells[0].strip()
        yield Line(number, [] if is_blank else list(map(str.strip, cells)), in_editor)
        in_editor = reader.line_num + 1


def _detect_separator(sample: str) -> str:
    """The separator that gives rows of one length, with the most cells that read as numbers or answers."""
    scores = {}
    for sep in _SEPARATORS:
        try:
            lines = list(islice((line for line in _lines(sample.split("\n"), sep) if line.cells), 60))
        except csv.Error:
            continue
        widths = Counter(len(line.cells) for line in lines if len(line.cells) > 1)
        if 2 * widths.total() < len(lines) or not widths or (sep == SPACES and "\t" in scores):
            continue
        if len(lines) == max(widths.values()) and lines[0].all_words:
            return sep  # It splits a header and every row alike.
        cells = [cell for line in lines for cell in line.cells[:300]]
        numeric = sum(not is_word(cell) or is_answer(cell) for cell in cells) / len(cells)
        scores[sep] = (1 + max(widths.values()) / len(lines)) * (0.1 + numeric)
    return max(scores, key=lambda sep: scores[sep], default=",")
