"""The plain sentence that restates a picture."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..common.markup import literal
from ..core.choosing.criteria import bic, hbic
from ..core.choosing.selection import Selection, clause, in_speaking_order
from ..data.dataset import Dataset
from ..figures.style import styles_for

LONG = 85  # characters; beyond this the type is smaller, so that the layout holds still


class Sentence(NamedTuple):
    parts: Sequence[tuple[str, str | None]]  # words, and their colour if they have one
    remark: str = ""
    is_problem: bool = False

    @classmethod
    def plain(cls, words: str, remark: str = "") -> "Sentence":
        return cls([(words, None)], remark)

    @classmethod
    def problem(cls, words: str) -> "Sentence":
        return cls([(words, None)], is_problem=True)

    def text(self) -> str:
        return "".join(words for words, _ in self.parts)

    def html(self) -> str:
        body = "".join(
            f'<b class="hbic-ink" style="color:{colour}">{literal(words)}</b>' if colour else literal(words)
            for words, colour in self.parts
        )
        kind = "hbic-problem" if self.is_problem else "hbic-says" + " hbic-long" * (len(self.text()) > LONG)
        return f'<div class="{kind}" role="status">{body}</div><div class="hbic-remark">{literal(self.remark)}</div>'


def choices(selection: Selection, shown: Iterable[str], truth: str = "", remark: str = "") -> Sentence:
    """Such as "HBIC picks 3 by 2.1; BIC picks 2 by 0.4; the truth is 3."."""
    styles = styles_for(selection.best)
    parts: list[tuple[str, str | None]] = []
    for name in in_speaking_order(shown):
        parts += [("; ", None), (name, styles[name].colour), (f" {clause(selection, name)}", None)]
    parts = parts[1:] or [("No criterion is ticked", None)]
    return Sentence([*parts, (f"; {truth}." if truth else ".", None)], remark)


def about_counts(data: Dataset) -> Sentence:
    return Sentence.plain(
        f"N is {data.n}, but the variables were seen from {data.counts.min()} to {data.counts.max()} times."
    )


def about_likelihood(selection: Selection) -> Sentence:
    true_k, last = selection.data.true_k, int(selection.k[-1])
    assert true_k is not None
    loglik = {k: fit.loglik for k, fit in selection.fits.items()}
    real, spurious = loglik[true_k] - loglik[true_k - 1], loglik[last] - loglik[true_k]
    return Sentence.plain(
        f"Factor {true_k} is real and adds {real:.1f}; factors {true_k + 1} to {last} are not, and add {spurious:.1f}."
    )


def about_parameters(data: Dataset, k: int) -> Sentence:
    if data.counts.min() == 0:
        return Sentence.problem("A variable has no observations left. Lower m.")
    light, heavy = hbic(k, data.counts, data.n), bic(k, data.counts, data.n)
    return Sentence.plain(f"At ½ log Nᵢ each, the dots cost {light:.1f}; at ½ log N each, {heavy:.1f}.")
