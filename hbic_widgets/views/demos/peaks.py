"""The price: one mean's peak as scores arrive, and then two means with different counts."""

import numpy as np

from ...common.text import counted
from ...core.choosing.evidence import mean_model_evidence
from ...data.designs import simulate
from ...figures.panels.demos.peaks import joint_peak_panel, peak_panel, price_panel, widths_panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View

SCORE_COUNTS = (1, 2, 4, 9, 16, 25, 50, 100, 200, 400)
COUNTS = (4, 9, 16, 25, 36, 49, 64, 81, 100)


class OnePeak(View):
    """One mean's likelihood narrows as scores arrive, which is where ½ log N comes from."""

    style = "demo"
    panels = ("peak", "toll")
    declared_controls = (Control("n", "slider", "Scores, N", SCORE_COUNTS, 1),)

    def frames(self) -> Frames:
        n, scores = self.values["n"], simulate("school", m=0, n=SCORE_COUNTS[-1]).values[:, :1]
        found = [mean_model_evidence(scores[:count]) for count in SCORE_COUNTS]
        prices = np.array([each.loglik - each.exact for each in found])
        price = prices[SCORE_COUNTS.index(n)]
        share = float(np.exp(-price))
        words = f"After {counted(n, 'score')}, {share:.0%} of the prior's area is left."
        if n > 2:
            words += f" 1/√{n} is {n**-0.5:.0%}."
        yield Picture(
            {"peak": peak_panel("Reading", scores[:n, 0], share), "toll": price_panel(SCORE_COUNTS, prices, n)},
            Sentence.plain(
                words,
                f"The price is −log {share:.3f} = {price:.2f}, and ½ log {n} = {np.log(n) / 2:.2f}.",
            ),
        )


class TwoPeaks(View):
    """Two means that were seen a different number of times, and so should have different prices."""

    style = "demo"
    panels = ("widths", "footprint")
    declared_controls = (
        Control("first", "slider", "Sat Reading, N₁", COUNTS, 100),
        Control("second", "slider", "Sat Drama, N₂", COUNTS, 100),
    )

    def frames(self) -> Frames:
        names, counts, n = ("Reading", "Drama"), (self.values["first"], self.values["second"]), COUNTS[-1]
        yield Picture(
            {"widths": widths_panel(names, counts, n), "footprint": joint_peak_panel(names, counts, n)},
            Sentence.plain(
                f"The two means should cost ½ log {counts[0]} + ½ log {counts[1]} = {np.log(counts).sum() / 2:.2f}.",
                f"With those who sat other tests, N is {n}. So BIC charges ½ log {n} twice: {np.log(n):.2f}.",
            ),
        )
