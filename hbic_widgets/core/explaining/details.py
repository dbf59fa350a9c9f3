"""What a report adds to an analysis: more solutions, and all that needs the saturated model."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from ...common.steps import scale_progress
from ..choosing.opinions import Opinion
from ..choosing.selection import Selection
from ..fitting.fit_indices import FitIndices, index_steps
from ..fitting.fit_result import Fit
from ..fitting.observed import observe_dataset
from ..fitting.rotation import Rotation
from ..fitting.saturated import fit_saturated
from .adequacy import Adequacy, adequacy
from .analysis import Analysis
from .correlations import Correlations, observed_correlations
from .polychoric_loadings import PolychoricMatrix, PolychoricSolution, polychoric_matrix, polychoric_solution_steps


class Details(NamedTuple):
    selection: Selection  # These three are the analysis's.
    compared: Selection
    opinion: Opinion
    fits: dict[int, Fit]  # the selection's, and those that are shown
    rotations: dict[int, Rotation]  # at each k that is shown
    indices: FitIndices  # of those fits
    adequacy: Adequacy | None
    correlations: Correlations
    polychoric: PolychoricMatrix | None  # for ratings of which every pair has a correlation
    polychoric_solutions: dict[int, PolychoricSolution]


def details_steps(
    analysis: Analysis, asked: Sequence[int], rotation: str, normalize: bool = False
) -> Generator[float, None, Details]:
    """Loadings are shown at each k that is worth reading, at HBIC's choice, and at those `asked` for."""
    selection, opinion = analysis.selection, analysis.opinion
    ks = {selection.best["HBIC"], *opinion.worth_reading, *asked}
    solutions = yield from scale_progress(analysis.solution_steps(ks, rotation, normalize), 0.0, 0.4)
    fits = dict(sorted((selection.fits | {k: each.fit for k, each in solutions.items()}).items()))
    rotations = {k: each.rotation for k, each in solutions.items()}
    dataset, data = selection.data, observe_dataset(selection.data)
    saturated = yield from scale_progress(fit_saturated(data), 0.4, 0.0)
    indices = yield from scale_progress(index_steps(dataset, data, saturated, list(fits.values())), 0.5, 0.0)
    matrix, latent = None, dict[int, PolychoricSolution]()
    if opinion.scree.polychoric and (matrix := polychoric_matrix(dataset, opinion.scree.polychoric.correlations)):
        latent = yield from scale_progress(polychoric_solution_steps(matrix, rotations, analysis.seed), 0.6, 0.4)
    statistics = indices, adequacy(data, saturated), observed_correlations(data, saturated)
    return Details(selection, analysis.compared, opinion, fits, rotations, *statistics, matrix, latent)
