"""The part of the data widget that turns a file into a Dataset: source, columns, rows and missing codes."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..common.errors import DataError
from ..common.text import listed
from ..data.dataset import Dataset
from ..data.designs import simulate
from ..data.examples import bfi
from ..data.tables import dataset_of, open_source
from ..reading.cells import as_text
from ..reading.codes.declared import CodesByPattern, typed_codes
from ..reading.identifiers import Identifiers, row_identifiers
from ..reading.parsed_table import ParsedTable
from ..reading.raw import RawTable
from ..reading.remedies import as_typed
from ..reading.rows.exclusion import ROW_KINDS
from ..reading.scale_notes import unordered_blocks
from .layout import NOT_MARKUP, disclosure, row, show, text_area, unlabelled
from .scale_form import ScaleForm

EXAMPLES: dict[str, Callable[[], Dataset]] = {"bfi: 25 personality items": bfi, "simulated: the low design": simulate}


def heading(words: str) -> widgets.HTML:
    return widgets.HTML(f"<h4>{words}</h4>").add_class("hbic-text")


class TableForm(widgets.VBox):
    """Calls `on_change` whenever `read` would give another answer."""

    def __init__(self, source: Any, on_change: Callable[[], None]) -> None:
        self.source, self.name = source, "your data"
        self._on_change, self._quiet = on_change, False
        self._table: RawTable | None = None
        self._parsed: tuple[object, ParsedTable] | None = None  # with the settings that it was read under
        self._usual: tuple[str, ...] | None = None  # the columns that were chosen for the user
        self._suggested: CodesByPattern = {}

        self.upload = widgets.FileUpload(description="Upload a file")
        self.example = widgets.Dropdown(options=list(EXAMPLES), value=None, description="or pick an example")
        self.columns = unlabelled(widgets.SelectMultiple(rows=7, description="Columns"))
        self.missing = widgets.Text(
            description="Missing codes", placeholder="such as -99; agree*=7,8,9", continuous_update=False
        )
        self.accept = widgets.Button()
        self.rows = widgets.Text(
            description="Only rows where", placeholder="such as group=2; age>=18", continuous_update=False
        )
        self.exclude_rows = {
            kind: widgets.Checkbox(description=f"Leave out {kind} rows", indent=False) for kind in ROW_KINDS
        }
        for box in (self.missing, self.rows):
            box.add_class("hbic-wide-box")
        self.scale = ScaleForm(on_change)
        self.n = widgets.Text(description="Sample size, N", continuous_update=False)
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
        self._row_options = row(self.rows, *self.exclude_rows.values())
        beside = widgets.VBox(
            [row(self.missing, self.accept, self.n), self._row_options, self.notes],
            layout={"flex": "1 1 18em", "min_width": "0"},
        )
        columns = widgets.HBox([self.columns, beside], layout={"flex_flow": "row wrap"})
        self._confirm = widgets.VBox(
            [
                heading(
                    "2. Confirm the columns (Shift-click or Ctrl-click for several), the missing codes and the rows"
                ),
                columns,
                self.scale,
            ]
        )
        chooser = row(self.upload, self.example, disclosure("Reading options", options))
        super().__init__([heading("1. Choose the data"), chooser, options, self._confirm])
        show(self._confirm, False)
        show(self.accept, False)

        self.upload.observe(self._uploaded, "value")
        self.example.observe(self._example_picked, "value")
        self.accept.on_click(self._accept_codes)
        for control in (*self.options.values(), self.decimal):
            control.observe(lambda _: None if self._quiet else self._reopen(), "value")
        for control in (self.columns, self.missing, self.n, self.rows, *self.exclude_rows.values()):
            control.observe(lambda _: None if self._quiet else on_change(), "value")

    def read(self) -> Dataset:
        """The data as the form now describes it. This also fills the form with what the reader found."""
        self._suggest_codes({})
        conditions = [part for part in self.rows.value.split(";") if part.strip()]
        parsed = self._read_columns().where(conditions)
        untouched = self._usual in (None, self.columns.value)
        reasons = dict(zip(parsed.table.names, parsed.reasons, strict=True))
        self._usual = tuple(name for name, reason in reasons.items() if reason is None)
        chosen = self._usual if untouched else self.columns.value
        self._quiet = True
        try:
            labels = [(f"{name}  ({reason})" if reason else name, name) for name, reason in reasons.items()]
            if list(self.columns.options) != labels:
                self.columns.options = labels
            self.columns.value = chosen
        finally:
            self._quiet = False
        is_matrix = parsed.table.is_matrix
        self.scale.offer(next(iter(unordered_blocks(parsed.columns, chosen)), None))
        show(self.n, is_matrix)
        show(self.missing, not is_matrix)
        show(self._row_options, not is_matrix)
        if not untouched and not chosen:
            raise DataError("No column is chosen. Click one, then Shift-click or Ctrl-click others.")
        read = parsed.variables(
            None if untouched else chosen,
            n=self._sample_size(parsed.table) if is_matrix else None,
            exclude_rows=[kind for kind, box in self.exclude_rows.items() if box.value],
        )
        self._suggest_codes(dict(read.suspected_codes))
        return dataset_of(read)

    def identifiers(self, data: Dataset) -> Identifiers:
        """The columns that name the rows which `read` gave."""
        return row_identifiers(self._read_columns(), data.columns)

    def _read_columns(self) -> ParsedTable:
        """A new choice of columns reads nothing again."""
        if self._table is None:
            show(self._confirm, False)
            source = self.source() if callable(self.source) else self.source
            options = {name: _option(control.value) for name, control in self.options.items()}
            self._table, self._usual = open_source(source, decimal=self.decimal.value, **options), None
        show(self._confirm, True)  # A mistake typed in it must stay within reach.
        codes = typed_codes([self.missing.value], self._table)
        for answer, holders in self.scale.no_answers:
            for name in holders:
                codes.setdefault(name, []).append(answer)
        settings = codes, list(self.scale.scales)
        if self._parsed is None or self._parsed[0] != settings:
            parsed = ParsedTable(self._table, codes, self.decimal.value, self.scale.scales, interface="widget")
            self._parsed = settings, parsed
        return self._parsed[1]

    def _suggest_codes(self, codes: CodesByPattern) -> None:
        """Offer one button that declares all the suspected missing codes."""
        self._suggested = codes
        shown = dict.fromkeys(as_text(code) for own in codes.values() for code in own)
        # Naming the codes of several blocks together would suggest that each goes from every column.
        what = listed(shown) if len(codes) == 1 else "the codes below"
        self.accept.description = f"Treat {what} as missing".translate(NOT_MARKUP)
        show(self.accept, bool(codes))

    def _sample_size(self, table: RawTable) -> int:
        typed = self.n.value.replace(",", "").strip()
        if typed.isdecimal():
            return int(typed)
        if typed or table.stated_n is None:
            raise DataError("This is a correlation or covariance matrix. Type its sample size, N, as a whole number.")
        return table.stated_n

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
        self.source, self.name = source, name
        # What suited the last file could silently misread this one.
        self._quiet = True
        for box in self.exclude_rows.values():
            box.value = False
        for control in (self.missing, self.rows, self.n, self.decimal, *self.options.values()):
            control.set_trait(*(("index", 0) if isinstance(control, widgets.Dropdown) else ("value", "")))
        self.scale.clear()
        self._quiet = False
        self._reopen()

    def _reopen(self) -> None:
        self._table = self._parsed = None
        self._on_change()

    def _accept_codes(self, _: widgets.Button) -> None:
        """The codes go into the box, where they can be seen and changed."""
        self.missing.value = "; ".join(filter(None, [self.missing.value.strip(), as_typed(self._suggested)]))


def _option(value: Any) -> Any:
    return None if value == "" else value
