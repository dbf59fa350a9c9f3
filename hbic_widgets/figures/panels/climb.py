"""The progress of an EM algorithm: its log-likelihood, and its loadings."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Array
from ...common.text import listed
from ..axes import even_axis, names_axis, number
from ..marks import Axis, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules

FEWEST_SHOWN = 20  # iterations on the horizontal axis; nearly all of the rise comes in these


def climb_panel(history: Array, lowest: float, maximum: float, iteration: int) -> Panel:
    """The log-likelihood after each iteration. `history[0]` is at the start, and `lowest` fixes the axis."""
    last = max(iteration, FEWEST_SHOWN)
    steps = np.arange(1, last + 1)
    heights = history[steps.clip(max=len(history) - 1)]  # An algorithm that has converged stays where it is.
    now, span = heights[iteration - 1], maximum - lowest
    marks: list[Mark] = [
        Line("maximum", [0, last], [maximum, maximum], dashed=True, role="muted"),
        Line("to come", steps, heights, role="soft"),
        Line("so far", steps[:iteration], heights[:iteration], role="informed"),
        Points("now", iteration, now, size=1, role="informed"),
        Labels("maximum label", 0.02 * last, maximum, ["the maximum"], anchor="start", rise=0.8, role="muted"),
        Labels(
            "now label",
            iteration + (0.03 * last if iteration < last else 0),
            now,
            [f"after iteration {iteration}"],
            anchor="start" if iteration < last else "end",
            rise=-1.1 if iteration > 2 else 0,
            bold=True,
            role="informed",
        ),
    ]
    texts = [
        f"Iteration {step}\nlog-likelihood {number(height)}\n{number(maximum - height)} below the maximum"
        for step, height in zip(steps, heights, strict=True)
    ]
    plot = Plot(
        even_axis(0, 1.02 * last, "iteration", 5),
        even_axis(lowest - 0.08 * span, maximum + 0.03 * span, "log-likelihood"),
        marks,
        Readout("iteration", steps, texts),
        headroom=1.2,
        least_height=11,
    )
    return Panel(
        "The log-likelihood rises quickly, then slowly",
        f"After iteration {iteration} the log-likelihood is {number(now)}. Its maximum is {number(maximum)}.",
        [plot],
        caption="No iteration lowers the log-likelihood.",
    )


def growth_panel(names: Sequence[str], counts: Array, first: Array, now: Array) -> Panel:
    """The size of each variable's main loading after the first iteration and now, with the largest count on top."""
    order = np.argsort(-counts, kind="stable")
    first, now, rows = first[order], now[order], np.arange(len(order))
    labels = [f"{names[i]} ({counts[i]})" for i in order]
    marks: list[Mark] = [
        Boxes("first", 0, first, rows - 0.36, rows + 0.36, role="soft"),
        Rules("change", first, now, rows, rows, width=0.5, role="informed"),
        Points("now", now, rows, 0.75, role="informed"),
        Labels("values", np.maximum(first, now) + 0.035, rows, list(map(number, now)), anchor="start", role="informed"),
        Labels("first label", 0.01, -0.5, ["after iteration 1"], ["at first"], anchor="start", rise=0.6, role="muted"),
        Labels("now label", now[0], -0.5, ["now"], rise=0.6, bold=True, role="informed"),
    ]
    texts = [
        f"{names[i]}, observed {counts[i]} times\nloading after iteration 1: {number(before)}\nnow: {number(after)}"
        for i, before, after in zip(order, first, now, strict=True)
    ]
    plot = Plot(
        Axis((0, 1.15), {0: "0", 0.5: "0.5", 1: "1"}, "loading on its main factor"),
        names_axis(labels, downward=True),
        marks,
        Readout("variable", rows, texts, along="y"),
        headroom=0.8,
        least_height=1.25 * len(rows),
    )
    changes = (f"{names[i]} from {number(a)} to {number(b)}" for i, a, b in zip(order, first, now, strict=True))
    return Panel(
        "Which loadings does EM correct?",
        f"Since the first iteration, the loadings have gone: {listed(changes, len(rows))}.",
        [plot],
        caption="The number of observed values is in brackets.",
    )
