"""The one analysis that the command, the widget, the page and the report all show."""

from collections.abc import Generator, Iterable
from typing import NamedTuple

from ...common.steps import scale_progress
from ...data.dataset import Dataset
from ..choosing.criteria import STANDARD
from ..choosing.opinions import Opinion
from ..choosing.selection import Selection, opinion_steps, select_steps
from ..fitting.fit import Solver, fit_steps
from ..fitting.fit_result import Fit
from ..fitting.rotation import Rotation
from .factor_matching import solution_steps


class Solution(NamedTuple):
    fit: Fit
    rotation: Rotation


class Analysis:
    """The answer for one set of data. Nothing that is asked of it later changes what it has said.

    Attributes
    ----------
    selection : the values of k that were asked for
    compared : `selection` itself, or if that holds one k, the default range, from which the advice then comes
    opinion : the suggested k, the reasons for it and all the notes
    k : the k of the loadings and the scores, unless the user names another
    """

    def __init__(self, selection: Selection, compared: Selection, opinion: Opinion, seed: int) -> None:
        self.selection, self.compared, self.opinion, self.seed = selection, compared, opinion, seed
        self.k = int(selection.k[0]) if len(selection.k) == 1 else opinion.suggested
        self._further: dict[int, Fit] = {}
        self._rotations: dict[tuple[str, bool], dict[int, Rotation]] = {}

    def solution_steps(
        self, ks: Iterable[int], rotation: str, normalize: bool = False
    ) -> Generator[float, None, dict[int, Solution]]:
        """The rotated fit at each k. The factors are numbered as at the suggested k."""
        ks, anchor = sorted(set(ks)), self.opinion.suggested
        # Names pass through these fits only, so that they do not depend on what else has been asked.
        known = self.compared.fits | self.selection.fits
        like = next(iter(self.selection.fits.values()))
        for k in sorted({anchor, *ks} - known.keys() - self._further.keys()):
            steps = fit_steps(self.selection.data, [k], Solver(like.method, like.starts, self.seed, like.floor))
            self._further |= yield from scale_progress(steps, 0.0, 0.0)
        fits, kept, solutions = self._further | known, self._rotations.setdefault((rotation, normalize), {}), {}
        for place, k in enumerate(ks):
            path = known | {anchor: fits[anchor], k: fits[k]}
            turning = solution_steps(path, anchor, k, rotation, normalize, self.seed, kept)
            solutions[k] = Solution(fits[k], (yield from scale_progress(turning, place / len(ks), 1 / len(ks))))
        return solutions


def analysis_steps(
    source: Dataset | Selection, k: Iterable[int] | None = None, seed: int = 0
) -> Generator[float, None, Analysis]:
    """Analyse data at these values of k. Given a selection, this goes on from its fits."""
    if isinstance(source, Dataset):
        source = yield from scale_progress(select_steps(source, k, STANDARD, Solver(seed=seed)), 0.0, 0.8)
    compared, opinion = yield from scale_progress(opinion_steps(source, seed), 0.8, 0.2)
    return Analysis(source, compared, opinion, seed)
