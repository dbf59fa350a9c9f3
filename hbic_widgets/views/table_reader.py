"""What lies behind a form that turns a file into a Dataset: the user's choices, and what the reader found."""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

from ..common.errors import DataError
from ..common.notes import Note, by_urgency
from ..core.choosing.selection import suggested_for
from ..core.fitting.notes import notes_before_fitting
from ..data.tables import dataset_of, open_source
from ..reading.codes.declared import typed_codes
from ..reading.findings import Question, in_interface
from ..reading.identifiers import Identifiers, row_identifiers
from ..reading.options import QUOTED, REPEATED, STRAIGHT_LINED, Options
from ..reading.picking import patterns_in_order, positions_of
from ..reading.raw import RawTable
from ..reading.reading import Reading
from ..reading.word_order import ORDER
from .ordering import Ordering
from .own_data import Loaded

# The values that a form offers for some of `read_table`'s options, by their labels.
MENUS: dict[str, dict[str, Any]] = {
    "sep": {"detect": None, "comma": ",", "semicolon": ";", "tab": "\t", "spaces": " ", "bar": "|"},
    "header": {"detect": None, "none": False, **{f"row {number}": number for number in range(1, 11)}},
    "decimal": {"detect": None, "point": ".", "comma": ","},
}
ROW_BOXES = (STRAIGHT_LINED, REPEATED)  # the kinds of row that a form has a box for


class Choices(NamedTuple):
    """What the user has set in the form's fields. The strings are as they were typed."""

    columns: tuple[str, ...] | None = None  # None leaves the choice to the reader
    missing: str = ""
    rows: str = ""
    exclude_rows: tuple[str, ...] = ()
    as_is: bool = False
    n: str = ""
    sep: str | None = None
    header: bool | int | None = None
    encoding: str = ""
    sheet: str = ""
    decimal: str | None = None


class TableReader:
    """Reads one source. Another needs a new reader, since what suited this one could silently misread it.

    `read` fills in the attributes as far as it gets, so that a host can still show the form after an error.
    """

    def __init__(self, source: Any, name: str = "your data") -> None:
        """`source` is anything that `read_table` takes, or a function that gives it."""
        self.source, self.name = source, name
        self.choices, self.ordering = Choices(), Ordering()
        self.decisions: list[Options] = []  # from the buttons that answer a question or undo a change
        self.notes: tuple[Note, ...] = ()
        self.questions: tuple[Question, ...] = ()
        self.undoing: Mapping[Note, Options] = {}
        self.table: RawTable | None = None
        self.reasons: dict[str, str | None] = {}  # for each column, why it is left out by default
        self._usual_reasons: dict[str, str | None] = {}  # as the reader last chose; they outlast a reopening
        self._before_answers: dict[str, Any] = {}  # the fields that a button has filled in, as they were before
        self._opened_with: tuple[object, ...] = ()
        self._names: list[str] = []  # of the columns, when the source was last opened
        self._reading: Reading | None = None

    @property
    def is_matrix(self) -> bool:
        return self.table is not None and self.table.is_matrix

    @property
    def has_decisions(self) -> bool:
        """Whether there is anything to take back."""
        return bool(self.decisions or self._before_answers)

    @property
    def columns(self) -> tuple[str, ...]:
        """Those that are chosen, by the user or for them."""
        return self._usual_columns if self.choices.columns is None else self.choices.columns

    @property
    def _usual_columns(self) -> tuple[str, ...]:
        return tuple(name for name, reason in self.reasons.items() if reason is None)

    def options(self) -> Options:
        """All that the user has stated."""
        choices, typed_n = self.choices, self.choices.n.replace(",", "").strip()
        fields: dict[str, Any] = {
            name: None if value in ("", ()) else value for name, value in choices._asdict().items()
        }
        fields["rows"] = [part.strip() for part in choices.rows.split(";") if part.strip()] or None
        fields["n"] = int(typed_n) if self.is_matrix and typed_n.isdecimal() else None
        fields["missing"] = None
        if self.table is not None:
            names, chosen = list(self.reasons) or self.table.names, set(choices.columns or ())
            fields["columns"] = patterns_in_order([i for i, name in enumerate(names) if name in chosen], names) or None
            with suppress(DataError):  # `read` says what is wrong with them.
                fields["missing"] = typed_codes([choices.missing], self.table)
        return reduce(Options.plus, self.decisions, Options(**fields))

    def choose(self, changes: Mapping[str, Any]) -> None:
        """Change some of the choices. They count from the next `read`, and outrank any earlier decision on them."""
        self.choices = self.choices._replace(**changes)
        self._before_answers = {name: value for name, value in self._before_answers.items() if name not in changes}
        if changes.get("columns") == self._usual_columns:
            self.choices = self.choices._replace(columns=None)
        elif "columns" in changes:
            self.decisions = [each for each in self.decisions if not (each.keep or each.exclude)]
        ticked = set(self.choices.exclude_rows)
        self.decisions = [
            each
            for each in self.decisions
            if not ticked & set(each.keep_rows or ()) and not ("decimal" in changes and each.decimal)
        ]

    def answer(self, question: int, answer: int) -> Options | None:
        """What the button of one answer means. None if an earlier click has settled its question."""
        answers = self.questions[question].answers if question < len(self.questions) else ()
        if answer >= len(answers):
            return None
        is_ordered = self.questions[question] == self.ordering.question and answer == 0
        return Options(scale=[list(self.ordering.order)]) if is_ordered else answers[answer].options

    def decide(self, options: Options) -> None:
        """Answer a question, or undo a change. What a field of the form can show goes into that field."""
        self.questions, self.undoing = (), {}  # Until the next `read`, another click decides nothing.
        fields: dict[str, Any]
        if options.exclude_rows and QUOTED not in options.exclude_rows:
            fields = {"exclude_rows": (*self.choices.exclude_rows, *options.exclude_rows)}
        elif options.decimal or options.as_is:
            fields = options.given
        elif options.exclude and self.choices.columns is not None:
            unwanted = _matching(options.exclude, list(self.reasons))
            fields = {"columns": tuple(name for name in self.choices.columns if name not in unwanted)}
        else:
            self.decisions.append(options)
            return
        before = {name: getattr(self.choices, name) for name in fields} | self._before_answers
        self.choose(fields)
        self._before_answers = before

    def take_back(self) -> None:
        """Forget every answer, and every change that was undone."""
        self.choices = self.choices._replace(**self._before_answers)
        self.decisions, self._before_answers = [], {}

    def read(self) -> Loaded:
        """The data as the choices now describe it."""
        self.notes, self.questions, self.undoing = (), (), {}
        try:
            reading = self._read()
            if self.questions:
                one = len(self.questions) == 1
                raise DataError(
                    f"No k can be suggested until the {'question above is' if one else 'questions above are'} settled."
                )
            data = dataset_of(reading.variables())
        except DataError as error:
            error.args = (in_interface(str(error), "form"),)
            raise
        finally:
            self.questions = self.ordering.offer(self.questions)
        with suppress(DataError):  # The view says why they cannot be fitted, after it has drawn them.
            self.notes = data.notes
            self.notes = notes_before_fitting(data)
        return Loaded(data, self.notes)

    def identifiers(self) -> Identifiers:
        """The columns that name the rows which `read` gave."""
        assert self._reading is not None
        return row_identifiers(self._reading)

    def _read(self) -> Reading:
        if self.table is None or self.options().for_opening != self._opened_with:
            self._open()
        assert self.table is not None
        if self.choices.columns == ():
            raise DataError("No column is chosen. Choose the columns to analyse in the list.")
        if self.is_matrix and self.choices.n.strip() and self.options().n is None:
            raise DataError("Type the matrix's sample size, N, as a whole number.")
        typed_codes([self.choices.missing], self.table)
        self._reading = reading = Reading(self.table, self.options(), "form", suggest=suggested_for)
        findings = reading.findings
        self.notes, self.questions, self.undoing = (
            by_urgency(findings.notes),
            tuple(findings.questions),
            findings.undoing,
        )
        if self.choices.columns is None:
            # Columns that wait for an order count as chosen, or ticking any other would drop them and their question.
            waiting = [each.columns for each in self.questions if each.kind == ORDER and each.columns]
            items = set(reading.items).union(*(_matching(each, findings.names) for each in waiting))
            self.reasons = self._usual_reasons = {
                name: None if name in items else reading.reasons.get(name, "left out") for name in findings.names
            }
        return reading

    def _open(self) -> None:
        """Split the source into cells. What was said of one table is forgotten if this gives other columns."""
        self.table, self.reasons, self._opened_with = None, {}, self.options().for_opening
        self.table = open_source(self.source() if callable(self.source) else self.source, self.options())
        self.reasons = {name: self._usual_reasons.get(name) for name in self.table.names}
        if self.table.names != self._names:
            self.decisions = [each for each in self.decisions if each.says_of_rows(QUOTED)]
            self._before_answers.pop("columns", None)
        self._names = self.table.names
        if not self.reasons.keys() >= set(self.choices.columns or ()):
            self.choices = self.choices._replace(columns=None)


def _matching(patterns: Any, names: list[str]) -> set[str]:
    return {names[position] for position in positions_of(patterns, names)}
