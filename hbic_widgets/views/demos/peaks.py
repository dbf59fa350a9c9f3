"""The penalty for one parameter: one mean's peak as marks arrive, and then two means with different counts."""

import numpy as np

from ...common.text import counted
from ...core.choosing.evidence import mean_model_evidence
from ...data.designs import simulate
from ...figures.panels.demos.peaks import exact_penalty_panel, joint_peak_panel, peak_panel, widths_panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture
from .chosen_panels import ChosenPanelsView

MARK_COUNTS = (1, 2, 4, 9, 16, 25, 50, 100, 200, 400)
COUNTS = (4, 9, 16, 25, 36, 49, 64, 81, 100)


class OnePeak(ChosenPanelsView):
    """One mean's likelihood narrows as marks arrive, which is where ½ log N comes from."""

    panels = ("peak", "toll")
    declared_controls = (Control("n", "slider", "Number of marks, N", MARK_COUNTS, 1, play_seconds=0.9),)

    def frames(self) -> Frames:
        n, values = self.values["n"], simulate("school", m=0, n=MARK_COUNTS[-1]).values[:, :1]
        found = [mean_model_evidence(values[:count]) for count in MARK_COUNTS]
        penalties = np.array([each.loglik - each.exact for each in found])
        penalty = penalties[MARK_COUNTS.index(n)]
        share = float(np.exp(-penalty))
        panels = {
            "peak": peak_panel("Reading", values[:n, 0], share),
            "toll": exact_penalty_panel(MARK_COUNTS, penalties, n),
        }
        left = f"{share:.0%} of the prior's area"
        words = f"After {counted(n, 'mark')}, {left} is left."
        if "toll" in self.panels:
            remark = f"The exact penalty is −log {share:.3f} = {penalty:.2f}, and ½ log {n} is {np.log(n) / 2:.2f}."
        elif n <= 2:
            remark = "With so few marks, the share depends mostly on where they happen to fall."
        else:
            remark = f"For comparison, 1/√{n} is {n**-0.5:.0%}."
        yield Picture(panels, Sentence.coloured(words, remark, {left: "positive"}))


class TwoPeaks(ChosenPanelsView):
    """Two means that were estimated from different numbers of marks, and so should have different penalties."""

    panels = ("widths", "footprint")
    declared_controls = (
        Control("first", "slider", "Marks in Reading, N₁", COUNTS, 100),
        Control("second", "slider", "Marks in Drama, N₂", COUNTS, 100),
    )

    def frames(self) -> Frames:
        names, counts, n = ("Reading", "Drama"), (self.values["first"], self.values["second"]), COUNTS[-1]
        yield Picture(
            {"widths": widths_panel(names, counts, n), "footprint": joint_peak_panel(names, counts, n)},
            Sentence.coloured(
                f"For these two means, HBIC's penalty is {np.log(counts).sum() / 2:.2f} and BIC's is {np.log(n):.2f}.",
                f"HBIC counts each test's marks: ½ log {counts[0]} + ½ log {counts[1]}. "
                f"BIC counts all {n} pupils in the class: ½ log {n} + ½ log {n}.",
            ),
        )
