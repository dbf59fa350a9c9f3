"""The report's evidence. Each section says how its numbers treat the missing values."""

import numpy as np

from ..common.markup import Table, escape_html
from ..common.notes import notes_html
from ..common.text import counted
from ..core.choosing.scree import SAMPLES, Scree
from ..core.choosing.selection import in_display_order, score_table
from ..core.explaining.details import Details
from ..core.explaining.missing_patterns import missing_patterns
from ..core.explaining.skewness import skewness
from ..core.fitting.fit_indices import FitIndices
from ..core.fitting.rotation import Rotation, with_labels
from ..data.dataset import Dataset
from ..data.moments import Moments
from ..figures.axes import number
from ..figures.panels.curves import curves_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.missing_patterns import missing_patterns_panel
from ..figures.panels.scree import scree_panel
from ..studies.bootstrap import Bootstrap
from .correlations import observed_html
from .page import aside, folded, image, number_or_dash, scrolling

_INDICES = (
    "Each index compares the factor model with a model that leaves every correlation free. Chi-square tests whether "
    "the factor model is exactly true, which large samples nearly always reject. RMSEA is the misfit for each degree "
    "of freedom, with its 90% interval (from, to), and SRMR is the typical error in a correlation. For both, smaller "
    "is better. CFI and TLI start from the misfit of a model with no factors, and give the share of it that the "
    "factors remove, so nearer 1 is better. Common rules of thumb ask for RMSEA under 0.06, SRMR under 0.08, and CFI "
    "and TLI over 0.95. The indices tend to improve with every factor, so they do not choose k. Both models are "
    "fitted to every observed value, and N counts the rows that have at least one."
)
_SKEWNESS = (
    "Skewness is 0 for a symmetric variable. It is positive when the values pile up at the low end, and negative when "
    "they pile up at the high end. It is computed from each variable's own observed values, with the usual adjustment "
    "for the size of the sample (G₁), and it needs at least three values."
)


def criteria(details: Details, bootstrap: Bootstrap | None) -> str:
    """The section on the criteria's values, and on how close the choice was."""
    compared = details.compared
    margins = [
        [name, str(compared.best[name]), str(k), f"{compared.margin[name]:.1f}"]
        for name, k in compared.runner_up.items()
    ]
    return folded(
        "The criteria" if compared is details.selection else "What the criteria would choose",
        image(curves_panel(compared, compared.score)),
        scrolling(_choice_first(score_table(compared)).html()),
        "<h3>How sure is it?</h3>",
        scrolling(Table(["criterion", "choice", "second best", "margin"], margins).html()),
        aside(
            "The margin is how far the chosen k leads the second best, in log-likelihood units. A margin under 1 "
            "is a near tie."
        ),
        scrolling(bootstrap._repr_html_()) if bootstrap else "",
        hint="their values at each k, and how close the choice was",
    )


def _choice_first(table: Table) -> Table:
    """The criteria's table with HBIC and BIC beside k, since a phone shows only the first columns."""
    order = [0, *map(table.header.index, in_display_order(table.header[3:])), 2, 1]
    rows = [[row[column] for column in order] for row in [table.header, *table.rows]]
    return Table(rows[0], rows[1:], {(row, order.index(column)) for row, column in table.marked})


def eigenvalues(scree: Scree) -> str:
    """The section on the scree plot and parallel analysis."""
    columns = {"eigenvalue": scree.eigenvalues, "by chance": scree.threshold}
    about = (
        "The correlations are estimated by maximum likelihood from every observed value. “By chance” is the 95th "
        f"percentile in {SAMPLES} samples of unrelated variables with the same missing values. Parallel analysis "
        "counts the eigenvalues above it, and stops at the first that is not."
    )
    if scree.polychoric:
        columns |= {"polychoric": scree.polychoric.eigenvalues, "polychoric, by chance": scree.polychoric.threshold}
        about += (
            " Polychoric correlations allow for the ratings' few steps and their skew. Each uses only the rows that "
            "hold both items, so it assumes that values are missing completely at random."
        )
    shares = scree.eigenvalues.cumsum() / len(scree.eigenvalues)
    numbers = np.column_stack([each for each in columns.values() if each is not None])
    rows = [[str(i + 1), *map(number, row), f"{shares[i]:.1%}"] for i, row in enumerate(numbers)]
    table = Table(["component", *columns, "variance so far"], rows)
    latent = scree.polychoric.parallel if scree.polychoric else scree.parallel
    differing = f" ({latent} on polychoric correlations)" if latent != scree.parallel else ""
    return folded(
        "Eigenvalues and parallel analysis",
        *(image(scree_panel(scree)), aside(about), notes_html(scree.notes), scrolling(table.html())),
        hint=f"{scree.parallel} above chance{differing}, and {scree.kaiser} above 1",
    )


def absolute_fit(indices: FitIndices) -> str:
    about = "" if indices.problem else aside(_INDICES)
    return folded("Absolute fit", scrolling(indices._repr_html_()), about, hint="chi-square, RMSEA, CFI, TLI and SRMR")


def the_data(details: Details, rotation: Rotation) -> str:
    """The section on the variables, their missing values and their correlations, which `rotation` may sort."""
    data, adequacy = details.selection.data, details.adequacy
    columns = {"variable": list(data.columns), "observed": [f"{count:,}" for count in data.counts]}
    hint = f"{counted(data.n, 'row')}, {counted(len(data.columns), 'variable')}, {data.missing_share:.1%} missing"
    about = (
        "<p>Means, deviations, KMO and Bartlett's test need the model of “Absolute fit”, and it has no estimate.</p>"
    )
    if adequacy:
        if not isinstance(data, Moments):
            columns["mean"] = [_in_own_units(*pair) for pair in zip(adequacy.means, adequacy.deviations, strict=True)]
        columns["deviation"] = [_in_own_units(each, each) for each in adequacy.deviations]
        columns["KMO"] = [number(each) for each in adequacy.kmo_by_variable]
        p = "< 0.001" if adequacy.p_value < 0.001 else f"= {adequacy.p_value:.3f}"
        tests = f"KMO = {adequacy.kmo:.2f}. Bartlett's test: χ²({adequacy.df:,}) = {adequacy.bartlett:,.1f}, p {p}."
        hint += f"; KMO {adequacy.kmo:.2f}"
        about = f"<p>{escape_html(tests)}</p>" + aside(
            "KMO is near 1 when the correlations are shared among many variables; under 0.6 is usually called poor. "
            "Bartlett's test asks whether there is any correlation at all. Means, deviations and KMO come from "
            "maximum likelihood on every observed value, so with missing values they differ a little from each "
            "column's own. Bartlett's statistic is the likelihood ratio on those values, with his correction. With "
            "complete data it is the usual one."
        )
    if isinstance(data, Moments):
        about += aside(f"A {data.kind} does not show the variables' skewness or their missing values.")
    else:
        columns["skewness"] = [number_or_dash(each) for each in skewness(data)]
        about += aside(_SKEWNESS)
    table = with_labels(Table(list(columns), list(zip(*columns.values(), strict=True))), data.labels)
    correlations = observed_html(details.correlations, rotation)
    return folded("The data", about, _missing_values(data), scrolling(table.html()), correlations, hint=hint)


def _missing_values(data: Dataset) -> str:
    if isinstance(data, Moments):
        return ""
    patterns = image(missing_patterns_panel(missing_patterns(data), data.columns)) if data.missing_share else ""
    return image(holes_panel(data)) + patterns


def _in_own_units(value: float, deviation: float) -> str:
    """A number with enough decimals for its variable's spread."""
    return number(value, max(2, 1 - int(np.floor(np.log10(deviation))))) if 1e-6 < deviation < 1e9 else f"{value:.3g}"
