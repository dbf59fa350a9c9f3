"""The paper's figure for one design: the scree plot, and the criterion curves at each m."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from ..core.choosing.scree import Scree
from ..core.choosing.selection import Selection
from ..figures.panel import new_figure
from ..figures.panels.curves import CurvesPanel
from ..figures.panels.rates import SuccessPanel
from ..figures.panels.scree import ScreePanel
from ..studies.paper import paper_rates
from ..studies.study import Study


def paper_figure(
    design: str, label: str, scree: Scree, curves: Sequence[tuple[float, Selection]], study: Study
) -> Figure:
    figure, places = new_figure(columns=2, rows=(len(curves) + 3) // 2)
    first = ScreePanel.on(places[0])
    first.show(scree)
    first.title(f"{label}, complete")
    ms = [m for m, _ in curves]
    SuccessPanel.on(places[1]).show(study.rates(), ["HBIC", "BIC", "AIC", "CAIC"], ms, paper_rates(design))
    for place, (m, selection) in zip(places[2:], curves, strict=False):
        panel = CurvesPanel.on(place)
        panel.show(selection, selection.score, "survey's k" if design == "cereal" else "true k")
        panel.title(f"One sample at m = {m:g}")
    return figure
