"""The page "Your data": a file's bytes in, and out go the form, the figure and the CSV files.

browser/own_data.js calls the public functions. It shows whatever is posted on the three channels.
"""

import re
from collections.abc import Callable
from itertools import islice
from typing import Any

from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import listed
from ...core.choosing.selection import verdict
from ...core.choosing.wording import size_in_words
from ...figures.marks import to_json
from ...reading.formats import signatures
from ...reading.limits import check_size
from ...reading.picking import positions_of
from ...report.downloads import criteria_csv, loadings_csv
from ...views.explorer import ExplorerView
from ...views.own_data import Loaded, OwnDataView
from ...views.table_reader import MENUS, TableReader
from .figures import close, show
from .messages import post
from .select_command import select_command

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
        self._load()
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

    def _load(self) -> None:
        close(EXPLORER)
        self._is_reading, self._is_exploring = True, False
        self.view.load(self._read)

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
        reader, ordering, chosen = self.reader, self.reader.ordering, set(self.reader.columns)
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
            "ordering": {
                "of": listed(ordering.offered.names, 3) if ordering.offered else "",
                "answers": ordering.order,
                "place": ordering.place,
                "canUndo": ordering.can_undo,
            },
        }

    def _results(self) -> dict[str, Any]:
        """Results, as in browser/own_data.js."""
        reader, view = self.reader, self.view
        is_slow = self._is_reading and self._size > SLOW_BYTES
        remarks = [Note("verdict", verdict(view.selection)), *view.notes] if view.selection and view.opinion else []
        return {
            "size": size_in_words(view.data) if view.data else SLOW_WORDS if is_slow else "",
            "notes": [_note(note) for note in reader.notes],
            "offerOfCodes": reader.offer_of_codes,
            "remarks": [_note(note) for note in remarks],
            "k": view.solution.fit.k if view.solution else None,
            "isExploring": self._is_exploring,
            "command": select_command(reader, view),
        }


def _note(note: Note) -> dict[str, Any]:
    """A Check's first sentence is set in bold."""
    first, *rest = re.split(r"(?<=\.)(?=\s)", note.without_option, maxsplit=1)
    return {"isCheck": note.is_check, "kind": note.kind, "first": first, "rest": "".join(rest), "option": note.option}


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


def accept_codes() -> None:
    _open().reader.accept_codes()
    _open().read_again()


def order_answers(action: str, place: int) -> None:
    """Press one of the buttons beside the worded answers, while the one at that place is selected."""
    ordering = _open().reader.ordering
    ordering.place = place
    actions: dict[str, Callable[[], bool | None]] = {
        "up": lambda: ordering.move(-1),
        "down": lambda: ordering.move(1),
        "drop": ordering.drop,
        "confirm": ordering.confirm,
        "undo": ordering.clear,
    }
    if actions[action]() or action == "undo":
        _open().read_again()
    _open().post_form()


def csv_file(what: str) -> str | None:
    """The text of the "loadings" or the "criteria", or None if they have just become out of date."""
    view = _open().view
    if view.selection is None or view.solution is None:
        return None
    return (loadings_csv(view.solution.rotation) if what == "loadings" else criteria_csv(view.selection)).decode()


def explore() -> None:
    """Open the rows in the explorer."""
    _open().explore()
