"""As marks go missing, a real factor's gain falls below BIC's price, and then below HBIC's."""

from functools import cache

import numpy as np

from ...core.choosing.criteria import bic, hbic
from ...core.choosing.increments import price
from ...figures.panels.demos.gain_curves import M_WINDOWS, gain_by_m_panel
from ..sentence import Sentence
from ..settings import Sample
from ..view import Picture
from .gain_curve import GainCurve
from .school import M_SLIDER


@cache
def _prices_and_missing_share(sample: Sample) -> tuple[float, float, float]:
    """HBIC's price for the third factor, BIC's price, and the share of marks that are missing."""
    data = sample.draw()
    return price(hbic, 3, data.counts, data.n), price(bic, 3, data.counts, data.n), data.missing_share


class GainByM(GainCurve):
    """The third factor's gain and its two prices, in one school of 250 pupils."""

    panels = ("gain by m",)
    declared_controls = (M_SLIDER,)
    slider, factors, windows = "m", range(3, 4), M_WINDOWS

    def picture(self) -> Picture:
        ms = self.stops()
        gains = np.array([self.gains_at(m)[0] for m in ms])
        by_hbic, by_bic, missing = np.array([_prices_and_missing_share(self.sample_at(m)) for m in ms]).T
        panel = gain_by_m_panel(np.array(ms), missing, gains, by_hbic, by_bic, self.values["m"], self.window)
        return Picture({"gain by m": panel}, self._sentence())

    def _sentence(self) -> Sentence | None:
        m = self.values["m"]
        (gain,) = self.gains_at(m)
        by_hbic, by_bic, missing = _prices_and_missing_share(self.sample_at(m))
        if np.isnan(gain):
            return None
        if gain > by_bic:
            verdict = "above both prices, so HBIC and BIC both keep the factor"
        elif gain > by_hbic:
            verdict = "between the two prices, so HBIC keeps the factor and BIC drops it"
        else:
            verdict = "below both prices, so neither HBIC nor BIC keeps the factor"
        return Sentence.coloured(
            f"The gain, {gain:.1f}, is {verdict}.",
            f"At m = {m:g}, {missing:.0%} of the marks are missing. "
            f"HBIC's price is {by_hbic:.1f}, and BIC's price is {by_bic:.1f}.",
            {"The gain": "positive"},
        )
