"""`DataExplorer`: from an uploaded file to a choice of k, its loadings, and downloads."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html
from ..common.notes import notes_html
from ..core.choosing.selection import Selection, score_table, verdict
from ..core.explaining.analysis import Solution
from ..core.explaining.details import details_steps
from ..data.dataset import Dataset
from ..data.moments import Moments
from ..report.downloads import criteria_csv, loadings_csv, scores_csv
from ..report.report import report_steps
from ..views.own_data import PANELS, OwnDataView
from ..views.view import FLUSH, Frames
from .adapter import ViewWidget
from .explorer import Explorer
from .layout import download_link, row, show, text_area
from .table_form import TableForm, heading


class _ViewWithFiles(OwnDataView):
    """Passes its frames through the widget, so that making the files is part of the same job."""

    def __init__(self, with_files: Callable[[Frames], Frames]) -> None:
        super().__init__()
        self._with_files = with_files

    def frames(self) -> Frames:
        return self._with_files(super().frames())


class DataExplorer(ViewWidget):
    """Upload a file or pick an example, confirm its columns, choose k, and download the results.

    `source` is anything that `read_table` takes, to open with it already read.
    """

    def __init__(self, source: Any = None) -> None:
        self._form = TableForm(source, lambda: self._state.change(self._load))
        self._view = _ViewWithFiles(self._with_files)
        self._reader = self._form.reader
        self._load()
        super().__init__(self._view, possible_panels=PANELS)

    @property
    def data(self) -> Dataset | None:
        """The confirmed columns; None until a table has been read."""
        self._state.scheduler.settle()
        return self._view.data

    @property
    def selection(self) -> Selection | None:
        """The result, or None until Fit has been pressed for the present data."""
        self._state.scheduler.settle()
        return self._view.analysis.selection if self._view.analysis else None

    def _above(self) -> list[widgets.Widget]:
        controls = [self._row_of("k_range", "fit"), self._row_of("k", "rotation", "normalize")]
        self._fitting = widgets.VBox([heading("3. Choose k"), *controls])
        return [self._form, self._fitting]

    def _below(self) -> list[widgets.Widget]:
        self._links, self._tables, self._explorer = text_area(), text_area(), widgets.Box()
        self._to_explorer = row(self._button("Open in the explorer", self._explore))
        parts = [heading("4. Download the results"), self._links, self._to_explorer, self._explorer, self._tables]
        self._results = widgets.VBox(parts)
        return [self._results]

    def _update(self) -> None:
        """Also show only those steps of the form that the user has reached."""
        super()._update()
        view = self._view
        show(self._fitting, view.data is not None)
        show(self._to_explorer, not isinstance(view.data, Moments))
        show(self._results, "loadings" in view.panels)
        if view.analysis is None:
            self._close_explorer()

    def _load(self) -> None:
        is_same_source, self._reader = self._reader is self._form.reader, self._form.reader
        self._view.load(None if self._reader.source is None else self._form.read, is_same_source=is_same_source)

    def _with_files(self, frames: Frames) -> Frames:
        """Offer the CSV files as soon as there are loadings, and the report when the view has finished."""
        view = self._view
        links: list[str] = []
        self._links.value = "Preparing the files…"
        for frame in frames:
            if view.analysis and view.solution and not links:
                links = self._csv_links(view.analysis.selection, view.solution)
                self._links.value = " &emsp; ".join([*links, "Preparing the report…"])
                self._show_scores(view.analysis.selection)
            yield frame
        if view.analysis is None:
            return
        yield FLUSH
        details = yield from details_steps(
            view.analysis, [view.values["k"]], view.values["rotation"], view.values["normalize"]
        )
        page = yield from report_steps(details, f"How many factors in {self._reader.name}?")
        self._links.value = " &emsp; ".join([*links, download_link("report.html", page, "text/html")])
        self._tables.value += details.indices._repr_html_()

    def _show_scores(self, selection: Selection) -> None:
        self._tables.value = notes_html(self._view.notes) + score_table(selection).html()
        self._tables.value += f"<p>{escape_html(verdict(selection))}</p>"

    def _csv_links(self, selection: Selection, solution: Solution) -> list[str]:
        data = selection.data
        tables = {"criteria.csv": criteria_csv(selection), "loadings.csv": loadings_csv(solution.rotation)}
        if not isinstance(data, Moments):
            tables["scores.csv"] = scores_csv(data, *solution, self._form.reader.identifiers())
        links = [download_link(name, content, "text/csv") for name, content in tables.items()]
        return [links[0], *(f"{link} (k = {solution.fit.k})" for link in links[1:])]

    def _close_explorer(self) -> None:
        explorers, self._explorer.children = self._explorer.children, []
        for explorer in explorers:
            explorer.close()

    def _explore(self) -> None:
        self._close_explorer()
        self._explorer.children = [Explorer(self._view.data, k_range=self._view.values["k_range"])]
