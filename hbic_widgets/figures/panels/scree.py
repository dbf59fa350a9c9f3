"""The scree plot."""

from ...common.text import listed
from ...core.choosing.scree import Scree
from ..axes import counting_axis, even_axis, number, round_up
from ..marks import Entry, Line, Panel, Plot, Readout


def scree_panel(scree: Scree) -> Panel:
    """The eigenvalues, against Kaiser's line and the threshold of parallel analysis."""
    d = len(scree.eigenvalues)
    at = range(1, d + 1)
    marks = [
        Line("eigenvalues", at, scree.eigenvalues, 0.45),
        Line("Kaiser", [0.5, d + 0.5], 1, dashed=True, role="muted"),
    ]
    key = [Entry(f"╌ Kaiser: {scree.kaiser}", "muted")]
    texts = [f"Component {i}\neigenvalue {number(value)}" for i, value in zip(at, scree.eigenvalues, strict=True)]
    verdict = f"Kaiser's rule keeps {scree.kaiser}"
    if scree.threshold is not None:
        marks.append(Line("chance", at, scree.threshold, role="chance"))
        key.append(Entry(f"━ parallel: {scree.parallel}", "chance"))
        texts = [f"{text}\nby chance {number(value)}" for text, value in zip(texts, scree.threshold, strict=True)]
        verdict += f", and parallel analysis {scree.parallel}"
    if scree.polychoric:
        key.append(Entry(f"polychoric: {scree.polychoric.parallel}", "muted"))
        verdict += f", or {scree.polychoric.parallel} on polychoric correlations"
    y = even_axis(0, round_up(1.05 * scree.eigenvalues[0]), "eigenvalue")
    return Panel(
        "Scree plot",
        f"The eigenvalues begin {listed(map(number, scree.eigenvalues[:4]))}. {verdict}.",
        [Plot(counting_axis(at, "component"), y, marks, Readout("component", at, texts))],
        key,
        "Each strong factor lifts one dot above the rest.",
    )
