"""The selection curves, and the log-likelihood beneath them."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...common.text import listed
from ...core.choosing.selection import Selection, in_display_order
from ..axes import counting_axis, even_axis, number, round_up, short_number, shortfall_axis
from ..marks import Axis, Boxes, Entry, Labels, Line, Mark, Panel, Plot, Points, Readout
from ..style import marked, roles_for, short_criterion

TITLE = "Score: the highest wins"
LIKELIHOOD_TITLE = "Log-likelihood never falls"


def curves_panel(selection: Selection, shown: Iterable[str], truth_label: str = "true k") -> Panel:
    """The selection curves: each criterion's score, less its own best, against k."""
    ks, names, roles = list(selection.fits), in_display_order(shown), roles_for(selection.score)
    behind = {name: selection.score[name] - selection.score[name].max() for name in names}
    y = shortfall_axis(max((-gaps.min() for gaps in behind.values()), default=0.0), "score − best")
    marks = [
        *_truth(ks, selection.data.true_k, y, truth_label),
        *(Line(f"score {name}", ks, behind[name], 0.6, role=roles[name], first=ks[0]) for name in reversed(names)),
        *_choices({name: selection.best[name] for name in names}, roles),
    ]

    def reading(name: str, place: int) -> str:
        standing = "best" if selection.best[name] == ks[place] else f"{-behind[name][place]:z.2f} behind"
        return marked(roles[name], name, f"{number(selection.score[name][place])} ({standing})").words

    texts = [
        "\n".join([_fit_at(selection, k), *(reading(name, place) for name in names)]) for place, k in enumerate(ks)
    ]
    peaks = listed((f"{name} peaks at k = {selection.best[name]}" for name in names), 12) or "No criterion is ticked"
    return Panel(
        TITLE,
        f"Each criterion's score for {ks[0]} to {ks[-1]} factors. {peaks}.",
        [Plot(counting_axis(ks, "factors, k"), y, marks, Readout("k", ks, texts), headroom=1.5)],
        [marked(roles[name], name, f"picks {selection.best[name]}") for name in names],
        "Score = fit − penalty. The axis is stretched near 0, to show a close call.",
    )


def likelihood_panel(selection: Selection) -> Panel:
    """The log-likelihood against k, which never falls."""
    ks, behind = list(selection.fits), selection.loglik - selection.loglik.max()
    y, best = even_axis(-round_up(-1.1 * behind.min()), 0, "fit − best"), ks[int(np.argmax(selection.loglik))]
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
        [Plot(counting_axis(ks, "factors, k"), y, marks, readout, headroom=1.3)],
        [Entry(f"highest at k = {best}")],
        "The log-likelihood measures fit. Each number is the step up from the k before.",
        key_above=True,
    )


def _fit_at(selection: Selection, k: int) -> str:
    return f"k = {k}\nlog-likelihood {number(selection.fits[k].loglik)}"


def _truth(ks: Sequence[int], true_k: int | None, y: Axis, label: str) -> Iterator[Mark]:
    if true_k is not None and ks[0] <= true_k <= ks[-1]:
        yield Boxes("truth", true_k - 0.42, true_k + 0.42, y.stops[0], 0, role="wash")
        yield Labels("truth label", true_k, y.stops[0], [label], rise=0.8, role="muted")


def _choices(best: dict[str, int], roles: dict[str, str]) -> Iterator[Mark]:
    """Criteria that agree share one large marker, since side by side they would seem to pick other k."""
    for k in dict.fromkeys(best.values()):
        lead, *others = (name for name in best if best[name] == k)
        short = short_criterion(lead)
        words = (
            f"{short} + {len(others)} more" if len(others) > 1 else ", ".join([short, *map(short_criterion, others)])
        )
        brief = f"×{len(others) + 1}" if others else short
        role = "ink" if others else roles[lead]
        yield Points(f"choice {lead}", k, 0, size=1.05, role=roles[lead])
        yield Labels(f"chosen by {lead}", k, 0, [words], [brief], rise=1.25, bold=True, role=role)
