"""From an uploaded file to a choice of k, its loadings, and downloads."""

from dataclasses import replace
from typing import Any

import ipywidgets as widgets

from ..common.notes import notes_html
from ..common.text import counted
from ..core.choosing.criteria import STANDARD
from ..core.choosing.opinions import Opinion, opinion_of
from ..core.choosing.scree import scree_steps
from ..core.choosing.selection import Selection, score_table, select_steps
from ..core.explaining.analysis import Analysis, also_fitted, analysis_steps
from ..core.explaining.factor_matching import solution_steps
from ..core.fitting.checks import check_data, checked_ks, largest_k
from ..core.fitting.counting import max_factors
from ..core.fitting.fit_result import Fit
from ..core.fitting.rotation import ROTATIONS, Rotation
from ..data.dataset import Dataset
from ..data.moments import Moments
from ..figures.panels.curves import curves_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.loadings import loadings_panel
from ..figures.panels.scree import scree_panel
from ..report.downloads import criteria_csv, loadings_csv, scores_csv
from ..report.report import report_html, rotations_to_read
from ..views.sample_state import BY_WHAT
from ..views.scheduler import FLUSH, Job
from ..views.sentence import Sentence, choices
from ..views.state import ViewState
from .adapter import LiveWidget
from .explorer import Explorer
from .layout import download_link, row, show, text_area
from .sliders import slider
from .table_form import TableForm, heading


class DataExplorer(LiveWidget):
    """Upload a file or pick an example, confirm its columns, choose k, and download the results.

    `source` is anything that `read_table` takes, to open with it already read.
    """

    def __init__(self, source: Any = None) -> None:
        stage = ViewState(["holes", "curves", "loadings", "scree"])
        self._data: Dataset | None = None
        self._selection: Selection | None = None
        self._opinion: Opinion | None = None
        self._analysis: Analysis | None = None
        self._form = TableForm(source, lambda: stage.run(self._read()))
        self._k_range = slider(widgets.IntRangeSlider, "Factors, k", value=(0, 10), min=0, max=10)
        self._rotation = widgets.Dropdown(options=ROTATIONS, value="oblimin", description="Rotation")
        self._normalize = widgets.Checkbox(description="Kaiser's normalisation", indent=False)
        self._k = widgets.Dropdown(description="Loadings at k")
        fit = stage.action("Fit", lambda: stage.run(self._fit(), redraws=[]), button_style="primary")
        self._reading = row(self._k, self._rotation, self._normalize)
        self._fitting = widgets.VBox([heading("3. Choose k"), row(self._k_range, fit), self._reading])
        self._links, self._tables, self._explorer = text_area(), text_area(), widgets.Box()
        self._to_explorer = row(stage.action("Open in the explorer", self._explore))
        self._results = widgets.VBox(
            [heading("4. Take it with you"), self._links, self._to_explorer, self._explorer, self._tables]
        )
        super().__init__(stage, [self._form, self._fitting], [self._results])
        self.add_class("hbic-advising")
        for control in self._reading.children:
            control.observe(lambda _: self._selection and stage.run(self._present(), redraws=["loadings"]), "value")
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
        selection = yield from self._stage.with_progress(select_steps(self._data, range(low, high + 1), STANDARD))
        self._k.options = range(largest_k(self._data) + 1)
        self._k.value = selection.best["HBIC"]
        self._selection = selection  # only now, or the lines above would start another job
        self._stage.draw("curves", curves_panel(selection, STANDARD))
        show(self._reading, True)
        yield from self._present()

    def _present(self) -> Job:
        """The quick results first. The slow ones are kept, since another rotation does not change them."""
        selection, stage, k = self._selection, self._stage, self._k.value
        assert selection is not None
        self._links.value = "Preparing the files…"
        yield FLUSH  # Rotating can be slow, so first show that the loadings are behind.
        kept = self._analysis.fits if self._analysis else {}
        fit = kept[k] if k in kept else (yield from stage.with_progress(also_fitted(selection, [k])))[k]
        how = self._rotation.value, self._normalize.value
        rotation = (yield from solution_steps(selection, {k: fit}, *how))[k]
        panel = loadings_panel(rotation)
        stage.draw("loadings", replace(panel, title=f"{panel.title}, k = {k}"))
        links = self._csv_links(selection, fit, rotation)
        self._links.value = " &emsp; ".join([*links, "Preparing the report…"])
        self._say(selection)
        show(self._results, True)
        yield FLUSH

        if self._opinion is None:
            self._opinion = opinion_of(selection, (yield from stage.with_progress(scree_steps(selection.data))))
            stage.draw("scree", scree_panel(self._opinion.scree))
            self._say(selection)
            yield FLUSH
        if self._analysis is None or k not in self._analysis.fits:
            self._analysis = yield from stage.with_progress(analysis_steps(selection, [k], self._opinion.scree))
        rotations = yield from rotations_to_read(self._analysis, [k], *how)
        page = report_html(self._analysis, rotations, f"How many factors in {self._form.name}?")
        links.append(download_link("report.html", page.encode(errors="replace"), "text/html"))
        self._links.value = " &emsp; ".join(links)
        self._tables.value += self._analysis.indices._repr_html_()

    def _say(self, selection: Selection) -> None:
        opinion = self._opinion
        remark = [BY_WHAT] * (len(selection.k) > 1) + list(opinion.sentences if opinion else ())
        notes = [note for note in (opinion or selection).notes if note not in selection.data.notes]
        remark += [note for note in notes if note.is_check][:1]
        self._stage.say(choices(selection, STANDARD, remark="\n".join(remark)))
        self._tables.value = notes_html(notes) + score_table(selection).html()

    def _csv_links(self, selection: Selection, fit: Fit, rotation: Rotation) -> list[str]:
        data, tables = selection.data, {"criteria.csv": criteria_csv(selection), "loadings.csv": loadings_csv(rotation)}
        if not isinstance(data, Moments):
            tables["scores.csv"] = scores_csv(data, fit, rotation, self._form.identifiers(data))
        return [download_link(name, content, "text/csv") for name, content in tables.items()]

    def _clear_results(self) -> None:
        self._selection = self._opinion = self._analysis = None
        self._stage.erase("curves", "loadings", "scree")
        show(self._results, False)
        show(self._reading, False)
        self._close_explorer()

    def _close_explorer(self) -> None:
        explorers, self._explorer.children = self._explorer.children, []
        for explorer in explorers:
            explorer.close()

    def _explore(self) -> None:
        self._close_explorer()
        self._explorer.children = [Explorer(self._data, k_range=self._k_range.value)]
