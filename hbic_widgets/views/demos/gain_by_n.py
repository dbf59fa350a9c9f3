"""A real factor's gain grows with the number of pupils, and a spare factor's does not."""

import numpy as np

from ...core.choosing.criteria import bic
from ...core.choosing.increments import price
from ...figures.panels.demos.gain_curves import N_WINDOWS, gain_by_n_panel
from ..controls import Control
from ..sentence import Sentence
from ..settings import N_STOPS, PICKED_SCHOOL
from ..view import Picture
from .gain_curve import GainCurve
from .school import TESTS


def _price(k: int, n: int) -> float:
    return price(bic, k, np.full(len(TESTS), n), n)


class GainByN(GainCurve):
    """The gains of the third factor, which is real, and of the fourth, which is spare, on complete data."""

    panels = ("gain by n",)
    declared_controls = (
        Control("n", "slider", "Number of pupils, N", N_STOPS, PICKED_SCHOOL.n, play_seconds=0.45),
        Control("price", "buttons", "BIC's price", ("hidden", "shown"), "shown"),
    )
    slider, factors, windows = "n", range(3, 5), N_WINDOWS
    sample = PICKED_SCHOOL._replace(m=0.0)

    def picture(self) -> Picture:
        n, ns = self.values["n"], self.stops()
        real, spare = np.array([self.gains_at(stop) for stop in ns]).T
        prices = np.array([_price(3, stop) for stop in ns]) if self.values["price"] == "shown" else None
        panel = gain_by_n_panel(np.array(ns), real, spare, prices, n, self.window)
        return Picture({"gain by n": panel}, self._sentence())

    def _sentence(self) -> Sentence | None:
        n = self.values["n"]
        real, spare = self.gains_at(n)
        if np.isnan(real):
            return None
        words = f"With {n:,} pupils, the real factor gains {real:,.1f} and the spare factor gains {spare:.1f}."
        remark = "A factor's gain is how much the log-likelihood rises when that factor is added."
        if self.values["price"] == "shown":
            third, fourth = (
                f"{_price(k, n):.1f} for factor {k}, so it {'keeps' if gain > _price(k, n) else 'drops'} that factor"
                for k, gain in ((3, real), (4, spare))
            )
            remark = f"BIC's price is {third}. Its price is {fourth}."
        return Sentence.coloured(words, remark, {"the real factor": "positive", "the spare factor": "muted"})
