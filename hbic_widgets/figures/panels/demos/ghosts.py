"""Deleted points as ghosts, and what each remedy makes of the rest."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....common.arrays import Array
from ....common.text import listed
from ....core.explaining.remedies import Estimate
from ...axes import even_axis, names_axis, number
from ...marks import Area, Entry, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import ellipse

ROLES = {"listwise deletion": "listwise", "mean imputation": "imputed", "full information": "informed"}
SHORT = dict(zip(ROLES, ("listwise", "imputed", "full"), strict=True))
RADIUS = 2  # standard deviations


def ghosts_panel(
    names: Sequence[str], scores: Array, lost: Array, truth: Estimate, shown: Mapping[str, Estimate]
) -> Panel:
    """The second score is `lost` for some rows."""
    x, y = scores.T
    filled = "mean imputation" in shown and len(shown) == 1
    marks: list[Mark] = [
        Area("truth", *ellipse(*truth, RADIUS), role="wash"),
        Points("ghosts", np.where(lost, x, np.nan), y, 0.42, hollow=True, role="strong"),
        Points("seen", np.where(lost, np.nan, x), y, 0.42, opacity=0.8),
        Points("filled", np.where(lost, x, np.nan) if filled else np.nan, y[~lost].mean(), 0.42, role="imputed"),
    ]
    for name, estimate in shown.items():
        marks.append(Line(name, *ellipse(*estimate, RADIUS), dashed=name == "listwise deletion", role=ROLES[name]))
    key = [
        Entry("● seen"),
        Entry(f"○ {names[1]} lost", "muted"),
        *(Entry(f"━ {SHORT[name]}", ROLES[name]) for name in shown),
    ]
    texts = [
        f"Pupil {i + 1}\n{names[0]} {number(a, 1)}\n{names[1]} {number(b, 1)}{', lost' if lost[i] else ''}"
        for i, (a, b) in enumerate(scores)
    ]
    caption = "The grey oval is the truth, ghosts and all."
    if shown:
        caption += " A line is an estimate of it."
    readout = Readout("pupil", x, texts, range(len(x)), up=y)
    return Panel(
        "Who went missing?",
        f"{names[1]} against {names[0]} for {len(x)} pupils, of whom {lost.sum()} have lost their {names[1]} mark.",
        [Plot(even_axis(-3.5, 3.5, names[0]), even_axis(-3.5, 3.5, names[1]), marks, readout, least_height=17)],
        key,
        caption,
        key_above=True,
    )


def errors_panel(name: str, truth: Estimate, shown: Mapping[str, Estimate]) -> Panel:
    """How far each remedy is from the truth. A remedy's row is empty until it is `shown`."""
    ways, plots = list(ROLES), []
    rows = names_axis(list(SHORT.values()), downward=True)
    for value, (label, low, high) in enumerate([(f"mean {name}", -1.2, 0.3), ("correlation", 0, 1)]):
        true, texts = truth.summary[value], [f"{way}\nnot tried yet" for way in ways]
        marks: list[Mark] = [Rules("truth", true, true, -0.5, len(ways) - 0.5, width=0.3, role="soft")]
        for way, estimate in shown.items():
            row, at = ways.index(way), estimate.summary[value]
            marks.append(Rules(f"error {way}", true, at, row, row, width=0.3, role=ROLES[way]))
            marks.append(Points(way, at, row, 0.9, role=ROLES[way]))
            marks.append(Labels(f"value {way}", at, row, [number(at)], rise=1.05, bold=True, role=ROLES[way]))
            texts[row] = f"{way}\n{label} {number(at)}\ntruth {number(true)}"
        readout = Readout("remedy", range(len(ways)), texts, along="y")
        plots.append(Plot(even_axis(low, high, label, 3), rows, marks, readout, headroom=0.8, least_height=7))
    found = (f" {way.capitalize()} gives {listed(map(number, each.summary))}." for way, each in shown.items())
    return Panel(
        "How far from the truth?",
        f"The true mean and correlation are {listed(map(number, truth.summary))}.{''.join(found)}",
        plots,
        caption="The grey line is the truth. " + ("A shorter stroke is better." if shown else "Choose a remedy."),
    )
