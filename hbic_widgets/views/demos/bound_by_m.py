"""What HBIC captures and BIC does not: the penalty in the variational bound falls as values go missing."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from ...common.steps import scale_progress
from ...figures.marks import Gesture
from ...figures.panels.demos.bound_by_m import BAYESIAN, bound_panel, change_panel, whole_penalties_panel
from ...studies.theorems import Penalties, penalty_steps
from ..controls import Control, even_steps
from ..sentence import Sentence
from ..settings import M_MAX, PICKED_SCHOOL
from ..view import FLUSH, Frames, Picture
from .chosen_panels import ChosenPanelsView
from .school import M_SLIDER

MULTIPLIERS = even_steps(0.0, M_MAX, 0.1)
SIZES = (60, 250, 1000)
FACTORS = 3
SMALL_COUNT = 20


class BoundByM(ChosenPanelsView):
    """The school's three-factor model, fitted at each m from complete data upwards."""

    panels = ("bound by m", "whole penalties", "the bound")
    declared_controls = (
        M_SLIDER._replace(options=MULTIPLIERS),
        Control("n", "buttons", "Pupils, N", SIZES, 250),
    )
    # By N and then m. A lesson shows this view several times, and each would otherwise repeat the same fits.
    _measured: ClassVar[dict[int, dict[float, Penalties]]] = {}

    def __init__(self, panels: str | Sequence[str] = "bound by m", **settings: Any) -> None:
        super().__init__(panels, **settings)

    def handle(self, gesture: Gesture) -> bool:
        if gesture.topic != "m" or gesture.id not in range(len(MULTIPLIERS)):
            return False
        self.values["m"] = MULTIPLIERS[gesture.id]
        return True

    def frames(self) -> Frames:
        m, n = self.values["m"], self.values["n"]
        found = self._measured.setdefault(n, {})
        # The sentence needs only the first two, so they come before the rest of the curve.
        needed = [m] if self.panels == ("the bound",) else list(dict.fromkeys([0.0, m, *MULTIPLIERS]))
        for place, each in enumerate(needed):
            if each not in found:
                yield self._picture(found)
                yield FLUSH
                steps = penalty_steps(PICKED_SCHOOL.recipe, each, n, FACTORS, PICKED_SCHOOL.seed)
                found[each] = yield from scale_progress(steps, place / len(needed), 0.0)
        yield self._picture(found)

    def _picture(self, found: Mapping[float, Penalties]) -> Picture:
        m = self.values["m"]
        panels = {
            "bound by m": change_panel(MULTIPLIERS, found, m),
            "whole penalties": whole_penalties_panel(MULTIPLIERS, found, m),
            "the bound": bound_panel(found.get(m)),
        }
        return Picture(panels, self._sentence(found))

    def _sentence(self, found: Mapping[float, Penalties]) -> Sentence:
        """It restates the first of the panels on show."""
        m, first = self.values["m"], self.panels[0]
        if m not in found or (first == "bound by m" and 0 not in found):
            return Sentence.plain(f"Computing the bound at m = {m:g}…")
        now = found[m]
        remark = f"The test with the fewest marks has {now.least_count}."
        if now.least_count < SMALL_COUNT:
            remark += " With so few, HBIC's approximation is unreliable."
        if first == "the bound":
            words = f"The bound is {now.bayesian:.0f} below the best fit, so the {BAYESIAN} is {now.bayesian:.0f}."
            remark = "The best fit is the maximised log-likelihood of the model with three factors."
        elif first == "whole penalties":
            words = (
                f"At m = {m:g}, the {BAYESIAN} is {now.bayesian - now.hbic:.0f} more than HBIC's "
                f"and {now.bayesian - now.bic:.0f} more than BIC's."
            )
        elif m == 0:
            words = "At m = 0 no mark is missing. Raise m to see how each penalty changes."
        else:
            words = (
                f"At m = {m:g}, the {BAYESIAN} has fallen by {found[0].bayesian - now.bayesian:.1f}, "
                f"HBIC's by {found[0].hbic - now.hbic:.1f}, and BIC's by {found[0].bic - now.bic:.1f}."
            )
        return Sentence.coloured(words, remark, {BAYESIAN: "positive"})
