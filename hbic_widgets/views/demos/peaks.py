"""The price: one mean's peak as scores arrive, and then two means with different counts."""

from typing import ClassVar

import numpy as np

from ...common.text import counted
from ...core.choosing.evidence import mean_model_evidence
from ...data.designs import simulate
from ...figures.panels.demos.peaks import joint_peak_panel, peak_panel, price_panel, widths_panel
from ..sentence import Sentence
from ..view import Demo, Dial, Frames, Picture

ARRIVALS = (1, 2, 4, 9, 16, 25, 50, 100, 200, 400)
COUNTS = (4, 9, 16, 25, 36, 49, 64, 81, 100)


class OnePeak(Demo):
    panels = ("peak", "toll")
    dials: ClassVar = {"n": Dial("Scores, N", ARRIVALS, 1)}

    def frames(self) -> Frames:
        n, scores = self.at["n"], simulate("school", m=0, n=ARRIVALS[-1]).values[:, :1]
        found = [mean_model_evidence(scores[:count]) for count in ARRIVALS]
        prices = np.array([each.loglik - each.exact for each in found])
        price = prices[ARRIVALS.index(n)]
        share = float(np.exp(-price))
        yield Picture(
            [peak_panel("Reading", scores[:n, 0], share), price_panel(ARRIVALS, prices, n)],
            Sentence.plain(
                f"After {counted(n, 'score')}, {share:.0%} of the prior's area is left."
                + f" 1/√{n} is {n**-0.5:.0%}." * (n > 2),
                f"The price is −log {share:.3f} = {price:.2f}, and ½ log {n} = {np.log(n) / 2:.2f}.",
            ),
        )


class TwoPeaks(Demo):
    panels = ("widths", "footprint")
    dials: ClassVar = {"first": Dial("Sat Reading, N₁", COUNTS, 100), "second": Dial("Sat Drama, N₂", COUNTS, 100)}

    def frames(self) -> Frames:
        names, counts, n = ("Reading", "Drama"), (self.at["first"], self.at["second"]), COUNTS[-1]
        yield Picture(
            [widths_panel(names, counts, n), joint_peak_panel(names, counts, n)],
            Sentence.plain(
                f"The two means should cost ½ log {counts[0]} + ½ log {counts[1]} = {np.log(counts).sum() / 2:.2f}.",
                f"With those who sat other tests, N is {n}. So BIC charges ½ log {n} twice: {np.log(n):.2f}.",
            ),
        )
