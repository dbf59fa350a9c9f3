"""What the views of one sample say about it."""

from collections.abc import Callable, Sequence

import numpy as np

from ..common.text import counted, listed
from ..core.choosing.criteria import bic, hbic
from ..data.designs import RealRows, plain_label
from ..data.mechanisms import MECHANISMS
from .sample_state import Fitted, SampleState
from .sentence import BY_WHAT, Sentence, choices
from .settings import PICKED, PICKED_SCHOOL, ControlValues

Describer = Callable[[SampleState, Fitted | None], Sentence]  # The fits are None if no panel needs them.


def position_in_words(position: ControlValues) -> str:
    words = f"{plain_label(position.design)}; m = {position.m:g}, N = {position.n}, seed {position.seed}"
    if position.mechanism != "mcar":
        words += f", missing {MECHANISMS[position.mechanism]}"
    if position.strength != 1:
        words += f", strength {position.strength:g}"
    return f"{words}."


def about_choices(at: SampleState, fitted: Fitted | None, *, brief: bool = False) -> Sentence:
    """Each criterion's k, beside the true one. A `brief` sentence has at most one remark."""
    assert fitted is not None
    true_k, truth = at.data.true_k, ""
    if true_k is not None:
        truth = f"{at.sample.recipe.truth[0]} {true_k}"
        if true_k not in at.position.ks:
            truth += ", outside the range"
    has_margin = fitted.selection.margin and {"HBIC", "BIC"} & set(at.position.shown)
    remarks = [each for each in (BY_WHAT if has_margin else "", _caution(at, fitted)) if each]
    return choices(fitted.selection, at.position.shown, truth, " ".join(remarks[-1:] if brief else remarks))


def _caution(at: SampleState, fitted: Fitted) -> str:
    """The one thing that a reader most needs to know before trusting this sample, if there is any."""
    recipe = at.sample.recipe
    if at.sample in (PICKED, PICKED_SCHOOL):
        picks = {fitted.selection.best[name] for name in ("HBIC", "BIC") if name in at.position.shown}
        why = "because the two disagree on it; on most they agree" if len(picks) == 2 else "to make a point"
        return f"This sample was picked {why}."
    # A first answer is cut short on purpose, so only what is noted of the data applies to it.
    notes = fitted.selection.notes if fitted.final else next(iter(fitted.selection.fits.values())).notes
    cautions = [note for note in recipe.notes if note.kind == "simulated"] + [note for note in notes if note.is_check]
    if cautions:
        return cautions[0]
    return "Your rows: m adds holes, and N takes a subset." if isinstance(recipe, RealRows) else ""


def about_panels(panels: Sequence[str], at: SampleState, fitted: Fitted | None) -> Sentence:
    """Whichever sentence suits these panels, since a scenes file names only the panels."""
    if fitted is None:
        return about_parameters(at, fitted) if "triangle" in panels else about_counts(at, fitted)
    if at.position.shown or not at.position.ks[0] < (at.data.true_k or 0) < at.position.ks[-1]:
        return about_choices(at, fitted, brief=True)
    return about_likelihood(at, fitted)


def about_counts(at: SampleState, fitted: Fitted | None) -> Sentence:
    data = at.data
    return Sentence.plain(
        f"N is {data.n}, but the variables were seen from {data.counts.min()} to {data.counts.max()} times."
    )


def about_likelihood(at: SampleState, fitted: Fitted | None) -> Sentence:
    """What the last real factor gains, beside what all the spare ones do."""
    assert fitted is not None
    selection = fitted.selection
    true_k, last = selection.data.true_k, int(selection.k[-1])
    assert true_k is not None
    loglik = {k: fit.loglik for k, fit in selection.fits.items()}
    real, spurious = loglik[true_k] - loglik[true_k - 1], loglik[last] - loglik[true_k]
    spare = (
        f"factors {true_k + 1} to {last} are not, and add" if last > true_k + 1 else f"factor {last} is not, and adds"
    )
    return Sentence.plain(f"Factor {true_k} is real and adds {real:.1f}; {spare} {spurious:.1f}.")


def about_chance(at: SampleState, fitted: Fitted | None) -> Sentence:
    """What a useless factor gained in simulation, and how often that beat each price."""
    assert fitted is not None
    k = (at.data.true_k or 0) + 1
    if k not in fitted.chance:
        return Sentence.plain(f"Factor {k} is not real. Press “By chance?” to see what such a factor usually gains.")
    gains, place = np.array(fitted.chance[k]), fitted.increments.k.tolist().index(k)
    beaten = [
        f"{name}'s price in {(gains > fitted.increments.prices[name][place]).sum()}" for name in at.position.shown
    ]
    return Sentence.plain(
        f"In {counted(len(gains), 'simulated sample')}, a useless factor {k} gains {gains.mean():.1f} on average.",
        f"Of those samples, it beats {listed(beaten)}.",
    )


def about_parameters(at: SampleState, fitted: Fitted | None) -> Sentence:
    data, k = at.data, at.data.true_k or 0
    if data.counts.min() == 0:
        return Sentence.problem("A variable has no observations left. Lower m.")
    light, heavy = hbic(k, data.counts, data.n), bic(k, data.counts, data.n)
    return Sentence.plain(f"HBIC charges the dots {light:.1f}, at ½ log Nᵢ each. BIC charges {heavy:.1f}.")
