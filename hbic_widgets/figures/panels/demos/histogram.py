"""Many samples' gains for one factor, piled up across the two prices."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ....common.text import counted
from ...axes import even_axis, round_up
from ...marks import Boxes, Labels, Mark, Panel, Plot, Readout, Rules

WIDTH = 2.0  # of a bin, but for the one between the prices
FURTHEST = 50.0  # Larger gains share the last bin.
# By how many prices a gain beats: its bricks' role, and who keeps the factor, at length and briefly.
GROUPS = (
    ("strong", "Neither keeps it", "Neither"),
    ("HBIC", "Only HBIC keeps it", "Only HBIC"),
    ("positive", "Both keep it", "Both"),
)


def verdicts(gains: Sequence[float], light: float, heavy: float) -> list[int]:
    """How many of the two prices each gain beats."""
    return [(gain > light) + (gain > heavy) for gain in gains]


def histogram_panel(gains: Sequence[float], light: float, heavy: float) -> Panel:
    """A brick for each sample. The next waits unseen at the top under its own key, so that it is seen to drop."""
    edges = np.concatenate([np.arange(light, -WIDTH, -WIDTH)[::-1].clip(0), np.arange(heavy, FURTHEST, WIDTH)])
    bins = (np.searchsorted(edges, gains) - 1).clip(0, len(edges) - 2).astype(int)
    piles: Counter[int] = Counter()
    floors = np.zeros(len(gains))
    for sample, place in enumerate(bins.tolist()):
        floors[sample] = piles[place]
        piles[place] += 1
    top, beaten = round_up(max(8, 1.4 * max(piles.values(), default=0))), np.array(verdicts(gains, light, heavy))
    left, right, older = edges[bins] + 0.08, edges[bins + 1] - 0.08, np.arange(len(gains)) < len(gains) - 1
    marks: list[Mark] = [Boxes("band", light, heavy, 0, top, role="gap")]
    counts = [int((beaten == kind).sum()) for kind in range(len(GROUPS))]
    centres = (0.3 * light, (light + heavy) / 2, 0.8 * FURTHEST)
    for kind, (role, words, brief) in enumerate(GROUPS):
        own, count = older & (beaten == kind), counted(counts[kind], "school")
        ink = "muted" if role == "strong" else role  # That grey is too faint for words in a dark theme.
        marks.append(Labels(f"group {kind}", centres[kind], top, [words], [brief], rise=2.0, bold=True, role=ink))
        marks.append(Labels(f"count {kind}", centres[kind], top, [count], [str(counts[kind])], rise=0.8, role=ink))
        marks.append(Boxes(f"beat {kind}", left[own], right[own], floors[own], floors[own] + 0.88, role=role))
    if len(gains):
        marks.append(Boxes(f"sample {len(gains)}", left[-1], right[-1], floors[-1], floors[-1] + 0.88))
    waiting = 0.8 * top
    marks += [
        Boxes(f"sample {len(gains) + 1}", FURTHEST - 3, FURTHEST - 1, waiting - 0.44, waiting + 0.44, opacity=0),
        Rules("HBIC", light, light, 0, top, role="HBIC"),
        Rules("BIC", heavy, heavy, 0, top, role="BIC"),
        Labels(
            "HBIC's price", light - 0.4, top, [f"HBIC's price, {light:.1f}"], ["HBIC's price"], "end", -0.8, role="HBIC"
        ),
        Labels(
            "BIC's price", heavy + 0.4, top, [f"BIC's price, {heavy:.1f}"], ["BIC's price"], "start", -0.8, role="BIC"
        ),
    ]
    if len(gains):
        above = max(piles.values()) + 0.04 * top
        marks += _newest_label((left[-1] + right[-1]) / 2, floors[-1] + 0.88, above, light, heavy)
    spans = [f"{low:.1f} to {high:.1f}" for low, high in pairwise(edges[:-1])] + [f"over {edges[-2]:.1f}"]
    readout = Readout(
        "gain", (edges[:-1] + edges[1:]) / 2, [f"Gain {s}\n{piles[i]} of {len(gains)}" for i, s in enumerate(spans)]
    )
    neither, one, both = counts
    across = even_axis(0, FURTHEST, "gain of the third factor, which is real", 5)
    return Panel(
        "Each brick is one simulated school. Which criteria keep its third factor?",
        f"Of {len(gains)} gains, {neither} are under HBIC's price of {light:.1f}, "
        f"{both} are over BIC's of {heavy:.1f}, and {one} are between.",
        [Plot(across, even_axis(0, top, "number of schools"), marks, readout, headroom=2.7, least_height=11)],
        caption=f"A school whose gain is over {FURTHEST:.0f} is drawn at the right-hand end of the axis.",
        wide=True,
    )


def _newest_label(x: float, y: float, above: float, light: float, heavy: float) -> list[Mark]:
    """A name for the brick whose top is at (x, y). It stands `above` every pile, and clear of the two prices."""
    at = x if x < light else max(x, heavy + 0.5)
    is_leftward = 0.2 * FURTHEST < x < light or x > 0.75 * FURTHEST
    return [
        Rules("newest pointer", at, x, above, y, width=0.07),
        Labels("newest", at, above, ["newest school"], ["newest"], "end" if is_leftward else "start", 0.6),
    ]
