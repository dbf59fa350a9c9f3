"""The deciding factor, zoomed in: its gain on a number line that the two prices cut into three."""

from collections.abc import Iterator

import numpy as np

from ...core.choosing.increments import Increments
from ...core.choosing.selection import Selection
from ..axes import even_axis, number, round_up
from ..marks import Arrows, Axis, Boxes, Entry, Labels, Mark, Panel, Plot, Points, Readout, Rules
from .gain import NO_FACTOR, factor_in_focus

TITLE = "The deciding factor"
GAIN_HEIGHT, NAME_HEIGHT = 0.7, 0.22  # on a y axis from 0 to 1


def decision_panel(selection: Selection, increments: Increments, pinned: int | None = None) -> Panel:
    """The `pinned` factor, or else the one that decides between HBIC and BIC, against their two prices."""
    if not len(increments.k):
        return Panel(TITLE, NO_FACTOR)
    k = factor_in_focus(selection, increments, ["HBIC", "BIC"], pinned)
    place = increments.k.tolist().index(k)
    gain, hbic, bic = (
        float(each[place]) for each in (increments.gains, increments.prices["HBIC"], increments.prices["BIC"])
    )
    # The window hangs from BIC's price, which m does not move, and widens only in coarse steps.
    unit = round_up(max((bic - hbic) / 1.4, len(selection.data.columns) / 5))
    low, high = bic - 2 * unit, bic + unit
    digits = 2 if min(abs(gain - hbic), abs(gain - bic)) < 0.1 else 1
    # A criterion may keep a weak factor for the sake of a strong one after it, or because the range forces it to.
    settles = all((selection.best[name] >= k) == (gain > price) for name, price in (("HBIC", hbic), ("BIC", bic)))
    marks: list[Mark] = [
        Boxes("band", hbic, bic, 0, 1, role="gap"),
        *_prices(hbic, bic, digits, (high - low) / 50),
        *(_zone_names(low, hbic, bic, high) if settles else ()),
        *_gain(gain, digits, low, hbic, bic, high),
    ]
    exact = f"Factor {k}\ngain {number(gain)}\n■ BIC's price {number(bic)}\n● HBIC's price {number(hbic)}"
    hint = "\nClick to unpin" if k == pinned else "\nClick a k in the curves to pin another factor"
    scale = "zoomed in" if low <= gain <= high else "which is off this scale"
    plot = Plot(
        even_axis(low, high, f"gain of factor {k}, {scale}", 6),
        Axis((0, 1), {}),
        marks,
        Readout("k", [np.clip(gain, low, high)], [exact], ids=[k], hints=[hint]),
        headroom=0.8,
    )
    where = "above both prices" if gain > bic else "between the two prices" if gain > hbic else "below both prices"
    title = f"The gain of factor {k} is {where}"
    caption = "A factor's gain is the rise in fit that it brings. Its price is the rise in penalty."
    if not settles:
        title = f"Factor {k} alone does not decide the choice"
        caption = "Here the choice also depends on the other factors, or on the range of k."
    elif k != pinned and selection.best["HBIC"] != selection.best["BIC"] and hbic < gain <= bic:
        title = f"Factor {k} decides: its gain is {where}"
    return Panel(
        title,
        f"Factor {k} gains {gain:z.1f}. Its price is {hbic:.1f} under HBIC and {bic:.1f} under BIC.",
        [plot],
        [Entry("pinned", "muted")] if k == pinned else [],
        caption,
        key_above=True,
        supporting=True,
    )


def _prices(hbic: float, bic: float, digits: int, space: float) -> Iterator[Mark]:
    """HBIC's price is never the higher. The labels run outward, and keep `space` aside if the prices are equal."""
    for name, price, side in (("BIC", bic, 1), ("HBIC", hbic, -1)):
        yield Rules(f"price {name}", price, price, 0, 1, width=0.25, role=name)
        at = (hbic + bic) / 2 + side * max((bic - hbic) / 2 - 3 * space, space)
        words, brief = [f"{name}'s price {number(price, digits)}"], [f"{name} {number(price, digits)}"]
        yield Labels(f"label {name}", at, 1, words, brief, "start" if side > 0 else "end", 0.75, bold=True, role=name)


def _zone_names(low: float, hbic: float, bic: float, high: float) -> Iterator[Mark]:
    yield Labels("neither", (low + hbic) / 2, NAME_HEIGHT, ["neither keeps it"], ["neither"], role="muted")
    share = (bic - hbic) / (high - low)
    if share > 0.14:
        words = "only HBIC keeps it" if share > 0.26 else "only HBIC"
        yield Labels("band label", (hbic + bic) / 2, NAME_HEIGHT, [words], ["only HBIC"], bold=True)
    yield Labels("both", (bic + high) / 2, NAME_HEIGHT, ["both keep it"], ["both"], role="muted")


def _gain(gain: float, digits: int, low: float, hbic: float, bic: float, high: float) -> Iterator[Mark]:
    """A dot, or an arrow out of the window if the gain lies beyond it."""
    words = f"gain {number(gain, digits)}"
    if low <= gain <= high:
        yield Points("gain", gain, GAIN_HEIGHT, size=1.3)
        start = max(edge for edge in (low, hbic, bic) if edge <= gain)
        end = min(edge for edge in (hbic, bic, high) if edge >= gain)
        at, is_leftward = gain, gain - start > end - gain  # where its zone has more room
    else:
        is_leftward = gain > high
        edge, inward = (high, -1) if is_leftward else (low, 1)
        at = edge + inward * (high - low) / 16
        yield Arrows("beyond", at, edge, GAIN_HEIGHT, GAIN_HEIGHT, 0.35)
    # Spaces clear the dot at any width, which a step along the axis would not.
    if is_leftward:
        yield Labels("gain label", at, GAIN_HEIGHT, [f"{words}   "], anchor="end", bold=True)
    else:
        yield Labels("gain label", at, GAIN_HEIGHT, [f"   {words}"], anchor="start", bold=True)
