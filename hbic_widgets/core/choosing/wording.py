"""The criteria's choices in plain sentences, for every place that reports them."""

from collections.abc import Sequence

from ...common.text import counted, listed
from ...data.dataset import Dataset
from ..fitting.counting import max_factors
from .edges import untried_neighbours
from .scored import CLOSE_MARGIN, Scored

CRITERIA_EXPLAINED = (
    "Each criterion is the fit (the log-likelihood) minus a penalty, and chooses the number of factors, k, with the "
    "highest value. BIC is the Bayesian information criterion. HBIC, the hierarchical BIC, lowers BIC's penalty to "
    "allow for missing values. AIC is Akaike's criterion, and CAIC is its consistent version."
)


def size_in_words(data: Dataset) -> str:
    missing = f"{data.missing_share:.1%} of the values are" if data.missing_share else "no value is"
    return (
        f"The data have {counted(data.n, 'row')} and {counted(len(data.columns), 'variable')}, and {missing} missing."
    )


def factors_in_words(k: int) -> str:
    return counted(k, "factor") if k else "no factors"


def choices_in_words(selection: Scored, names: Sequence[str], true_k: int | None = None) -> str:
    """A sentence for each k that is chosen, by the criteria that are named.

    Given `true_k`, the choices are judged against it. The caller must have said what it is.
    """
    if len(selection.fits) == 1:
        return f"Only k = {min(selection.fits)} was fitted, so there was nothing to choose."
    if not names:
        return "No criterion is ticked."
    sentences: list[str] = []
    for k in dict.fromkeys(selection.best[name] for name in names):
        group = [name for name in names if selection.best[name] == k]
        # A criterion has not found factors that it had no chance to drop.
        truth = None if k == true_k and k > 0 and k - 1 not in selection.fits else true_k
        subject = listed(group, len(group)) + (" both" if len(group) == 2 and k != truth else "")
        verb, outcome = _outcome(k, truth, is_first=not sentences)
        ending = "s" if len(group) == 1 else ""
        sentences.append(f"{subject} {verb}{ending} {outcome}{_near_tie(selection, group, is_right=k == truth)}.")
        if names[0] in group or {"HBIC", "BIC"} & set(group):
            sentences += _range_warning(selection, k)
    return " ".join(sentences)


def _range_warning(selection: Scored, k: int) -> list[str]:
    """A warning if a k beside this choice was not fitted, since the criterion might have preferred it."""
    untried = untried_neighbours(k, selection.fits, max_factors(len(selection.data.columns)))
    if not untried:
        return []
    if k == max(selection.fits) and untried == [k + 1]:
        return ["No larger k was tried."]
    if k == min(selection.fits) and untried == [k - 1]:
        return ["No smaller k was tried."]
    return [f"But k = {listed(untried)} {'were' if len(untried) > 1 else 'was'} not tried."]


def _outcome(k: int, true_k: int | None, *, is_first: bool) -> tuple[str, str]:
    """A verb and its object. A criterion "finds" only factors that are known to be there."""
    if true_k is None:
        return "choose", factors_in_words(k) if is_first else str(k or "none")
    if k > true_k:
        return "choose", f"{k}, which is {k - true_k} too many"
    if k == 0:
        return "find", "none"
    if k < true_k:
        return "find", f"only {k}"
    return "find", {1: "it", 2: "both"}.get(k, f"all {k}")


def _near_tie(selection: Scored, group: Sequence[str], *, is_right: bool) -> str:
    """The end of a sentence, if HBIC or BIC nearly chose another k. The other criteria would make it too long."""
    close = [name for name in group if name in ("HBIC", "BIC") and selection.margin[name] < CLOSE_MARGIN]
    if not close:
        return ""
    seconds = {selection.runner_up[name] for name in close}
    if is_right or len(seconds) > 1:
        return ", narrowly" if close == group else f", but it is a close call for {listed(close)}"
    whose = "" if close == group else f" for {listed(close)}"
    return f", but {seconds.pop()} is a close second{whose}"
