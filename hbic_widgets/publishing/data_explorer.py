"""From an uploaded file to a choice of k, its loadings, and downloads."""

from typing import Any

import ipywidgets as widgets

from ..common.errors import counted
from ..common.markup import notes_html
from ..core.choosing.criteria import STANDARD
from ..core.choosing.selection import Selection, score_fits, score_table
from ..core.explaining.analysis import Analysis, analysis_steps
from ..core.explaining.rotation import ROTATIONS
from ..core.fitting.checks import check_data, checked_ks
from ..core.fitting.counting import max_factors
from ..core.fitting.fit import fit_steps
from ..data.dataset import Dataset
from ..figures.panels.curves import CurvesPanel
from ..figures.panels.holes import HolesPanel
from ..figures.panels.loadings import LoadingsPanel
from ..figures.panels.scree import ScreePanel
from ..widgets.explorer import Explorer
from ..widgets.live import LiveWidget, download_link, row, show, text_area
from ..widgets.picture import Picture
from ..widgets.scheduler import FLUSH, Job
from ..widgets.sentence import Sentence, choices
from ..widgets.table_form import TableForm, heading
from .downloads import csv_links
from .report import report_html


class DataExplorer(LiveWidget):
    """Upload a file or pick an example, confirm its columns, choose k, and download the results.

    `source` is anything that `read_table` takes, to open with it already read.
    """

    def __init__(self, source: Any = None) -> None:
        super().__init__()
        self.add_class("hbic-wordy")
        self._data: Dataset | None = None
        self._selection: Selection | None = None
        self._analysis: Analysis | None = None
        self._form = TableForm(source, lambda: self._scheduler.submit(self._read()))
        self._k_range = widgets.IntRangeSlider(value=(0, 10), min=0, max=10, description="Factors, k")
        self._rotation = widgets.Dropdown(options=ROTATIONS, value="oblimin", description="Rotation")
        fit = self._action("Fit", lambda: self._scheduler.submit(self._fit()), button_style="primary")
        self._fitting = widgets.VBox([heading("3. Choose k"), row(self._k_range, self._rotation, fit)])
        self._links, self._tables, self._explorer = text_area(), text_area(), widgets.Box()
        explore = row(self._action("Open in the explorer", self._explore))
        self._results = widgets.VBox(
            [heading("4. Take it with you"), self._links, explore, self._explorer, self._tables]
        )
        kinds = {"holes": HolesPanel, "curves": CurvesPanel, "loadings": LoadingsPanel, "scree": ScreePanel}
        self._pictures = {name: Picture(kind, name) for name, kind in kinds.items()}
        self._arrange([self._form, self._fitting], [self._results])
        self._rotation.observe(lambda _: self._selection and self._scheduler.submit(self._present()), "value")
        self._scheduler.submit(self._read())

    @property
    def data(self) -> Dataset | None:
        """The confirmed columns; None until a table has been read."""
        self._scheduler.settle()
        return self._data

    @property
    def selection(self) -> Selection | None:
        """None until Fit has been pressed for the present data."""
        self._scheduler.settle()
        return self._selection

    def _read(self) -> Job:
        self._data = None
        self._clear_results()
        self._panels.children = []
        self._form.notes.value = ""
        show(self._fitting, False)
        if self._form.source is None:
            self._say(Sentence.plain("Upload a table, or pick an example.", "CSV, text, Excel, ODS, SPSS or Stata."))
            return
        self._say(Sentence.plain("Reading…"))
        yield FLUSH
        data = self._form.read()
        self._form.notes.value = notes_html(data.notes)
        self._pictures["holes"].panel.show(data)
        self._publish("holes")
        check_data(data)
        self._data = data
        self._k_range.max = max(1, max_factors(len(data.columns)))
        self._k_range.value = 0, checked_ks(data, None)[-1]
        show(self._fitting, True)
        size = f"{counted(data.n, 'row')} and {counted(len(data.columns), 'variable')}"
        self._say(Sentence.plain(f"{size}, {data.missing_share:.1%} missing. If that is right, press Fit."))

    def _fit(self) -> Job:
        assert self._data is not None
        self._clear_results()
        self._say(Sentence.plain("Fitting…"))
        low, high = self._k_range.value
        fits = yield from self._with_progress(fit_steps(self._data, range(low, high + 1)))
        self._selection = score_fits(self._data, fits, STANDARD)
        self._pictures["curves"].panel.show(self._selection, STANDARD)
        self._publish("curves")
        yield from self._present()

    def _present(self) -> Job:
        selection = self._selection
        assert selection is not None
        k = selection.best["HBIC"]
        rotation = selection.fits[k].rotate(self._rotation.value)
        self._pictures["loadings"].panel.show(rotation)
        self._publish("loadings")
        self._say(choices(selection, STANDARD, remark=f"The loadings are at HBIC's choice, k = {k}."))
        links = csv_links(selection, rotation)
        self._links.value = " &emsp; ".join([*links, "Preparing the report…"])
        own_notes = [note for note in selection.notes if note not in selection.data.notes]
        self._tables.value = notes_html(own_notes) + score_table(selection).html()
        show(self._results, True)
        self._caught_up()
        yield FLUSH

        # The scree plot and the fit indices can take far longer, and a new rotation does not change them.
        if self._analysis is None:
            self._analysis = yield from self._with_progress(analysis_steps(selection), dim=False)
            self._pictures["scree"].panel.show(self._analysis.scree)
            self._publish("scree")
        page = report_html(self._analysis, rotation, f"How many factors in {self._form.name}?").encode(errors="replace")
        self._links.value = " &emsp; ".join([*links, download_link("report.html", page, "text/html")])
        self._tables.value += self._analysis.indices._repr_html_() + notes_html(self._analysis.scree.notes)
        self._caught_up()

    def _publish(self, name: str) -> None:
        self._pictures[name].publish()
        if self._pictures[name] not in self._panels.children:
            self._panels.children = [*self._panels.children, self._pictures[name]]

    def _clear_results(self) -> None:
        self._selection = self._analysis = None
        self._caught_up()
        self._panels.children = self._panels.children[:1]
        show(self._results, False)
        self._close_explorer()

    def _close_explorer(self) -> None:
        explorers, self._explorer.children = self._explorer.children, []
        for explorer in explorers:
            explorer.close()

    def _explore(self) -> None:
        self._close_explorer()
        self._explorer.children = [Explorer(self._data, k_range=self._k_range.value)]
