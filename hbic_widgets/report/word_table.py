"""The loadings as a plain table in APA style, which can be pasted into a word processor.

Its styles are inline, so that they travel with it. It has no width, which a browser would copy as that of the window.
Names are escaped with `escape`, because `escape_html` would put markup inside the cells.
"""

from collections.abc import Container, Sequence
from html import escape

import numpy as np

from ..common.text import listed
from ..core.explaining.correlations import standardised_alpha
from ..core.explaining.details import Details
from ..core.explaining.grouping import by_factor
from ..core.fitting.rotation import SALIENT, Rotation
from ..figures.axes import number, without_zero
from .loadings_table import MOST_FACTORS, largest_loadings, rotation_in_words
from .page import DASH, aside, folded, scrolling

_TYPE = "font-family:'Times New Roman',serif;font-size:11pt;color:black"
_ABOVE, _BELOW = "border-top:1px solid black", "border-bottom:1px solid black"


def word_table_html(details: Details, rotation: Rotation) -> str:
    """The table with its title and note, which one click selects. Nothing, if there is no factor."""
    if not (k := len(rotation.factors)):
        return ""
    how = "Click the table once to select it with its title and note. Then copy it, and paste it into your document."
    if k > MOST_FACTORS:
        how += f" A page has no room for {k} columns of loadings, so this table gives only the largest."
    table = _in_brief(rotation) if k > MOST_FACTORS else _in_full(details, rotation)
    title = f"{'Pattern Coefficients' if rotation.is_oblique else 'Factor Loadings'} for the {k}-Factor Solution"
    whole = (
        f'<div class="for-word"><p style="{_TYPE}"><b>Table 1</b></p>'
        f'<p style="{_TYPE}">{_italic(title)}</p>'
        f'<table cellpadding="4" style="{_TYPE};border-collapse:collapse">{table}</table>'
        f'<p style="{_TYPE}">{_italic("Note.")} {_italic("N")} = {details.selection.data.n:,}. '
        f"{escape(_note(details, rotation))}</p></div>"
    )
    return folded(f"Table for Word at k = {k}", aside(how), scrolling(whole), hint="in APA style")


def _in_full(details: Details, rotation: Rotation) -> str:
    """A column for each factor, and below the variables, what describes the factors."""
    factors, rows = rotation.factors, []
    for i in by_factor(rotation):
        numbers = [without_zero(each, 2) for each in (*rotation.loadings[i], rotation.communalities[i])]
        rows.append(_row([_name(rotation, i), *numbers], bold=1 + np.flatnonzero(abs(rotation.loadings[i]) >= SALIENT)))
    foot = [["Variance explained (%)", *(number(100 * each / len(rotation.columns), 1) for each in rotation.explained)]]
    for name, values in (("ω", rotation.omega), ("α", standardised_alpha(details.correlations, rotation))):
        foot.append([name, *(DASH if np.isnan(each) else without_zero(each, 2) for each in values)])
    for j in range(1, len(factors) if rotation.is_oblique else 0):
        foot.append(
            [f"Correlation with {factors[j]}", *(without_zero(each, 2) for each in rotation.correlations[j, :j])]
        )
    for place, cells in enumerate(foot):
        rule = _ABOVE if place == 0 else _BELOW if place == len(foot) - 1 else ""
        rows.append(_row(cells + [""] * (len(factors) + 2 - len(cells)), rule))
    return _under(["Variable", *factors, "Communality"], rows)


def _in_brief(rotation: Rotation) -> str:
    order, largest = by_factor(rotation), largest_loadings(rotation)
    rows = [
        _row(
            [_name(rotation, i), *largest[i], without_zero(rotation.communalities[i], 2)], _BELOW * int(i == order[-1])
        )
        for i in order
    ]
    return _under(["Variable", "Factor", "Loading", "Other loadings", "Communality"], rows)


def _under(header: Sequence[str], rows: Sequence[str]) -> str:
    head = _row(header, f"font-weight:normal;{_ABOVE};{_BELOW}", tag="th")
    return f"<thead>{head}</thead><tbody>{''.join(rows)}</tbody>"


def _row(cells: Sequence[str], style: str = "", *, bold: Container[int] = (), tag: str = "td") -> str:
    """`bold` holds the places of the cells to set in bold."""
    html = []
    for place, words in enumerate(cells):
        styles = [f"text-align:{'right' if place else 'left'}", style, "font-weight:bold" * (place in bold)]
        html.append(f'<{tag} style="{";".join(filter(None, styles))}">{escape(words)}</{tag}>')
    return f"<tr>{''.join(html)}</tr>"


def _name(rotation: Rotation, i: int) -> str:
    name = rotation.columns[i]
    return f"{name}: {rotation.labels[name]}" if name in rotation.labels else name


def _note(details: Details, rotation: Rotation) -> str:
    fit, salient = details.fits[len(rotation.factors)], without_zero(SALIENT, 2)
    method = f"{'full-information ' if details.selection.data.missing_share else ''}maximum likelihood"
    words = f"Factors were extracted by {method}. Loadings are standardised and {rotation_in_words(rotation)}."
    if fit.k > MOST_FACTORS:
        words += f" Each variable's largest loading is shown, with any others of {salient} or more in absolute value."
    else:
        words += (
            f" Loadings of {salient} or more in absolute value are in bold. Omega (ω) and standardised Cronbach's "
            "alpha (α) describe the variables whose largest loading is in bold on that factor. Variables with a "
            "negative loading were reversed for both."
        )
        if np.isnan(standardised_alpha(details.correlations, rotation)).any():
            words += " A dash marks a value that could not be computed."
    if fit.on_floor:
        words += f" The uniqueness of {listed(fit.on_floor)} was at its lower limit (a Heywood case)."
    return words if fit.converged else f"{words} The fit did not converge."


def _italic(words: str) -> str:
    return f'<span style="font-style:italic">{words}</span>'
