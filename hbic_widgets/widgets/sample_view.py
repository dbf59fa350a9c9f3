"""Panels that follow one sample's settings. The explorer, the lecture and the lessons are arrangements of this."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..common.errors import CHECK, DataError, counted
from ..core.choosing.criteria import Criteria
from ..core.choosing.increments import Increments, increments
from ..core.choosing.selection import Selection, score_fits
from ..data.dataset import Dataset
from ..data.designs import RealRows, SimulatedCereal
from ..figures.panel import Panel
from ..figures.panels.curves import CurvesPanel
from ..figures.panels.gain import GainPanel
from ..figures.panels.holes import HolesPanel
from ..figures.panels.penalty import PenaltyPanel
from ..figures.panels.teaching import LikelihoodPanel, TrianglePanel
from .controls import Controls
from .fit_cache import FitCache
from .live import LiveWidget
from .picture import Picture
from .scheduler import FLUSH, LOCK, Job
from .sentence import Sentence, choices
from .settings import PICKED, Settings

PREFETCH_CELLS = 20_000  # Larger samples would keep a shared CPU busy for too long.


class Drawing(NamedTuple):
    kind: type[Panel]
    needs_fit: bool
    draw: Callable[[Any, "SampleView"], None]


DRAWINGS = {
    "holes": Drawing(HolesPanel, False, lambda panel, view: panel.show(view._data)),
    "penalty": Drawing(PenaltyPanel, False, lambda panel, view: panel.show(view._data, view._ks)),
    "triangle": Drawing(TrianglePanel, False, lambda panel, view: panel.show(view._data, view._recipe.true_k)),
    "likelihood": Drawing(LikelihoodPanel, True, lambda panel, view: panel.show(view._selection)),
    "curves": Drawing(
        CurvesPanel, True, lambda panel, view: panel.show(view._selection, view.shown, view._recipe.truth[1])
    ),
    "gain": Drawing(GainPanel, True, lambda panel, view: panel.show(view._selection, view._increments, view.shown)),
}
FOUR_PANELS = ("holes", "penalty", "curves", "gain")


class SampleView(LiveWidget, Settings):
    _data: Dataset  # the sample that is on show
    _increments: Increments

    def __init__(
        self,
        source: Any,
        panels: Sequence[str],
        criteria: Criteria = None,
        prefetch: bool = True,
        drawings: dict[str, Drawing] = DRAWINGS,
        **settings: Any,
    ) -> None:
        """A subclass arranges the controls that it wants, and then calls `_changed`."""
        super().__init__()
        self._start(source, criteria, settings)
        self._prefetch, self._drawings = prefetch, drawings
        self._cache = FitCache()
        self._controls = Controls(self, self._fail)
        self._selection: Selection | None = None
        self._drawn: dict[str, object] = {}
        for name in panels:
            self._pictures[name] = Picture(drawings[name].kind, name)
            if drawings[name].needs_fit:
                self._pictures[name].add_class("hbic-fitted")

    @property
    def data(self) -> Dataset:
        """The sample at the present settings."""
        return self._sample.draw()

    @property
    def selection(self) -> Selection | None:
        """The result at the present settings, waiting for the fit if need be.

        None when this sample cannot be fitted; `sentence` then says why.
        """
        self._scheduler.settle()
        return self._selection

    def _changed(self) -> None:
        with LOCK:
            self._controls.sync()
            self._scheduler.submit(self._refresh(), self._fit_neighbours())

    def _refresh(self) -> Job:
        sample, ks = self._sample, self._fitted_ks
        self._data = sample.draw()
        self._selection = None
        fits = self._cache.get(sample, ks) if self._needs_fit else {}
        # One turn for all of these, or a dragged slider could starve the later ones.
        self._draw(fitted=False)
        if fits is None:
            self.add_class("hbic-behind")
        if self._needs_fit:
            yield FLUSH
            if fits is None:
                fits = yield from self._with_progress(self._cache.fit(sample, self._data, ks))
            self._selection = score_fits(self._data, {k: fits[k] for k in self._ks}, self._active_criteria)
            self._increments = increments(self._data, fits, self._active_criteria)
            self._draw(fitted=True)
        self._say(self._describe())
        self._caught_up()

    def _fit_neighbours(self) -> Job:
        if self._prefetch and self._needs_fit and self.n * len(self._recipe.columns) <= PREFETCH_CELLS:
            for sample in self._neighbours():
                if self._cache.get(sample, self._fitted_ks) is None:
                    try:
                        yield from self._cache.fit(sample, sample.draw(), self._fitted_ks)
                    except DataError:
                        continue  # It will be explained if the slider goes there.

    def _draw(self, *, fitted: bool) -> None:
        for name in sorted(self._on_show, key=lambda name: name != "penalty"):
            drawing, picture = self._drawings[name], self._pictures[name]
            inputs = self._sample, name != "holes" and self.k_range, fitted and self.shown, picture.figure.dpi
            if drawing.needs_fit == fitted and self._drawn.get(name) != inputs:
                drawing.draw(picture.panel, self)
                picture.publish()
                self._drawn[name] = inputs

    def _fail(self, error: Exception) -> None:
        if self._selection is None:
            for name in self._on_show:
                if self._drawings[name].needs_fit:
                    self._drawn.pop(name, None)
                    self._pictures[name].explain("Nothing can be fitted here. The sentence above says why.")
            if isinstance(error, DataError):
                error = self._in_slider_terms(error)
        super()._fail(error)

    def _in_slider_terms(self, error: DataError) -> DataError:
        data = self._data
        scarcest = int(data.counts.argmin())
        if data.counts[scarcest] >= 2 or self.m == 0:
            return error
        left = counted(int(data.counts[scarcest]), "observation").replace("0 ", "no ")
        return DataError(
            f"{data.columns[scarcest]} has {left} left, too few to estimate a variance. Lower m or raise N."
        )

    def _describe(self) -> Sentence:
        assert self._selection is not None
        true_k = self._data.true_k
        truth = f"{self._recipe.truth[0]} {true_k}"
        if true_k is not None and true_k not in self._ks:
            truth += ", outside the range"
        return choices(self._selection, self.shown, "" if true_k is None else truth, self._remark())

    def _remark(self) -> str:
        assert self._selection is not None
        if self._sample == PICKED:
            return "This sample was picked because BIC and HBIC disagree on it. On most samples they agree."
        warnings = [note for note in self._selection.notes if note.startswith(CHECK)]
        if simulated := [note for note in self._recipe.notes if note in SimulatedCereal.notes]:
            return simulated[0]
        if warnings:
            return warnings[0]
        origin = "Your rows: m adds holes, and N takes a subset. " if isinstance(self._recipe, RealRows) else ""
        return f"{origin}“By” is the lead over the runner-up, in log-likelihood units."

    @property
    def _on_show(self) -> list[str]:
        return [name for name, picture in self._pictures.items() if picture in self._panels.children]

    @property
    def _needs_fit(self) -> bool:
        return any(self._drawings[name].needs_fit for name in self._on_show)

    @property
    def _fitted_ks(self) -> range:
        """One more at the low end, from which the first factor's gain is measured."""
        return range(max(self.k_range[0] - 1, 0), self.k_range[1] + 1)

    @property
    def _active_criteria(self) -> dict[str, Any]:
        optional = ("HQ", "SABIC")
        return {name: rule for name, rule in self._criteria.items() if name in self.shown or name not in optional}
