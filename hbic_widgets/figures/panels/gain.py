"""Gain against price: what the k-th factor adds to the likelihood, and what each criterion charges."""

from collections.abc import Iterable

import numpy as np

from ...core.choosing.increments import Increments
from ...core.choosing.selection import Selection, in_speaking_order
from ..panel import Panel, k_ticks, round_ticks, round_up
from ..style import DARK_SOLID, INK, MUTED, RULE, SMALL_SIZE, Look, shortened, styles_for


class GainPanel(Panel):
    def show(self, selection: Selection, increments: Increments, shown: Iterable[str]) -> None:
        names, styles = in_speaking_order(shown), styles_for(selection.score)
        self.begin("Is the k-th factor worth its price?" if names else "What the k-th factor adds")
        (ks, gains, prices), span = increments, list(selection.fits)
        if not len(ks):
            self.explain("With k = 0 alone there is no factor to price. Widen the range of k.")
            return
        top = round_up(1.03 * float(np.nanmax([prices[name] for name in [*names, "BIC"]])))
        xlim = span[0] - 0.5, span[-1] + 0.5
        self.frame(
            xlim, (0, top), k_ticks(span), round_ticks(0, top), "factor k", "gain and prices" if names else "gain"
        )
        self.boxes("gains", ks - 0.3, ks + 0.3, 0, gains.clip(0, top), color=RULE)
        for order, name in enumerate(names):
            # A price is a hurdle across its bar. Its marker stands aside, leaving the bar's top in view.
            hurdles = (ks[:, None] + [-0.4, 0.4, np.nan]).ravel(), np.repeat(prices[name], 3)
            self.line(name, *hurdles, color=styles[name].colour, linewidth=2)
            marker = styles[name].line(5.5, linestyle="none")
            self.line((name, "marker"), ks + (0.4 if order % 2 else -0.4), prices[name], **marker)

        crowded = len(span) > 7
        label: Look = {"ha": "center", "va": "bottom", "size": SMALL_SIZE, "rotation": 90 * crowded}
        for k, gain in zip(ks, gains, strict=True):
            if gain > top and len(span) <= 16:
                words = f"{gain:.0f} →" if crowded else f"↑\n{gain:.0f}"
                self.text(("overflow", crowded, k), k, 0.04 * top, words, **label)

        place = int(np.searchsorted(ks, _contested(selection, names)).clip(0, len(ks) - 1))
        focus = ks[place]
        self.boxes("focus", focus - 0.3, focus + 0.3, 0, min(gains[place], top), color=DARK_SOLID, zorder=2)
        readings = [(prices[n][place], f"{styles[n].symbol} {shortened(n, 6)}", styles[n].colour) for n in names]
        readings = [reading for reading in readings if not np.isnan(reading[0])]
        readings.append((gains[place], "▮ gain", MUTED))
        from_the_top = [(f"{what} {value:z.1f}", colour) for value, what, colour in sorted(readings, reverse=True)]
        self.key([(f"Factor {focus}", INK), *from_the_top])


def _contested(selection: Selection, names: list[str]) -> int:
    """The factor on which the first criterion parts from another, or else its closest call."""
    first = names[0] if names else "HBIC"
    choice = selection.best[first]
    rivals = (selection.best[name] for name in names if selection.best[name] != choice)
    return max(choice, next(rivals, selection.runner_up.get(first, choice)))
