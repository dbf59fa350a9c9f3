"""Missing marks as hollow dots, and what each remedy makes of the observed ones."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....common.arrays import Array
from ....common.text import listed
from ....core.explaining.remedies import Estimate
from ...axes import even_axis, names_axis, number
from ...marks import Area, Axis, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import ellipse

ROLES = {"listwise deletion": "listwise", "mean imputation": "imputed", "full information": "informed"}
RADIUS = 2  # standard deviations
REACH = 3.6  # of both axes from 0
EDGE = REACH - 0.1  # where the labels in the corners begin


def ghosts_panel(
    names: Sequence[str], values: Array, lost: Array, truth: Estimate, shown: Mapping[str, Estimate]
) -> Panel:
    """The second value is `lost` for some rows."""
    x, y = values.T
    is_filled = list(shown) == ["mean imputation"] and lost.any()
    outline = np.column_stack(ellipse(*truth, RADIUS))
    marks: list[Mark] = [
        Area("truth", outline[:, 0], outline[:, 1], opacity=0.45, role="soft"),
        Points("ghosts", np.where(lost, x, np.nan), y, 0.42, hollow=True, role="strong"),
        Points("seen", np.where(lost, np.nan, x), y, 0.42, opacity=0.8),
        Points("filled", np.where(lost, x, np.nan) if is_filled else np.nan, y[~lost].mean(), 0.42, role="imputed"),
    ]
    for line, (name, estimate) in enumerate(shown.items()):
        role = ROLES[name]
        marks.append(Line(name, *ellipse(*estimate, RADIUS), dashed=name == "listwise deletion", role=role))
        if len(shown) == 1:
            start = (-2.6, 2.8)
            marks.append(_pointer(name, np.column_stack(ellipse(*estimate, RADIUS)), start, role))
            height, rise = start[1], 0.6
        else:
            height, rise = REACH, -0.4 - 1.2 * line
        marks.append(Labels(f"{name} label", -EDGE, height, [name], anchor="start", rise=rise, bold=True, role=role))
    marks += _callout("seen", "observed", "observed", values[~lost], (-2.5, -2.9), "ink")
    marks += _callout("truth", "the truth: all the pupils", "the truth", outline, (1.7, -2.4), "muted")
    if lost.any():
        marks += _callout("ghosts", f"{names[1]} mark missing", "missing", values[lost], (2.0, 3.1), "muted")
    if is_filled:
        filled = np.column_stack([x[lost], np.full(lost.sum(), y[~lost].mean())])
        marks += _callout("filled", "filled in", "filled in", filled, (2.8, -1.2), "imputed")
    texts = [
        f"Pupil {i + 1}\n{names[0]} {number(a, 1)}\n{names[1]} {number(b, 1)}{', missing' if lost[i] else ''}"
        for i, (a, b) in enumerate(values)
    ]
    across, up = (even_axis(-REACH, REACH, f"{name} mark (0 is average)") for name in names)
    return Panel(
        "Does the remedy's oval match the grey one?" if shown else f"Whose {names[1]} mark is missing?",
        f"{names[1]} against {names[0]} for {len(x)} pupils, of whom {lost.sum()} have no {names[1]} mark.",
        [Plot(across, up, marks, Readout("pupil", x, texts, range(len(x)), up=y), least_height=17)],
        caption="Each dot is a pupil. A hollow dot, or ghost, has a missing mark.",
    )


def _callout(key: str, words: str, brief: str, places: Array, at: tuple[float, float], role: str) -> list[Mark]:
    """A label in the empty margin, with a stroke to the nearest of the places that it names."""
    rise = 0.6 if at[1] > 0 else -0.6
    label = Labels(f"{key} label", *at, [words], [brief], rise=rise, bold=True, role=role)
    return [_pointer(key, places, at, role), label]


def _pointer(key: str, places: Array, start: tuple[float, float], role: str) -> Rules:
    x, y = places[np.linalg.norm(places - start, axis=1).argmin()]
    return Rules(f"{key} pointer", start[0], x, start[1], y, width=0.07, role=role)


def groups_panel(name: str, values: Array, lost: Array) -> Panel:
    """One variable's observed values beside its `lost` ones, each group with its mean."""
    heights = lost + np.random.default_rng(0).uniform(-0.2, 0.2, len(values))  # scattered, so that few dots overlap
    marks: list[Mark] = [
        Points("ghosts", np.where(lost, values, np.nan), heights, 0.42, hollow=True, role="strong"),
        Points("seen", np.where(lost, np.nan, values), heights, 0.42, opacity=0.5),
    ]
    groups, texts = ("observed", "missing"), []
    for row, (group, members) in enumerate(zip(groups, (~lost, lost), strict=True)):
        if not members.any():
            texts.append(f"No marks are {group}")
            continue
        mean = values[members].mean()
        marks.append(Rules(f"{group} mean", mean, mean, row - 0.3, row + 0.3, width=0.28))
        marks.append(Labels(f"{group} label", mean, row - 0.3, [f"mean {number(mean)}"], rise=0.7, bold=True))
        texts.append(f"The {members.sum()} {group} marks have a mean of {number(mean)}")
    plot = Plot(
        even_axis(-REACH, REACH, f"{name} mark (0 is average)"),
        names_axis(groups, downward=True),
        marks,
        Readout("group", range(len(groups)), texts, along="y"),
        headroom=0.6,
        least_height=9,
    )
    caption = f"These are the same pupils, with only their {name} marks."
    return Panel("Are the missing marks like the observed ones?", ". ".join(texts) + ".", [plot], caption=caption)


def errors_panel(name: str, truth: Estimate, shown: Mapping[str, Estimate]) -> Panel:
    """How far each remedy is from the truth. A remedy's row has no value until it is `shown`."""
    ways, plots = list(ROLES), []
    rows = names_axis(ways, downward=True)
    scales = [
        (Axis((-1.2, 0.3), {-1: "−1", -0.5: "−0.5", 0: "0"}, f"mean {name}"), rows, 2.3),
        (Axis((-0.05, 0.8), {0: "0", 0.5: "0.5"}, "correlation"), Axis(rows.stops, {}), 1.0),
    ]
    for value, (across, up, share) in enumerate(scales):
        true, texts = truth.summary[value], [f"{way}\nnot tried yet" for way in ways]
        marks: list[Mark] = [
            Rules("truth", true, true, -0.5, len(ways) - 0.5, width=0.2, role="soft"),
            Labels("truth label", true, -0.5, [f"truth {number(true)}"], ["truth"], rise=0.7, bold=True, role="muted"),
        ]
        for way, estimate in shown.items():
            row, at = ways.index(way), estimate.summary[value]
            marks.append(Rules(f"error {way}", true, at, row, row, width=0.3, role=ROLES[way]))
            marks.append(Points(way, at, row, 0.9, role=ROLES[way]))
            inside = max(at, across.stops[0] + 0.3 * np.ptp(across.stops))  # A label over the axis would be omitted.
            marks.append(Labels(f"value {way}", inside, row, [number(at)], rise=1.05, bold=True, role=ROLES[way]))
            texts[row] = f"{way}\n{across.label} {number(at)}\ntruth {number(true)}"
        untried = [row for row, way in enumerate(ways) if way not in shown]
        words, brief = ["not tried yet"] * len(untried), ["?"] * len(untried)
        marks.append(Labels("untried", (across.stops[0] + true) / 2, untried, words, brief, role="muted"))
        readout = Readout("remedy", range(len(ways)), texts, along="y")
        plots.append(Plot(across, up, marks, readout, share=share, headroom=1, least_height=8))
    found = (f" {way.capitalize()} gives {listed(map(number, each.summary))}." for way, each in shown.items())
    return Panel(
        "How far is each remedy from the truth?",
        f"The true mean and correlation are {listed(map(number, truth.summary))}.{''.join(found)}",
        plots,
        caption="The truth is what we would find if no mark were missing.",
    )
