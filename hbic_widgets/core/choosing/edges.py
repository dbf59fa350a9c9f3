"""What it means when a choice lies at an edge of the range of k."""

from collections.abc import Collection, Mapping

import numpy as np

from ...common.notes import Note, by_urgency
from ...common.text import listed
from ..fitting.counting import max_factors
from ..fitting.fit_result import Fit
from ..fitting.rotation_search import best_transform, rotated_loadings
from .parallel import eigenvalues_of

STRONG = 0.4  # a loading
ENOUGH_VARIABLES = 3


def ends_in_a_minor_factor(fit: Fit, large: int | None = None) -> bool:
    """Whether the fit has more factors than the `large` ones (by default, Kaiser's), and one with few variables.

    A small eigenvalue is not enough, since factors that correlate strongly leave one too.
    """
    if large is None:
        large = int((eigenvalues_of(fit.covariance) > 1).sum())
    if fit.k <= large:
        return False
    loadings = fit.loadings / np.sqrt(fit.covariance.diagonal())[:, None]
    sizes = np.abs(rotated_loadings(loadings, best_transform(loadings, "promax", False, None)))
    own = (sizes == sizes.max(axis=1, keepdims=True, initial=STRONG)).sum(axis=0)
    return bool(own.min() < np.clip(len(sizes) // fit.k, 2, ENOUGH_VARIABLES))


def upper_edge_notes(fits: Mapping[int, Fit], best: Mapping[str, int], is_minor: bool = False) -> list[Note]:
    """A note if any criterion chose the largest k that was tried, and otherwise none."""
    k = max(fits)
    d, top = len(fits[k].columns), [name for name, choice in best.items() if choice == k]
    if len(fits) == 1 or not top:
        return []
    advice = "a larger k may be better"
    if k == max_factors(d):
        advice = f"{d} variables cannot identify more"
    elif is_minor:
        advice = "the last factor already explains very little, and any further ones would explain less"
    return [Note("upper-edge", f"k = {k}, the choice of {listed(top)}, is at the upper edge of the range: {advice}.")]


def with_edge_judged(
    notes: Collection[Note], fits: Mapping[int, Fit], best: Mapping[str, int], large: int | None = None
) -> list[Note]:
    """The notes, with no advice to go further among minor factors. It takes a rotation, so a slider skips it."""
    notes, last = by_urgency(notes), fits[max(fits)]
    if not any(note.kind == "upper-edge" for note in notes) or last.k == max_factors(len(last.columns)):
        return list(notes)
    (judged,) = upper_edge_notes(fits, best, ends_in_a_minor_factor(last, large))
    return [judged if note.kind == "upper-edge" else note for note in notes]


def qualified_choice(k: int, tried: Collection[int], largest: int) -> str:
    """A choice, in words that allow for any neighbour that was not tried."""
    below, above = (0 <= near <= largest and near not in tried for near in (k - 1, k + 1))
    if (below and k > min(tried)) or (above and k < max(tried)):
        return f"{k}, of the values tried"
    if below:
        return f"{k} or fewer"
    return f"{k} or more" if above else str(k)
