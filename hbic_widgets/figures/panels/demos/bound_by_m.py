"""The penalty that the variational bound subtracts, beside HBIC's and BIC's, as values go missing."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....common.arrays import Array
from ....studies.theorems import UNMEASURED, Penalties
from ...axes import even_axis, number
from ...marks import Arrows, Axis, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import hidden_axis, stacked

BAYESIAN = "Bayesian penalty"
# Both axes hold still while the curves fill in, and have room for the school at each size on offer.
LARGEST_FALL, LARGEST_PENALTY = 25, 240


def _columns(ms: Sequence[float], found: Mapping[float, Penalties]) -> Array:
    """A row for each m, of the Bayesian penalty, HBIC's and BIC's. It is NaN where they are not yet measured."""
    return np.array([(each.bayesian, each.hbic, each.bic) for each in (found.get(m, UNMEASURED) for m in ms)])


def _plot_by_m(ms: Sequence[float], columns: Array, m: float, up: Axis, names: Sequence[Mark]) -> Plot:
    bayesian, hbic, bic = columns.T
    low, high = up.stops
    marks: list[Mark] = [
        Rules("marker", m, m, low, high, width=0.08, role="strong"),
        Line("BIC", ms, bic, role="BIC"),
        Line("HBIC", ms, hbic, role="HBIC"),
        Points("Bayesian", ms, bayesian, 0.7, role="positive"),
        Points("now", m, bayesian[list(ms).index(m)], 1.3, hollow=True, role="positive"),
        *names,
    ]
    texts = [
        f"m = {at:g}\n{BAYESIAN} {number(row[0], 1)}\n● HBIC {number(row[1], 1)}\n■ BIC {number(row[2], 1)}"
        if np.isfinite(row).all()
        else f"m = {at:g}\nnot computed yet"
        for at, row in zip(ms, columns, strict=True)
    ]
    ticks = {at: f"{at:g}" for at in ms[::2]}
    across = Axis((ms[0] - 0.03, ms[-1] + 0.05), ticks, "missing-rate multiplier, m (0 is complete data)")
    return Plot(across, up, marks, Readout("m", ms, texts, range(len(ms))), least_height=11)


def change_panel(ms: Sequence[float], found: Mapping[float, Penalties], m: float) -> Panel:
    """Each penalty minus its own value on complete data, which takes away the part that depends on the prior."""
    columns = _columns(ms, found)
    changes = columns - columns[0]
    middle = len(ms) // 2
    lower = changes[middle, :2].min()  # of the Bayesian penalty and HBIC's
    names: list[Mark] = [
        Labels("BIC's name", ms[-1], 0, ["BIC's penalty"], ["BIC"], "end", 0.8, bold=True, role="BIC"),
        Labels(
            "HBIC's name",
            ms[middle],
            changes[middle, 1],
            ["HBIC's penalty"],
            ["HBIC"],
            "start",
            1.3,
            bold=True,
            role="HBIC",
        ),
        Labels(
            "Bayesian name",
            ms[middle],
            lower,
            [f"the {BAYESIAN}"],
            ["Bayesian"],
            "end",
            -1.2,
            bold=True,
            role="positive",
        ),
    ]
    meaning = ("the fuller calculation", "that a criterion imitates")
    names += stacked("meaning", ms[middle], lower, meaning, -2.4, anchor="end", role="positive")
    now = changes[list(ms).index(m)]
    alt = "The penalties are being computed."
    if np.isfinite(now).all():
        bayesian, hbic, bic = (number(change, 1) for change in now)
        alt = f"By m = {m:g}, the {BAYESIAN} has changed by {bayesian}, HBIC's by {hbic} and BIC's by {bic}."
    return Panel(
        f"As marks go missing, the {BAYESIAN} falls. So does HBIC's",
        alt,
        [_plot_by_m(ms, changes, m, even_axis(-LARGEST_FALL, 3, "change in penalty", 6), names)],
        caption=f"The {BAYESIAN} is what a Bayesian calculation subtracts from the log-likelihood.",
        hint="Click a dot to move the marker.",
    )


def whole_penalties_panel(ms: Sequence[float], found: Mapping[float, Penalties], m: float) -> Panel:
    """The same three penalties from zero, so that the remainder which both criteria leave out shows."""
    columns = _columns(ms, found)
    bayesian, hbic, bic = columns[list(ms).index(m)]
    is_left = m < ms[-1] / 2
    marks: list[Mark] = [
        Rules("remainder", m, m, hbic, bayesian, width=0.22),
        Labels("BIC's name", ms[-1], columns[-1, 2], ["BIC"], anchor="end", rise=0.6, bold=True, role="BIC"),
        Labels(
            "HBIC's name", ms[-1], columns[-1, 1], ["HBIC's penalty"], ["HBIC"], "end", -0.9, bold=True, role="HBIC"
        ),
        Labels(
            "Bayesian name",
            ms[0],
            columns[0, 0],
            [f"the {BAYESIAN}"],
            ["Bayesian"],
            "start",
            1.1,
            bold=True,
            role="positive",
        ),
    ]
    alt = "The penalties are being computed."
    if m in found:
        words = [f"remainder: {bayesian - hbic:.0f}"]
        x = m + (0.02 if is_left else -0.02)
        marks.append(Labels("remainder's size", x, (bayesian + bic) / 2, words, anchor="start" if is_left else "end"))
        alt = f"At m = {m:g}, the {BAYESIAN} is {bayesian:.0f}, HBIC's is {hbic:.0f} and BIC's is {bic:.0f}."
    plot = _plot_by_m(ms, columns, m, even_axis(0, LARGEST_PENALTY, "whole penalty", 5), marks)
    return Panel(
        f"Both criteria leave out part of the {BAYESIAN}",
        alt,
        [plot],
    )


def bound_panel(found: Penalties | None) -> Panel:
    """The maximised log-likelihood and the bound, with the log evidence somewhere between them."""
    title = "The log evidence lies between two numbers that we can compute"
    if found is None:
        return Panel(title, "The bound is being computed.")
    top, bound = found.loglik, found.loglik - found.bayesian
    middle = (top + bound) / 2
    best, lowest = f"best fit, ℓ: {number(top, 0)}", f"the bound: {number(bound, 0)}"
    marks: list[Mark] = [
        Boxes("between", 0, 1, bound, top, role="wash"),
        Rules("best fit", 0, 1, top, top),
        Rules("bound", 0, 1, bound, bound, role="positive"),
        Arrows("penalty", 0.06, 0.06, top, bound, role="positive"),
        Labels("best fit's name", 0.02, top, [best], anchor="start", rise=0.8, bold=True),
        Labels("bound's name", 0.02, bound, [lowest], anchor="start", rise=-0.9, bold=True, role="positive"),
        Labels(
            "penalty's name",
            0.09,
            middle,
            [f"{BAYESIAN}: {found.bayesian:.0f}"],
            anchor="start",
            rise=1.2,
            bold=True,
            role="positive",
        ),
        Labels(
            "evidence",
            0.98,
            middle,
            ["the log evidence is somewhere in this grey band"],
            ["log evidence: in this band"],
            "end",
            -1.2,
            role="muted",
        ),
    ]
    up = even_axis(top - LARGEST_PENALTY - 10, top + 35, "log-likelihood scale", 5)
    readout = Readout("bound", [0.5], [f"{best}\n{lowest}\n{BAYESIAN}: {found.bayesian:.0f}"])
    alt = f"The maximised log-likelihood is {number(top, 0)}, and the bound is {found.bayesian:.0f} below it."
    return Panel(title, alt, [Plot(hidden_axis(0, 1), up, marks, readout, least_height=11)])
