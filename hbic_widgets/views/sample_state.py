"""What is known at one position of the controls, and the panels that are made from it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..core.choosing.evidence import mean_model_evidence
from ..core.choosing.increments import Increments
from ..core.choosing.selection import Selection
from ..data.dataset import Dataset
from ..figures.marks import Panel
from ..figures.panels import curves, decision, gain
from ..figures.panels.evidence import evidence_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.parameters import triangle_panel
from ..figures.panels.penalty import penalty_panel
from .settings import ControlValues, Sample


class SampleState(NamedTuple):
    position: ControlValues
    sample: Sample
    data: Dataset


class Fitted(NamedTuple):
    selection: Selection
    increments: Increments
    final: bool
    chance: Mapping[int, Sequence[float]]  # what a spare k-th factor gained in simulation, if that was asked for


def _gain(at: SampleState, fitted: Fitted) -> Panel:
    return gain.gain_panel(fitted.selection, fitted.increments, at.position.shown, at.position.pinned, fitted.chance)


def _decision(at: SampleState, fitted: Fitted) -> Panel:
    """Other criteria's prices and simulated gains lie far outside the zoom, so they need the bars."""
    if fitted.chance or set(at.position.shown) != {"HBIC", "BIC"}:
        return _gain(at, fitted)
    return decision.decision_panel(fitted.selection, fitted.increments, at.position.pinned)


# These follow a slider with no fitting.
QUICK_PANELS: dict[str, Callable[[SampleState], Panel]] = {
    "holes": lambda at: holes_panel(at.data, by_pattern=at.position.mechanism == "planned"),
    "penalty": lambda at: penalty_panel(at.data, at.position.k_range[1]),
    "triangle": lambda at: triangle_panel(at.data, at.data.true_k or 0),
    "evidence": lambda at: evidence_panel(mean_model_evidence(at.data)),
}
# Each has a title for when nothing can be fitted.
FITTED_PANELS: dict[str, tuple[str, Callable[[SampleState, Fitted], Panel]]] = {
    "likelihood": (curves.LIKELIHOOD_TITLE, lambda at, fitted: curves.likelihood_panel(fitted.selection)),
    "curves": (
        curves.TITLE,
        lambda at, fitted: curves.curves_panel(fitted.selection, at.position.shown, at.sample.recipe.truth[1]),
    ),
    "gain": (gain.TITLE, _gain),
    "decision": (decision.TITLE, _decision),
}
