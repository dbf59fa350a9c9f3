"""Real missing values: Project STAR's mean marks by listwise deletion and by full information."""

from collections.abc import Generator
from functools import cache

import numpy as np

from ...common.arrays import Array
from ...core.fitting.observed import observe
from ...core.fitting.saturated import fit_saturated
from ...data.examples import star
from ...figures.panels.demos.deletion import deletion_panel
from ...figures.panels.demos.ghosts import ROLES
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View

# Together, a subject's and a year's codes make the name of a column.
SUBJECTS = {"reading": "read", "maths": "math"}
YEARS = {"kindergarten": "k", "grade 1": "1", "grade 2": "2", "grade 3": "3"}
CREDIT = "Data: Project STAR, from the R package AER."
_pupils = cache(star)


class RealMissingValues(View):
    """The pupils with complete rows are not typical, so listwise deletion moves every mean."""

    style = "demo"
    panels = ("real missing values",)
    needs_outside_data = True
    declared_controls = (
        Control("subject", "buttons", "Subject", tuple(SUBJECTS), "reading"),
        Control("year", "buttons", "School year", tuple(YEARS), "grade 1"),
    )
    _informed_means: Array | None = None

    def frames(self) -> Frames:
        data, subject, year = _pupils(), self.values["subject"], self.values["year"]
        if self._informed_means is None:
            self._informed_means = yield from _full_information_means(data.values)
        column = data.columns.index(SUBJECTS[subject] + YEARS[year])
        values, informed = data.values[:, column], self._informed_means[column]
        is_complete = ~np.isnan(data.values).any(axis=1)
        kept, deleted = values[is_complete], values[~is_complete & ~np.isnan(values)]
        words = (
            f"The mean mark in {year} {subject} is {kept.mean():.0f} by listwise deletion, "
            f"but {informed:.0f} by full information."
        )
        remark = f"Only {len(kept):,} of the {data.n:,} pupils have all eight marks. {CREDIT}"
        panel = deletion_panel(f"{year} {subject}", kept, deleted, informed)
        yield Picture({"real missing values": panel}, Sentence.coloured(words, remark, ROLES))


def _full_information_means(values: Array) -> Generator[None, None, Array]:
    """With an unrestricted covariance, so that they depend on no number of factors."""
    observed = observe(values)
    fit = yield from fit_saturated(observed)
    return observed.centre + observed.scale * fit.mean
