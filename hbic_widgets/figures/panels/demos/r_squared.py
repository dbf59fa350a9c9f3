"""A regression's R², against the number of predictors that are pure noise."""

import numpy as np

from ....common.arrays import Array
from ...axes import even_axis, round_ticks
from ...marks import Axis, Labels, Line, Mark, Panel, Plot, Points, Readout


def r_squared_panel(r_squared: Array, added: int, caption: str) -> Panel:
    """`r_squared[j]` is that of the regression with j predictors of noise. The line is purple as far as `added`."""
    x, last = np.arange(len(r_squared)), len(r_squared) - 1
    middle = last // 2
    start, now = r_squared[0], r_squared[added]
    marks: list[Mark] = [
        Line("start", (0, last), (start, start), dashed=True, role="muted"),
        Line("ahead", x, r_squared, role="strong"),
        Line("so far", x[: added + 1], r_squared[: added + 1], dots=0.35, role="positive"),
        Points("now", added, now, size=1.15, role="positive"),
        Labels("value", added, now, [f"{now:.2f}"], rise=1.3, bold=True, role="positive"),
        Labels("start name", last, start, ["R² with no noise added"], anchor="end", rise=-0.9, role="muted"),
        Labels(
            "name",
            middle,
            r_squared[middle],
            ["R² as noise is added"],
            ["R² with noise"],
            "start",
            -1.1,
            bold=True,
            role="muted",
        ),
    ]
    texts = [f"Predictors of noise: {j}\nR² = {value:.3f}" for j, value in enumerate(r_squared)]
    plot = Plot(
        even_axis(-1.5, last + 1.5, "predictors of pure noise added", 6),
        Axis((0, 1.12), round_ticks(0, 1, 5), "R², the share explained"),
        marks,
        Readout("predictors", x, texts),
        least_height=14,
    )
    return Panel(
        "R² never falls when a predictor is added, even one of pure noise",
        f"R² rises from {start:.2f} with no predictors of noise to {r_squared[-1]:.2f} with {last} of them.",
        [plot],
        caption=caption,
        wide=True,
    )
