"""Tables of loadings, with the variables sorted by their factor."""

from collections.abc import Iterable, Mapping

import numpy as np

from ..common.arrays import Array
from ..common.markup import escape_html
from ..common.notes import Note
from ..common.text import named
from ..core.explaining.grouping import by_factor, own_factors
from ..core.fitting.fit_result import Fit
from ..core.fitting.rotation import SALIENT, Rotation, labelled_table
from ..figures.axes import number, without_zero
from .page import scrolling

MOST_FACTORS = 10  # whose columns fit across a page


def matrix_name(rotation: Rotation) -> str:
    return "Pattern matrix" if rotation.is_oblique else "Loadings"


def rotation_in_words(rotation: Rotation) -> str:
    """Such as "rotated by varimax, with Kaiser normalisation"."""
    if rotation.method == "none" or len(rotation.factors) < 2:
        return "unrotated"
    details = {"promax": " (power 4, from normalised varimax)", "geomin": " (epsilon 0.01)"}.get(rotation.method, "")
    how = f"rotated by {rotation.method}{details}, {'with' if rotation.normalized else 'without'} Kaiser normalisation"
    return f"{how} of the promax step" if rotation.method == "promax" else how


def factor_correlations_html(rotation: Rotation) -> str:
    """Nothing, unless the rotation lets the factors correlate."""
    if not rotation.is_oblique:
        return ""
    between = labelled_table(["", *rotation.factors], rotation.factors, rotation.correlations)
    return f"<h3>Correlations between the factors</h3>{scrolling(between.html())}"


def fit_notes(fit: Fit) -> list[Note]:
    """What to know before reading this fit's loadings."""
    notes = [] if fit.converged else [Note("not-converged", "The search for the best fit did not finish.")]
    if fit.on_floor:
        notes.append(
            Note(
                "heywood",
                f"The factors explain almost all the variance of {named(fit.on_floor)} (a Heywood case).",
            )
        )
    return notes


def sorted_table(
    kind: str, rotation: Rotation, values: Array, beside: Mapping[str, Array], totals: Mapping[str, Iterable[str]]
) -> str:
    """Variables by their factor in `rotation`, strongest first. Those that belong to none come last."""
    groups, order, rows = own_factors(rotation), by_factor(rotation), []
    for place, i in enumerate(order):
        name = rotation.columns[i]
        label = f' <span class="label">{escape_html(rotation.labels[name])}</span>' if name in rotation.labels else ""
        cells = [*map(_loading_cell, values[i]), *(f"<td>{number(each[i])}</td>" for each in beside.values())]
        begins = ' class="begins"' if place and groups[i] != groups[order[place - 1]] else ""
        rows.append(f"<tr{begins}><th>{escape_html(name)}{label}</th>{''.join(cells)}</tr>")
    for place, (name, words) in enumerate(totals.items()):
        begins = ' class="begins"' if place == 0 else ""
        rows.append(f"<tr{begins}><th>{name}</th>{''.join(f'<td>{each}</td>' for each in words)}</tr>")
    corner = f"{kind}, k = {len(rotation.factors)}"  # In print the head repeats, so each page says what it shows.
    head = "".join(f"<th>{name}</th>" for name in (corner, *rotation.factors, *beside))
    return scrolling(f'<table class="loadings"><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody></table>')


def _loading_cell(value: float) -> str:
    if abs(value) < SALIENT:
        return f'<td class="small">{number(value)}</td>'
    kind, depth = "positive" if value > 0 else "negative", 0.5 * min(abs(value), 1)
    return f'<td class="{kind}" style="--depth: {depth:.2f}">{number(value)}</td>'


def largest_loadings(rotation: Rotation) -> list[list[str]]:
    """For each variable: the factor of its largest loading, that loading, and any other salient ones.

    This stands in for a column for each factor, where there are too many.
    """
    rows = []
    for row in rotation.loadings:
        first, *rest = np.argsort(-np.abs(row), kind="stable")
        others = (f"{without_zero(row[j], 2)} on {rotation.factors[j]}" for j in rest if abs(row[j]) >= SALIENT)
        rows.append([rotation.factors[first], without_zero(row[first], 2), ", ".join(others)])
    return rows
