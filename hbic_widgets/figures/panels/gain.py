"""Gain against price: what the k-th factor adds to the likelihood, and to each criterion's penalty."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.text import listed
from ...core.choosing.increments import Increments
from ...core.choosing.selection import Selection, in_display_order
from ..axes import counting_axis, even_axis, number, round_up, short_number
from ..marks import Boxes, Entry, Labels, Mark, Panel, Plot, Points, Readout, Rules
from ..style import marked, roles_for, short_criterion

TITLE = "Which factors gain more than their price?"
NO_FACTOR = "Only k = 0 was fitted, so there is no factor to show."
MOST_LABELLED = 3  # prices; any more lie too close together, and are left to the key
UNPRICED_TOP = 300  # for each variable. With no price on show the axis is fixed, so that a bar can grow with N.


def gain_panel(
    selection: Selection,
    increments: Increments,
    shown: Iterable[str],
    pinned: int | None = None,
    chance: Mapping[int, Sequence[float]] | None = None,
) -> Panel:
    """The key reads off the `pinned` factor, or else the deciding one.

    `chance` holds simulated gains of a spare factor, for some of the bars.
    """
    names, roles = in_display_order(shown), roles_for(selection.score)
    title = TITLE if names else "How much does each factor improve the fit?"
    ks, gains, prices = increments
    if not len(ks):
        return Panel(title, NO_FACTOR)
    luck = {k: np.array(chance[k]) for k in ks.tolist() if chance and k in chance}
    top = round_up(UNPRICED_TOP * len(selection.data.columns))
    if names or luck:
        dearest = float(np.nanmax([prices[name] for name in [*names, "BIC"]]))
        top = round_up(1.1 * min(dearest, 4 * prices["BIC"].max()))  # A user's huge price must not flatten the rest.
    first, focus = int(ks[0]), factor_in_focus(selection, increments, names, pinned)
    place = ks.tolist().index(focus)

    marks: list[Mark] = [
        Points(f"chance {k}", k + _aside(len(each)), np.minimum(each, top), size=0.36, role="chance")
        for k, each in luck.items()
    ]
    marks += _bars(ks, gains, top, place, is_faint=bool(luck))
    drawn_prices = {name: np.where(prices[name] > top, np.nan, prices[name].clip(0)) for name in names}
    marks += _numbers(ks, gains, drawn_prices, top, is_crowded=bool(luck) or len(names) > MOST_LABELLED)
    for name, price in drawn_prices.items():
        marks.append(Rules(f"price {name}", ks - 0.42, ks + 0.42, price, price, 0.2, role=roles[name], first=first))
    if len(names) <= MOST_LABELLED:
        marks += _price_labels(ks, drawn_prices, roles)

    def readings(place: int, digits: int) -> list[Entry]:
        """The key's entries for one factor, from the top down, as they stand in the picture."""
        found = [(prices[n][place], marked(roles[n], n, number(prices[n][place], digits))) for n in names]
        found.append((gains[place], Entry(f"▮ gain {number(gains[place], digits)}", "muted")))
        if ks[place] in luck:
            usual = luck[ks[place]].mean()
            found.append((usual, Entry(f"∴ spare {number(usual, digits)}", "chance")))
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
                *(f"A spare factor exceeds {words}" for words in beaten(i)),
            ]
        )
        for i, k in enumerate(ks.tolist())
    ]
    hints = ["\nClick to unpin" if k == pinned else "\nClick to pin" for k in ks]
    heading = f"Factor {focus}, in\N{NO-BREAK SPACE}focus" if focus == pinned else f"Factor {focus}"
    priced = [f"{prices[name][place]:.1f} under {name}" for name in names if not np.isnan(prices[name][place])]
    caption, by_chance = "A bar is a factor's gain in log-likelihood.", ""
    if (gains > top).any():
        caption += " A broken bar is taller than the axis."
    if luck:
        caption = "Each dot is the gain of a spare (not real) factor in one simulated sample."
    if beaten(place):
        by_chance = (
            f" A spare factor in its place gains {luck[focus].mean():.1f} on average, "
            f"and exceeds {listed(beaten(place), 12)} samples."
        )
    x, y = counting_axis(list(selection.fits), "factor"), even_axis(0, top, "gain")
    return Panel(
        title,
        f"Bars for the gain of factors {first} to {ks[-1]}. Factor {focus} gains {gains[place]:z.1f}."
        + (f" Its price is {listed(priced, 12)}." if priced else "")
        + by_chance,
        [Plot(x, y, marks, Readout("k", ks, texts, hints=hints), headroom=0.8, least_height=7)],
        [Entry(heading), *readings(place, 1)] if names or luck or focus == pinned else [],
        caption,
    )


def factor_in_focus(selection: Selection, increments: Increments, names: Sequence[str], pinned: int | None) -> int:
    """The pinned factor; or else one on which the first criterion parts from another; or else its closest call.

    Where all are right it is the last real factor, so that one factor stays in view as a slider makes them go wrong.
    """
    ks, gains, prices = increments
    if pinned is not None and pinned in ks:
        return pinned
    first = names[0] if names else "HBIC"
    choice = selection.best[first]
    rival = next((name for name in names if selection.best[name] != choice), None)
    if rival is None and choice == selection.data.true_k and choice in ks:
        return choice
    if rival is None:
        return max(choice, selection.runner_up.get(first, choice), int(ks[0]))
    low, high = sorted((choice, selection.best[rival]))
    disputed = ks[(low < ks) & (ks <= high) & ((gains > prices[first]) != (gains > prices[rival]))]
    return int(disputed[-1]) if len(disputed) else high


def _price_labels(ks: Array, prices: Mapping[str, Array], roles: Mapping[str, str]) -> Iterator[Mark]:
    """Each criterion's name near the last factor: over its line, or under it if another line is close above.

    Prices fall as k rises, so a label over a line has room to its right, and one under it has room to its left.
    """
    for name, price in prices.items():
        is_crowded = any(price[-1] < other[-1] < 1.35 * price[-1] for other in prices.values())
        is_crowded |= name == "HBIC" and "BIC" in prices
        look: dict[str, Any] = {"bold": True, "role": roles[name]}
        short = short_criterion(name)
        words, before = [f"{short}'s price"], max(len(ks) - 2, 0)
        if is_crowded:
            yield Labels(f"label {name}", ks[-1] + 0.42, price[-1], words, [short], "end", -0.8, **look)
        else:
            yield Labels(f"label {name}", ks[before] - 0.42, price[before], words, [short], "start", 0.8, **look)


def _bars(ks: Array, gains: Array, top: float, place: int, *, is_faint: bool) -> Iterator[Mark]:
    """A bar for each gain. One that is taller than the axis is broken near the top."""
    is_tall, first, focus = gains > top, int(ks[0]), int(ks[place])
    heights = np.where(is_tall, 0.93 * top, gains.clip(0))
    role, opacity = ("strong", 0.25) if is_faint else ("soft", 1)
    yield Boxes("gains", ks - 0.3, ks + 0.3, 0, heights, opacity, role=role, first=first)
    yield Boxes("focus", focus - 0.3, focus + 0.3, 0, heights[place], min(opacity, 0.6), role="strong", first=focus)
    tips = np.where(is_tall, top, np.nan)
    yield Boxes("tips", ks - 0.3, ks + 0.3, 0.97 * top, tips, opacity, role=role, first=first)


def _numbers(ks: Array, gains: Array, prices: Mapping[str, Array], top: float, *, is_crowded: bool) -> Iterator[Mark]:
    """Each bar's gain. A broken bar always has its number, since its height does not give it."""
    words, brief = [number(gain, 0) for gain in gains], [short_number(gain) for gain in gains]
    yield Labels("tall", ks, np.where(gains > top, top, np.nan), words, brief, rise=0.7, first=int(ks[0]))
    if not is_crowded:
        # A number stands at its bar's foot if the bar is tall, or if a price would pass through it above the bar.
        is_inside = np.zeros(len(ks), dtype=bool)
        for price in prices.values():
            is_inside |= (gains > 0.15 * top) | ((gains < price) & (price < gains + 0.1 * top))
        feet = np.where(gains > top, np.nan, np.where(is_inside, 0, gains.clip(0)))
        yield Labels("short", ks, feet, words, brief, rise=0.7, first=int(ks[0]))


def _aside(count: int) -> Array:
    """Steps of the golden ratio spread any number of dots evenly, and move none that is already there."""
    return 0.7 * ((np.arange(count) * 0.618 + 0.5) % 1 - 0.5)
