"""Panels that only the lessons and the lecture use."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...common.arrays import Array
from ...common.text import listed
from ...core.choosing.evidence import Evidence
from ...core.fitting.counting import parameters_by_variable
from ...data.dataset import Dataset
from ..axes import bent_axis, even_axis, log_axis, names_axis, number, round_up
from ..marks import Boxes, Entry, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules

CLOSEST, FURTHEST = 0.01, 1000.0  # the ends of the climb's axis, in log-likelihood units


def evidence_panel(evidence: Evidence) -> Panel:
    """How far each approximation is from the exact evidence."""
    errors = evidence.by_variable - evidence.exact, evidence.by_row - evidence.exact
    reach = round_up(max(8.0, 1.3 * max(map(abs, errors))))
    names, signed = ("½ Σ log Nᵢ", "(d/2) log N"), [f"{error:+z.2f}".replace("-", "−") for error in errors]
    marks: list[Mark] = [Rules("exact", 0, 0, -0.5, 1.5, width=0.1)]
    for row, role in enumerate(("HBIC", "BIC")):
        end = max(errors[row], 0) + reach / 40
        marks.append(Boxes(f"error {role}", 0, errors[row], row - 0.3, row + 0.3, role=role))
        marks.append(Labels(f"value {role}", end, row, [signed[row]], anchor="start", bold=True, role=role))
    texts = [f"{name}\nerror {error}" for name, error in zip(names, signed, strict=True)]
    plot = Plot(
        even_axis(-reach, reach / 2, "approximate − exact", 6),
        names_axis(names, downward=True),
        marks,
        Readout("approximation", (0, 1), texts, along="y"),
    )
    alt = f"With each variable's own count the error is {signed[0]}; with N for all, it is {signed[1]}."
    return Panel("Error against the exact evidence", alt, [plot], caption="A shorter bar is a better approximation.")


def triangle_panel(data: Dataset, k: int) -> Panel:
    """The free parameters of each variable, from the least observed to the most."""
    order, d = np.argsort(data.counts, kind="stable"), len(data.columns)
    names, counts, sizes = [data.columns[i] for i in order], data.counts[order], parameters_by_variable(k, d)
    free = np.arange(k + 2) < sizes[:, None]
    (x, y), (zero_x, zero_y) = np.nonzero(free), np.nonzero(~free)
    marks: list[Mark] = [
        Boxes("free", x - 0.46, x + 0.46, y - 0.44, y + 0.44, role="gap"),
        Boxes("fixed", zero_x - 0.46, zero_x + 0.46, zero_y - 0.44, zero_y + 0.44, role="wash"),
        Points("parameters", x, y, size=0.55, role="HBIC"),
        Labels("zeros", zero_x, zero_y, ["0"] * len(zero_x), role="muted"),
    ]
    texts = [
        f"{name}\nNᵢ = {count:,}\n{size} parameters" for name, count, size in zip(names, counts, sizes, strict=True)
    ]
    plot = Plot(
        names_axis(names, "least observed to most observed"),
        names_axis(["mean", "unique", *(f"factor {j + 1}" for j in range(k))], downward=True),
        marks,
        Readout("variable", range(d), texts, ids=order),
        top=names_axis([str(count) for count in counts], "Nᵢ"),
        least_height=1.3 * (k + 2),
        bare=True,
    )
    return Panel(
        f"Each variable's parameters at k = {k}",
        f"The variables from least to most observed, with their parameters: "
        f"{listed((f'{name} has {size}' for name, size in zip(names, sizes, strict=True)), k + 1)}.",
        [plot],
        caption="A dot is a parameter to pay for; a 0 is fixed by rotating.",
    )


def climb_panel(histories: Mapping[str, Array], summit: float, current: str, step: int, steps: Sequence[int]) -> Panel:
    """How far each algorithm is below the maximum after each iteration."""
    to_go = {name: (summit - history[1:]).clip(0) for name, history in histories.items()}
    stops = np.geomspace(FURTHEST, CLOSEST, 21)
    y = bent_axis(stops.tolist(), (-np.log(stops)).tolist(), {tick: f"{tick:g}" for tick in stops[::4]}, "shortfall")

    def after(name: str, iteration: int) -> float:
        return float(to_go[name][min(iteration, len(to_go[name])) - 1])

    marks: list[Mark] = []
    key = []
    for (name, heights), dashed in zip(to_go.items(), (False, True), strict=True):
        role, at = "ink" if name == current else "muted", np.arange(1, len(heights) + 1)
        marks.append(Line(name, at, heights.clip(CLOSEST, FURTHEST), dashed=dashed, role=role))
        key.append(Entry(f"{'╌' if dashed else '━'} {name}", role))
    marks.append(Points("now", step, np.clip(after(current, step), CLOSEST, FURTHEST), size=1))
    texts = [
        "\n".join([f"Iteration {i}", *(f"{name} {number(after(name, i))} to go" for name in to_go)]) for i in steps
    ]
    return Panel(
        "How far below the maximum?",
        f"At iteration {step}, {listed(f'{name} has {number(after(name, step))} to go' for name in to_go)}.",
        [Plot(log_axis(steps, "iteration"), y, marks, Readout("iteration", steps, texts), headroom=0.3)],
        key,
        "Higher is nearer the largest log-likelihood. Both axes are logarithmic.",
    )
