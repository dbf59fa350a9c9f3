"""What is known at one position of the controls, and the panels and sentence that are made from it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..core.choosing.evidence import mean_model_evidence
from ..core.choosing.increments import Increments
from ..core.choosing.selection import Selection
from ..data.dataset import Dataset
from ..data.designs import RealRows, plain_label
from ..data.mechanisms import MECHANISMS
from ..figures.marks import Panel
from ..figures.panels import curves, gain
from ..figures.panels.holes import holes_panel
from ..figures.panels.penalty import penalty_panel
from ..figures.panels.teaching import evidence_panel, triangle_panel
from .sentence import Sentence, choices
from .settings import PICKED, PICKED_SCHOOL, ControlValues, Sample

BY_WHAT = "“By” is the lead over the runner-up k; under 1 is a near tie."


class SampleState(NamedTuple):
    position: ControlValues
    sample: Sample
    data: Dataset


class Fitted(NamedTuple):
    selection: Selection
    increments: Increments
    final: bool
    chance: Mapping[int, Sequence[float]]  # what a useless k-th factor gained in simulation, if that was asked for


# These follow a slider with no fitting.
QUICK_PANELS: dict[str, Callable[[SampleState], Panel]] = {
    "holes": lambda at: holes_panel(at.data),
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
    "gain": (
        gain.TITLE,
        lambda at, fitted: gain.gain_panel(
            fitted.selection, fitted.increments, at.position.shown, at.position.pinned, fitted.chance
        ),
    ),
}
FOUR_PANELS = ("holes", "penalty", "curves", "gain")

Describer = Callable[[SampleState, Fitted | None], Sentence]


def about_choices(at: SampleState, fitted: Fitted | None, *, brief: bool = False) -> Sentence:
    assert fitted is not None
    true_k = at.data.true_k
    truth = f"{at.sample.recipe.truth[0]} {true_k}" + ", outside the range" * (true_k not in at.position.ks)
    has_margin = fitted.selection.margin and {"HBIC", "BIC"} & set(at.position.shown)
    remarks = [each for each in (BY_WHAT if has_margin else "", _caution(at, fitted)) if each]
    remark = " ".join(remarks[-1:] if brief else remarks)
    return choices(fitted.selection, at.position.shown, "" if true_k is None else truth, remark)


def in_words(position: ControlValues) -> str:
    words = f"{plain_label(position.design)}; m = {position.m:g}, N = {position.n}, seed {position.seed}"
    words += f", missing {MECHANISMS[position.mechanism]}" * (position.mechanism != "mcar")
    return words + f", strength {position.strength:g}" * (position.strength != 1) + "."


def _caution(at: SampleState, fitted: Fitted) -> str:
    recipe = at.sample.recipe
    if at.sample in (PICKED, PICKED_SCHOOL):
        picks = {fitted.selection.best[name] for name in ("HBIC", "BIC") if name in at.position.shown}
        why = "because the two disagree on it; on most they agree" if len(picks) == 2 else "to make a point"
        return f"This sample was picked {why}."
    # A first answer is cut short on purpose, so only what is noted of the data applies to it.
    notes = fitted.selection.notes if fitted.final else next(iter(fitted.selection.fits.values())).notes
    cautions: list[str] = [note for note in recipe.notes if note.kind == "simulated"]
    cautions += [note for note in notes if note.is_check]
    cautions += ["Your rows: m adds holes, and N takes a subset."] * isinstance(recipe, RealRows)
    return cautions[0] if cautions else ""
