"""The report's observed and residual correlations."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..common.arrays import Array
from ..common.markup import Table, escape_html
from ..common.text import counted
from ..core.explaining.correlations import Correlations, largest_pairs, residuals
from ..core.fitting.rotation import SALIENT, Rotation
from ..figures.axes import number, without_zero
from ..figures.names import short_names
from ..figures.panels.correlations import correlations_panel
from ..figures.panels.loadings import LONG_NAME
from .page import DASH, aside, folded, image, scrolling

MOST_IN_TABLE = 60  # variables
MOST_COLUMNS = 15  # in one part of a table, so that it fits on paper
MOST_PAIRS = 10
NOTABLE, LARGE = 0.05, 0.1  # sizes of a residual

SOURCES = {
    "complete": "These are ordinary (Pearson) correlations.",
    "full information": (
        "These ordinary (Pearson) correlations are estimated by maximum likelihood from every observed value, so they "
        "differ a little from those of each pair's own rows."
    ),
    "pairwise": (
        "Each of these ordinary (Pearson) correlations uses only the rows that hold both variables, because the model "
        "of “Absolute fit” has no estimate. This assumes that values are missing completely at random."
    ),
}


def observed_html(correlations: Correlations, rotation: Rotation) -> str:
    """The observed correlations. In a picture, the variables are sorted by their factor in `rotation`."""
    values, names = correlations.values, rotation.columns
    if len(names) < 2:
        return ""
    parts = [aside(SOURCES[correlations.source]), _unknown(values)]
    if len(names) <= MOST_IN_TABLE:
        parts.append(_triangle(values, names, SALIENT))
    else:
        picture = correlations_panel("Which variables are correlated?", values, rotation, 0.1, 0.6)
        parts += [_too_many(len(names)), image(picture), _largest("correlations", values, {}, correlations, names)]
    return folded("Observed correlations", *parts)


def residuals_html(correlations: Correlations, rotation: Rotation) -> str:
    """What one solution leaves unexplained, with the largest residuals first."""
    values, names, k = residuals(correlations, rotation), rotation.columns, len(rotation.factors)
    sizes = np.abs(values[np.triu(~np.isnan(values), 1)])
    if not len(sizes):
        return ""
    about = (
        "A residual is an observed correlation minus the correlation that the factors imply. A large one, of either "
        "sign, means that two variables are related in a way that the factors do not explain, as by similar wording."
    )
    if not k:
        about = "With no factors, each residual is the observed correlation itself."
    if correlations.source == "pairwise":
        about += (
            " Here each observed correlation uses only the rows that hold both variables, so a residual can also be "
            "large because those rows are few or unusual."
        )
    summary = (
        f"<p>The root mean square of the residuals is {np.sqrt(np.mean(sizes**2)):.3f}. "
        f"They reach a size of {NOTABLE} in {(sizes >= NOTABLE).sum():,} of {counted(len(sizes), 'pair')}, and a size "
        f"of {LARGE} in {counted(int((sizes >= LARGE).sum()), 'pair')}.</p>"
    )
    beside = {"observed": correlations.values, "implied": rotation.implied}
    parts = [summary, aside(about), _unknown(values), _largest("residuals", values, beside, correlations, names)]
    if len(names) <= MOST_IN_TABLE:
        parts += ["<h3>All the residuals</h3>", _triangle(values, names, LARGE)]
    else:
        title = f"Which correlations are left unexplained at k = {k}?"
        parts += [_too_many(len(names)), image(correlations_panel(title, values, rotation, NOTABLE, 1.5 * LARGE))]
    return folded(f"Residual correlations at k = {k}", *parts)


def _unknown(values: Array) -> str:
    if not (pairs := int(np.isnan(values).sum()) // 2):
        return ""
    shown = f"a dash ({DASH})" if len(values) <= MOST_IN_TABLE else "a grey cell"
    return (
        f"<p>The data give no correlation for {counted(pairs, 'pair')} of variables. The two are never observed "
        f"together, or one of them is constant when they are. Such a pair is shown as {shown}.</p>"
    )


def _too_many(d: int) -> str:
    return aside(
        f"A table of all {math.comb(d, 2):,} pairs would be too large to read. The picture shows them all, and only "
        f"the {MOST_PAIRS} largest in size are listed."
    )


def _largest(
    what: str, values: Array, beside: Mapping[str, Array], correlations: Correlations, names: Sequence[str]
) -> str:
    columns = {what.removesuffix("s"): values, **beside}
    rows = [
        [
            f"{names[i]} and {names[j]}",
            *(number(each[i, j], 3) for each in columns.values()),
            f"{correlations.rows[i, j]:,}",
        ]
        for i, j in largest_pairs(values, MOST_PAIRS)
    ]
    return f"<h3>The largest {what}</h3>" + scrolling(Table(["pair", *columns, "rows with both"], rows).html())


def _triangle(values: Array, columns: Sequence[str], bold: float) -> str:
    """The entries below the diagonal. The variables are numbered, as in a journal, and a wide table comes in parts."""
    d, names = len(columns), short_names(columns, LONG_NAME)

    def cell(value: float) -> str:
        words = DASH if np.isnan(value) else without_zero(value, 2)
        return f"<td><b>{words}</b></td>" if abs(value) >= bold else f"<td>{words}</td>"

    parts = [aside(f"Column 1 is variable 1, and so on. A size of {bold} or more, before rounding, is in bold.")]
    for part in np.array_split(np.arange(d - 1), math.ceil((d - 1) / MOST_COLUMNS)):
        head = "".join(f"<th>{name}</th>" for name in ("variable", *(part + 1)))
        rows = "".join(
            f"<tr><th>{i + 1}. {escape_html(names[i])}</th>{''.join(map(cell, values[i, part[part < i]]))}</tr>"
            for i in range(part[0], d)
        )
        parts.append(scrolling(f'<table class="pairs"><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>'))
    return "".join(parts)
