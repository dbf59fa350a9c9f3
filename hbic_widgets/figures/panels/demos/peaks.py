"""Where ½ log N comes from: the share of a prior that is left under a likelihood's peak."""

from collections.abc import Sequence

import numpy as np

from ....common.arrays import Array
from ....common.text import counted
from ...axes import even_axis
from ...marks import Area, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import ellipse, hidden_axis, stacked

# The curves are worked out in standard units, and drawn as marks with this mean and standard deviation.
MARK_MEAN, MARK_SD = 60, 12
REACH = 3.0


def in_marks(standard: Array | float) -> Array:
    return MARK_MEAN + MARK_SD * np.asarray(standard)


def _bell(at: Array | float, centre: float, width: float) -> Array:
    return np.exp(-(((at - centre) / width) ** 2) / 2)


def _grid(centre: float, width: float, reach: float) -> Array:
    """Finest at the peak, and always of one length, so that the curve glides."""
    spread = np.linspace(np.arcsinh((-reach - centre) / width), np.arcsinh((reach - centre) / width), 81)
    return centre + width * np.sinh(spread)


def _filled(key: str, x: Array, y: Array, role: str, opacity: float = 1) -> Area:
    return Area(key, [x[0], *x, x[-1]], [0, *y, 0], opacity, role=role)


def peak_panel(name: str, values: Array, share: float) -> Panel:
    """In standard units the prior is N(0, 1), and the values have variance 1. Both curves have a height of 1."""
    n, centre = len(values), float(values.mean())
    at, whole = _grid(centre, n**-0.5, REACH), np.linspace(-REACH, REACH, 61)
    prior, likelihood = _bell(at, 0, 1), _bell(at, centre, n**-0.5)
    ticks = in_marks(values.clip(-REACH, REACH))
    top = int((prior * likelihood).argmax())
    left = f"{share:.0%} of the", "prior's area", "is left"
    marks: list[Mark] = [
        _filled("prior", in_marks(whole), _bell(whole, 0, 1), "wash"),
        Line("prior's edge", in_marks(whole), _bell(whole, 0, 1), role="strong"),
        _filled("product", in_marks(at), prior * likelihood, "positive", 0.55),
        Line("likelihood", in_marks(at), likelihood, dashed=True),
        Rules("marks", ticks, ticks, -0.09, -0.03, width=0.06),
        Rules(
            "pointer",
            in_marks(at[top]),
            in_marks(-1.15),
            0.6 * prior[top] * likelihood[top],
            0.8,
            0.08,
            role="positive",
        ),
        *stacked("share", in_marks(-1.25), 0.97, left, anchor="end", bold=True, role="positive"),
        Labels("likelihood's name", in_marks(centre), 1, [f"likelihood of {counted(n, 'mark')}"], rise=0.8, bold=True),
        Rules("prior's pointer", in_marks(-1.8), in_marks(-1.25), 0.5, _bell(-1.25, 0, 1), 0.08, role="muted"),
        Labels("prior's name", in_marks(-2.95), 0.5, ["the prior:"], anchor="start", bold=True, role="muted"),
        *stacked("belief", in_marks(-2.95), 0.5, ("belief before", "any marks"), -1.2, anchor="start", role="muted"),
        Labels("marks' name", MARK_MEAN, -0.09, ["each tick is one pupil's mark"], rise=-0.7, role="muted"),
    ]
    places = np.linspace(-REACH, REACH, 25)
    heights = zip(in_marks(places), _bell(places, 0, 1), _bell(places, centre, n**-0.5), strict=True)
    texts = [f"A mean of {x:.0f}\nprior {a:.2f}\nlikelihood {b:.2f}\nproduct {a * b:.2f}" for x, a, b in heights]
    low, high = in_marks(np.array([-REACH, REACH])).tolist()
    across, up = even_axis(low, high, f"possible mean mark in {name}", 8), hidden_axis(-0.26, 1)
    return Panel(
        "More marks make a narrower peak",
        f"The likelihood of {counted(n, 'mark')} is a peak with a standard error of {MARK_SD * n**-0.5:.1f}. "
        f"It leaves {share:.0%} of the prior's area.",
        [Plot(across, up, marks, Readout("mean", in_marks(places), texts), headroom=1.4, least_height=11)],
        caption="Purple is the prior times the likelihood.",
    )


def exact_penalty_panel(counts: Sequence[int], penalties: Array, n: int) -> Panel:
    """The exact penalty for one mean at each of the `counts`, beside ½ log N. Those beyond `n` are faint."""
    place, most = list(counts).index(n), counts[-1]
    smooth = np.geomspace(counts[0], most, 60)
    worked = "exact penalty", f"−log({np.exp(-penalties[place]):.0%}) ≈ {penalties[place]:.2f}"
    x, y = min(n + most / 30, most), max(penalties[place], 1.2)  # Both lines need room above the axis.
    marks: list[Mark] = [
        Line("rule", smooth, np.log(smooth) / 2, role="BIC"),
        Points("ahead", counts, penalties, 0.55, opacity=0.4, role="positive"),
        Points("exact", counts[: place + 1], penalties[: place + 1], 0.55, role="positive"),
        Points("now", n, penalties[place], 1.1, hollow=True, role="positive"),
        *stacked(
            "exact penalty", x, y, worked, -1.3, anchor="end" if n == most else "start", bold=True, role="positive"
        ),
        Labels("rule's name", most, np.log(most) / 2, ["BIC: ½ log N"], anchor="end", rise=0.9, bold=True, role="BIC"),
    ]
    texts = [
        f"{counted(count, 'mark')}\nexact penalty {exact:.2f}\n½ log N = {np.log(count) / 2:.2f}"
        for count, exact in zip(counts, penalties, strict=True)
    ]
    across, up = even_axis(-most / 40, 1.03 * most, "number of marks, N", 5), even_axis(0, 3.5, "penalty for the mean")
    return Panel(
        "The exact penalty grows like ½ log N",
        f"With {counted(n, 'mark')} the exact penalty is {penalties[place]:.2f}, and ½ log N is {np.log(n) / 2:.2f}.",
        [Plot(across, up, marks, Readout("count", counts, texts), least_height=10)],
        caption="The exact penalty is minus the log of the share of the prior that is left.",
    )


def widths_panel(names: Sequence[str], counts: Sequence[int], n: int) -> Panel:
    """Each test's peak, drawn as if its marks averaged MARK_MEAN."""
    plots: list[Plot] = []
    assumed = n**-0.5
    beside = in_marks(1.6 * assumed)
    for name, count in zip(names, counts, strict=True):
        width = count**-0.5
        at, near = _grid(0, width, 1), _grid(0, assumed, 1)
        own, penalty = f"{name}: {count} marks", f"{np.log(count) / 2:.2f}"
        marks: list[Mark] = [
            _filled("peak", in_marks(at), _bell(at, 0, width), "HBIC", 0.4),
            Line("assumed", in_marks(near), _bell(near, 0, assumed), dashed=True, role="BIC"),
            Labels("count", MARK_MEAN, 1, [own], [f"{count} marks"], rise=2, bold=True, role="HBIC"),
            Labels(
                "penalty",
                MARK_MEAN,
                1,
                [f"penalty ½ log {count} = {penalty}"],
                [f"penalty {penalty}"],
                rise=0.7,
                role="HBIC",
            ),
            *stacked("assumption", beside, 0.85, ("BIC", "assumes"), anchor="start", role="BIC"),
            Labels("assumed count", beside, 0.85, [f"{n} marks"], [f"N = {n}"], "start", -2.4, role="BIC"),
        ]
        text = f"{own}\n● standard error {MARK_SD * width:.1f}\n■ BIC assumes {MARK_SD * assumed:.1f}"
        across = even_axis(MARK_MEAN - MARK_SD, MARK_MEAN + MARK_SD, f"possible mean in {name}", 3)
        readout = Readout("test", [MARK_MEAN], [text], [len(plots)])
        plots.append(Plot(across, hidden_axis(0, 1), marks, readout, headroom=2.7, least_height=8))
    first, second = (MARK_SD * count**-0.5 for count in counts)
    return Panel(
        "Fewer marks give a wider peak, and a smaller penalty",
        f"The standard errors are {first:.1f} and {second:.1f}. BIC takes both to be {MARK_SD * assumed:.1f}.",
        plots,
        caption="Blue is the real likelihood of each test's mean, which HBIC uses.",
    )


def joint_peak_panel(names: Sequence[str], counts: Sequence[int], n: int) -> Panel:
    """The two means' joint likelihood from above, beside the one that BIC assumes."""
    ratio, errors = n / float(np.sqrt(np.prod(counts))), MARK_SD / np.sqrt(counts)
    centre = (MARK_MEAN, MARK_MEAN)
    marks: list[Mark] = [
        Area("peak", *ellipse(centre, np.diag(errors**2)), opacity=0.4, role="HBIC"),
        Line("assumed", *ellipse(centre, np.eye(2) * MARK_SD**2 / n), dashed=True, role="BIC"),
        Labels("peak's name", MARK_MEAN, MARK_MEAN + errors[1], ["real peak"], rise=0.7, bold=True, role="HBIC"),
        Labels(
            "viewpoint", MARK_MEAN, MARK_MEAN - errors[1], ["seen from above"], ["from above"], rise=-0.7, role="HBIC"
        ),
        Labels(
            "assumption", in_marks(1.3 * n**-0.5), MARK_MEAN, ["BIC assumes"], ["BIC"], "start", bold=True, role="BIC"
        ),
    ]
    words = f"The real peak covers {ratio:.1f} times the area that BIC assumes."
    across, up = (even_axis(MARK_MEAN - 7.5, MARK_MEAN + 7.5, f"mean in {name}", 3) for name in names)
    plot = Plot(across, up, marks, Readout("peak", [MARK_MEAN], [f"Both means\n{words}"]), square=True)
    return Panel("The peak for both means, seen from above", words, [plot], caption=words)
