"""Where ½ log N comes from: the share of a prior that a likelihood's peak leaves standing."""

from collections.abc import Sequence

import numpy as np

from ....common.arrays import Array
from ....common.text import counted
from ...axes import even_axis, log_axis, number
from ...marks import Area, Axis, Entry, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import ellipse, hidden_axis

REACH = 3.0


def _bell(at: Array, centre: float, width: float) -> Array:
    return np.exp(-(((at - centre) / width) ** 2) / 2)


def _grid(centre: float, width: float, reach: float) -> Array:
    """Finest at the peak, and always of one length, so that the curve glides."""
    spread = np.linspace(np.arcsinh((-reach - centre) / width), np.arcsinh((reach - centre) / width), 81)
    return centre + width * np.sinh(spread)


def peak_panel(name: str, scores: Array, share: float) -> Panel:
    """The prior is N(0, 1) and the scores have variance 1. Both curves are drawn with a height of 1."""
    n, centre = len(scores), float(scores.mean())
    at, whole = _grid(centre, n**-0.5, REACH), np.linspace(-REACH, REACH, 61)
    prior, likelihood = _bell(at, 0, 1), _bell(at, centre, n**-0.5)
    marks: list[Mark] = [
        Area("prior", [-REACH, *whole, REACH], [0, *_bell(whole, 0, 1), 0], role="wash"),
        Line("prior's edge", whole, _bell(whole, 0, 1), role="strong"),
        Area("product", [-REACH, *at, REACH], [0, *(prior * likelihood), 0], opacity=0.55, role="positive"),
        Line("likelihood", at, likelihood, dashed=True),
        Rules("scores", scores.clip(-REACH, REACH), scores.clip(-REACH, REACH), -0.09, -0.03, width=0.06),
    ]
    places = np.linspace(-REACH, REACH, 25)
    heights = zip(places, _bell(places, 0, 1), _bell(places, centre, n**-0.5), strict=True)
    texts = [f"A mean of {number(x)}\nprior {a:.2f}\nlikelihood {b:.2f}\nproduct {a * b:.2f}" for x, a, b in heights]
    across, up = even_axis(-REACH, REACH, f"possible mean of {name}", 6), hidden_axis(-0.11, 1.04)
    return Panel(
        "What the data leave standing",
        f"The likelihood of {counted(n, 'score')} is a peak of width {n**-0.5:.2f}. "
        f"It leaves {share:.0%} of the prior's area.",
        [Plot(across, up, marks, Readout("mean", places, texts), least_height=9)],
        [Entry("━ prior", "muted"), Entry("╌ likelihood"), Entry("■ their product", "positive")],
        "The prior is what you expected. The likelihood is how well each mean fits the scores (ticks).",
        key_above=True,
    )


def price_panel(counts: Sequence[int], prices: Array, n: int) -> Panel:
    """The exact price of one mean at each of the `counts`, beside ½ log N. `n` is the present count."""
    rule, place = np.log(counts) / 2, list(counts).index(n)
    marks: list[Mark] = [
        Line("rule", counts, rule, role="BIC"),
        Points("exact", counts[: place + 1], prices[: place + 1], 0.55, role="positive"),
        Points("now", n, prices[place], 1.1, hollow=True, role="positive"),
    ]
    texts = [
        f"{counted(count, 'score')}\nexact {a:.2f}\n½ log N = {b:.2f}"
        for count, a, b in zip(counts, prices, rule, strict=True)
    ]
    return Panel(
        "The price",
        f"With {counted(n, 'score')} the exact price is {prices[place]:.2f}, and ½ log N is {rule[place]:.2f}.",
        [Plot(log_axis(counts, "scores, N"), even_axis(0, 3.2, "price"), marks, Readout("count", counts, texts))],
        [Entry("● −log(share)", "positive"), Entry("━ ½ log N", "BIC")],
        "The smaller the share left standing, the higher the price.",
        key_above=True,
    )


def widths_panel(names: Sequence[str], counts: Sequence[int], n: int) -> Panel:
    """Each test's peak, centred on its own average."""
    plots: list[Plot] = []
    assumed = n**-0.5
    for name, count in zip(names, counts, strict=True):
        width = count**-0.5
        at, near = _grid(0, width, 1), _grid(0, assumed, 1)
        marks: list[Mark] = [
            Area("peak", [-1, *at, 1], [0, *_bell(at, 0, width), 0], opacity=0.4, role="HBIC"),
            Line("assumed", near, _bell(near, 0, assumed), dashed=True, role="BIC"),
            Labels("width", 0, 1, [f"1/√{count} = {width:.2f}"], rise=0.8, bold=True, role="HBIC"),
        ]
        readout = Readout("test", [0], [f"{name}\n● width {width:.2f}\n■ BIC assumes {assumed:.2f}"], [len(plots)])
        across = Axis((-1, 1), {-1: "−1", 0: "0", 1: "1"}, f"error in {name} mean")
        plots.append(Plot(across, hidden_axis(0, 1), marks, readout, headroom=1.2, least_height=7))
    return Panel(
        "Each mean has its own peak",
        f"The widths are {counts[0] ** -0.5:.2f} and {counts[1] ** -0.5:.2f}. BIC takes both to be {assumed:.2f}.",
        plots,
        [Entry("■ real: 1/√Nᵢ", "HBIC"), Entry("╌ BIC: 1/√N", "BIC")],
        "Fewer scores leave a wider peak.",
        key_above=True,
    )


def joint_peak_panel(names: Sequence[str], counts: Sequence[int], n: int) -> Panel:
    """The two means' joint likelihood from above, beside the one that BIC assumes."""
    ratio = n / float(np.sqrt(np.prod(counts)))
    marks: list[Mark] = [
        Area("peak", *ellipse((0, 0), np.diag(1 / np.array(counts))), opacity=0.4, role="HBIC"),
        Line("assumed", *ellipse((0, 0), np.eye(2) / n), dashed=True, role="BIC"),
    ]
    words = f"The real peak covers {ratio:.1f} times the area that BIC assumes."
    across, up = (even_axis(-0.55, 0.55, f"error in {name} mean", 3) for name in names)
    plot = Plot(across, up, marks, Readout("peak", [0], [f"Both means\n{words}"]), square=True)
    return Panel("Both at once, from above", words, [plot], caption="The area is one width times the other.")
