"""The slow part of a report: what needs the saturated model, or more fits."""

from collections.abc import Generator
from typing import NamedTuple

from ...common.steps import within
from ..choosing.criteria import STANDARD
from ..choosing.scree import Scree, scree_steps
from ..choosing.selection import Selection, score_fits
from ..fitting.fit import Solver, fit_steps
from ..fitting.observed import observe_dataset
from ..fitting.saturated import fit_saturated
from .fit_indices import FitIndices, index_steps

PARALLEL_SAMPLES = 50
FEWER_SAMPLES = 20  # for large data, whose eigenvalues vary little from sample to sample
LARGE_DATA = 200_000  # cells


class Analysis(NamedTuple):
    selection: Selection
    indices: FitIndices
    scree: Scree
    samples: int
    contest: Selection  # `selection` itself, or if that holds one k, the default range


def analysis_steps(selection: Selection, seed: int = 0) -> Generator[float, None, Analysis]:
    dataset, contest = selection.data, selection
    if len(selection.k) == 1:
        fits = yield from within(fit_steps(dataset, None, Solver(seed=seed)), 0.0, 0.0)
        contest = score_fits(dataset, fits, STANDARD)
    data = observe_dataset(dataset)
    saturated = yield from within(fit_saturated(data), 0.0, 0.0)
    indices = yield from within(index_steps(dataset, data, saturated, list(selection.fits.values())), 0.0, 0.0)
    samples = FEWER_SAMPLES if data.n * data.d > LARGE_DATA else PARALLEL_SAMPLES
    scree = yield from scree_steps(dataset, seed, samples)
    return Analysis(selection, indices, scree, samples, contest)
