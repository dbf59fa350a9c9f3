"""Many samples' gains for one factor, piled up across the two prices."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...axes import even_axis, round_up
from ...marks import Boxes, Entry, Labels, Mark, Panel, Plot, Readout, Rules

WIDTH = 2.0  # of a bin, but for the one between the prices
FURTHEST = 50.0  # Larger gains share the last bin.
ROLES = ("strong", "HBIC", "positive")


def verdicts(gains: Sequence[float], light: float, heavy: float) -> list[int]:
    """How many of the two prices each gain beats."""
    return [(gain > light) + (gain > heavy) for gain in gains]


def histogram_panel(gains: Sequence[float], light: float, heavy: float) -> Panel:
    """A brick for each sample. The next waits at the top under its own key, so that it is seen to drop."""
    edges = np.concatenate([np.arange(light, -WIDTH, -WIDTH)[::-1].clip(0), np.arange(heavy, FURTHEST, WIDTH)])
    bins = (np.searchsorted(edges, gains) - 1).clip(0, len(edges) - 2).astype(int)
    piles: Counter[int] = Counter()
    floors = np.zeros(len(gains))
    for sample, place in enumerate(bins.tolist()):
        floors[sample] = piles[place]
        piles[place] += 1
    top, beaten = round_up(max(8, 1.15 * max(piles.values(), default=0))), np.array(verdicts(gains, light, heavy))
    left, right, older = edges[bins] + 0.08, edges[bins + 1] - 0.08, np.arange(len(gains)) < len(gains) - 1
    marks: list[Mark] = [Boxes("band", light, heavy, 0, top, role="gap")]
    for kind, role in enumerate(ROLES):
        own = older & (beaten == kind)
        marks.append(Boxes(f"beat {kind}", left[own], right[own], floors[own], floors[own] + 0.88, role=role))
    if len(gains):
        marks.append(Boxes(f"sample {len(gains)}", left[-1], right[-1], floors[-1], floors[-1] + 0.88))
    marks += [
        Boxes(f"sample {len(gains) + 1}", FURTHEST - 14, FURTHEST - 12, top - 0.88, top, role="soft"),
        Labels("next", FURTHEST - 11.5, top - 0.44, ["next sample"], ["next"], anchor="start", role="muted"),
        Rules("HBIC", light, light, 0, top, role="HBIC"),
        Rules("BIC", heavy, heavy, 0, top, role="BIC"),
        Labels("HBIC's price", light, top, [f"HBIC's price {light:.1f}"], ["HBIC"], "end", 0.7, True, role="HBIC"),
        Labels("BIC's price", heavy + 0.4, top, [f"BIC's price {heavy:.1f}"], ["BIC"], "start", 0.7, True, role="BIC"),
    ]
    spans = [f"{low:.1f} to {high:.1f}" for low, high in pairwise(edges[:-1])] + [f"over {edges[-2]:.1f}"]
    readout = Readout(
        "gain", (edges[:-1] + edges[1:]) / 2, [f"Gain {s}\n{piles[i]} of {len(gains)}" for i, s in enumerate(spans)]
    )
    neither, one, both = (int((beaten == kind).sum()) for kind in range(3))
    across = even_axis(0, FURTHEST, "gain of the third factor", 5)
    return Panel(
        "Who keeps the third factor?",
        f"Of {len(gains)} gains, {neither} are under HBIC's price of {light:.1f}, "
        f"{both} are over BIC's of {heavy:.1f}, and {one} are between.",
        [Plot(across, even_axis(0, top, "samples"), marks, readout, headroom=1.2, least_height=10)],
        [
            Entry(f"■ neither {neither}", "muted"),
            Entry(f"■ only HBIC {one}", "HBIC"),
            Entry(f"■ both {both}", "positive"),
        ],
        "A brick is a sample of new pupils; all have one pattern of holes. The newest is in ink.",
        key_above=True,
        wide=True,
    )
