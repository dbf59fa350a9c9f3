"""The part of the data widget that turns a file into a Dataset: source, columns and missing codes."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..common.errors import DataError
from ..data.dataset import Dataset
from ..data.designs import simulate
from ..data.examples import bfi
from ..data.reading.columns import split_codes
from ..data.reading.suspects import suspected_codes
from ..data.reading.table import Sheet
from .layout import disclosure, row, show, text_area, unlabelled

EXAMPLES: dict[str, Callable[[], Dataset]] = {"bfi: 25 personality items": bfi, "simulated: the low design": simulate}


def heading(words: str) -> widgets.HTML:
    return widgets.HTML(f"<h4>{words}</h4>").add_class("hbic-text")


class TableForm(widgets.VBox):
    """Calls `on_change` whenever `read` would give another answer."""

    def __init__(self, source: Any, on_change: Callable[[], None]) -> None:
        self.source, self.name = source, "your data"
        self._on_change, self._quiet = on_change, False
        self._sheet: Sheet | None = None
        self._usual: tuple[str, ...] | None = None  # the columns that were chosen for the user
        # A suggested code is accepted only for the columns in which it stood out: a 9 may be real elsewhere.
        self._suggested: dict[float, list[str]] = {}
        self._accepted: list[tuple[float, list[str]]] = []

        self.upload = widgets.FileUpload(description="Upload a file")
        self.example = widgets.Dropdown(options=list(EXAMPLES), value=None, description="or pick an example")
        self.columns = unlabelled(widgets.SelectMultiple(rows=7, description="Columns"))
        self.missing = widgets.Text(description="Missing codes", placeholder="-99, refused", continuous_update=False)
        self.accept = widgets.Button()
        self.notes = text_area()
        separators = {"detect": None, "comma": ",", "semicolon": ";", "tab": "\t", "spaces": " ", "bar": "|"}
        headers = {"detect": None, "none": False, **{f"row {number}": number for number in range(1, 11)}}
        self.options = {
            "sep": widgets.Dropdown(options=list(separators.items()), description="sep"),
            "header": widgets.Dropdown(options=list(headers.items()), description="header"),
            "encoding": widgets.Text(description="encoding", placeholder="detect", continuous_update=False),
            "sheet": widgets.Text(description="sheet", placeholder="first", continuous_update=False),
        }
        self.decimal = widgets.Dropdown(
            options=[("detect", None), ("point", "."), ("comma", ",")], description="decimal"
        )
        options = row(*self.options.values(), self.decimal)
        beside = widgets.VBox(
            [row(self.missing, self.accept), self.notes], layout={"flex": "1 1 18em", "min_width": "0"}
        )
        columns = widgets.HBox([self.columns, beside], layout={"flex_flow": "row wrap"})
        self._confirm = widgets.VBox(
            [heading("2. Confirm the columns (Shift-click or Ctrl-click for several) and the missing codes"), columns]
        )
        chooser = row(self.upload, self.example, disclosure("Reading options", options))
        super().__init__([heading("1. Choose the data"), chooser, options, self._confirm])
        show(self._confirm, False)
        show(self.accept, False)

        self.upload.observe(self._uploaded, "value")
        self.example.observe(self._example_picked, "value")
        self.accept.on_click(self._accept_codes)
        for control in self.options.values():
            control.observe(lambda _: None if self._quiet else self._reopen(), "value")
        for control in (self.columns, self.missing, self.decimal):
            control.observe(lambda _: None if self._quiet else on_change(), "value")

    def read(self) -> Dataset:
        if self._sheet is None:
            show(self._confirm, False)
            source = self.source() if callable(self.source) else self.source
            self._sheet = Sheet.open(source, **{name: _option(c.value) for name, c in self.options.items()})
            self._usual = None
        typed = split_codes(self.missing.value)
        codes = {
            name: [*typed, *(code for code, holders in self._accepted if name in holders)]
            for name in self._sheet.table.names
        }
        survey = self._sheet.survey(codes, self.decimal.value)
        untouched = self._usual in (None, self.columns.value)
        self._usual = tuple(column.name for column, reason in survey if reason is None)
        chosen = self._usual if untouched else self.columns.value
        self._quiet = True
        try:
            labels = [(f"{c.name}  ({reason})" if reason else c.name, c.name) for c, reason in survey]
            if list(self.columns.options) != labels:
                self.columns.options = labels
            self.columns.value = chosen
        finally:
            self._quiet = False
        suspects = suspected_codes([column for column, _ in survey if column.name in chosen])
        self._suggested = {code: [column.name for column in holders] for code, holders in suspects.items()}
        self.accept.description = f"Treat {', '.join(f'{code:.10g}' for code in suspects)} as missing"
        show(self.accept, bool(self._suggested))
        show(self._confirm, True)
        if not untouched and not chosen:
            raise DataError("No column is chosen. Click one, then Shift-click or Ctrl-click others.")
        return self._sheet.dataset(None if untouched else chosen, codes, self.decimal.value)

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
        self.source, self.name = source, name
        # What suited the last file could silently misread this one.
        self._quiet, self._accepted = True, []
        for control in (self.missing, self.decimal, *self.options.values()):
            control.set_trait(*(("index", 0) if isinstance(control, widgets.Dropdown) else ("value", "")))
        self._quiet = False
        self._reopen()

    def _reopen(self) -> None:
        self._sheet = None
        self._on_change()

    def _accept_codes(self, _: widgets.Button) -> None:
        self._accepted += self._suggested.items()
        self._on_change()


def _option(value: Any) -> Any:
    return None if value == "" else value
