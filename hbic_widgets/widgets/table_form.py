"""The part of the data widget that turns a file into a Dataset: source, columns, rows and missing codes."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..data.dataset import Dataset
from ..data.designs import simulate
from ..data.examples import bfi
from ..reading.findings import FORM_LABELS
from ..views.own_data import Loaded
from ..views.table_reader import MENUS, ROW_BOXES, TableReader
from .findings_form import FindingsForm
from .layout import disclosure, row, show, unlabelled

EXAMPLES: dict[str, Callable[[], Dataset]] = {"bfi: 25 personality items": bfi, "simulated: the low design": simulate}


def heading(words: str) -> widgets.HTML:
    return widgets.HTML(f"<h4>{words}</h4>").add_class("hbic-text")


class TableForm(widgets.VBox):
    """Shows a `TableReader`, and calls `on_change` whenever `read` would give another answer."""

    def __init__(self, source: Any, on_change: Callable[[], None]) -> None:
        self.reader = TableReader(source)
        self._on_change, self._quiet = on_change, False

        self.upload = widgets.FileUpload(description="Upload a file")
        self.example = widgets.Dropdown(options=list(EXAMPLES), value=None, description="or pick an example")
        self.columns = unlabelled(widgets.SelectMultiple(rows=7, description="Columns"))
        self.missing = widgets.Text(
            description="Missing codes", placeholder="such as -99; agree*=7,8,9", continuous_update=False
        )
        self.as_is = widgets.Checkbox(description="Take the table as it is", indent=False)
        self.rows = widgets.Text(
            description="Only rows where", placeholder="such as group=2; age>=18", continuous_update=False
        )
        self.exclude_rows = {
            kind: widgets.Checkbox(description=f"Leave out {kind} rows", indent=False) for kind in ROW_BOXES
        }
        for box in (self.missing, self.rows):
            box.add_class("hbic-wide-box")
        self.n = widgets.Text(description="Sample size, N", continuous_update=False)
        self.findings = FindingsForm(self.reader, on_change)
        menus = {
            name: widgets.Dropdown(options=list(MENUS[name].items()), description=FORM_LABELS[name]) for name in MENUS
        }
        self.options = {
            "sep": menus["sep"],
            "header": menus["header"],
            "encoding": widgets.Text(description="Encoding", placeholder="detect", continuous_update=False),
            "sheet": widgets.Text(description="Sheet", placeholder="first", continuous_update=False),
            "decimal": menus["decimal"],
        }
        options = row(*self.options.values(), self.as_is)
        self._row_options = row(self.rows, *self.exclude_rows.values())
        beside = widgets.VBox(
            [row(self.missing, self.n), self._row_options, self.findings],
            layout={"flex": "1 1 18em", "min_width": "0"},
        )
        columns = widgets.HBox([self.columns, beside], layout={"flex_flow": "row wrap"})
        self._confirm = widgets.VBox(
            [
                heading("2. Check what was read (Shift-click or Ctrl-click to choose several columns)"),
                columns,
            ]
        )
        chooser = row(self.upload, self.example, disclosure("Reading options", options))
        super().__init__([heading("1. Choose the data"), chooser, options, self._confirm])
        show(self._confirm, False)

        self.upload.observe(self._uploaded, "value")
        self.example.observe(self._example_picked, "value")
        self._by_choice = {"columns": self.columns, "missing": self.missing, "rows": self.rows, "n": self.n}
        self._by_choice |= self.options | {"as_is": self.as_is}
        for name, control in self._by_choice.items():
            control.observe(lambda change, name=name: self._choose(name, change["new"]), "value")
        for box in self.exclude_rows.values():
            box.observe(lambda _: self._choose("exclude_rows", self._ticked_kinds()), "value")

    def read(self) -> Loaded:
        """The data as the form now describes it. This also fills the form with what the reader found."""
        try:
            return self.reader.read()
        finally:
            self._fill()

    def _fill(self) -> None:
        reader = self.reader
        values = reader.choices._asdict() | {"columns": reader.columns}
        self._quiet = True
        try:
            labels = [(f"{name}  ({reason})" if reason else name, name) for name, reason in reader.reasons.items()]
            if list(self.columns.options) != labels:
                self.columns.options = labels
            for name, control in self._by_choice.items():
                if values[name] is None:  # To a menu, None as a value would mean that nothing is selected.
                    control.index = 0
                else:
                    control.value = values[name]
            for kind, box in self.exclude_rows.items():
                box.value = kind in reader.choices.exclude_rows
        finally:
            self._quiet = False
        self.findings.fill(reader)
        show(self._confirm, reader.table is not None)  # A mistake typed in it must stay within reach.
        show(self.n, reader.is_matrix)
        show(self.missing, not reader.is_matrix)
        show(self._row_options, not reader.is_matrix)

    def _ticked_kinds(self) -> tuple[str, ...]:
        return tuple(kind for kind, box in self.exclude_rows.items() if box.value)

    def _choose(self, name: str, value: Any) -> None:
        if not self._quiet:
            self.reader.choose({name: value})
            self._on_change()

    def _uploaded(self, change: dict[str, Any]) -> None:
        if change["new"]:
            self.example.value = None
            # ipywidgets 8 gives a tuple of files; 7, a dict from their names.
            files = change["new"]
            name, file = next(iter(files.items())) if isinstance(files, dict) else (files[0]["name"], files[0])
            self._use(bytes(file["content"]), name)

    def _example_picked(self, change: dict[str, Any]) -> None:
        if change["new"]:
            self._use(EXAMPLES[change["new"]], change["new"].split(":")[0])

    def _use(self, source: Any, name: str) -> None:
        """Start on another source, with every option back at its default."""
        self.reader = TableReader(source, name)
        self._fill()
        self._on_change()
