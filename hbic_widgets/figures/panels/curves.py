"""The selection curves, and the log-likelihood beneath them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

import numpy as np

from ...common.text import listed
from ...core.choosing.selection import Selection, in_display_order
from ..axes import counting_axis, even_axis, number, round_up, short_number
from ..marks import Axis, Boxes, Labels, Line, Mark, Panel, Plot, Points, Readout
from ..style import marked, roles_for, short_criterion

TITLE = "Each criterion chooses its highest point"
K_LABEL = "number of factors, k"
LIKELIHOOD_TITLE = "The fit never falls when a factor is added"


def curves_panel(selection: Selection, shown: Iterable[str], truth_label: str = "true k") -> Panel:
    """The selection curves: each criterion's value, less its own best, against k. The axis shows only their top."""
    ks, names, roles = list(selection.fits), in_display_order(shown), roles_for(selection.score)
    behind = {name: selection.score[name] - selection.score[name].max() for name in names}
    y = even_axis(-_depth(selection), 0, "fit − penalty (best = 0)")
    marks = [
        *_truth(ks, selection.data.true_k, y, truth_label),
        *(Line(f"score {n}", ks, behind[n], 0.55, cut=True, role=roles[n], first=ks[0]) for n in reversed(names)),
        *_choices({name: selection.best[name] for name in names}, roles, ks),
    ]

    def reading(name: str, place: int) -> str:
        standing = "best" if selection.best[name] == ks[place] else f"{-behind[name][place]:z.2f} below its best"
        return marked(roles[name], name, f"{number(selection.score[name][place])} ({standing})").words

    texts = [
        "\n".join([_fit_at(selection, k), *(reading(name, place) for name in names)]) for place, k in enumerate(ks)
    ]
    peaks = listed((f"{name} peaks at k = {selection.best[name]}" for name in names), 12) or "No criterion is ticked"
    is_cut = any(gaps.min() < y.stops[0] for gaps in behind.values())
    return Panel(
        TITLE,
        f"Each criterion's value for {ks[0]} to {ks[-1]} factors. {peaks}.",
        [Plot(counting_axis(ks, K_LABEL), y, marks, Readout("k", ks, texts), headroom=2.4, least_height=6)],
        [marked(roles[name], name) for name in names] if len(names) > 2 else [],
        "Each curve is shifted so that its top is at 0." + (" Lower values run off the bottom." if is_cut else ""),
    )


def _depth(selection: Selection) -> float:
    """How far the axis reaches: to half of the values of k, and no less than a depth that sliders seldom exceed."""
    shortfalls = np.sort(selection.score["BIC"].max() - selection.score["BIC"])
    return round_up(max(3 * len(selection.data.columns), shortfalls[(len(shortfalls) - 1) // 2]))


def likelihood_panel(selection: Selection) -> Panel:
    """The log-likelihood against k, which never falls."""
    ks, behind = list(selection.fits), selection.loglik - selection.loglik.max()
    y, best = even_axis(-round_up(-1.1 * behind.min()), 0, "log-likelihood"), ks[int(np.argmax(selection.loglik))]
    gains = np.diff(selection.loglik)
    words, brief = ([f"+{show(gain)}" for gain in gains] for show in (lambda gain: number(gain, 1), short_number))
    marks = [
        *_truth(ks, selection.data.true_k, y, "true k"),
        Line("loglik", ks, behind, 0.6, first=ks[0]),
        Labels("steps", np.array(ks[1:]) + 0.1, behind[1:], words, brief, "end", 1.1, first=ks[0]),
    ]
    readout = Readout("k", ks, [_fit_at(selection, k) for k in ks])
    return Panel(
        LIKELIHOOD_TITLE,
        f"The log-likelihood for {ks[0]} to {ks[-1]} factors. It is highest at k = {best}.",
        [Plot(counting_axis(ks, K_LABEL), y, marks, readout, headroom=1.3)],
        caption="The top is shifted to 0. Each number is the gain from one more factor.",
    )


def _fit_at(selection: Selection, k: int) -> str:
    return f"k = {k}\nlog-likelihood {number(selection.fits[k].loglik)}"


def _truth(ks: Sequence[int], true_k: int | None, y: Axis, label: str) -> Iterator[Mark]:
    if true_k is not None and ks[0] <= true_k <= ks[-1]:
        yield Boxes("truth", true_k - 0.42, true_k + 0.42, y.stops[0], 0, role="wash")
        yield Labels("truth label", true_k, y.stops[0], [label], rise=0.8, role="muted")


def _choices(best: dict[str, int], roles: dict[str, str], ks: Sequence[int]) -> Iterator[Mark]:
    """A large marker and a label for each choice. Of many criteria, those that agree share a label."""
    groups = [[name for name in best if best[name] == k] for k in sorted(set(best.values()))]
    for lead, *_ in groups:
        yield Points(f"choice {lead}", best[lead], 0, size=1.1, role=roles[lead])
    if len(best) <= 2:
        groups = [[name] for name in reversed(best)]
    for order, (lead, *others) in enumerate(groups):
        k, short = best[lead], short_criterion(lead)
        who = f"{short} and {len(others)} others" if len(others) > 1 else listed([short, *map(short_criterion, others)])
        words = f"{who} {'choose' if others else 'chooses'} {k}"
        brief = f"{short} and {len(others)} more: {k}" if others else short
        # Neighbours take turns on two lines, and a label near an end runs inward.
        along = (k - ks[0] + 0.5) / len(ks)
        anchor: Literal["start", "middle", "end"] = "start" if along < 0.2 else "end" if along > 0.8 else "middle"
        at, rise = k + {"start": -0.3, "middle": 0, "end": 0.3}[anchor], 2.25 if order % 2 else 1.15
        role = "ink" if others else roles[lead]
        yield Labels(f"chosen by {lead}", at, 0, [words], [brief], anchor, rise, bold=True, role=role)
