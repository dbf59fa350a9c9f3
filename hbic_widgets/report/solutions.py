"""The report's loadings: a table at each k, and one that follows the factors from k to k."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from ..common.arrays import Array
from ..common.markup import escape_html
from ..common.notes import Note, notes_html
from ..common.text import counted, listed
from ..core.explaining.correlations import Correlations, standardised_alpha
from ..core.explaining.factor_matching import counterparts, score_correlations
from ..core.fitting.fit_result import Fit
from ..core.fitting.rotation import SALIENT, Rotation
from ..figures.axes import number
from ..figures.names import short_names
from ..figures.panels.loadings import LONG_NAME
from .loadings_table import factor_correlations_html, fit_notes, matrix_name, sorted_table
from .page import aside, folded, number_or_dash, scrolling

RELATED = 0.5  # the correlation of scores from which a new factor is said to come from an old one
MOST_NAMED = 12

READING = (
    f"A loading is how strongly a variable follows a factor. Those under {SALIENT} are dimmed. "
    "Communality is the share of a variable's variance that the factors explain, and uniqueness is the rest. "
    "Omega (ω) is the reliability of the sum of a factor's own variables, standardised and reversed as their signs "
    "say. All are read off the fitted model, which uses every observed value; "
    "so ω is that of a person who answered them all."
)
ALPHA_SOURCES = {
    "complete": "the observed correlations",
    "full information": "correlations estimated by maximum likelihood from every observed value",
    "pairwise": "correlations that each use only the rows that hold both variables",
}


def factor_splits_html(rotations: Mapping[int, Rotation]) -> str:
    """Nothing, unless there are two solutions to compare."""
    solutions = [rotation for rotation in rotations.values() if rotation.factors]
    if len(solutions) < 2:
        return ""
    names = {factor: factor for factor in solutions[-1].factors}  # each row's factor, in the solution at hand
    columns: list[dict[str, str]] = []
    for smaller, larger in reversed(list(pairwise([None, *solutions]))):
        assert larger is not None
        before = counterparts(smaller, larger) if smaller else {}
        cells = _members(larger, smaller, before)
        columns.insert(
            0, {row: ("" if own == row else f"<b>here called {own}</b><br>") + cells[own] for row, own in names.items()}
        )
        names = {row: before[own] for row, own in names.items() if own in before}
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
            "negative one. A row follows one factor from k to k, matched by how their factor scores correlate "
            "(in brackets)."
        )
    )


def _members(rotation: Rotation, smaller: Rotation | None, before: Mapping[str, str]) -> dict[str, str]:
    """For each factor, HTML that names its variables, and which factors of the `smaller` solution it came from."""
    names, cells = short_names(rotation.columns, LONG_NAME), {}
    for j, (factor, keys) in enumerate(zip(rotation.factors, rotation.keys.T, strict=True)):
        own = [f"−{names[i]}" if keys[i] < 0 else names[i] for i in np.flatnonzero(keys)]
        words = listed(own, MOST_NAMED) if len(own) > MOST_NAMED else ", ".join(own)
        cells[factor] = escape_html(words) if own else "<i>no variable of its own</i>"
        if smaller and factor not in before:
            alike = np.abs(score_correlations(smaller, rotation)[:, j])
            parents = [f"{smaller.factors[i]} ({alike[i]:.2f})" for i in np.argsort(-alike)[:2] if alike[i] >= RELATED]
            cells[factor] = f"<b>{f'from {listed(parents)}' if parents else 'new'}</b><br>{cells[factor]}"
    return cells


def solution_html(fit: Fit, rotation: Rotation, correlations: Correlations) -> str:
    """The loadings at one k, with their notes and the factors' correlations."""
    if not fit.k:
        return "<p>With no factors there are no loadings: the variables are taken to be unrelated.</p>"
    d, shares, structure = len(fit.columns), rotation.communalities, rotation.structure
    notes, alpha = fit_notes(fit), standardised_alpha(correlations, rotation)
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
        "Reliability, ω": [number_or_dash(each) for each in rotation.omega],
        "Cronbach's α": [number_or_dash(each) for each in alpha],
    }
    kind = matrix_name(rotation)
    parts = [
        f"<p>{kind}, {rotation.title if fit.k > 1 else 'unrotated'}. {counted(fit.k, 'factor').capitalize()} "
        f"{'explains' if fit.k == 1 else 'explain'} {shares.mean():.1%} of the variance.</p>{notes_html(notes)}",
        sorted_table(kind, rotation, rotation.loadings, {"communality": shares, "uniqueness": 1 - shares}, totals),
        aside(_about_alpha(correlations, alpha)),
        factor_correlations_html(rotation),
    ]
    if rotation.is_oblique:
        about = aside("Each variable's correlation with each factor.")
        table = sorted_table("Structure matrix", rotation, structure, {}, {})
        parts.append(folded(f"Structure matrix at k = {fit.k}", about, table))
    return "".join(parts)


def _about_alpha(correlations: Correlations, alpha: Array) -> str:
    words = (
        "Alpha (α) is standardised Cronbach's alpha, for the same variables and reversals as ω. It is computed from "
        f"{ALPHA_SOURCES[correlations.source]}. Raw alpha, which uses covariances, differs when the variances differ."
    )
    if np.isnan(alpha).any():
        words += " A factor has no α unless it has two or more variables, and the data give all their correlations."
    return words
