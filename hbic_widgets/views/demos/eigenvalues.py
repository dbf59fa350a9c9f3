"""What an eigenvalue is, shown on two variables."""

import numpy as np

from ...common.arrays import Array
from ...figures.panels.demos.eigenvalues import LONG_ROLE, SHORT_ROLE, cloud_panel, variances_panel
from ..controls import Control, even_steps
from ..sentence import Sentence
from ..view import Frames, Picture, View

PEOPLE = 200
# Two standardised variables have these axes at any positive correlation. At zero, every direction serves equally.
DIRECTIONS = np.array([[1, 1], [-1, 1]]) / np.sqrt(2)


def cloud(correlation: float) -> Array:
    """Standardised points with exactly this correlation. Each keeps its identity as the correlation changes."""
    draws = np.random.default_rng(0).standard_normal((PEOPLE, 2))
    uncorrelated = np.linalg.qr(draws - draws.mean(axis=0))[0] * np.sqrt(PEOPLE)
    return (uncorrelated * np.sqrt([1 + correlation, 1 - correlation])) @ DIRECTIONS


class Eigenvalues(View):
    """Correlation moves variance from one axis of the cloud to the other."""

    style = "demo"
    panels = ("eigenvalues", "variances")
    declared_controls = (Control("correlation", "slider", "Correlation", even_steps(0, 0.9, 0.1), 0.6),)

    def frames(self) -> Frames:
        correlation = self.values["correlation"]
        points = cloud(correlation)
        variances = (points @ DIRECTIONS.T).var(axis=0)
        words = (
            f"With a correlation of {correlation:g}, the variance is {variances[0]:.1f} along the first axis "
            f"and {variances[1]:.1f} along the second axis."
        )
        remark = "These two variances are the eigenvalues of the correlation matrix."
        if not correlation:
            remark = "The cloud is round, so the variance is 1 in every direction."
        yield Picture(
            {"eigenvalues": cloud_panel(points, DIRECTIONS, variances), "variances": variances_panel(variances)},
            Sentence.coloured(words, remark, {"first axis": LONG_ROLE, "second axis": SHORT_ROLE}),
        )
