"""Which pupils listwise deletion keeps, and what that does to a mean."""

import numpy as np

from ....common.arrays import Array
from ...axes import even_axis, round_ticks
from ...marks import Axis, Boxes, Labels, Mark, Panel, Plot, Readout, Rules

BIN_WIDTH = 25  # marks; narrower bins would show the gaps in the tests' own scales


def deletion_panel(test: str, kept: Array, deleted: Array, informed_mean: float) -> Panel:
    """Two histograms of one test's observed marks, on one scale: the complete rows above, and the others below."""
    everyone = np.concatenate([kept, deleted])
    edges = BIN_WIDTH * np.arange(everyone.min() // BIN_WIDTH, everyone.max() // BIN_WIDTH + 2)
    upper, lower = np.histogram(kept, edges)[0], np.histogram(deleted, edges)[0]
    left, right = edges[:-1] + 0.7, edges[1:] - 0.7
    base = 1.2 * lower.max()  # of the upper histogram
    top, listwise_mean = base + upper.max() + 0.55 * lower.max(), kept.mean()
    marks: list[Mark] = [
        Boxes("deleted", left, right, 0, lower, role="soft"),
        Boxes("kept", left, right, base, base + upper, opacity=0.45, role="listwise"),
        Rules("informed mean", informed_mean, informed_mean, 0, top, width=0.22, role="informed"),
        Rules("listwise mean", listwise_mean, listwise_mean, base, top, width=0.22, role="listwise"),
        Labels(
            "informed label",
            informed_mean - 3,
            top,
            [f"mean by full information: {informed_mean:.0f}"],
            [f"FIML {informed_mean:.0f}"],
            anchor="end",
            rise=-0.5,
            bold=True,
            role="informed",
        ),
        Labels(
            "listwise label",
            listwise_mean + 3,
            top,
            [f"mean by listwise deletion: {listwise_mean:.0f}"],
            [f"listwise {listwise_mean:.0f}"],
            anchor="start",
            rise=-0.5,
            bold=True,
            role="listwise",
        ),
    ]
    for word, pupils, height, role in (
        ("kept", len(kept), base + 1.1 * upper.max(), "listwise"),
        ("deleted", len(deleted), 0.85 * lower.max(), "muted"),
    ):
        words = [f"{pupils:,} {word}"]
        marks.append(Labels(f"{word} label", edges[-1], height, words, anchor="end", bold=True, role=role))
    reason = ["missed another test"]
    marks.append(Labels("reason", edges[-1], 0.85 * lower.max(), reason, anchor="end", rise=-1.2, role="muted"))
    ticks = round_ticks(0, lower.max(), 3)
    ticks |= {base + count: words for count, words in ticks.items() if count <= 1.3 * upper.max()}
    texts = [
        f"Marks from {low:.0f} to {low + BIN_WIDTH - 1:.0f}\n{above:,} pupils kept\n{below:,} deleted"
        for low, above, below in zip(edges[:-1], upper, lower, strict=True)
    ]
    plot = Plot(
        even_axis(edges[0] - BIN_WIDTH / 2, edges[-1], f"mark in {test}", 8),
        Axis((0, top), ticks, "number of pupils"),
        marks,
        Readout("marks", (left + right) / 2, texts),
        least_height=17,
    )
    return Panel(
        "Listwise deletion keeps pupils with higher marks",
        f"Histograms of the marks in {test}. The {len(kept):,} pupils whom listwise deletion keeps have a mean of "
        f"{listwise_mean:.0f}, and the {len(deleted):,} whom it deletes have a mean of {deleted.mean():.0f}.",
        [plot],
        caption="All these pupils took this test. Those below are deleted because another of their marks is missing.",
        wide=True,
    )
