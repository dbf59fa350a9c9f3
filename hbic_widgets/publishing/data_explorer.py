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
from ..data.moments import Moments
from ..figures.panels.curves import curves_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.loadings import loadings_panel
from ..figures.panels.scree import scree_panel
from ..widgets.explorer import Explorer
from ..widgets.layout import download_link, row, show, text_area
from ..widgets.live import LiveWidget
from ..widgets.readings import BY_WHAT
from ..widgets.scheduler import FLUSH, Job
from ..widgets.sentence import Sentence, choices
from ..widgets.sliders import slider
from ..widgets.stage import Stage
from ..widgets.table_form import TableForm, heading
from .downloads import csv_links
from .report import report_html


class DataExplorer(LiveWidget):
    """Upload a file or pick an example, confirm its columns, choose k, and download the results.

    `source` is anything that `read_table` takes, to open with it already read.
    """

    def __init__(self, source: Any = None) -> None:
        stage = Stage(["holes", "curves", "loadings", "scree"])
        self._data: Dataset | None = None
        self._selection: Selection | None = None
        self._analysis: Analysis | None = None
        self._form = TableForm(source, lambda: stage.run(self._read()))
        self._k_range = slider(widgets.IntRangeSlider, "Factors, k", value=(0, 10), min=0, max=10)
        self._rotation = widgets.Dropdown(options=ROTATIONS, value="oblimin", description="Rotation")
        fit = stage.action("Fit", lambda: stage.run(self._fit(), redraws=[]), button_style="primary")
        self._fitting = widgets.VBox([heading("3. Choose k"), row(self._k_range, self._rotation, fit)])
        self._links, self._tables, self._explorer = text_area(), text_area(), widgets.Box()
        self._to_explorer = row(stage.action("Open in the explorer", self._explore))
        self._results = widgets.VBox(
            [heading("4. Take it with you"), self._links, self._to_explorer, self._explorer, self._tables]
        )
        super().__init__(stage, [self._form, self._fitting], [self._results])
        self._rotation.observe(lambda _: self._selection and stage.run(self._present(), redraws=["loadings"]), "value")
        stage.run(self._read())

    @property
    def data(self) -> Dataset | None:
        """The confirmed columns; None until a table has been read."""
        self._stage.scheduler.settle()
        return self._data

    @property
    def selection(self) -> Selection | None:
        """None until Fit has been pressed for the present data."""
        self._stage.scheduler.settle()
        return self._selection

    def _read(self) -> Job:
        self._data = None
        self._clear_results()
        self._stage.erase("holes")
        self._form.notes.value = ""
        show(self._fitting, False)
        if self._form.source is None:
            self._stage.say(
                Sentence.plain("Upload a table, or pick an example.", "CSV, text, Excel, ODS, SPSS, Stata, SAS or R.")
            )
            return
        self._stage.say(Sentence.plain("Reading…"))
        yield FLUSH
        data = self._form.read()
        self._form.notes.value = notes_html(data.notes)
        self._stage.draw("holes", holes_panel(data))
        check_data(data)
        self._data = data
        show(self._to_explorer, not isinstance(data, Moments))
        self._k_range.max = max(1, max_factors(len(data.columns)))
        self._k_range.value = 0, checked_ks(data, None)[-1]
        show(self._fitting, True)
        size = f"{counted(data.n, 'row')} and {counted(len(data.columns), 'variable')}"
        advice = (
            "Put the answers in order above, or press Fit without them"
            if self._form.scale.is_asking
            else "If that is right, press Fit"
        )
        self._stage.say(Sentence.plain(f"{size}, {data.missing_share:.1%} missing. {advice}."))

    def _fit(self) -> Job:
        assert self._data is not None
        self._clear_results()
        self._stage.say(Sentence.plain("Fitting…"))
        low, high = self._k_range.value
        fits = yield from self._stage.with_progress(fit_steps(self._data, range(low, high + 1)))
        self._selection = score_fits(self._data, fits, STANDARD)
        self._stage.draw("curves", curves_panel(self._selection, STANDARD))
        yield from self._present()

    def _present(self) -> Job:
        selection = self._selection
        assert selection is not None
        yield FLUSH  # Rotating can be slow, so first show that the loadings are behind.
        k = selection.best["HBIC"]
        rotation = selection.fits[k].rotate(self._rotation.value)
        self._stage.draw("loadings", loadings_panel(rotation))
        remark = f"{BY_WHAT} The loadings are at HBIC's choice, k = {k}." if len(selection.k) > 1 else ""
        self._stage.say(choices(selection, STANDARD, remark=remark))
        links = csv_links(selection, rotation)
        self._links.value = " &emsp; ".join([*links, "Preparing the report…"])
        own_notes = [note for note in selection.notes if note not in selection.data.notes]
        self._tables.value = notes_html(own_notes) + score_table(selection).html()
        show(self._results, True)
        yield FLUSH

        # The scree plot and the fit indices can take far longer, and a new rotation does not change them.
        if self._analysis is None:
            self._analysis = yield from self._stage.with_progress(analysis_steps(selection))
            self._stage.draw("scree", scree_panel(self._analysis.scree))
        page = report_html(self._analysis, rotation, f"How many factors in {self._form.name}?").encode(errors="replace")
        self._links.value = " &emsp; ".join([*links, download_link("report.html", page, "text/html")])
        self._tables.value += self._analysis.indices._repr_html_() + notes_html(self._analysis.scree.notes)

    def _clear_results(self) -> None:
        self._selection = self._analysis = None
        self._stage.erase("curves", "loadings", "scree")
        show(self._results, False)
        self._close_explorer()

    def _close_explorer(self) -> None:
        explorers, self._explorer.children = self._explorer.children, []
        for explorer in explorers:
            explorer.close()

    def _explore(self) -> None:
        self._close_explorer()
        self._explorer.children = [Explorer(self._data, k_range=self._k_range.value)]
