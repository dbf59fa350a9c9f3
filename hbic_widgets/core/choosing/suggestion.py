"""The k that a person with their own data should start from. docs/contest.md says how the procedure was chosen.

Parallel analysis is the best single rule on real questionnaires, but it misses factors that are small or closely
related. MAP and AIC find those, and minor factors too. A minor factor seldom has three variables of its own.
"""

from collections.abc import Mapping

from ...common.steps import run_steps
from ...data.dataset import Dataset
from ..fitting.checks import largest_k
from ..fitting.correlation_fits import correlation_fit_steps
from ..fitting.fit_result import Fit
from .edges import is_cut_short
from .partial_correlations import map_choice
from .scree import Scree
from .structure import ENOUGH_VARIABLES, structure_of

TOO_ALIKE = 0.8  # A spare factor can take half of a real one's variables, but then the two correlate this much.


def large_factors(scree: Scree) -> int:
    """The choice of parallel analysis, on polychoric correlations if the data are ratings."""
    count = (scree.polychoric or scree).parallel
    assert count is not None
    return count


def suggested_k(data: Dataset, fits: Mapping[int, Fit], best: Mapping[str, int], scree: Scree) -> int:
    """The choice of parallel analysis, or a larger one whose factors are distinct and have their own variables."""
    large, candidates = large_factors(scree), set()
    if large:  # In a small sample of unrelated variables, these two would find factors that look real.
        candidates.add(map_choice(scree.correlations))
        if not is_cut_short(best["AIC"], fits, data):
            candidates.add(best["AIC"])
    if large <= 1:  # A general factor hides the others from parallel analysis, and often from MAP.
        candidates.update(range(best["HBIC"] + 1))
    if len(fits) > 1:  # A lone k was chosen by the user, and by no rule.
        for k in sorted(candidates & set(fits), reverse=True):
            if k > large and _has_distinct_factors(data, fits[k], scree):
                return k
    return min(large, largest_k(data))


def _has_distinct_factors(data: Dataset, fit: Fit, scree: Scree) -> bool:
    if ENOUGH_VARIABLES * fit.k > len(data.columns):
        return False
    if scree.polychoric:  # On ordinary correlations, items that are skewed alike can pass for a factor.
        fit = run_steps(correlation_fit_steps(data, scree.polychoric.correlations, [fit.k]))[fit.k]
    structure = structure_of(fit)
    return structure.fewest_own_variables >= ENOUGH_VARIABLES and structure.highest_correlation < TOO_ALIKE
