"""The paper's two theorems, measured on one growing sample."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.steps import scale_progress
from ..common.text import counted, listed
from ..common.validation import whole_number
from ..core.choosing.criteria import bic, hbic
from ..core.fitting.counting import max_factors
from ..data.designs import as_recipe, simulate
from ..figures.marks import Panel
from ..figures.panels.bounds import LIMIT_TITLE, bound_panel, limit_panel
from ..studies.theorems import UNMEASURED, Penalties, limiting_difference, penalty_steps
from .controls import Control
from .sentence import Sentence
from .settings import M_CONTROL, checked_n
from .view import FLUSH, Frames, Picture, RecordingPlan, View

SIZES = (50, 100, 250, 500, 1000, 2500, 5000)
MULTIPLIERS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.15, 1.3)


class BoundsView(View):
    """The variational bound minus each criterion's value, as N or m grows. It takes `BoundExplorer`'s arguments."""

    panels = ("bound", "limit")

    def __init__(self, design: Any = "low", seed: int = 0) -> None:
        recipe = self._recipe = as_recipe(design)
        self._seed, most = whole_number("seed", seed, 0), recipe.max_n
        self._sizes = SIZES if most is None else (*(n for n in SIZES if n < 0.8 * most), most)
        self._found: dict[tuple[float, int, int], Penalties] = {}  # by m, N and k
        self._last_error = ""
        ks = range(min(max_factors(len(recipe.columns)), 10) + 1)
        self.declared_controls = (
            Control(
                "let-grow", "buttons", "Horizontal axis", ("N", "m"), "N", ("rows, N", "missing-rate multiplier, m")
            ),
            M_CONTROL,
            Control("n", "count", "Rows, N", self._sizes, min(self._sizes, key=lambda n: abs(n - recipe.n))),
            Control("k", "slider", "Factors, k", ks, min(1 if recipe.true_k is None else recipe.true_k, ks[-1])),
        )
        super().__init__()

    def controls(self) -> list[Control]:
        """Whatever grows along the axis has no slider."""
        growing = self.values["let-grow"].lower()
        return [control._replace(visible=control.id != growing) for control in super().controls()]

    def assign(self, changes: Mapping[str, Any]) -> bool:
        n = checked_n(changes["n"], self._recipe) if "n" in changes else self.values["n"]
        super().assign({id: value for id, value in changes.items() if id != "n"})
        self.values["n"] = n
        return True

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan({"m": (0.5, 1), "n": (250, 1000), "k": (2, 3, 6)})

    def frames(self) -> Frames:
        over, m, n, k = (self.values[id] for id in ("let-grow", "m", "n", "k"))
        limit = self._limit_panel(m, k)
        at = self._sizes if over == "N" else MULTIPLIERS
        points = [(m, size, k) for size in self._sizes] if over == "N" else [(each, n, k) for each in MULTIPLIERS]
        fixed = f"m = {m:g}" if over == "N" else f"N = {n}"

        def picture(sentence: Sentence) -> Picture:
            to_hbic, to_bic = _gaps([self._found.get(point, UNMEASURED) for point in points])
            return Picture({"bound": bound_panel(over, at, to_hbic, to_bic, fixed), "limit": limit}, sentence)

        for place, point in enumerate(points):
            if point not in self._found:
                yield picture(Sentence.plain(f"Computing the bound at {over} = {at[place]:g}…"))
                yield FLUSH
                try:
                    steps = penalty_steps(self._recipe, *point, self._seed)
                    self._found[point] = yield from scale_progress(steps, place / len(points), 0.0)
                except DataError as error:
                    self._found[point], self._last_error = UNMEASURED, str(error)
        found = {place: self._found[point] for place, point in zip(at, points, strict=True)}
        yield picture(_describe(over, found, self._last_error))

    def _limit_panel(self, m: float, k: int) -> Panel:
        samples = [simulate(self._recipe, m, n, self._seed) for n in self._sizes]
        if self._recipe.rates_at(m).max() == 1:
            return Panel(LIMIT_TITLE, "At this m a variable is never observed, so there is no limit.")
        difference = [bic(k, s.counts, s.n) - hbic(k, s.counts, s.n) if s.counts.min() else np.nan for s in samples]
        return limit_panel(self._sizes, np.array(difference), limiting_difference(self._recipe, m, k), m)


def _gaps(found: Iterable[Penalties]) -> Array:
    """The bound minus the value of HBIC, and the bound minus the value of BIC, as two rows."""
    return np.array([(each.hbic - each.bayesian, each.bic - each.bayesian) for each in found]).T


def _describe(over: str, found: dict[float, Penalties], error: str) -> Sentence:
    """Say how much each line varies, and what the theorem claims of that."""
    measured = {at: each for at, each in found.items() if not np.isnan(each.bayesian)}
    if not measured:
        return Sentence.problem(f"No point can be fitted. {error}")
    to_hbic, to_bic = _gaps(measured.values())
    if over == "N":
        remark = "Theorem 1 says that, at the true k, the gap stays within fixed limits as N grows."
    else:
        remark = "A level line means that the criterion follows the bound as values go missing."
    remark += " The height of a line depends on the prior, and need not be near zero."
    if skipped := [f"{at:g}" for at in found if at not in measured]:
        remark = f"Too few observations to fit at {over} = {listed(skipped)}. {remark}"
    if unfinished := sum(not each.converged for each in measured.values()):
        points = counted(unfinished, "point")
        remark = f"The bound was still rising when its search stopped at {points}, so it is too low there. {remark}"
    return Sentence.coloured(
        f"From {over} = {min(measured):g} to {max(measured):g}, the gap to the bound varies by {np.ptp(to_hbic):.0f} "
        f"for HBIC and by {np.ptp(to_bic):.0f} for BIC.",
        remark,
    )
