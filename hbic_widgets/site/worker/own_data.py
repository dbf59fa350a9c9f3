"""The page "Your data": a file's bytes in, and out go the form, the figure and the CSV files.

browser/own_data.js calls the public functions. It shows whatever is posted on the three channels.
"""

import shlex
from itertools import islice
from typing import Any

from ...common.errors import DataError
from ...common.notes import Note
from ...core.choosing.selection import verdict
from ...core.choosing.wording import size_in_words
from ...figures.marks import to_json
from ...reading.formats import signatures
from ...reading.limits import check_size
from ...reading.options import Options
from ...reading.picking import positions_of
from ...report.downloads import criteria_csv, loadings_csv
from ...views.explorer import ExplorerView
from ...views.own_data import Loaded, OwnDataView
from ...views.table_reader import MENUS, TableReader
from .figures import close, show
from .messages import post

FORM, RESULTS, EXPLORER = "own-form", "own-results", "own-explorer"
MOST_LISTED = 1000  # columns. A file may have a hundred times as many, and so many boxes would freeze the page.
SLOW_BYTES = 5_000_000
SLOW_WORDS = "So large a file can take minutes here. The command below is much quicker."


class _OpenFile:
    """One file, with its form and its figures."""

    def __init__(self, name: str, size: int, content: bytes) -> None:
        self._size, self._content = size, content
        self._sheets: list[str] | None = None
        self._posted = ""
        self.reader, self.view = TableReader(self._readable_content, name), OwnDataView(fits_at_once=True)
        self._load(is_same_source=False)
        self._state = show(RESULTS, self.view).state
        self._state.on_update.append(self.post_form)

    def read_again(self) -> None:
        self._state.change(self._load)
        self.post_form()

    def explore(self) -> None:
        if self.view.data:
            show(EXPLORER, ExplorerView(self.view.data, settings={"k_range": self.view.values["k_range"]}))
            self._is_exploring = True
            self.post_form()

    def post_form(self) -> None:
        if (text := to_json(self._form() | self._results())) != self._posted:
            self._posted = text
            post(FORM, text)

    def _load(self, *, is_same_source: bool = True) -> None:
        close(EXPLORER)
        self._is_reading, self._is_exploring = True, False
        self.view.load(self._read, is_same_source=is_same_source)

    def _read(self) -> Loaded:
        try:
            return self.reader.read()
        finally:
            self._is_reading = False

    def _readable_content(self) -> bytes:
        """Raises DataError for a format whose library no page has."""
        check_size(self._size)
        kind = signatures.kind_of(self._content)
        if kind not in (signatures.TEXT, signatures.WORKBOOK):
            raise DataError(
                f"This page cannot read {kind} files. Save the data as CSV or Excel and choose that file, "
                "or run the command below, which reads this one as it is."
            )
        if kind == signatures.WORKBOOK and self._sheets is None:
            from ...reading.formats.spreadsheets import sheet_names  # A file of text has no need of its library.

            self._sheets = sheet_names(self._content)
        return self._content

    def _form(self) -> dict[str, Any]:
        """A Form, as in browser/own_data_form.js."""
        reader, chosen = self.reader, set(self.reader.columns)
        choices = {name: value for name, value in reader.choices._asdict().items() if name != "columns"}
        for name, menu in MENUS.items():
            choices[name] = next(label for label, value in menu.items() if value == choices[name])
        tally = f"{len(chosen):,} of {len(reader.reasons):,} are chosen."
        if len(reader.reasons) > MOST_LISTED:
            tally += f" The first {MOST_LISTED:,} are listed, and the others can be chosen by name."
        return {
            "isReading": self._is_reading,
            "kind": "" if reader.table is None else "matrix" if reader.is_matrix else "rows",
            "choices": choices,
            "sheets": self._sheets or [],
            "columns": [[name, why or "", name in chosen] for name, why in islice(reader.reasons.items(), MOST_LISTED)],
            "tally": tally,
            "areChosen": reader.choices.columns is not None,
        }

    def _results(self) -> dict[str, Any]:
        """Results, as in browser/own_data.js."""
        reader, view, ordering = self.reader, self.view, self.reader.ordering
        is_slow = self._is_reading and self._size > SLOW_BYTES
        remarks = [Note("verdict", verdict(view.analysis.selection)), *view.notes] if view.analysis else []
        questions = [
            {
                "text": each.text,
                "answers": [answer.label for answer in each.answers],
                "order": ordering.order * (each == ordering.question),
            }
            for each in reader.questions
        ]
        return {
            "size": size_in_words(view.data) if view.data else SLOW_WORDS if is_slow else "",
            "questions": questions,
            "place": ordering.place,
            "notes": [{"parts": note.parts, "canUndo": note in reader.undoing} for note in reader.notes],
            "hasDecisions": reader.has_decisions,
            "remarks": [{"parts": note.parts, "canUndo": False} for note in remarks],
            "k": view.solution.fit.k if view.solution else None,
            "isExploring": self._is_exploring,
            "command": select_command(reader, view),
        }


def select_command(reader: TableReader, view: OwnDataView) -> str:
    """The command that reads the file as the form now does, and writes the report. It is quoted for a POSIX shell."""
    # A name could otherwise pass for an option, or for a home folder.
    words = [f"./{reader.name}" if reader.name.startswith(("-", "~")) else reader.name, *reader.options().as_command()]
    if ks := view.given_ks:
        words += ["--k", f"{ks[0]}:{ks[-1]}"]
    if view.analysis and view.values["k"] != view.analysis.k:
        words += ["--factors", str(view.values["k"])]
    if view.values["rotation"] != "oblimin":
        words += ["--rotation", view.values["rotation"]]
    if view.values["normalize"]:
        words.append("--normalize")
    return shlex.join(["hbic-widgets", "select", *words, "--report", "report.html"])


_file: _OpenFile | None = None


def _open() -> _OpenFile:
    assert _file is not None  # The page shows no control until a file is open.
    return _file


def open_file(name: str, size: int, content: bytes = b"") -> None:
    """Start on another file. The page sends no content if the size is over the reader's limit."""
    global _file
    _file = _OpenFile(name, size, content)
    _file.post_form()


def choose(name: str, value: Any) -> None:
    """Change one of the reader's Choices. A menu's value is its label."""
    value = MENUS[name][value] if name in MENUS else tuple(value) if isinstance(value, list) else value
    value = bool(value) if name == "as_is" else value
    _open().reader.choose({name: value})
    _open().read_again()


def tick_columns(positions: list[int], is_chosen: bool) -> None:
    reader = _open().reader
    ticked, chosen = set(positions), set(reader.columns)
    choose("columns", [name for i, name in enumerate(reader.reasons) if (is_chosen if i in ticked else name in chosen)])


def name_columns(text: str) -> str:
    """Choose columns as `--columns` does, or with no text, the usual ones. Returns what is wrong with the text."""
    names = list(_open().reader.reasons)
    try:
        choose("columns", [names[i] for i in sorted(positions_of(text, names))] if text.strip() else None)
    except DataError as error:
        return str(error)
    return ""


def answer(question: int, answer: int) -> None:
    """Press the button of one answer to one of the reader's questions."""
    _decide(_open().reader.answer(question, answer))


def undo(note: int) -> None:
    reader = _open().reader
    _decide(reader.undoing.get(reader.notes[note]) if note < len(reader.notes) else None)


def take_back() -> None:
    """Forget every answer, and every change that was undone."""
    _open().reader.take_back()
    _open().read_again()


def order_answers(action: str, place: int) -> None:
    """Press "up", "down" or "drop" beside the worded answers, while the one at that place is selected."""
    ordering = _open().reader.ordering
    ordering.place = place
    if action == "drop":
        _decide(ordering.drop())
    else:
        ordering.move(-1 if action == "up" else 1)
        _open().post_form()


def _decide(options: Options | None) -> None:
    if options is not None:
        _open().reader.decide(options)
        _open().read_again()


def csv_file(what: str) -> str | None:
    """The text of the "loadings" or the "criteria", or None if they have just become out of date."""
    view = _open().view
    if view.analysis is None or view.solution is None:
        return None
    return (
        loadings_csv(view.solution.rotation) if what == "loadings" else criteria_csv(view.analysis.selection)
    ).decode()


def explore() -> None:
    """Open the rows in the explorer."""
    _open().explore()
