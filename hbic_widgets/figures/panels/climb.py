"""The progress of the EM algorithms."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...common.arrays import Array
from ...common.text import listed
from ..axes import bent_axis, log_axis, number
from ..marks import Entry, Line, Mark, Panel, Plot, Points, Readout

CLOSEST, FURTHEST = 0.01, 1000.0  # the ends of the climb's axis, in log-likelihood units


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
