"""What a student of regression already knows: a further predictor never lowers R²."""

import numpy as np

from ...common.arrays import Array
from ...common.text import counted
from ...figures.panels.demos.r_squared import r_squared_panel
from ..controls import Control
from ..sentence import Sentence
from ..settings import PICKED_SCHOOL
from ..view import Frames, Picture, View

PUPILS = 30
MOST_ADDED = PUPILS - 2  # With the intercept and Spelling, there is then a coefficient for each pupil.


def _r_squared(outcome: Array, predictors: Array) -> float:
    design = np.column_stack([np.ones(len(outcome)), predictors])
    residuals = outcome - design @ np.linalg.lstsq(design, outcome, rcond=None)[0]
    return float(1 - residuals.var() / outcome.var())


class RSquared(View):
    """Predict Reading from Spelling, and then from columns of random numbers as well."""

    style = "demo"
    panels = ("r squared",)
    declared_controls = (
        Control("noise", "slider", "Predictors of pure noise", range(MOST_ADDED + 1), 0, play_seconds=0.3),
    )

    def frames(self) -> Frames:
        reading, spelling = PICKED_SCHOOL._replace(m=0.0, n=PUPILS).draw().values.T[:2]
        predictors = np.column_stack([spelling, np.random.default_rng(0).standard_normal((PUPILS, MOST_ADDED))])
        curve = np.array([_r_squared(reading, predictors[:, : 1 + j]) for j in range(MOST_ADDED + 1)])
        added = self.values["noise"]
        caption = f"A regression predicts the Reading marks of {PUPILS} simulated pupils."
        used = (
            f"Spelling and {counted(added, 'predictor')} of pure noise" if added else "Spelling as the only predictor"
        )
        sentence = Sentence.coloured(
            f"With {used}, R² is {curve[added]:.2f}.",
            "A predictor of pure noise is a column of random numbers, which says nothing about any pupil.",
            {"R²": "positive"},
        )
        yield Picture({"r squared": r_squared_panel(curve, added, caption)}, sentence)
