"""A second opinion in plain sentences."""

from collections.abc import Sequence

from ...common.text import counted, listed
from ..fitting.checks import largest_k
from .edges import qualified_choice
from .scored import Scored
from .scree import Scree
from .suggestion import large_factors
from .wording import factors_in_words


def advice(
    selection: Scored, scree: Scree, suggested: int, worth_reading: Sequence[int], merging: float | None
) -> tuple[str, ...]:
    """The suggestion, the reason for it, the other values of k to read, and then HBIC's choice.

    `merging` is the correlation from which two factors would look like one, if that is low enough to warn of.
    """
    sentences = [f"Suggested: {factors_in_words(suggested)}.", _reason(selection, scree, suggested)]
    if suggested == 0 < large_factors(scree):
        sentences[0] = "No model with a factor can be fitted."
    if others := [k for k in worth_reading if k and k != suggested]:
        too = " too" if suggested else ""
        sentences.append(f"Read the loadings at k = {listed(others)}{too}, and keep the factors that you can name.")
    if len(selection.fits) > 1:
        sentences += _about_hbic(selection, suggested, merging)
        if skipped := [k for k in range(suggested + 1, selection.best["HBIC"]) if k not in selection.fits]:
            sentences.append(f"Your range leaves out k = {listed(skipped)}, so the suggestion may be too low.")
    return tuple(sentences)


def _reason(selection: Scored, scree: Scree, suggested: int) -> str:
    """One sentence on why that k is suggested."""
    large, method = large_factors(scree), "Parallel analysis"
    if large != scree.parallel:
        method += " of the polychoric correlations"
    found = f"{counted(large, 'factor')} that {'is' if large == 1 else 'are'}" if large else "no factor that is"
    finding = f"{method} finds {found} larger than random data would give"
    if suggested > large:
        return f"{finding}, but a model with {suggested} fits better and gives every factor at least three variables."
    if suggested < large:
        most = f"more than {suggested}" if suggested else "any"
        return f"{finding}, but there are too few variables or rows to fit {most}."
    return f"{finding}."


def _about_hbic(selection: Scored, suggested: int, merging: float | None) -> list[str]:
    """HBIC's choice, with a warning if it agrees but could easily have missed a factor."""
    data, fits, best = selection.data, selection.fits, selection.best
    detected = qualified_choice(best["HBIC"], fits, largest_k(data))
    opening = "HBIC counts every factor that it can detect, large or small, and"
    if detected != str(suggested):
        return [f"{opening} chooses {detected}."]
    agreement, doubt = f"{opening} also chooses {detected}.", "That does not rule out one more factor"
    if merging == 0:
        return [agreement, f"{doubt}, because there are too few observed values to show one."]
    if merging:
        alike = f"two factors that correlate {merging:g} or more would look like one"
        return [agreement, f"{doubt}: with this many rows, {alike}."]
    if best["AIC"] > suggested:
        more = qualified_choice(best["AIC"], fits, largest_k(data))
        return [agreement, f"{doubt}, because AIC, which has a lower penalty, chooses {more}."]
    if suggested == 0 < largest_k(data):
        return [agreement, "That does not rule out a factor that is too weak to show in this many rows."]
    return [agreement]
