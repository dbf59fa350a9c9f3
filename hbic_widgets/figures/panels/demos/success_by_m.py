"""How often HBIC and BIC find the true number of factors, as more marks go missing."""

from collections.abc import Sequence

import numpy as np

from ....common.text import counted
from ....studies.intervals import wilson
from ....studies.school_choices import Successes
from ...axes import percent_axis
from ...marks import Area, Arrows, Axis, Labels, Line, Mark, Panel, Plot, Readout, Rules

SHIFT = 0.003  # of each criterion's intervals along m, so that neither hides the other's


def success_by_m_panel(ms: Sequence[float], counts: Sequence[Successes]) -> Panel:
    """`counts` has one entry for each m, and all are of the same number of samples."""
    samples, x = counts[0].samples, np.array(ms)
    hits = {"BIC": [each.bic for each in counts], "HBIC": [each.hbic for each in counts]}
    rates = {name: 100 * np.array(own) / samples for name, own in hits.items()}
    intervals = {name: np.array([wilson(each, samples) for each in own]) for name, own in hits.items()}
    lead = rates["HBIC"] - rates["BIC"]
    marks: list[Mark] = [Area("lead", [*x, *x[::-1]], [*rates["HBIC"], *rates["BIC"][::-1]], role="gap")]
    for name, shift in (("BIC", -SHIFT), ("HBIC", SHIFT)):
        low, high = intervals[name].T
        marks.append(Rules(f"interval {name}", x + shift, x + shift, low, high, width=0.07, role=name))
    marks += [Line(name, x, rates[name], 0.65, role=name) for name in rates]

    # The two names stay apart, and inside the plot, even where the lines end together.
    middle = np.clip((rates["HBIC"][-1] + rates["BIC"][-1]) / 2, 8, 96)
    apart = max(abs(lead[-1]) / 2, 5) * (-1 if lead[-1] < 0 else 1)
    for name, y in (("HBIC", middle + apart), ("BIC", middle - apart)):
        marks.append(Labels(f"name {name}", x[-1] + 0.012, y, [name], anchor="start", bold=True, role=name))
    between = (lead[:-1] + lead[1:]) / 2
    if between.max() > 0:
        widest = int(between.argmax())
        at = x[widest : widest + 2].mean()
        inside = float(np.interp(at, x, rates["BIC"]) + between[widest] / 2)
        above = min(float(np.interp(at, x, rates["HBIC"])) + 28, 104)
        aside = at + 0.05  # The pointer slants, so that it is not taken for an interval.
        marks.append(Arrows("to the lead", aside, at, above, inside, width=0.08, role="muted"))
        marks.append(Labels("lead's name", aside, above, ["HBIC's lead"], rise=0.7, role="HBIC"))
    named = len(ms) // 2
    foot = max(intervals["BIC"][named][0], 12)  # with room for the words above the axis
    marks.append(Labels("interval's name", x[named], foot, ["95% interval"], anchor="end", rise=-0.6, role="muted"))

    texts = [
        f"m = {m:g}"
        + "".join(
            f"\n{name} {rates[name][i]:.0f}% ({intervals[name][i][0]:.0f} to {intervals[name][i][1]:.0f})"
            for name in ("HBIC", "BIC")
        )
        for i, m in enumerate(ms)
    ]
    plot = Plot(
        Axis((ms[0] - 0.02, ms[-1] + 0.09), {m: f"{m:.1f}" for m in ms}, "missing-rate multiplier, m"),
        percent_axis("how often the true k = 3 is found"),
        marks,
        Readout("m", ms, texts),
        headroom=0.8,
        least_height=16,
    )
    return Panel(
        f"In {counted(samples, 'simulated school')}, how often are all 3 factors found?",
        "The percentage of schools in which each criterion finds k = 3. " + "; ".join(texts).replace("\n", ", ") + ".",
        [plot],
        caption="More marks are missing as m grows. The coloured upright lines are 95% intervals.",
        wide=True,
    )
