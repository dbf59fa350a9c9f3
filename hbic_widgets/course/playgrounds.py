"""The lessons' small widgets, each with at most three controls."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..common.errors import DataError, counted, one_of
from ..core.choosing.evidence import mean_model_evidence
from ..core.choosing.selection import Selection
from ..core.explaining.rotation import ROTATIONS
from ..core.fitting.fit import Solver, fit_steps
from ..data.designs import Design, as_recipe, simulate
from ..figures.panels.loadings import LoadingsPanel
from ..figures.panels.teaching import ClimbPanel, EvidencePanel
from ..widgets.live import LiveWidget, row
from ..widgets.picture import Picture
from ..widgets.sample_view import DRAWINGS, Drawing, SampleView
from ..widgets.scheduler import Job
from ..widgets.sentence import Sentence, about_counts, about_likelihood, about_parameters

STEPS = (1, 2, 5, 10, 20, 50, 100, 200)

_DRAWINGS = {
    **DRAWINGS,
    "evidence": Drawing(EvidencePanel, False, lambda panel, view: panel.show(mean_model_evidence(view._data))),
}


class Preset(SampleView):
    def __init__(
        self,
        design: Any,
        panels: Sequence[str],
        controls: Sequence[str],
        describe: Callable[[Any], Sentence] | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(design, panels, drawings=_DRAWINGS, **settings)
        self._own_sentence = describe
        self._arrange([row(*(self._controls.by_name[name] for name in controls))])
        self._changed()

    def _describe(self) -> Sentence:
        return self._own_sentence(self) if self._own_sentence else super()._describe()


class Stepper(LiveWidget):
    """ECME and ECM from one start, stopped after a chosen number of iterations."""

    def __init__(self) -> None:
        super().__init__()
        self._data = simulate("low", m=1.0, seed=0)
        self._histories: dict[str, Any] = {}
        self._method = widgets.Dropdown(options=["ECME", "ECM"], description="Algorithm")
        self._step = widgets.SelectionSlider(options=STEPS, description="Iteration")
        self._pictures = {"climb": Picture(ClimbPanel, "climb"), "loadings": Picture(LoadingsPanel, "loadings")}
        self._arrange([row(self._method, self._step)])
        self._follow([self._method, self._step], self._refresh)
        self._scheduler.submit(self._refresh())

    def _stopped(self, method: str, iterations: int) -> Job:
        return (yield from fit_steps(self._data, [3], Solver(method.lower(), starts=1, max_iter=iterations)))[3]

    def _refresh(self) -> Job:
        if not self._histories:
            self._summit = (yield from fit_steps(self._data, [3]))[3].loglik
            ecme = yield from self._stopped("ECME", STEPS[-1])
            ecm = yield from self._stopped("ECM", STEPS[-1])
            self._histories = {"ECME": ecme.history, "ECM": ecm.history}
        method, step = self._method.value, self._step.value
        fit = yield from self._stopped(method, step)
        self._pictures["climb"].panel.show(self._histories, self._summit, method, step, STEPS)
        self._pictures["loadings"].panel.show(fit.rotate("varimax"))
        self._publish_all()
        shortfall = self._summit - fit.loglik
        self._say(
            Sentence.plain(f"After {counted(step, 'iteration')}, {method} is {shortfall:z.2f} below the maximum.")
        )


class FactorBrowser(LiveWidget):
    """The loadings at each k of a selection."""

    def __init__(self, selection: Selection | None = None) -> None:
        if not isinstance(selection, Selection):
            raise DataError('This widget browses a result: playground("loadings", hw.select(data)).')
        super().__init__()
        self._selection = selection
        self._k = widgets.SelectionSlider(
            options=list(selection.fits), value=selection.best["HBIC"], description="Factors, k"
        )
        self._rotation = widgets.Dropdown(options=ROTATIONS, value="oblimin", description="Rotation")
        self._pictures = {"loadings": Picture(LoadingsPanel, "loadings")}
        self.add_class("hbic-single")
        self._arrange([row(self._k, self._rotation)])
        self._follow([self._k, self._rotation], self._refresh)
        self._scheduler.submit(self._refresh())

    def _refresh(self) -> Job:
        yield  # lets a newer position of the slider replace this one
        k = self._k.value
        rotation = self._selection.fits[k].rotate(self._rotation.value)
        self._pictures["loadings"].panel.show(rotation)
        self._publish_all()
        solid = int(((np.abs(rotation.loadings) >= 0.4).sum(axis=0) >= 3).sum())
        self._say(
            Sentence.plain(
                f"With k = {k}, the factors explain {rotation.communalities.mean():.0%} of the variance.",
                f"{solid} of them have at least three loadings of 0.4 or more.",
            )
        )


def _complete_low() -> Design:
    low = as_recipe("low")
    assert isinstance(low, Design)
    return Design(low.loadings, low.uniquenesses, low.n, rates=0.0)


def _independent_low() -> Design:
    low = as_recipe("low")
    return Design(np.zeros((len(low.columns), 0)), 1.0, low.n, low.rates, fixed_rates=low.fixed_rates)


_PLAYGROUNDS: dict[str, Callable[..., LiveWidget]] = {
    "more factors": lambda: Preset(
        _complete_low(), ["likelihood", "gain"], ["n"], lambda view: about_likelihood(view._selection), shown=()
    ),
    "evidence": lambda: Preset(
        _independent_low(), ["holes", "evidence"], ["m", "n"], lambda view: about_counts(view._data), m=0.0
    ),
    "climb": Stepper,
    "triangle": lambda: Preset("low", ["triangle", "penalty"], ["m"], lambda view: about_parameters(view._data, 3)),
    "price": lambda: Preset("low", ["gain", "curves"], ["m"]),
    "failure": lambda: Preset("low", ["holes", "curves"], ["mechanism", "strength", "n"]),
    "wrong model": lambda: Preset("cereal", ["gain", "curves"], ["n"]),
    "loadings": FactorBrowser,
}


def playground(name: str, *arguments: Any) -> LiveWidget:
    return _PLAYGROUNDS[one_of("The playground", name, _PLAYGROUNDS)](*arguments)
