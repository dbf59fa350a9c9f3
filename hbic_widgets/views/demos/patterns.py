"""Four reasons for missing marks, on one small class.

Each rule here is exact, so that it shows in so few pupils. In data/mechanisms.py, MAR and MNAR are only tendencies.
"""

import numpy as np

from ...common.arrays import Array
from ...data.designs import simulate
from ...figures.panels.demos.patterns import FULL_MARKS, MISSING, patterns_panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View
from .school import TESTS

PUPILS, THIRD = 36, 12
# Reading is last, and is never missing. The others hardly follow it, so that MAR cannot be mistaken for MNAR.
SHOWN = ("Fractions", "Painting", "Music", "Reading")
TITLES = {
    "MCAR": "Chance alone decides which marks are missing",
    "MAR": "An observed mark, Reading, decides which are missing",
    "MNAR": "A mark's own size decides whether it is missing",
    "planned": "The version of the exam, drawn by lot, decides which are missing",
}
STORIES = {
    "MCAR": "Missing completely at random: some answer sheets were lost by accident.",
    "MAR": "Missing at random: the missing marks belong to the best readers.",
    "MNAR": "Missing not at random: the missing marks are the highest ones.",
    "planned": "Planned: the missing marks are those that a pupil's version of the exam leaves out.",
}


class MissingPatterns(View):
    """The same marks, and the same number of them missing, under each mechanism."""

    style = "demo"
    panels = ("mechanisms",)
    declared_controls = (
        Control("why", "buttons", "Why missing", tuple(STORIES), "MCAR"),
        Control("missing", "buttons", "Missing marks", ("revealed", "hidden"), "revealed"),
    )

    def frames(self) -> Frames:
        why, reveal = self.values["why"], self.values["missing"] == "revealed"
        standard = simulate("school", m=0, n=PUPILS).values[:, [TESTS.index(test) for test in SHOWN]]
        values = FULL_MARKS * (_ranks(standard) + 1) / PUPILS  # Evenly spread marks are the easiest to tell apart.
        order, groups, limit = "sorted by Reading mark", {}, None
        if why == "planned":  # The simulated pupils are already in a random order, which serves as the lottery.
            order = "sorted by version of the exam"
            groups = {f"version {name}": range(i * THIRD, (i + 1) * THIRD) for i, name in enumerate("ABC")}
        else:
            values = values[values[:, -1].argsort()]
        if why == "MAR":
            groups = {"the best readers": range(PUPILS - THIRD, PUPILS)}
        if why == "MNAR":
            limit = FULL_MARKS * (PUPILS - THIRD + 0.5) / PUPILS
        panel = patterns_panel(
            TITLES[why], SHOWN, values, _missing(why, values), order=order, groups=groups, limit=limit, reveal=reveal
        )
        if reveal:
            remark = "A simulation can reveal the missing marks. An analyst never sees them."
        else:
            remark = "This is all that an analyst sees: which marks are missing, but not how high they were."
        yield Picture({"mechanisms": panel}, Sentence.coloured(STORIES[why], remark, {"missing marks": MISSING}))


def _missing(why: str, values: Array) -> Array:
    """In each test but the last, the third of the pupils who rank highest on whatever decides."""
    if why == "MCAR":
        cause = np.random.default_rng(0).random(values.shape)
    elif why == "MAR":
        cause = np.broadcast_to(values[:, -1:], values.shape)
    elif why == "MNAR":
        cause = values
    else:
        cause = np.arange(PUPILS)[:, None] // THIRD == np.arange(len(SHOWN))
    missing = _ranks(cause) >= PUPILS - THIRD
    missing[:, -1] = False
    return missing


def _ranks(values: Array) -> Array:
    return values.argsort(axis=0).argsort(axis=0)
