"""The few values of k whose loadings a person should compare."""

from ..fitting.checks import largest_k
from .edges import is_cut_short
from .scored import CLOSE_MARGIN, Scored
from .scree import Scree
from .suggestion import large_factors

CLOSE_EIGENVALUE = 1.03  # times its threshold: about what another set of random samples could undo
NEAR = 2  # factors; a criterion's choice that is further from the suggestion has mostly minor ones
MOST_READ = 3


def worth_reading(
    selection: Scored, scree: Scree, suggested: int, *, is_chasing: bool, is_weak: bool
) -> tuple[int, ...]:
    """The values of k whose loadings deserve a look.

    `is_weak` says that the sample is too small to show one more factor, and `is_chasing` is that of an Opinion.
    """
    data, fits, hbic, aic = selection.data, selection.fits, selection.best["HBIC"], selection.best["AIC"]
    if len(fits) == 1:
        return tuple(sorted({hbic, suggested}))
    assert scree.parallel is not None
    # Most deserving first. A k that only marks where the range ended is no finding.
    candidates = [suggested, large_factors(scree)]
    if is_weak or (hbic == suggested and is_cut_short(hbic, fits, data)):
        candidates.append(suggested + 1)
    if 0 < hbic <= suggested + NEAR and not is_chasing:
        candidates.append(hbic)
    if abs(aic - suggested) <= NEAR and not is_cut_short(aic, fits, data):
        candidates.append(aic)
    candidates.append(scree.parallel)
    # Among minor factors, the count of the large ones is often out by one, in either direction.
    if hbic > suggested > 2:
        candidates.append(suggested - 1)
    if hbic > suggested + NEAR or (hbic > suggested and is_cut_short(hbic, fits, data)):
        candidates.append(suggested + 1)
    if suggested == large_factors(scree) and _is_narrow(scree.polychoric or scree):
        candidates.append(suggested - 1)
    if hbic == suggested and selection.margin["HBIC"] < CLOSE_MARGIN:
        candidates.append(selection.runner_up["HBIC"])
    return tuple(sorted(list(dict.fromkeys(min(k, largest_k(data)) for k in candidates))[:MOST_READ]))


def _is_narrow(scree: Scree) -> bool:
    """Whether parallel analysis only just kept its last factor."""
    if not scree.parallel or scree.threshold is None:
        return False
    return bool(scree.eigenvalues[scree.parallel - 1] < CLOSE_EIGENVALUE * scree.threshold[scree.parallel - 1])
