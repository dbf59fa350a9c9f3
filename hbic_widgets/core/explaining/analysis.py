"""The slow part of a report: what needs the saturated model, or more fits."""

from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...common.steps import scale_progress
from ..choosing.criteria import STANDARD
from ..choosing.opinions import Opinion, opinion_of
from ..choosing.scree import Scree, scree_steps
from ..choosing.selection import Selection, select_steps
from ..fitting.fit import Solver, fit_steps
from ..fitting.fit_indices import FitIndices, index_steps
from ..fitting.fit_result import Fit
from ..fitting.observed import observe_dataset
from ..fitting.saturated import fit_saturated
from .adequacy import Adequacy, adequacy
from .correlations import Correlations, observed_correlations
from .polychoric_loadings import PolychoricMatrix, polychoric_matrix


class Analysis(NamedTuple):
    selection: Selection
    contest: Selection  # `selection` itself, or if that holds one k, the default range
    opinion: Opinion  # of the contest
    fits: dict[int, Fit]  # the selection's, and those worth reading or asked for
    indices: FitIndices  # of those fits
    adequacy: Adequacy | None
    correlations: Correlations
    polychoric: PolychoricMatrix | None  # for ratings of which every pair has a correlation


def analysis_steps(
    selection: Selection, asked: Sequence[int] = (), scree: Scree | None = None, seed: int = 0
) -> Generator[float, None, Analysis]:
    """Compute all that a report needs beyond the selection. `asked` are further k to fit."""
    dataset, contest = selection.data, selection
    scree = scree or (yield from scale_progress(scree_steps(dataset, seed), 0.0, 0.3))
    if len(selection.k) == 1:
        contest = yield from scale_progress(select_steps(dataset, None, STANDARD, Solver(seed=seed)), 0.3, 0.3)
    opinion = opinion_of(contest, scree)
    fits = yield from scale_progress(also_fitted(selection, [*opinion.worth_reading, *asked], seed), 0.6, 0.2)
    data = observe_dataset(dataset)
    saturated = yield from scale_progress(fit_saturated(data), 0.8, 0.0)
    indices = yield from scale_progress(index_steps(dataset, data, saturated, list(fits.values())), 0.9, 0.0)
    correlations, latent = observed_correlations(data, saturated), opinion.scree.polychoric
    polychoric = polychoric_matrix(dataset, latent.correlations) if latent else None
    return Analysis(selection, contest, opinion, fits, indices, adequacy(data, saturated), correlations, polychoric)


def advised_as_in_the_report(selection: Selection, opinion: Opinion, seed: int = 0) -> Generator[float, None, Opinion]:
    """The opinion, with its advice taken from the default range if only one k was fitted."""
    if len(selection.k) > 1:
        return opinion
    contest = yield from select_steps(selection.data, None, STANDARD, Solver(seed=seed))
    wider = opinion_of(contest, opinion.scree)
    sentences = (*wider.sentences, *source_of_advice(selection, contest))
    return replace(opinion, suggested=wider.suggested, worth_reading=wider.worth_reading, sentences=sentences)


def source_of_advice(selection: Selection, contest: Selection) -> list[str]:
    """A sentence, if the advice rests on more values of k than were asked for."""
    if len(selection.k) == 1 < len(contest.k):
        return [f"You asked for k = {selection.k[0]}. This advice comes from k = 0 to {contest.k[-1]}."]
    return []


def also_fitted(selection: Selection, ks: Sequence[int], seed: int = 0) -> Generator[float, None, dict[int, Fit]]:
    """The selection's fits, and by the same solver, those at any of the ks that it lacks."""
    known = next(iter(selection.fits.values()))
    solver, lacking = Solver(known.method, known.starts, seed, known.floor), set(ks) - set(selection.fits)
    added = (yield from fit_steps(selection.data, lacking, solver)) if lacking else {}
    return dict(sorted((selection.fits | added).items()))
