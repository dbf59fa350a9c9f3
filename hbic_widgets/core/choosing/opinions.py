"""HBIC beside parallel analysis: what each answers, and which k are worth reading."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from ...common.markup import escape_html
from ...common.notes import Note, by_urgency, notes_html, with_notes
from ...common.text import counted, listed
from ...data.dataset import Dataset
from ..fitting.checks import largest_k
from ..fitting.fit_result import Fit
from .blend import blend_choice
from .edges import ends_in_a_minor_factor, qualified_choice, with_edge_judged
from .scree import Scree, with_gaps_filled

CLOSE_EIGENVALUE = 1.03  # times its threshold: about what another set of random samples could undo
CLOSE_MARGIN = 1.0
MOST_READ = 4


class Scored(Protocol):
    """The part of a Selection that an opinion rests on. Selection calls this module, so it cannot be imported here."""

    @property
    def data(self) -> Dataset: ...
    @property
    def fits(self) -> Mapping[int, Fit]: ...
    @property
    def best(self) -> Mapping[str, int]: ...
    @property
    def runner_up(self) -> Mapping[str, int]: ...
    @property
    def margin(self) -> Mapping[str, float]: ...
    @property
    def notes(self) -> tuple[Note, ...]: ...


@dataclass(frozen=True, eq=False, repr=False)
class Opinion:
    """A second opinion on a selection.

    Attributes
    ----------
    parallel : how many factors parallel analysis keeps
    polychoric : the same on polychoric correlations; None unless the data are ratings
    blend : the choice of this project's own rule, among the k that were fitted
    is_chasing : whether HBIC stopped only because the range did, among minor factors
    worth_reading : the values of k whose loadings deserve a look
    scree : the eigenvalues and thresholds
    sentences : all of that in words
    notes : the selection's, revised in this light
    """

    parallel: int
    polychoric: int | None
    blend: int
    is_chasing: bool
    worth_reading: tuple[int, ...]
    scree: Scree
    sentences: tuple[str, ...]
    notes: tuple[Note, ...]

    def __repr__(self) -> str:
        return with_notes("\n".join(self.sentences), self.notes)

    def _repr_html_(self) -> str:
        return f"<p>{escape_html(' '.join(self.sentences))}</p>{notes_html(self.notes)}"


def opinion_of(selection: Scored, scree: Scree) -> Opinion:
    """Set HBIC's choice beside parallel analysis, and list the values of k whose loadings deserve a look."""
    data, fits, best = selection.data, selection.fits, selection.best
    scree = with_gaps_filled(scree, data, fits[best["HBIC"]])
    assert scree.parallel is not None and scree.threshold is not None
    parallel, polychoric = scree.parallel, scree.polychoric.parallel if scree.polychoric else None
    hbic, blend = best["HBIC"], blend_choice(data, fits, scree)
    large = str(parallel)
    if polychoric not in (None, parallel):
        large += f" ({polychoric} on polychoric correlations)"
    if len(fits) == 1:
        said = (f"Parallel analysis, which counts only the large factors, chooses {large}.",)
        notes = by_urgency([*selection.notes, *scree.notes])
        return Opinion(parallel, polychoric, blend, False, (hbic,), scree, said, notes)

    chasing = hbic == max(fits) < largest_k(data) and ends_in_a_minor_factor(fits[hbic], max(parallel, blend))
    # Most deserving first. A k that only marks where the range ended is no finding.
    candidates = [parallel, blend] if chasing else [parallel, hbic, blend]
    if polychoric is not None:
        candidates.append(polychoric)
    differ = len({hbic, *candidates}) > 1
    if parallel and scree.eigenvalues[parallel - 1] < CLOSE_EIGENVALUE * scree.threshold[parallel - 1]:
        candidates.append(parallel - 1)
    if selection.margin["HBIC"] < CLOSE_MARGIN and not chasing:
        candidates.append(selection.runner_up["HBIC"])
    candidates += range(min(candidates), max(candidates) + 1 + chasing)
    worth = tuple(sorted(list(dict.fromkeys(min(k, largest_k(data)) for k in candidates))[:MOST_READ]))

    sentences = [f"Parallel analysis, a second method, also chooses {counted(hbic, 'factor')}."]
    if differ:
        detected, both = (qualified_choice(k, fits, largest_k(data)) for k in (hbic, blend))
        sentences = [
            f"HBIC counts every factor that it can detect, large or small, and chooses {detected}.",
            f"Parallel analysis counts only the factors larger than those of random data, and chooses {large}.",
            f"This project's own rule, which is unpublished, combines the two ideas and chooses {both}.",
        ]
    if len(worth) > 1:
        close = "" if differ else "The choice is a close call. "
        with_loadings = [k for k in worth if k]
        sentences.append(
            f"{close}Read the loadings at k = {listed(with_loadings)}, and keep the factors that you can name."
        )
    notes = by_urgency([*with_edge_judged(selection.notes, fits, best, max(parallel, blend)), *scree.notes])
    return Opinion(parallel, polychoric, blend, chasing, worth, scree, tuple(sentences), notes)
