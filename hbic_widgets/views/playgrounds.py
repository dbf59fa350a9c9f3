"""The lessons' small widgets, each with at most three controls."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..common.errors import DataError
from ..common.text import counted
from ..common.validation import one_of
from ..core.choosing.selection import Selection
from ..core.explaining.factor_matching import matched, solution_steps
from ..core.fitting.fit import Solver, fit_steps
from ..core.fitting.rotation import ROTATIONS, Rotation
from ..course.demo_view import DemoWidget
from ..data.designs import Design, as_recipe, simulate
from ..figures.panels.loadings import LONG_NAME, loadings_panel
from ..figures.panels.teaching import climb_panel
from ..widgets.adapter import LiveWidget
from ..widgets.controls import Controls
from ..widgets.layout import row
from ..widgets.sample_widget import SampleWidget
from ..widgets.sliders import slider
from .bfi_items import with_topics
from .contest import ContestBoard
from .demos import DEMOS
from .sample import SampleView
from .sample_sentences import about_chance, about_counts, about_likelihood, about_loadings, about_parameters
from .sample_state import Describer, about_choices
from .scheduler import FLUSH, Job
from .sentence import Sentence
from .settings import PICKED_SCHOOL, Settings
from .state import ViewState

STEPS = (1, 2, 5, 10, 20, 50, 100, 200)


def _preset(
    design: Any,
    panels: Sequence[str],
    controls: Sequence[str],
    describe: Describer = about_choices,
    *,
    pin: int | None = None,
    **opening: Any,
) -> SampleWidget:
    opening |= {"seed": PICKED_SCHOOL.seed} if design == "school" else {}
    settings, stage = Settings(design, opening=opening), ViewState(panels)
    if pin:
        settings.pin(pin)
    view, by_name = SampleView(settings, stage, describe), Controls(settings, stage.fail).by_name
    return SampleWidget(view, [row(*(by_name[name] for name in controls))])


class Stepper(LiveWidget):
    """ECME and ECM from one start, stopped after a chosen number of iterations."""

    def __init__(self, design: str = "low") -> None:
        self._data = simulate(design, m=1.0, seed=0)
        self._histories: dict[str, Any] = {}
        self._method = widgets.Dropdown(options=["ECME", "ECM"], description="Algorithm")
        self._step = slider(widgets.SelectionSlider, "Iteration", options=STEPS)
        super().__init__(ViewState(["climb", "loadings"]), [row(self._method, self._step)])
        self._stage.follow([self._method, self._step], self._refresh)
        self._stage.run(self._refresh())

    def _stopped(self, method: str, iterations: int) -> Job:
        return (yield from fit_steps(self._data, [3], Solver(method.lower(), starts=1, max_iter=iterations)))[3]

    def _refresh(self) -> Job:
        if not self._histories:
            best = (yield from fit_steps(self._data, [3]))[3]
            self._summit, self._final = best.loglik, best.rotate("varimax")
            ecme = yield from self._stopped("ECME", STEPS[-1])
            ecm = yield from self._stopped("ECM", STEPS[-1])
            self._histories = {"ECME": ecme.history, "ECM": ecm.history}
        method, step = self._method.value, self._step.value
        fit = yield from self._stopped(method, step)
        self._stage.draw("climb", climb_panel(self._histories, self._summit, method, step, STEPS))
        rotation = matched({0: self._final, 1: fit.rotate("varimax")}, 0)[1]  # so that each factor keeps its row
        self._stage.draw("loadings", replace(loadings_panel(rotation, LONG_NAME), title="Loadings"))
        shortfall = self._summit - fit.loglik
        self._stage.say(
            Sentence.plain(f"After {counted(step, 'iteration')}, {method} is {shortfall:z.2f} below the maximum.")
        )


class FactorBrowser(LiveWidget):
    """The loadings at each k of a selection."""

    def __init__(self, selection: Selection | None = None) -> None:
        if not isinstance(selection, Selection):
            raise DataError('This widget browses a result: playground("loadings", hw.select(data)).')
        self._selection = selection
        self._kept: dict[str, dict[int, Rotation]] = {method: {} for method in ROTATIONS}
        ks, usual = list(selection.fits), selection.best["HBIC"]
        self._k = slider(widgets.SelectionSlider, "Factors, k", options=ks, value=usual)
        self._rotation = widgets.Dropdown(options=ROTATIONS, value="oblimin", description="Rotation")
        super().__init__(ViewState(["loadings"]), [row(self._k, self._rotation)])
        self._stage.follow([self._k, self._rotation], self._refresh)
        self._stage.run(self._refresh())

    def _refresh(self) -> Job:
        yield FLUSH  # shows that the map is behind, and lets a newer position of the slider replace this one
        k = self._k.value
        fits, method = {k: self._selection.fits[k]}, self._rotation.value
        rotation = with_topics(
            (yield from solution_steps(self._selection, fits, method, False, kept=self._kept[method]))[k]
        )
        self._stage.draw("loadings", loadings_panel(rotation, upright=bool(rotation.labels)))
        self._stage.say(about_loadings(rotation))


def _more_factors(design: str | None = None) -> SampleWidget:
    return _preset(design or _complete_low(), ["likelihood", "gain"], ["n"], about_likelihood, shown=(), m=0.0)


def _chance() -> SampleWidget:
    settings, stage = Settings(opening={"shown": ("HBIC", "sBIC", "AIC")}), ViewState(["gain"])
    view, by_name = SampleView(settings, stage, about_chance), Controls(settings, stage.fail).by_name
    return SampleWidget(view, [row(view.chance.button(), by_name["n"], by_name["m"])]).add_class("hbic-tall")


def _complete_low() -> Design:
    low = as_recipe("low")
    assert isinstance(low, Design)
    return Design(low.loadings, low.uniquenesses, low.n, rates=0.0, name="complete data")


def _independent_low() -> Design:
    low = as_recipe("low")
    return Design(
        np.zeros((len(low.columns), 0)), 1.0, low.n, low.rates, fixed_rates=low.fixed_rates, name="no factors"
    )


# Learners' copies call these by name, so none may go, and with no argument each keeps its design.
_PLAYGROUNDS: dict[str, Callable[..., LiveWidget]] = {
    **{name: partial(DemoWidget, kind) for name, kind in DEMOS.items()},
    "more factors": _more_factors,
    "evidence": lambda: _preset(_independent_low(), ["holes", "evidence"], ["m", "n"], about_counts, m=0.0),
    "climb": Stepper,
    "triangle": lambda design=None: _preset(
        design or "low", ["triangle"] if design else ["triangle", "penalty"], ["m"], about_parameters
    ),
    "price": lambda design="low": _preset(design, ["gain", "curves"], ["m"], pin=3),
    "failure": lambda: _preset("low", ["holes", "curves"], ["mechanism", "strength", "n"]),
    "wrong model": lambda: _preset("cereal", ["gain", "curves"], ["n"]),
    "loadings": FactorBrowser,
    "chance": _chance,
    "contest": ContestBoard,
}


def playground(name: str, *arguments: Any, **settings: Any) -> LiveWidget:
    return _PLAYGROUNDS[one_of("The playground", name, _PLAYGROUNDS)](*arguments, **settings)
