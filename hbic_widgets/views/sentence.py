"""The plain sentence that restates a picture."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..common.markup import escape_html
from ..core.choosing.selection import Selection, in_display_order
from ..core.choosing.wording import choices_in_words
from ..core.fitting.rotation import Rotation
from ..figures.style import coloured, roles_for


class Sentence(NamedTuple):
    """What a figure says in words, with a smaller remark beneath."""

    parts: Sequence[tuple[str, str | None]]  # words, and their role if they have one
    remark: str = ""
    is_problem: bool = False
    setting: str = ""  # where the controls stood, for a picture that is shown without them

    @classmethod
    def plain(cls, words: str, remark: str = "") -> "Sentence":
        return cls([(words, None)], remark)

    @classmethod
    def coloured(cls, words: str, remark: str = "", terms: Mapping[str, str] | None = None) -> "Sentence":
        """BIC, HBIC and the `terms`, which map a phrase to its role, take the colours of their marks."""
        return cls(coloured(words, terms), remark)

    @classmethod
    def problem(cls, words: str) -> "Sentence":
        return cls([(words, None)], is_problem=True)

    def text(self) -> str:
        return "".join(words for words, _ in self.parts)

    def html(self) -> str:
        body = "".join(
            f'<span class="hbic-inked hbic-role-{role}">{escape_html(words)}</span>' if role else escape_html(words)
            for words, role in self.parts
        )
        kind = "hbic-problem" if self.is_problem else "hbic-says hbic-long"
        return (
            f'<div class="{kind}" role="status">{body}</div><div class="hbic-remark">{escape_html(self.remark)}</div>'
        )


def choices(
    selection: Selection, shown: Iterable[str], truth: str = "", remark: str = "", true_k: int | None = None
) -> Sentence:
    """The criteria's choices, after a sentence on the `truth`. Given `true_k`, they are judged against it."""
    words = choices_in_words(selection, in_display_order(shown), true_k)
    return Sentence.coloured(f"{truth} {words}".lstrip(), remark, roles_for(selection.best))


def about_loadings(rotation: Rotation) -> Sentence:
    solid = int(((abs(rotation.loadings) >= 0.4).sum(axis=0) >= 3).sum())
    return Sentence.plain(
        f"With k = {len(rotation.factors)}, the factors explain {rotation.communalities.mean():.0%} of the variance.",
        f"{solid} of the factors {'has' if solid == 1 else 'have'} at least three loadings of 0.4 or more.",
    )
