"""A user's own data: what is missing, and after Fit, the suggested k, the criteria's choices and the loadings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..common.notes import Note, checks_in_words, reminder_of_checks
from ..core.choosing.criteria import STANDARD
from ..core.choosing.wording import size_in_words
from ..core.explaining.analysis import Analysis, Solution, analysis_steps
from ..core.fitting.checks import check_data, checked_ks, largest_k
from ..core.fitting.counting import max_factors
from ..data.dataset import Dataset
from ..figures.marks import Panel
from ..figures.panels.curves import curves_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.loadings import loadings_panel
from ..figures.panels.scree import scree_panel
from .controls import Control
from .results import ROTATION_CONTROL
from .sentence import Sentence
from .settings import k_range_control
from .view import FLUSH, Frames, Picture, RecordingPlan, View

PANELS = ("holes", "curves", "loadings", "scree")
MOST_UPRIGHT = 60  # variables


class Loaded(NamedTuple):
    data: Dataset
    notes: Sequence[Note] = ()  # those that the host has already shown


class OwnDataView(View):
    """A user's data and its results. Each result is None until it is known, and again once it is outdated."""

    style = "advising"
    solution: Solution | None
    given_ks: range | None

    def __init__(self, *, fits_at_once: bool = False) -> None:
        """With `fits_at_once` there is no Fit button: new data, or a new range of k, are fitted straight away."""
        self._fits_at_once = fits_at_once
        self.values = {"rotation": "oblimin", "normalize": False}
        self.load(None)

    def load(self, read: Callable[[], Loaded] | None, *, is_same_source: bool = False) -> None:
        """Start again on other data. Reading can be slow or fail, so `frames` calls `read`.

        A range of k that the user has set outlasts a change to how the same source is read.
        """
        self._read, self.values["k_range"], self.values["k"] = read, (0, 1), 0
        self.data: Dataset | None = None
        self._shown: Sequence[Note] = ()
        self._drawn: dict[str, Panel] = {}
        self._given_range: tuple[int, int] | None = self._given_range if is_same_source else None
        self._forget_results()

    @property
    def notes(self) -> list[Note]:
        """The notes on the choice of k. Those on the data were shown when it was read."""
        return [note for note in self.analysis.opinion.notes if note not in self._shown] if self.analysis else []

    def controls(self) -> list[Control]:
        data, is_fitted = self.data, self.analysis is not None
        k_range = k_range_control(max(1, max_factors(len(data.columns))) if data else 1)
        controls = [
            k_range._replace(visible=data is not None),
            Control("fit", "button", "Fit", visible=data is not None and not self._fits_at_once, is_primary=True),
            Control("k", "menu", "Loadings at k", range(largest_k(data) + 1 if data else 1), visible=is_fitted),
            ROTATION_CONTROL._replace(visible=is_fitted),
            Control("normalize", "checkbox", "Kaiser's normalisation", visible=is_fitted),
        ]
        return [control._replace(value=self.values.get(control.id)) for control in controls]

    def assign(self, changes: Mapping[str, Any]) -> bool:
        before = self.values["k_range"]
        super().assign(changes)
        if self.values["k_range"] != before:
            self._given_range = self.values["k_range"]
        if self._fits_at_once and self.values["k_range"] != before:
            self.press("fit")
        elif set(changes) <= {"k_range"}:  # It counts only when Fit is pressed.
            return False
        self.solution = None
        return True

    def press(self, id: str) -> None:
        low, high = self.values["k_range"]
        self._forget_results()
        self._is_fit_pressed = True
        if self._given_range is not None:
            self.given_ks = range(low, high + 1)

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan(controls=())

    def in_words(self) -> str:
        return ""  # The panels' titles say it.

    def frames(self) -> Frames:
        if self._read is None:
            formats = "The file can be CSV, text, Excel, ODS, SPSS, Stata, SAS or R."
            yield Picture({}, Sentence.plain("Upload a table, or pick an example.", formats))
            return
        if self.data is None or not self._is_fit_pressed:
            yield from self._reading_frames(self._read)
        if self.data is not None and self._is_fit_pressed:
            yield from self._result_frames(self.data)

    def _forget_results(self) -> None:
        """Drop all but the data."""
        self._is_fit_pressed = False
        self.given_ks = None  # the range when Fit was pressed, if the user had set one
        self.analysis: Analysis | None = None
        self.solution = None
        self._drawn = {name: panel for name, panel in self._drawn.items() if name == "holes"}
        self.panels = tuple(self._drawn)

    def _picture(self, sentence: Sentence | None, **new_panels: Panel) -> Picture:
        """Add these panels to what is drawn. Loadings that are being replaced are left out, so they show as behind."""
        self._drawn |= new_panels
        self.panels = tuple(name for name in PANELS if name in self._drawn)
        current = {name: panel for name, panel in self._drawn.items() if name != "loadings" or self.solution}
        return Picture(current, sentence)

    def _reading_frames(self, read: Callable[[], Loaded]) -> Frames:
        yield self._picture(Sentence.plain("Reading…"))
        yield FLUSH
        data, self._shown = read()
        yield self._picture(None, holes=holes_panel(data))
        check_data(data)
        self.data = data
        ends = self._given_range or (0, checked_ks(data, None)[-1])
        self.values["k_range"] = tuple(min(end, largest_k(data)) for end in ends)
        if self._fits_at_once:
            self.press("fit")
            return
        advice = "If that is right, press Fit"
        if checks := checks_in_words(self._shown):
            advice = f"Read {checks} above, and then press Fit"
        yield self._picture(Sentence.plain(f"{size_in_words(data)} {advice}."))

    def _result_frames(self, data: Dataset) -> Frames:
        """The analysis is kept, since another k or another rotation does not change it."""
        if self.analysis is None:
            yield self._picture(Sentence.plain("Fitting…"))
            self.analysis = yield from analysis_steps(data, self.given_ks)
            selection, self.values["k"] = self.analysis.selection, self.analysis.k
            if self._given_range is None:  # The default range may have been widened.
                self.values["k_range"] = 0, max(selection.fits)
            self._drawn |= {
                "curves": curves_panel(selection, STANDARD),
                "scree": scree_panel(self.analysis.opinion.scree),
            }
        k, sentence = self.values["k"], self._sentence(self.analysis)
        yield self._picture(sentence)
        yield FLUSH  # Rotating can be slow, so first show that the loadings are behind.
        self.solution = (
            yield from self.analysis.solution_steps([k], self.values["rotation"], self.values["normalize"])
        )[k]
        # With a row for each variable, the numbers fit on a phone too.
        loadings = loadings_panel(self.solution.rotation, upright=len(data.columns) <= MOST_UPRIGHT)
        title = loadings.title.replace("(", f"(k\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{k}, ", 1)
        yield self._picture(sentence, loadings=replace(loadings, title=title))

    def _sentence(self, analysis: Analysis) -> Sentence:
        suggestion, *remarks = analysis.opinion.sentences
        remarks += [note for note in self.notes if note.is_check][:1]
        if reminder := reminder_of_checks(self._shown, "above"):
            remarks.append(reminder)
        return Sentence.plain(suggestion, "\n".join(remarks))
