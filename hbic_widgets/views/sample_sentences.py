"""What the views of one sample say about it."""

from collections.abc import Callable, Sequence

import numpy as np

from ..common.text import counted, listed
from ..core.choosing.criteria import bic, hbic
from ..core.choosing.wording import factors_in_words
from ..data.designs import Design, RealRows, plain_label
from ..data.mechanisms import MECHANISMS
from .sample_state import Fitted, SampleState
from .sentence import Sentence, choices
from .settings import PICKED, PICKED_SCHOOL, ControlValues

Describer = Callable[[SampleState, Fitted | None], Sentence]  # The fits are None if no panel needs them.


def position_in_words(position: ControlValues) -> str:
    words = f"{plain_label(position.design)}; m = {position.m:g}, N = {position.n}, seed {position.seed}"
    if position.mechanism != "mcar":
        words += f", missing {MECHANISMS[position.mechanism]}"
    if position.strength != 1:
        words += f", factor strength {position.strength:g}"
    return f"{words}."


def about_choices(at: SampleState, fitted: Fitted | None) -> Sentence:
    """The true number of factors, if it is known, and then each criterion's choice."""
    assert fitted is not None
    true_k, recipe, ks = at.data.true_k, at.sample.recipe, at.position.ks
    is_known, truth = isinstance(recipe, Design), ""  # A survey's k is a finding, which no choice is judged against.
    if true_k is not None:
        truth = f"{recipe.truth[0].capitalize()} {factors_in_words(true_k)}"
        truth += "." if true_k in ks or len(ks) == 1 else f", but k = {true_k} was not tried."
    judged_against = true_k if is_known and true_k in ks else None
    return choices(fitted.selection, at.position.shown, truth, _caution(at, fitted), judged_against)


def _caution(at: SampleState, fitted: Fitted) -> str:
    """The one thing that a reader most needs to know before trusting this sample, if there is any."""
    recipe = at.sample.recipe
    if at.sample in (PICKED, PICKED_SCHOOL):
        chosen = {fitted.selection.best[name] for name in ("HBIC", "BIC") if name in at.position.shown}
        if len(chosen) == 2:
            return "This sample was picked because HBIC and BIC disagree on it. On most samples they agree."
        return "This sample was picked to make a point."
    # A first answer is cut short on purpose, so only what is noted of the data applies to it.
    notes = fitted.selection.notes if fitted.final else next(iter(fitted.selection.fits.values())).notes
    cautions = [note for note in recipe.notes if note.kind == "simulated"] + [note for note in notes if note.is_check]
    if cautions:
        return cautions[0]
    return (
        "These are your rows. Raising m deletes values, and lowering N leaves rows out."
        if isinstance(recipe, RealRows)
        else ""
    )


def about_panels(panels: Sequence[str], at: SampleState, fitted: Fitted | None) -> Sentence:
    """Whichever sentence suits these panels, since a scenes file names only the panels."""
    if fitted is None:
        return about_parameters(at, fitted) if "triangle" in panels else about_counts(at, fitted)
    if at.position.shown or not at.position.ks[0] < (at.data.true_k or 0) < at.position.ks[-1]:
        return about_choices(at, fitted)
    return about_likelihood(at, fitted)


def about_counts(at: SampleState, fitted: Fitted | None) -> Sentence:
    n, least, most = at.data.n, at.data.counts.min(), at.data.counts.max()
    if least == most:
        return Sentence.plain(f"There are N = {n} rows, and every variable was observed {counted(least, 'time')}.")
    return Sentence.plain(f"There are N = {n} rows, but each variable was observed between {least} and {most} times.")


def about_likelihood(at: SampleState, fitted: Fitted | None) -> Sentence:
    """What the last real factor gains, beside what all the spare ones do."""
    assert fitted is not None
    selection = fitted.selection
    true_k, last = selection.data.true_k, int(selection.k[-1])
    assert true_k is not None
    loglik = {k: fit.loglik for k, fit in selection.fits.items()}
    real, spurious = loglik[true_k] - loglik[true_k - 1], loglik[last] - loglik[true_k]
    spare = f"Factor {last} is spare, and gains {spurious:.1f}."
    if last > true_k + 1:
        spare = f"Factors {true_k + 1} to {last} are spare, and together gain {spurious:.1f}."
    return Sentence.plain(f"Factor {true_k} is real, and gains {real:.1f} in log-likelihood. {spare}")


def about_chance(at: SampleState, fitted: Fitted | None) -> Sentence:
    """What a spare factor gained in simulation, and how often that exceeded each price."""
    assert fitted is not None
    k = (at.data.true_k or 0) + 1
    if k not in fitted.chance:
        return Sentence.plain(f"Factor {k} is spare. Press “By chance?” to see how much a spare factor usually gains.")
    gains, place = np.array(fitted.chance[k]), fitted.increments.k.tolist().index(k)
    beaten = [
        f"{name}'s price in {counted(int((gains > fitted.increments.prices[name][place]).sum()), 'sample')}"
        for name in at.position.shown
    ]
    return Sentence.plain(
        f"In {counted(len(gains), 'simulated sample')}, a spare factor {k} gains {gains.mean():.1f} on average.",
        f"Its gain exceeds {listed(beaten)}.",
    )


def about_parameters(at: SampleState, fitted: Fitted | None) -> Sentence:
    data, k = at.data, at.data.true_k or 0
    if data.counts.min() == 0:
        return Sentence.problem("One variable has no observed values left. Lower m.")
    light, heavy = hbic(k, data.counts, data.n), bic(k, data.counts, data.n)
    return Sentence.coloured(
        f"With {factors_in_words(k)}, BIC's penalty is {heavy:.1f} and HBIC's is {light:.1f}.",
        "BIC's penalty for one parameter is ½ log N. HBIC's is ½ log Nᵢ, with the count of that parameter's variable.",
    )
