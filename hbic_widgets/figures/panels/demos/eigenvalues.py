"""Two variables as a cloud of points, and the variance along each of the cloud's axes."""

import numpy as np

from ....common.arrays import Array
from ...axes import even_axis, names_axis, number
from ...marks import Arrows, Boxes, Labels, Mark, Panel, Plot, Points, Readout, Rules

LONG_ROLE, SHORT_ROLE = "positive", "informed"
DEVIATIONS = 2  # the length of an arrow, in standard deviations along it
REACH = 3.4  # of both axes, from zero
_AXES = (("first axis", LONG_ROLE), ("second axis", SHORT_ROLE))


def cloud_panel(points: Array, directions: Array, variances: Array) -> Panel:
    """The points, with an arrow along each of the `directions`, which are rows of length 1."""
    marks: list[Mark] = [Points("people", points[:, 0], points[:, 1], size=0.4, opacity=0.55, role="strong")]
    tips = DEVIATIONS * np.sqrt(variances)[:, None] * directions
    for (name, role), (x, y), (across, up) in zip(_AXES, tips, np.sign(directions) * (REACH - 0.5), strict=True):
        marks += [
            Rules(f"{name} line", -across, across, -up, up, width=0.06, role=role),
            Arrows(name, 0, x, 0, y, width=0.28, role=role),
            Labels(f"{name} name", 0.75 * across, up, [name], rise=0.6, bold=True, role=role),
        ]
    plot = Plot(
        even_axis(-REACH, REACH, "variable 1, standardised"),
        even_axis(-REACH, REACH, "variable 2, standardised"),
        marks,
        Readout("axis", tips[:, 0], _texts(variances), ids=range(2), up=tips[:, 1]),
        least_height=20,
        square=True,
    )
    return Panel(
        "Correlation stretches the cloud along one axis",
        f"A cloud of {len(points)} points with a correlation of {number(np.corrcoef(points.T)[0, 1])}. "
        "Its first axis rises to the right, and its second axis is at right angles to the first.",
        [plot],
        caption=f"Each dot is one simulated person. Each arrow is {DEVIATIONS} standard deviations long.",
    )


def variances_panel(variances: Array) -> Panel:
    """A bar for the variance along each axis."""
    marks: list[Mark] = []
    for place, ((name, role), variance) in enumerate(zip(_AXES, variances, strict=True)):
        value = number(variance, 1)
        marks.append(Boxes(name, place - 0.3, place + 0.3, 0, variance, role=role))
        marks.append(
            Labels(f"{name} value", place, variance, [f"eigenvalue {value}"], [value], rise=0.7, bold=True, role=role)
        )
    plot = Plot(
        names_axis([name for name, _ in _AXES]),
        even_axis(0, 2, "variance along the axis"),
        marks,
        Readout("axis", range(2), _texts(variances)),
        headroom=1,
    )
    return Panel(
        "The variance along an axis is an eigenvalue",
        f"The variance is {variances[0]:.1f} along the first axis, and {variances[1]:.1f} along the second.",
        [plot],
        caption="The two bars always add up to 2, which is the number of variables.",
    )


def _texts(variances: Array) -> list[str]:
    return [f"The {name}\nvariance {number(variance)}" for (name, _), variance in zip(_AXES, variances, strict=True)]
