"""The report's loadings: a table at each k, and one that follows the factors from k to k."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from ..common.arrays import Array
from ..common.markup import Table, escape_html
from ..common.notes import Note, notes_html
from ..common.text import counted, listed
from ..core.explaining.factor_matching import score_correlations
from ..core.fitting.fit_result import Fit
from ..core.fitting.rotation import SALIENT, Rotation, labelled_table
from ..figures.axes import number
from ..figures.names import short_names
from ..figures.panels.loadings import LONG_NAME
from .page import aside, folded, scrolling

RELATED = 0.5  # the correlation of scores from which a new factor is said to come from an old one
MOST_NAMED = 12

READING = (
    f"A loading is how strongly a variable follows a factor. Those under {SALIENT} are dimmed. "
    "Communality is the share of a variable's variance that the factors explain, and uniqueness is the rest. "
    "Omega (ω) is the reliability of the sum of a factor's own variables, standardised and reversed as their signs "
    "say. All are read off the fitted model, which uses every observed value; "
    "so ω is that of a person who answered them all."
)


def factor_splits_html(rotations: Mapping[int, Rotation]) -> str:
    """Nothing, unless there are two solutions to compare."""
    solutions = [rotation for rotation in rotations.values() if rotation.factors]
    if len(solutions) < 2:
        return ""
    columns = [_members(solutions[0], None), *(_members(larger, smaller) for smaller, larger in pairwise(solutions))]
    head = "".join(f"<th>k = {len(rotation.factors)}</th>" for rotation in solutions)
    rows = "".join(
        f"<tr><th>{factor}</th>{''.join(f'<td>{column.get(factor, str())}</td>' for column in columns)}</tr>"
        for factor in solutions[-1].factors
    )
    return (
        "<h2>How the factors split</h2>"
        + scrolling(f'<table class="lineage"><thead><tr><th></th>{head}</tr></thead><tbody>{rows}</tbody></table>')
        + aside(
            f"Each variable stands under the factor where its loading is largest, if that reaches {SALIENT}; − marks a "
            "negative one. Factors keep their names from k to k, matched by how their factor scores correlate "
            "(in brackets)."
        )
    )


def _members(rotation: Rotation, smaller: Rotation | None) -> dict[str, str]:
    """For each factor, HTML that names its variables, and which factors of the `smaller` solution it came from."""
    names, cells = short_names(rotation.columns, LONG_NAME), {}
    for j, (factor, keys) in enumerate(zip(rotation.factors, rotation.keys.T, strict=True)):
        own = [f"−{names[i]}" if keys[i] < 0 else names[i] for i in np.flatnonzero(keys)]
        words = listed(own, MOST_NAMED) if len(own) > MOST_NAMED else ", ".join(own)
        cells[factor] = escape_html(words) if own else "<i>no variable of its own</i>"
        if smaller and factor not in smaller.factors:
            alike = np.abs(score_correlations(smaller, rotation)[:, j])
            parents = [f"{smaller.factors[i]} ({alike[i]:.2f})" for i in np.argsort(-alike)[:2] if alike[i] >= RELATED]
            cells[factor] = f"<b>{f'from {listed(parents)}' if parents else 'new'}</b><br>{cells[factor]}"
    return cells


def solution_html(fit: Fit, rotation: Rotation) -> str:
    """The loadings at one k, with their notes and the factors' correlations."""
    if not fit.k:
        return "<p>With no factors there are no loadings: the variables are taken to be unrelated.</p>"
    d, shares, structure = len(fit.columns), rotation.communalities, rotation.structure
    notes = [] if fit.converged else [Note("not-converged", "This fit did not converge.")]
    if fit.on_floor:
        notes.append(Note("heywood", f"Heywood case: the uniqueness of {listed(fit.on_floor)} is at its lower limit."))
    if thin := [f for f, keys in zip(rotation.factors, rotation.keys.T, strict=True) if np.count_nonzero(keys) < 3]:
        notes.append(
            Note(
                "thin-factor",
                f"Fewer than three variables belong to {listed(thin, 12)}, which is little to name a factor by.",
            )
        )
    totals = {
        "Variance explained": [number(each) for each in rotation.explained],
        "as a share of all": [f"{each / d:z.1%}" for each in rotation.explained],
        "Reliability, ω": ["–" if np.isnan(each) else number(each) for each in rotation.omega],
    }
    kind = "Pattern matrix" if rotation.is_oblique else "Loadings"
    parts = [
        f"<p>{kind}, {rotation.title if fit.k > 1 else 'unrotated'}. {counted(fit.k, 'factor').capitalize()} "
        f"{'explains' if fit.k == 1 else 'explain'} {shares.mean():.1%} of the variance.</p>{notes_html(notes)}",
        _sorted_table(kind, rotation, rotation.loadings, {"communality": shares, "uniqueness": 1 - shares}, totals),
    ]
    if rotation.is_oblique:
        between: Table = labelled_table(["", *rotation.factors], rotation.factors, rotation.correlations)
        parts.append(f"<h3>Correlations between the factors</h3>{scrolling(between.html())}")
        about = aside("Each variable's correlation with each factor.")
        table = _sorted_table("Structure matrix", rotation, structure, {}, {})
        parts.append(folded(f"Structure matrix at k = {fit.k}", about, table))
    return "".join(parts)


def _sorted_table(
    kind: str, rotation: Rotation, values: Array, beside: Mapping[str, Array], totals: Mapping[str, Iterable[str]]
) -> str:
    """Variables by their factor, strongest first. Those that belong to none come last."""
    sizes = np.abs(rotation.loadings)
    groups = np.where(rotation.keys.any(axis=1), sizes.argmax(axis=1), sizes.shape[1])
    rows, order = [], np.lexsort((-sizes.max(axis=1), groups))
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
