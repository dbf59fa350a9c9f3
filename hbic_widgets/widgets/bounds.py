"""The paper's two theorems, measured on one growing sample."""

from typing import Any

import ipywidgets as widgets
import numpy as np

from ..common.errors import DataError
from ..common.text import counted, listed
from ..common.validation import whole_number
from ..core.choosing.criteria import bic, hbic
from ..core.fitting.counting import max_factors
from ..data.designs import as_recipe, simulate
from ..figures.marks import Panel
from ..figures.panels.bounds import LIMIT_TITLE, bound_panel, limit_panel
from ..studies.theorems import Gaps, gap_steps, limiting_difference
from ..views.scheduler import FLUSH, Job
from ..views.sentence import Sentence
from ..views.settings import checked_n
from ..views.state import ViewState
from .adapter import LiveWidget
from .layout import row, show
from .sliders import RowsControl, m_slider, slider

SIZES = (50, 100, 250, 500, 1000, 2500, 5000)
MULTIPLIERS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.15, 1.3)
_UNMEASURED = Gaps(np.nan, np.nan, True)


class BoundExplorer(LiveWidget):
    """The variational bound less HBIC and less BIC, as N or m grows; and HBIC − BIC beside its limit.

    Parameters
    ----------
    design : as in `simulate`
    seed : for the sample, which only gains rows as N grows, and only holes as m does
    """

    def __init__(self, design: Any = "low", seed: int = 0) -> None:
        self._recipe, self._seed = as_recipe(design), whole_number("seed", seed, 0)
        most = self._recipe.max_n
        self._sizes = SIZES if most is None else (*(n for n in SIZES if n < 0.8 * most), most)
        self._gaps: dict[tuple[float, int, int], Gaps] = {}  # bounded by the positions of the controls
        self._last_error = ""
        largest = min(max_factors(len(self._recipe.columns)), 10)
        self._n = min(self._sizes, key=lambda n: abs(n - self._recipe.n))
        self._over = widgets.Dropdown(options=["N", "m"], description="Let grow")
        self._m = m_slider(1.0)
        self._rows = RowsControl(self._sizes, self._n, self._choose_n)
        usual = min(1 if self._recipe.true_k is None else self._recipe.true_k, largest)
        self._k = slider(widgets.IntSlider, "Factors, k", value=usual, min=0, max=largest)
        super().__init__(ViewState(["bound", "limit"]), [row(self._over, self._m, self._rows, self._k)])
        self._stage.follow([self._over, self._m, self._k], self._refresh)
        self._stage.run(self._refresh())

    def _choose_n(self, n: int | str) -> None:
        try:
            self._n = checked_n(n, self._recipe)
            self._stage.run(self._refresh())
        except DataError as error:
            self._stage.fail(error)
        self._rows.show(self._sizes, self._n)

    def _refresh(self) -> Job:
        over, m, n, k = self._over.value, round(self._m.value, 10), self._n, self._k.value
        show(self._m, over == "N")
        show(self._rows, over == "m")
        self._stage.draw("limit", self._limit_panel(m, k))
        at = self._sizes if over == "N" else MULTIPLIERS
        points = [(m, size, k) for size in self._sizes] if over == "N" else [(each, n, k) for each in MULTIPLIERS]
        fixed = f"m = {m:g}" if over == "N" else f"N = {n}"

        def draw() -> list[Gaps]:
            gaps = [self._gaps.get(point, _UNMEASURED) for point in points]
            to_hbic, to_bic, _ = np.array(gaps).T
            self._stage.draw("bound", bound_panel(over, at, to_hbic, to_bic, fixed))
            return gaps

        for place, point in enumerate(points):
            if point not in self._gaps:
                draw()
                self._stage.say(Sentence.plain(f"Measuring the bound at {over} = {at[place]:g}…"))
                self._stage.advance(place / len(points))
                yield FLUSH
                try:
                    self._gaps[point] = yield from gap_steps(self._recipe, *point, self._seed)
                except DataError as error:
                    self._gaps[point], self._last_error = _UNMEASURED, str(error)
        self._stage.say(_describe(over, dict(zip(at, draw(), strict=True)), self._last_error))

    def _limit_panel(self, m: float, k: int) -> Panel:
        samples = [simulate(self._recipe, m, n, self._seed) for n in self._sizes]
        if self._recipe.rates_at(m).max() == 1:
            return Panel(LIMIT_TITLE, "At this m a variable is never observed, so there is no limit.")
        difference = [bic(k, s.counts, s.n) - hbic(k, s.counts, s.n) if s.counts.min() else np.nan for s in samples]
        return limit_panel(self._sizes, np.array(difference), limiting_difference(self._recipe, m, k), m)


def _describe(over: str, gaps: dict[float, Gaps], error: str) -> Sentence:
    measured = {at: gap for at, gap in gaps.items() if not np.isnan(gap.to_hbic)}
    if not measured:
        return Sentence.problem(f"No point can be fitted. {error}")
    to_hbic, to_bic, converged = np.array(list(measured.values())).T
    claim = (
        "The theorem says only that, at the true k, this stays bounded."
        if over == "N"
        else "The theorem is about N, not m."
    )
    remark = f"{claim} The level depends on the prior, and need not be near zero."
    if skipped := [f"{at:g}" for at in gaps if at not in measured]:
        remark = f"Too few observations to fit at {over} = {listed(skipped)}. {remark}"
    if not converged.all():
        remark = f"The bound had not converged at {counted(int((converged == 0).sum()), 'point')}. {remark}"
    return Sentence.plain(
        f"From {over} = {min(measured):g} to {max(measured):g}, bound − HBIC varies by {np.ptp(to_hbic):.0f} "
        f"and bound − BIC by {np.ptp(to_bic):.0f}.",
        remark,
    )
