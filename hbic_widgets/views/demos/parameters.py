"""Each test's parameters, and the penalty that HBIC and BIC subtract for one of them."""

from ...core.choosing.criteria import bic, hbic
from ...core.fitting.counting import parameter_count
from ...figures.panels.parameters import triangle_panel
from ..sentence import Sentence
from ..settings import PICKED_SCHOOL
from ..view import Frames, Picture, View
from .school import M_SLIDER

FACTORS = 3


class Parameters(View):
    """Delete marks, and watch HBIC's penalties fall while BIC's stay where they were."""

    style = "demo"
    panels = ("triangle",)
    declared_controls = (M_SLIDER,)

    def frames(self) -> Frames:
        data = PICKED_SCHOOL._replace(m=self.values["m"]).draw()
        by_hbic, by_bic = (rule(FACTORS, data.counts, data.n) for rule in (hbic, bic))
        words = (
            f"For all {parameter_count(FACTORS, len(data.columns))} parameters together, "
            f"HBIC's penalty is {by_hbic:.1f} and BIC's is {by_bic:.1f}."
        )
        fewest = data.counts.argmin()
        remark = f"{data.columns[fewest]} has the fewest marks: {data.counts[fewest]} from {data.n} pupils."
        if data.missing_share == 0:
            remark = "No marks are missing, so the two penalties are equal."
        yield Picture({"triangle": triangle_panel(data, FACTORS)}, Sentence.coloured(words, remark))
