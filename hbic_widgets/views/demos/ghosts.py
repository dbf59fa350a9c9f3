"""Why values are missing: the deleted points stay on view."""

import numpy as np

from ...core.explaining.remedies import Estimate, remedies
from ...data.designs import simulate
from ...data.mechanisms import holes
from ...figures.axes import number
from ...figures.panels.demos.ghosts import ROLES, errors_panel, ghosts_panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View

PUPILS = 400
NAMES = "Reading", "Spelling"
STORIES = {
    "MCAR": "Missing completely at random: papers were lost in the post.",
    "MAR": "Missing at random: good readers tend to be excused from Spelling.",
    "MNAR": "Missing not at random: good spellers tend to skip the test.",
}


class Mechanisms(View):
    """Delete marks for three different reasons, and see which remedies recover the truth."""

    style = "demo"
    panels = ("ghosts", "errors")
    declared_controls = (
        Control("why", "buttons", "Why", tuple(STORIES), "MCAR"),
        Control("remedy", "buttons", "Remedy", ("none", *ROLES, "all three"), "none"),
        Control("lost", "slider", "Percent lost", range(0, 71, 10), 50),
    )

    def frames(self) -> Frames:
        why, remedy = self.values["why"], self.values["remedy"]
        scores = simulate("school", m=0, n=PUPILS).values[:, :2]
        draws = np.random.default_rng(0).random(scores.shape)
        # The columns are reversed, because under MAR the cause is the last one.
        lost = holes(why.lower(), scores[:, ::-1], draws, np.array([self.values["lost"] / 100, 0]), 1)[:, 0]
        truth = Estimate.of(scores)
        so_far = dict(list(remedies(scores, lost).items())[: self.control("remedy").options.index(remedy)])
        shown = {way: found for way, found in so_far.items() if remedy in (way, "all three")}
        mean, correlation = map(number, truth.summary)
        if remedy in shown:
            found = [number(value) for value in shown[remedy].summary]
            remark = f"{remedy.capitalize()}: mean {found[0]}, correlation {found[1]}. Truth: {mean} and {correlation}."
        else:
            left = scores[~lost, 1]
            remark = f"The {len(left)} marks that are left average {number(left.mean())}; all {PUPILS} averaged {mean}."
        panels = {
            "ghosts": ghosts_panel(NAMES, scores, lost, truth, shown),
            "errors": errors_panel(NAMES[1], truth, so_far),
        }
        yield Picture(panels, Sentence.plain(STORIES[why], remark))
