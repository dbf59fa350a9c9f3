"""Gain against price: what the k-th factor adds to the likelihood, and what each criterion charges."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.text import listed
from ...core.choosing.increments import Increments
from ...core.choosing.selection import Selection, in_display_order
from ..axes import bent_axis, counting_axis, number, round_ticks, round_up, short_number
from ..marks import Axis, Boxes, Entry, Labels, Mark, Panel, Plot, Points, Readout, Rules
from ..style import marked, roles_for, short_criterion

TITLE = "Is the k-th factor worth its price?"
EVEN_SHARE = 0.68  # of the axis, which holds the prices. The rest is logarithmic, so that a tall bar can still grow.
LEAST_CEILING = 100_000  # above any gain that the sliders reach, so that the axis holds still


def gain_panel(
    selection: Selection,
    increments: Increments,
    shown: Iterable[str],
    pinned: int | None = None,
    chance: Mapping[int, Sequence[float]] | None = None,
) -> Panel:
    """The key reads off the `pinned` factor, or else the one that decides the contest.

    `chance` holds simulated gains of a useless factor, for some of the bars.
    """
    names, roles = in_display_order(shown), roles_for(selection.score)
    title = TITLE if names else "What the k-th factor adds"
    ks, gains, prices = increments
    if not len(ks):
        return Panel(title, "With k = 0 alone there is no factor to price.")
    dearest = float(np.nanmax([prices[name] for name in [*names, "BIC"]]))
    knee = round_up(1.03 * min(dearest, 4 * prices["BIC"].max()))  # A user's huge price must not flatten the rest.
    knee = knee if names else round_up(2 * len(selection.data.columns))  # With no price on show, N must not move it.
    x = counting_axis(list(selection.fits), "factor k")
    y = _compressed_axis(knee, max(dearest, gains.max()), "gain, price" if names else "gain")
    is_pinned = pinned in ks.tolist()
    place = int(np.searchsorted(ks, pinned if pinned and is_pinned else _contested(selection, names)))
    place = min(place, len(ks) - 1)
    first, focus, heights = int(ks[0]), int(ks[place]), gains.clip(0)
    luck = {k: np.array(chance[k]) for k in ks.tolist() if chance and k in chance}
    see_through: dict[str, Any] = {"opacity": 0.25} if luck else {}

    marks: list[Mark] = [
        Boxes("squeezed", x.stops[0], x.stops[-1], knee, y.stops[-1], role="wash"),
        *(Points(f"chance {k}", k + _aside(len(each)), each, size=0.36, role="chance") for k, each in luck.items()),
        Boxes("gains", ks - 0.3, ks + 0.3, 0, heights, role="strong" if luck else "soft", first=first, **see_through),
        Boxes("focus", focus - 0.3, focus + 0.3, 0, heights[place], role="strong", first=focus, **see_through),
    ]
    for order, name in enumerate(names):
        # A price is a hurdle across its bar. Its marker stands aside, leaving the bar's top in view.
        price, role, aside = prices[name].clip(0), roles[name], 0.4 if order % 2 else -0.4
        marks.append(Rules(f"price {name}", ks - 0.4, ks + 0.4, price, price, role=role, first=first))
        marks.append(Points(f"marker {name}", ks + aside, price, size=0.45, role=role, first=first))
    words, brief = [number(gain, 0) for gain in gains], [short_number(gain) for gain in gains]
    marks.append(Labels("tall", ks, np.where(gains > knee, gains, np.nan), words, brief, rise=0.65, first=first))

    def readings(place: int, digits: int) -> list[Entry]:
        """The key's entries for one factor, from the top down, as they stand in the picture."""
        found = [(prices[n][place], marked(roles[n], n, number(prices[n][place], digits))) for n in names]
        found.append((gains[place], Entry(f"▮ gain {number(gains[place], digits)}", "muted")))
        if ks[place] in luck:
            usual = luck[ks[place]].mean()
            found.append((usual, Entry(f"∴ chance {number(usual, digits)}", "chance")))
        return [entry for _, entry in sorted((pair for pair in found if not np.isnan(pair[0])), reverse=True)]

    def beaten(place: int) -> list[str]:
        if (drawn := luck.get(ks[place])) is None:
            return []
        return [f"{short_criterion(n)}'s price in {(drawn > prices[n][place]).sum()} of {len(drawn)}" for n in names]

    texts = [
        "\n".join(
            [
                f"Factor {k}",
                *(entry.words for entry in readings(i, 2)),
                *(f"Chance beats {words}" for words in beaten(i)),
            ]
        )
        for i, k in enumerate(ks.tolist())
    ]
    hints = ["\nClick to unpin" if k == pinned else "\nClick to pin" for k in ks]
    heading = f"Factor {focus}, in\N{NO-BREAK SPACE}focus" if is_pinned else f"Factor {focus}"
    priced = [f"{prices[name][place]:.1f} under {name}" for name in names if not np.isnan(prices[name][place])]
    reading = "Keep a factor if its gain in fit (bar) beats its price (line)." if names else "Bars are gains in fit."
    caption, by_chance = f"{reading} The top band is squeezed.", ""
    if luck:
        caption = "A dot is what a useless k-th factor gained in one simulated sample."
    if beaten(place):
        by_chance = f" Were it useless, it would gain {luck[focus].mean():.1f} and beat {listed(beaten(place), 12)}."
    return Panel(
        title,
        f"Bars for the gain of factors {first} to {ks[-1]}. Factor {focus} gains {gains[place]:z.1f}"
        + (f", and costs {listed(priced, 12)}." if priced else ".")
        + by_chance,
        [Plot(x, y, marks, Readout("k", ks, texts, hints=hints), headroom=0.7)],
        [Entry(heading), *readings(place, 1)],
        caption,
    )


def _aside(count: int) -> Array:
    """Steps of the golden ratio spread any number of dots evenly, and move none that is already there."""
    return 0.7 * ((np.arange(count) * 0.618 + 0.5) % 1 - 0.5)


def _compressed_axis(knee: float, tallest: float, label: str) -> Axis:
    ceiling = max(LEAST_CEILING, 10.0 ** math.ceil(math.log10(max(tallest, 10 * knee))))
    upper = np.geomspace(knee, ceiling, 9)
    heights = [0, *np.linspace(EVEN_SHARE, 1, len(upper))]
    decades = [10.0**power for power in range(round(math.log10(ceiling)), 0, -2) if 10**power > 3 * knee]
    ticks = round_ticks(0, knee, 3) | {decade: short_number(decade) for decade in decades}
    return bent_axis([0, *upper.tolist()], heights, ticks, label)


def _contested(selection: Selection, names: list[str]) -> int:
    """The factor on which the first criterion parts from another, or else its closest call."""
    first = names[0] if names else "HBIC"
    choice = selection.best[first]
    rivals = (selection.best[name] for name in names if selection.best[name] != choice)
    return max(choice, next(rivals, selection.runner_up.get(first, choice)))
