"""What the lessons' and the lecture's widgets say, where the point is not the choice of k."""

import numpy as np

from ..common.text import counted, listed
from ..core.choosing.criteria import bic, hbic
from ..core.fitting.rotation import Rotation
from .sample_state import Fitted, SampleState
from .sentence import Sentence


def about_counts(at: SampleState, fitted: Fitted | None) -> Sentence:
    data = at.data
    return Sentence.plain(
        f"N is {data.n}, but the variables were seen from {data.counts.min()} to {data.counts.max()} times."
    )


def about_likelihood(at: SampleState, fitted: Fitted | None) -> Sentence:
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


def about_loadings(rotation: Rotation) -> Sentence:
    solid = int(((np.abs(rotation.loadings) >= 0.4).sum(axis=0) >= 3).sum())
    return Sentence.plain(
        f"With k = {len(rotation.factors)}, the factors explain {rotation.communalities.mean():.0%} of the variance.",
        f"{solid} of them have at least three loadings of 0.4 or more.",
    )


def about_parameters(at: SampleState, fitted: Fitted | None) -> Sentence:
    data, k = at.data, at.data.true_k or 0
    if data.counts.min() == 0:
        return Sentence.problem("A variable has no observations left. Lower m.")
    light, heavy = hbic(k, data.counts, data.n), bic(k, data.counts, data.n)
    return Sentence.plain(f"HBIC charges the dots {light:.1f}, at ½ log Nᵢ each. BIC charges {heavy:.1f}.")
