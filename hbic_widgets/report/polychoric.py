"""The report's loadings from polychoric correlations, set against the ordinary ones."""

import numpy as np

from ..common.markup import Table, escape_html
from ..common.notes import Note, notes_html
from ..common.text import listed
from ..core.explaining.details import Details
from ..core.explaining.grouping import by_factor, own_factors
from ..core.explaining.polychoric_loadings import PolychoricSolution
from ..core.fitting.polychoric import as_ratings
from ..core.fitting.rotation import SALIENT, Rotation, with_labels
from ..figures.axes import number, without_zero
from .loadings_table import (
    MOST_FACTORS,
    factor_correlations_html,
    fit_notes,
    largest_loadings,
    matrix_name,
    sorted_table,
)
from .page import aside, folded, scrolling

ALIKE = 0.95  # the congruence from which two factors are usually taken to be the same

_ABOUT = (
    "A polychoric correlation estimates how two ratings would correlate if they were measured on a continuous, normal "
    "scale. It allows for their few steps and their skew, so these loadings are usually a little larger. They are "
    "fitted by maximum likelihood, and have the same rotation, names, signs and order as the ordinary ones. "
    f"Congruence says how alike a factor's two sets of loadings are. At {ALIKE} or more, they are usually taken "
    "to describe the same factor."
)
_PAIRWISE = (
    " Each correlation uses only the rows that hold both ratings, so it assumes that values are missing completely at "
    "random."
)


def polychoric_html(details: Details, ordinary: Rotation, solution: PolychoricSolution | None) -> str:
    """Nothing, unless the data are ratings and there is a factor."""
    data, k = details.selection.data, len(ordinary.factors)
    heading = f"Loadings from polychoric correlations at k = {k}"
    if not solution or not details.polychoric:
        if k and np.isnan(details.correlations.values).any() and as_ratings(data):
            why = "<p>These need a correlation for every pair of ratings, and the data give none for some pairs.</p>"
            return folded(heading, why, hint="not available")
        return ""
    rotation = solution.rotation
    parts = [
        f"<p>{escape_html(_comparison(ordinary, rotation))}</p>",
        notes_html(_notes(solution, details.polychoric.smoothing)),
        aside(_ABOUT + _PAIRWISE * bool(data.missing_share)),
    ]
    if k > MOST_FACTORS:
        return folded(heading, *parts, _in_brief(ordinary, solution))
    totals = {
        "Variance explained": [number(each) for each in rotation.explained],
        "Congruence": [number(each) for each in solution.congruence],
    }
    kind = f"Polychoric {matrix_name(rotation).lower()}"
    table = sorted_table(kind, ordinary, rotation.loadings, {"communality": rotation.communalities}, totals)
    return folded(heading, *parts, table, factor_correlations_html(rotation))


def _comparison(ordinary: Rotation, polychoric: Rotation) -> str:
    moved = [ordinary.columns[i] for i in np.flatnonzero(own_factors(ordinary) != own_factors(polychoric))]
    changes = "The same variables belong to each factor."
    if moved:
        changes = f"The same variables belong to each factor, except for {listed(moved, 12)}."
    return (
        f"The factors explain {polychoric.communalities.mean():.1%} of the variance, against "
        f"{ordinary.communalities.mean():.1%} with ordinary correlations. The largest change in a loading is "
        f"{np.abs(polychoric.loadings - ordinary.loadings).max():.2f}. {changes}"
    )


def _notes(solution: PolychoricSolution, smoothing: float) -> list[Note]:
    notes = fit_notes(solution.fit)
    if smoothing:
        words = (
            "The polychoric matrix was not positive definite, which means that no complete sample could give it. It "
            "was made positive definite by raising its smallest eigenvalues to just above 0. No correlation changed by "
            f"more than {np.ceil(1000 * smoothing) / 1000:.3f}. Read these loadings with care."
        )
        notes.append(Note("smoothed-polychoric", words))
    if unlike := [solution.rotation.factors[j] for j in np.flatnonzero(solution.congruence < ALIKE)]:
        words = (
            f"The congruence is under {ALIKE} for {listed(unlike, 12)}, so the same name may not mean the same factor."
        )
        notes.append(Note("unlike-factors", words))
    return notes


def _in_brief(ordinary: Rotation, solution: PolychoricSolution) -> str:
    """Each variable's largest loadings, and each factor's congruence."""
    rotation, largest = solution.rotation, largest_loadings(solution.rotation)
    rows = []
    for i in by_factor(ordinary):
        factor, loading, others = largest[i]
        before = without_zero(ordinary.loadings[i, rotation.factors.index(factor)], 2)
        rows.append([rotation.columns[i], factor, loading, before, others, without_zero(rotation.communalities[i], 2)])
    table = Table(
        ["variable", "factor", "polychoric loading", "ordinary loading", "other loadings", "communality"], rows
    )
    alike = [[factor, number(each)] for factor, each in zip(rotation.factors, solution.congruence, strict=True)]
    return (
        aside(
            f"With more than {MOST_FACTORS} factors, this table gives only each variable's largest polychoric loading, "
            f"and any others that reach {SALIENT} in size. The correlations between the factors are left out."
        )
        + scrolling(with_labels(table, rotation.labels).html())
        + scrolling(Table(["factor", "congruence"], alike).html())
    )
