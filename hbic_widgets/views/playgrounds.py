"""The lessons' small figures, each with at most three controls, by the names that `course.playground` takes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..common.validation import one_of
from ..data.designs import Design, as_recipe
from .contest import ContestView, PublishedDesignsView
from .demos import DEMOS
from .iterations import IterationsView
from .results import LoadingsView
from .sample import SampleView
from .sample_sentences import about_chance, about_counts, about_likelihood, about_parameters
from .settings import PICKED_SCHOOL, Settings
from .view import View


def _settings(design: Any, **opening: Any) -> Settings:
    if design == "school":
        opening["seed"] = PICKED_SCHOOL.seed
    return Settings(design, opening=opening)


def _more_factors(design: str | None = None) -> View:
    low = as_recipe("low")
    assert isinstance(low, Design)
    complete = Design(low.loadings, low.uniquenesses, low.n, rates=0.0, name="complete data")
    return SampleView(_settings(design or complete, shown=(), m=0.0), ["likelihood", "gain"], ["n"], about_likelihood)


def _evidence() -> View:
    low = as_recipe("low")
    no_loadings = np.zeros((len(low.columns), 0))
    independent = Design(no_loadings, 1.0, low.n, low.rates, fixed_rates=low.fixed_rates, name="no factors")
    return SampleView(_settings(independent, m=0.0), ["holes", "evidence"], ["m", "n"], about_counts)


def _triangle(design: str | None = None) -> View:
    panels = ["triangle"] if design else ["triangle", "penalty"]
    return SampleView(_settings(design or "low"), panels, ["m"], about_parameters)


def _price(design: str = "low") -> View:
    settings = _settings(design)
    settings.pin(3)
    return SampleView(settings, ["gain", "curves"], ["m"])


def _chance() -> View:
    view = SampleView(_settings("low", shown=("HBIC", "sBIC", "AIC")), ["gain"], ["by-chance", "n", "m"], about_chance)
    view.style = "tall"
    return view


# Learners' copies call these by name, so none may go, and with no argument each keeps its design.
PLAYGROUNDS: dict[str, Callable[..., View]] = {
    **DEMOS,
    "more factors": _more_factors,
    "evidence": _evidence,
    "climb": IterationsView,
    "triangle": _triangle,
    "price": _price,
    "failure": lambda: SampleView(_settings("low"), ["holes", "curves"], ["mechanism", "strength", "n"]),
    "wrong model": lambda: SampleView(_settings("cereal"), ["gain", "curves"], ["n"]),
    "loadings": LoadingsView,
    "chance": _chance,
    "contest": ContestView,
    "published designs": PublishedDesignsView,
}


def playground_view(name: str, *arguments: Any, **settings: Any) -> View:
    return PLAYGROUNDS[one_of("The playground", name, PLAYGROUNDS)](*arguments, **settings)
