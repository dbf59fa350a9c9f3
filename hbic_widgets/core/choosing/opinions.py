"""The suggested k beside HBIC's choice: what each answers, and which k are worth reading."""

from dataclasses import dataclass

from ...common.markup import escape_html
from ...common.notes import Note, by_urgency, notes_html, with_notes
from ..fitting.checks import largest_k
from .advice import advice
from .blend import blend_choice
from .edges import ends_in_a_minor_factor, is_cut_short, with_edge_judged
from .power import merging_correlation
from .scored import Scored
from .scree import Scree, with_gaps_filled
from .suggestion import suggested_k
from .worth_reading import worth_reading

DISTINCT = 0.7  # Factors that correlate this much are commonly treated as separate, so a sample should show them.


@dataclass(frozen=True, eq=False, repr=False)
class Opinion:
    """A second opinion on a selection.

    Attributes
    ----------
    suggested : the number of factors to start from; it may lie outside the range that was fitted
    worth_reading : the values of k whose loadings deserve a look, with `suggested` among them
    parallel : how many factors parallel analysis keeps
    polychoric : the same on polychoric correlations; None unless the data are ratings
    blend : the choice of this project's own rule, among the k that were fitted
    is_chasing : whether HBIC stopped only because the range did, among minor factors
    scree : the eigenvalues and thresholds
    sentences : the suggestion, the reason for it, the other values to read, and HBIC's choice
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
    suggested: int

    def __repr__(self) -> str:
        return with_notes("\n".join(self.sentences), self.notes)

    def _repr_html_(self) -> str:
        return f"<p>{escape_html(' '.join(self.sentences))}</p>{notes_html(self.notes)}"


def opinion_of(selection: Scored, scree: Scree) -> Opinion:
    """Suggest a k, list the others whose loadings deserve a look, and set HBIC's choice beside them."""
    data, fits, best = selection.data, selection.fits, selection.best
    hbic = best["HBIC"]
    scree = with_gaps_filled(scree, data, fits[hbic])
    assert scree.parallel is not None
    polychoric = scree.polychoric.parallel if scree.polychoric else None
    suggested, blend = suggested_k(data, fits, best, scree), blend_choice(data, fits, scree)
    large = max(scree.parallel, suggested)
    chasing = len(fits) > 1 and is_cut_short(hbic, fits, data) and ends_in_a_minor_factor(fits[hbic], large)
    merging = None
    if hbic <= suggested and suggested in fits and 0 < suggested < largest_k(data):
        merging = merging_correlation(data, fits[suggested])

    is_weak = merging is not None and merging <= DISTINCT
    worth = worth_reading(selection, scree, suggested, is_chasing=chasing, is_weak=is_weak)
    sentences = advice(selection, scree, suggested, worth, merging if is_weak else None)
    notes = by_urgency([*with_edge_judged(selection.notes, fits, best, large), *scree.notes])
    return Opinion(scree.parallel, polychoric, blend, chasing, worth, scree, sentences, notes, suggested)
