"""The paper's success rates for HBIC and BIC, beside ours."""

from collections.abc import Mapping

import numpy as np

from ....studies.paper import OUR_REPLICATIONS, PAPER_REPLICATIONS, SuccessRates
from ...axes import names_axis
from ...marks import Axis, Boxes, Labels, Mark, Panel, Plot, Readout

BAR = 0.42  # its thickness, where the values of m stand 1 apart
RIGHT_END = 140  # leaves room for the words after a full bar


def paper_results_panel(rates: SuccessRates) -> Panel:
    plots = [_bars(rates.paper, "The paper", PAPER_REPLICATIONS), _bars(rates.ours, "Our rerun", OUR_REPLICATIONS)]
    readings = [text.replace("\n", ", ") for plot in plots if plot.readout for text in plot.readout.texts]
    return Panel(
        "When much is missing, HBIC finds the true k more often than BIC",
        f"How often each criterion finds the true k. {'; '.join(readings)}.",
        plots,
        caption="Each rate has a standard error of up to "
        f"{50 / PAPER_REPLICATIONS**0.5:g} points in the paper, and up to {50 / OUR_REPLICATIONS**0.5:g} in our rerun.",
        wide=True,
    )


def _bars(rates: Mapping[str, Mapping[float, float]], source: str, samples: int) -> Plot:
    ms = sorted(rates["HBIC"])
    rows = np.arange(len(ms))
    heading = f"{source}, {samples} runs"
    marks: list[Mark] = [Labels(f"{source} heading", 0, -0.5, [heading], [source], "start", 0.8, bold=True)]
    for name, edge in (("HBIC", rows - BAR), ("BIC", rows)):
        lengths = np.array([rates[name][m] for m in ms])
        words = [f"{name} {length:.0f}%" for length in lengths]
        brief = [*(f"{length:.0f}" for length in lengths[:-1]), f"{name} {lengths[-1]:.0f}"]
        marks += [
            Boxes(f"{source} {name}", 0, lengths, edge + 0.02, edge + BAR - 0.02, role=name),
            Labels(f"{source} {name} rates", lengths + 2, edge + BAR / 2, words, brief, "start", role=name),
        ]
    texts = [f"{source}, m = {m:g}\nHBIC {rates['HBIC'][m]:g}%\nBIC {rates['BIC'][m]:g}%" for m in ms]
    return Plot(
        Axis((0, RIGHT_END), {tick: f"{tick}%" for tick in (0, 50, 100)}, "true k found"),
        names_axis([f"{m:g}" for m in ms], "missing-rate multiplier, m", downward=True),
        marks,
        Readout("m", rows, texts, along="y"),
        headroom=1.5,
        least_height=13,
    )
