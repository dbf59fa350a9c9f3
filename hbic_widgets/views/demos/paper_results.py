"""The paper's three experiments, beside our measurements of them."""

from ...data.designs import PAPER_DESIGNS
from ...figures.panels.demos.paper_results import paper_results_panel
from ...studies.paper import success_rates
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View

_LABELS = ("10 variables", "40 variables", "Cereal survey")
_REMARKS = {
    "low": "These samples are simulated, with 10 variables, 3 factors and 250 rows.",
    "high": "These samples are simulated, with 40 variables, 6 factors and 400 rows.",
    "cereal": "Both studies delete values from the same 235 rows of real ratings. "
    "Nobody knows their true k, so the paper's k = 3 is counted as right.",
}


class PaperResults(View):
    style = "demo"
    panels = ("paper results",)
    declared_controls = (Control("design", "buttons", "Design", PAPER_DESIGNS, "low", _LABELS),)

    def frames(self) -> Frames:
        design = self.values["design"]
        rates = success_rates(design)
        m = max(rates.ours["HBIC"])
        theirs, ours = (each["HBIC"][m] - each["BIC"][m] for each in rates)
        sentence = Sentence.coloured(
            f"At m = {m:g}, HBIC leads BIC by {theirs:.3g} percentage points in the paper, "
            f"and by about {ours:.0f} in our rerun.",
            _REMARKS[design],
        )
        yield Picture({"paper results": paper_results_panel(rates)}, sentence)
