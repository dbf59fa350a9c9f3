"""A personality survey: how the chosen k grows with N, and the loadings beside what each item says."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ....common.arrays import Array
from ....common.text import listed
from ....core.fitting.rotation import Rotation
from ...axes import even_axis, names_axis, without_zero
from ...marks import Axis, Entry, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from ..loadings import SIGNS, loadings_in_words, shaded_cells, variable_texts

FEWEST, MOST = 3, 10  # the numbers of factors that are tried
PRINTED = 0.25  # the smallest loading that is printed, or that makes an item a leading one
LEADERS = 3  # items for each factor
REVERSED_ROLE = "chance"


class Item(NamedTuple):
    trait: str
    topic: str
    keyword: str  # for where the topic does not fit
    is_reversed: bool  # Agreeing with it means having less of the trait.


def people_panel(sizes: Sequence[int], chosen: Mapping[int, int], n: int, traits: int) -> Panel:
    """HBIC's choice at each of the `sizes` that has been fitted so far, with a ring at `n`."""
    ks, right = [chosen.get(size, np.nan) for size in sizes], 1.07 * sizes[-1]
    intended = [f"the {traits} intended traits"]
    marks: list[Mark] = [
        Line("intended", [0, right], traits, dashed=True, role="muted"),
        Rules("now", n, n, FEWEST, chosen.get(n, traits), width=0.08, role="strong"),
        Line("chosen", sizes, ks, 0.6, role="HBIC"),
        Labels("intended name", sizes[-1] - 40, traits, intended, anchor="end", rise=-0.9, role="muted"),
    ]
    if n in chosen:
        marks.append(Points("ring", n, chosen[n], size=1.3, hollow=True, role="HBIC"))
    marks.append(
        Labels("values", sizes, ks, [str(chosen.get(size, "")) for size in sizes], rise=1.3, bold=True, role="HBIC")
    )
    marks.append(
        Labels("name", 0.95 * sizes[-1], ks[-1], ["HBIC's choice"], anchor="end", rise=2.5, bold=True, role="HBIC")
    )
    known = sorted(chosen)
    texts = [f"{size:,} people\nHBIC chooses {chosen[size]}" for size in known]
    plot = Plot(
        even_axis(0, right, "number of people, N", 6),
        even_axis(FEWEST, MOST, "factors chosen, k", 7),
        marks,
        Readout("people", known, texts) if known else None,
        least_height=11,
    )
    choices = listed((f"{chosen[size]} with {size:,} people" for size in known), len(sizes))
    return Panel(
        "With more people, HBIC chooses more factors",
        f"HBIC chooses {choices}." if known else "The models are being fitted.",
        [plot],
        caption="Every dot comes from the same survey. Each sample contains all the people of the smaller samples.",
    )


def leading_items(loadings: Array) -> list[int]:
    """The places of the few items that load most strongly on one factor, strongest first."""
    return [int(place) for place in np.argsort(-np.abs(loadings))[:LEADERS] if abs(loadings[place]) >= PRINTED]


def leaders_panel(rotation: Rotation, items: Sequence[Item], meanings: Sequence[str]) -> Panel:
    """A row for each factor, with its meaning and what its leading items say. It is short enough for a slide."""
    leaders = [leading_items(loadings) for loadings in rotation.loadings.T]
    x, y, places = np.array([(x, y, place) for y, row in enumerate(leaders) for x, place in enumerate(row)]).T
    shown = [items[place] for place in places]
    marks = shaded_cells(x, y, rotation.loadings[places, y])
    for column, row, item in zip(x, y, shown, strict=True):
        if item.is_reversed:
            marks.append(_outline(f"reversed {row} {column}", column - 0.48, column + 0.48, row - 0.42, row + 0.42))
    marks.append(Labels("items", x, y, [item.topic for item in shown], [item.keyword for item in shown]))
    texts = variable_texts(rotation)
    names = [f"{factor}: {meaning}" for factor, meaning in zip(rotation.factors, meanings, strict=True)]
    plot = Plot(
        names_axis(["strongest", "second", "third"]),
        names_axis(names, downward=True),
        marks,
        Readout("item", x, [texts[place] for place in places], range(len(places)), up=y),
        least_height=1.25 * len(names),
        bare=True,
    )
    return Panel(
        "What do each factor's strongest items say?",
        loadings_in_words(rotation, rotation.columns),
        [plot],
        [*SIGNS, Entry("□ reversed item", REVERSED_ROLE)],
        "Agreeing with a reversed item, which has an outline, means having less of its trait.",
        key_above=True,
        wide=True,
    )


def items_panel(rotation: Rotation, items: Sequence[Item], outlined: int | None) -> Panel:
    """Every loading, with a row for each item under the name of its trait. `outlined` is a factor to point out."""
    k = len(rotation.factors)
    names: list[str] = []
    rows = []
    for place, item in enumerate(items):
        if place == 0 or item.trait != items[place - 1].trait:
            names.append(item.trait.upper())
        rows.append(len(names))
        names.append(f"{item.topic} {rotation.columns[place]}")
    x, y, values = np.tile(np.arange(k), len(rows)), np.repeat(rows, k), rotation.loadings.ravel()
    words, brief = (
        [without_zero(each, digits) if abs(each) >= PRINTED else "" for each in values] for digits in (2, 1)
    )
    headings = [row for row in range(len(names)) if row not in rows]
    flipped = [row for row, item in zip(rows, items, strict=True) if item.is_reversed]
    across = (-0.5, 1.2 * k - 0.5)  # with room on the right for the flags
    marks: list[Mark] = [
        Rules("traits", -0.5, k - 0.5, headings, headings, width=0.06, role="soft"),
        *shaded_cells(x, y, values),
        Labels(
            "reversed",
            across[1],
            flipped,
            ["(R)"] * len(flipped),
            ["R"] * len(flipped),
            anchor="end",
            bold=True,
            role=REVERSED_ROLE,
        ),
        Labels("values", x, y, words, brief),
    ]
    if outlined is not None:
        marks.append(_outline("outline", outlined - 0.5, outlined + 0.5, -0.5, len(names) - 0.5))
    plot = Plot(
        Axis(across, {}),
        names_axis(names, downward=True),
        marks,
        Readout("variable", rows, variable_texts(rotation), range(len(rows)), along="y"),
        Axis(across, names_axis(rotation.factors).ticks, named=True),
        least_height=1.2 * len(names),
        bare=True,
    )
    return Panel(
        f"Which items go with which factor? ({rotation.title})",
        loadings_in_words(rotation, rotation.columns),
        [plot],
        [*SIGNS, Entry("(R) reversed item", REVERSED_ROLE)],
        f"Each cell is a loading, and those smaller than {PRINTED} are not printed. "
        "Agreeing with a reversed item (R) means having less of its trait.",
        key_above=True,
    )


def _outline(key: str, left: float, right: float, top: float, bottom: float) -> Line:
    return Line(key, [left, right, right, left, left], [top, top, bottom, bottom, top], role=REVERSED_ROLE)
