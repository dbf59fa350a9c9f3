"""What lies behind a form that turns a file into a Dataset: the user's choices, and what the reader found."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ..common.errors import DataError
from ..common.notes import Note
from ..common.text import listed
from ..core.fitting.notes import notes_before_fitting
from ..data.tables import dataset_of, open_source
from ..reading.cells import as_text
from ..reading.codes.declared import CodesByPattern, typed_codes
from ..reading.identifiers import Identifiers, row_identifiers
from ..reading.parsed_table import ParsedTable
from ..reading.raw import RawTable
from ..reading.remedies import as_typed
from ..reading.scale_notes import unordered_blocks
from .ordering import Ordering
from .own_data import Loaded

# The values that a form offers for some of `read_table`'s options, by their labels.
MENUS: dict[str, dict[str, Any]] = {
    "sep": {"detect": None, "comma": ",", "semicolon": ";", "tab": "\t", "spaces": " ", "bar": "|"},
    "header": {"detect": None, "none": False, **{f"row {number}": number for number in range(1, 11)}},
    "decimal": {"detect": None, "point": ".", "comma": ","},
}
OPENING_OPTIONS = ("sep", "header", "encoding", "sheet", "decimal")  # A change to one opens the file again.


class Choices(NamedTuple):
    """What the user has set. The strings are as they were typed."""

    columns: tuple[str, ...] | None = None  # None leaves the choice to the reader
    missing: str = ""
    rows: str = ""
    exclude_rows: tuple[str, ...] = ()
    n: str = ""
    sep: str | None = None
    header: bool | int | None = None
    encoding: str = ""
    sheet: str = ""
    decimal: str | None = None

    @property
    def conditions(self) -> list[str]:
        return [part.strip() for part in self.rows.split(";") if part.strip()]

    @property
    def opening_options(self) -> dict[str, Any]:
        return {name: None if (value := getattr(self, name)) == "" else value for name in OPENING_OPTIONS}

    @property
    def typed_n(self) -> int | None:
        typed = self.n.replace(",", "").strip()
        return int(typed) if typed.isdecimal() else None


class TableReader:
    """Reads one source. Another needs a new reader, since what suited this one could silently misread it.

    `read` fills in the attributes as far as it gets, so that a host can still show the form after an error.
    """

    def __init__(self, source: Any, name: str = "your data") -> None:
        """`source` is anything that `read_table` takes, or a function that gives it."""
        self.source, self.name = source, name
        self.choices, self.ordering = Choices(), Ordering()
        self.notes: tuple[Note, ...] = ()
        self.suspected_codes: CodesByPattern = {}
        self._close()

    def _close(self) -> None:
        self.table: RawTable | None = None
        self.reasons: dict[str, str | None] = {}  # for each column, why it is left out by default
        self._parsed: tuple[object, ParsedTable] | None = None  # with the settings that it was read under

    @property
    def is_matrix(self) -> bool:
        return self.table is not None and self.table.is_matrix

    @property
    def columns(self) -> tuple[str, ...]:
        """Those that are chosen, by the user or for them."""
        return self._usual_columns if self.choices.columns is None else self.choices.columns

    @property
    def _usual_columns(self) -> tuple[str, ...]:
        return tuple(name for name, reason in self.reasons.items() if reason is None)

    @property
    def offer_of_codes(self) -> str:
        """The label of one button that declares all the suspected missing codes, or "" if there are none."""
        codes = self.suspected_codes
        shown = dict.fromkeys(as_text(code) for own in codes.values() for code in own)
        # Naming the codes of several blocks together would suggest that each goes from every column.
        return f"Treat {listed(shown) if len(codes) == 1 else 'the codes below'} as missing" if codes else ""

    def choose(self, changes: Mapping[str, Any]) -> None:
        """Change some of the choices. They count from the next `read`."""
        before, self.choices = self.choices, self.choices._replace(**changes)
        if self.choices.opening_options != before.opening_options:
            self._close()
        if self.table is None or self.choices.columns == self._usual_columns:
            self.choices = self.choices._replace(columns=None)

    def accept_codes(self) -> None:
        """The suspected codes join the typed ones, where they can be seen and changed."""
        both = [self.choices.missing.strip(), as_typed(self.suspected_codes)]
        self.choose({"missing": "; ".join(filter(None, both))})
        self.suspected_codes = {}

    def read(self) -> Loaded:
        """The data as the choices now describe it."""
        self.notes, self.suspected_codes = (), {}
        parsed = self._read_columns().where(self.choices.conditions)
        self.reasons = dict(zip(parsed.table.names, parsed.reasons, strict=True))
        self.ordering.offer(next(iter(unordered_blocks(parsed.columns, self.columns)), None))
        if self.choices.columns == ():
            raise DataError("No column is chosen. Choose the columns to analyse in the list.")
        n = self._sample_size(parsed.table) if self.is_matrix else None
        read = parsed.variables(self.choices.columns, n=n, exclude_rows=list(self.choices.exclude_rows))
        self.suspected_codes = dict(read.suspected_codes)
        data = dataset_of(read)
        self.notes = data.notes
        with suppress(DataError):  # The view says why they cannot be fitted, after it has drawn them.
            self.notes = tuple(notes_before_fitting(data))
        return Loaded(data, self.ordering.offered is not None, self.notes)

    def identifiers(self) -> Identifiers:
        """The columns that name the rows which `read` gave."""
        return row_identifiers(self._read_columns(), self.columns)

    def _read_columns(self) -> ParsedTable:
        """A new choice of columns reads nothing again."""
        if self.table is None:
            source = self.source() if callable(self.source) else self.source
            self.table = open_source(source, **self.choices.opening_options)
        codes = typed_codes([self.choices.missing], self.table)
        for answer, holders in self.ordering.no_answers:
            for name in holders:
                codes.setdefault(name, []).append(answer)
        scales = list(self.ordering.scales)
        if self._parsed is None or self._parsed[0] != (codes, scales):
            parsed = ParsedTable(self.table, codes, self.choices.decimal, scales, interface="widget")
            self._parsed = (codes, scales), parsed
        return self._parsed[1]

    def _sample_size(self, table: RawTable) -> int:
        if self.choices.typed_n is not None:
            return self.choices.typed_n
        if self.choices.n.strip() or table.stated_n is None:
            raise DataError("This is a correlation or covariance matrix. Type its sample size, N, as a whole number.")
        return table.stated_n
