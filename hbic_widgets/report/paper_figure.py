"""The paper's figure for one design: the scree plot, and the criterion curves at each m."""

from collections.abc import Sequence
from dataclasses import replace

from ..core.choosing.scree import Scree
from ..core.choosing.selection import Selection
from ..figures.panels.curves import curves_panel
from ..figures.panels.rates import success_panel
from ..figures.panels.scree import scree_panel
from ..figures.printing.sheet import sheet_bytes
from ..studies.paper import paper_success
from ..studies.stepwise import rates_by_m
from ..studies.study import Study


def paper_png(design: str, label: str, scree: Scree, curves: Sequence[tuple[float, Selection]], study: Study) -> bytes:
    truth = "survey's k" if design == "cereal" else "true k"
    panels = [
        replace(scree_panel(scree), title=f"{label}, complete"),
        success_panel(rates_by_m(study), ["HBIC", "BIC", "AIC", "CAIC"], [m for m, _ in curves], paper_success(design)),
        *(replace(curves_panel(one, one.score, truth), title=f"One sample at m = {m:g}") for m, one in curves),
    ]
    return sheet_bytes(panels, dpi=100)
