"""Plain remarks on what may make a choice of k less trustworthy than it looks."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import listed, named
from ...data.dataset import Dataset
from ..fitting.counting import parameters_by_variable
from ..fitting.fit_result import Fit
from .edges import upper_edge_notes


def choice_notes(
    dataset: Dataset, fits: Mapping[int, Fit], best: Mapping[str, int], penalty: Mapping[str, Array]
) -> Iterator[Note]:
    """Every note on the choice of k that needs no further fitting."""
    ks, d = list(fits), len(dataset.columns)
    if unfinished := [k for k, fit in fits.items() if not fit.converged]:
        yield Note.check(
            "not-converged",
            f"the search for the best fit did not finish at k = {listed(unfinished)}, so a better one may exist.",
        )
    if fallen := [k for before, k in pairwise(ks) if fits[k].loglik < fits[before].loglik - 1e-3]:
        yield Note(
            "local-maximum",
            f"The log-likelihood falls at k = {listed(fallen)}, so that fit stopped at a local maximum. "
            "Use the default starts.",
        )

    yield from upper_edge_notes(fits, best)
    if len(ks) > 1 and ks[0] > 0 and (bottom := [name for name, k in best.items() if k == ks[0]]):
        advice = "a smaller k may be better"
        yield Note(
            "lower-edge", f"k = {ks[0]}, the choice of {listed(bottom)}, is at the lower edge of the range: {advice}."
        )

    for k in sorted({best["HBIC"], best["BIC"]}):
        if fits[k].on_floor:
            yield (
                Note(
                    "heywood",
                    f"At k = {k}, the factors explain almost all the variance of {named(fits[k].on_floor)}, which is "
                    "called a Heywood case. That often means too many factors, or too few observations.",
                )
            )
    order = np.argsort(dataset.counts, kind="stable")
    too_few = order[dataset.counts[order] <= parameters_by_variable(best["HBIC"], d)]
    if len(too_few):
        yield (
            Note.check(
                "few-observations",
                f"at k = {best['HBIC']} there are no more observations than parameters for "
                f"{named(dataset.columns[i] for i in too_few)}. HBIC's large-sample argument does not hold there.",
            )
        )
    if len(ks) > 1:
        yield from _agreement_notes(dataset, fits, penalty)


def _agreement_notes(dataset: Dataset, fits: Mapping[int, Fit], penalty: Mapping[str, Array]) -> Iterator[Note]:
    """Say so when HBIC and BIC cannot differ on these data."""
    if dataset.counts.min() == dataset.n:
        yield Note("criteria-agree", "No value is missing, so HBIC equals BIC.")
        return
    # Equal counts are not enough: they must be close to N, and the gap must be too small to matter.
    shift = float(np.ptp(penalty["BIC"] - penalty["HBIC"]))
    scores = np.sort([fit.loglik for fit in fits.values()] - penalty["BIC"])
    if dataset.missing_share < 0.05 and shift < scores[-1] - scores[-2]:
        yield (
            Note(
                "criteria-agree",
                f"The counts are nearly equal to N, so HBIC and BIC must agree. BIC's best model is ahead of its "
                f"second best by {scores[-1] - scores[-2]:.1f}, and using HBIC can change that by at most {shift:.1f}.",
            )
        )
