"""The slow part of a report: what needs the saturated model."""

from collections.abc import Generator
from typing import NamedTuple

from ...common.steps import within
from ..choosing.scree import Scree, scree_steps
from ..choosing.selection import Selection
from ..fitting.observed import observe
from ..fitting.saturated import fit_saturated
from .fit_indices import FitIndices, fit_indices

PARALLEL_SAMPLES = 50
FEWER_SAMPLES = 20  # for large data, whose eigenvalues vary little from sample to sample
LARGE_DATA = 200_000  # cells


class Analysis(NamedTuple):
    selection: Selection
    indices: FitIndices
    scree: Scree
    samples: int


def analysis_steps(selection: Selection, seed: int = 0) -> Generator[float, None, Analysis]:
    data = observe(selection.data.values)
    saturated = yield from within(fit_saturated(data), 0.0, 0.0)
    samples = FEWER_SAMPLES if selection.data.values.size > LARGE_DATA else PARALLEL_SAMPLES
    scree = yield from scree_steps(selection.data, data, saturated, samples, seed)
    return Analysis(selection, fit_indices(data, saturated, selection.k, selection.loglik), scree, samples)
