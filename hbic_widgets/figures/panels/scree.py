"""The scree plot."""

from ...common.text import counted, listed
from ...core.choosing.scree import Scree
from ..axes import counting_axis, even_axis, number, round_up
from ..marks import Labels, Line, Mark, Panel, Plot, Readout, Rules

LEAST_TOP = 3  # of the vertical axis, which leaves room for the labels above a flat plot


def scree_panel(scree: Scree) -> Panel:
    """The eigenvalues, against Kaiser's line and the threshold of parallel analysis."""
    d, top = len(scree.eigenvalues), round_up(max(1.1 * scree.eigenvalues[0], LEAST_TOP))
    at = range(1, d + 1)
    marks: list[Mark] = [Line("Kaiser", [0.5, d + 0.5], 1, dashed=True, role="muted")]
    kaiser = f"the line at 1: Kaiser's rule keeps {scree.kaiser}", f"Kaiser's rule: {scree.kaiser}"
    marks += _pointer("Kaiser", 0.9 * d, 1, 0.48 * top, kaiser, "muted")
    texts = [f"Component {i}\neigenvalue {number(value)}" for i, value in zip(at, scree.eigenvalues, strict=True)]
    title, verdict = "How many eigenvalues are above 1?", f"Kaiser's rule keeps {counted(scree.kaiser, 'factor')}"
    caption = "In this scree plot, each strong factor lifts one dot above the rest."
    if scree.threshold is not None:
        parallel = (
            f"random data: parallel analysis keeps {scree.parallel}",
            f"parallel analysis: {scree.parallel}",
        )
        marks.append(Line("chance", at, scree.threshold, role="chance"))
        marks += _pointer("chance", d, scree.threshold[-1], 0.66 * top, parallel, "chance")
        texts = [f"{text}\nby chance {number(value)}" for text, value in zip(texts, scree.threshold, strict=True)]
        title = "How many eigenvalues are above chance?"
        verdict += f", and parallel analysis keeps {scree.parallel}"
    if scree.polychoric:
        caption += f" On polychoric correlations, parallel analysis keeps {scree.polychoric.parallel}."
    marks.append(Line("eigenvalues", at, scree.eigenvalues, 0.45))
    marks.append(Labels("data", 1 + 0.02 * d, scree.eigenvalues[0], ["the data"], anchor="start", rise=0.4, bold=True))
    x = counting_axis(at, "principal component, largest first")
    return Panel(
        title,
        f"The largest eigenvalues are {listed(map(number, scree.eigenvalues[:4]))}. {verdict}.",
        [Plot(x, even_axis(0, top, "eigenvalue"), marks, Readout("component", at, texts))],
        caption=caption,
    )


def _pointer(key: str, x: float, line: float, height: float, words: tuple[str, str], role: str) -> list[Mark]:
    """A label, long or brief, with a stroke down to its line. The lines are too close to be labelled in place."""
    return [
        Rules(f"{key} pointer", x, x, line, height, width=0.06, role=role),
        Labels(f"{key} name", x, height, words[:1], words[1:], anchor="end", rise=0.6, role=role),
    ]
