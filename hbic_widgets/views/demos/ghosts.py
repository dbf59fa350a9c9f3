"""Why values are missing, and three remedies: the deleted points stay on view."""

from collections.abc import Mapping

import numpy as np

from ...common.text import listed
from ...core.explaining.remedies import Estimate, remedies
from ...data.designs import simulate
from ...data.mechanisms import holes
from ...figures.axes import number
from ...figures.panels.demos.ghosts import ROLES, errors_panel, ghosts_panel, groups_panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View

PUPILS = 400
NAMES = "Reading", "Spelling"
STORIES = {
    "MCAR": "Missing completely at random: some Spelling answer sheets were lost.",
    "MAR": "Missing at random: good readers are often allowed to skip the Spelling test.",
    "MNAR": "Missing not at random: good spellers tend to skip the Spelling test.",
}


class Mechanisms(View):
    """Delete marks for three different reasons, and see which remedies recover the truth."""

    style = "demo"
    panels = ("ghosts", "errors")
    declared_controls = (
        Control("why", "buttons", "Why missing", tuple(STORIES), "MCAR"),
        Control("remedy", "buttons", "Remedy", ("none", *ROLES, "all three"), "none"),
        Control("lost", "slider", "Percent missing", range(0, 71, 10), 50),
    )

    def frames(self) -> Frames:
        why, remedy = self.values["why"], self.values["remedy"]
        values = simulate("school", m=0, n=PUPILS).values[:, :2]
        draws = np.random.default_rng(0).random(values.shape)
        # The columns are reversed, because under MAR the cause is the last one.
        lost = holes(why.lower(), values[:, ::-1], draws, np.array([self.values["lost"] / 100, 0]), 1)[:, 0]
        truth = Estimate.of(values)
        so_far = dict(list(remedies(values, lost).items())[: self.control("remedy").options.index(remedy)])
        shown = {way: found for way, found in so_far.items() if remedy in (way, "all three")}
        if shown:
            errors, remark = errors_panel(NAMES[1], truth, so_far), _about_estimates(shown, truth)
        else:
            errors = groups_panel(NAMES[1], values[:, 1], lost)
            remark = (
                f"The {(~lost).sum()} observed Spelling marks have a mean of {number(values[~lost, 1].mean())}. "
                f"The true mean, of all {PUPILS} marks, is {number(truth.summary[0])}."
            )
        story = STORIES[why] if lost.any() else "No mark is missing, so every remedy gives the truth."
        panels = {"ghosts": ghosts_panel(NAMES, values, lost, truth, shown), "errors": errors}
        yield Picture(panels, Sentence.plain(story, remark))


def _about_estimates(shown: Mapping[str, Estimate], truth: Estimate) -> str:
    true_mean, true_correlation = map(number, truth.summary)
    if len(shown) > 1:
        means = [number(estimate.summary[0]) for estimate in shown.values()]
        return f"The three remedies put the mean Spelling mark at {listed(means)}. The true mean is {true_mean}."
    ((remedy, estimate),) = shown.items()
    mean, correlation = map(number, estimate.summary)
    return (
        f"{remedy.capitalize()} puts the mean Spelling mark at {mean} and the correlation at {correlation}. "
        f"The true values are {true_mean} and {true_correlation}."
    )
