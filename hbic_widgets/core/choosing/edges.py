"""What it means when a choice lies at an edge of the range of k."""

from collections.abc import Collection, Mapping

import numpy as np

from ...common.notes import Note, by_urgency
from ...common.text import listed
from ...data.dataset import Dataset
from ..fitting.checks import largest_k
from ..fitting.counting import max_factors
from ..fitting.fit_result import Fit
from .parallel import eigenvalues_of, mean_pair_count
from .structure import ENOUGH_VARIABLES, structure_of

FEWEST_ADDED = 5  # values of k, each time that the default range is widened


def is_cut_short(k: int, tried: Collection[int], data: Dataset) -> bool:
    """Whether k is the largest that was tried, although the data could identify a larger one."""
    return k == max(tried) < largest_k(data)


def ends_in_a_minor_factor(fit: Fit, large: int | None = None) -> bool:
    """Whether the fit has more factors than the `large` ones (by default, Kaiser's), and one with few variables.

    A small eigenvalue is not enough, since factors that correlate strongly leave one too.
    """
    if large is None:
        large = int((eigenvalues_of(fit.covariance) > 1).sum())
    if fit.k <= large:
        return False
    return bool(structure_of(fit).fewest_own_variables < np.clip(len(fit.columns) // fit.k, 2, ENOUGH_VARIABLES))


def further_ks(data: Dataset, fits: Mapping[int, Fit], best: Mapping[str, int]) -> range:
    """The k to add to a range that nobody chose. It is empty unless the answer may lie beyond the range."""
    top = max(fits)
    if not is_cut_short(max(best["HBIC"], best["AIC"]), fits, data):
        return range(0)
    # Chance lifts the first eigenvalue to about 1 + 2√(d/N). Half that rise is below the thresholds that parallel
    # analysis sets for the leading eigenvalues, so the range ends beyond its choice, without the cost of running it.
    chance = 1 + np.sqrt(len(data.columns) / mean_pair_count(data))
    if ends_in_a_minor_factor(fits[top], int((eigenvalues_of(fits[top].covariance) > chance).sum())):
        return range(0)
    return range(top + 1, min(top + max(FEWEST_ADDED, top // 3), largest_k(data)) + 1)


def untried_neighbours(k: int, tried: Collection[int], largest: int) -> list[int]:
    return [near for near in (k - 1, k + 1) if 0 <= near <= largest and near not in tried]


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
    below, above = (near in untried_neighbours(k, tried, largest) for near in (k - 1, k + 1))
    if (below and k > min(tried)) or (above and k < max(tried)):
        return f"{k}, of the values tried"
    if below:
        return f"{k} or fewer"
    return f"{k} or more" if above else str(k)
