"""`select`, and the criteria's verdicts on one set of fits."""

from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...common.arrays import Array, frozen
from ...common.errors import DataError, enough_memory
from ...common.markup import Table, escape_html
from ...common.notes import Note, by_urgency, notes_html, with_notes
from ...common.steps import run_steps, scale_progress
from ...common.validation import whole_number
from ...data.dataset import Dataset
from ...data.tables import as_dataset
from ..fitting.counting import parameter_count
from ..fitting.fit import DEFAULT_SOLVER, Solver, fit_steps, lower_steps, warn_if_unfinished
from ..fitting.fit_indices import FitIndices, index_steps
from ..fitting.fit_result import Fit
from ..fitting.observed import observe_dataset
from ..fitting.saturated import fit_saturated
from .criteria import STANDARD, Criteria, Rule, needs_every_k, score_deductions, with_standard
from .edges import further_ks, with_edge_judged
from .notes import choice_notes
from .opinions import Opinion, opinion_of
from .scree import scree_steps
from .skew import skew_steps
from .wording import choices_in_words

if TYPE_CHECKING:
    import pandas as pd

FITTING_SHARE = 0.9  # of the progress; the rest is for the notes


@dataclass(frozen=True, eq=False, repr=False)
class Selection:
    """Every criterion's score at every k.

    Attributes
    ----------
    k, loglik : arrays of one length
    penalty, score : for each criterion's name, an array like them; score = loglik − penalty
    best : for each criterion, the k with the largest score; a tie goes to the smaller k
    runner_up, margin : the second-best k and how far it trails; empty when only one k was fitted
    fits : for each k, its Fit
    data : the Dataset that was fitted
    notes : what to know before trusting the choice
    """

    data: Dataset
    k: Array
    loglik: Array
    penalty: dict[str, Array]
    score: dict[str, Array]
    best: dict[str, int]
    runner_up: dict[str, int]
    margin: dict[str, float]
    fits: dict[int, Fit]
    notes: tuple[Note, ...]

    def to_frame(self) -> "pd.DataFrame":
        """One row for each k: the parameters, the log-likelihood and the scores."""
        import pandas as pd

        return pd.DataFrame(columns_by_k(self))

    def second_opinion(self, *, seed: int = 0) -> Opinion:
        """The suggested k, the other values that are worth reading, and how they relate to HBIC's choice."""
        with enough_memory():
            return run_steps(opinion_steps(self, whole_number("seed", seed, 0)))[1]

    def fit_indices(self) -> FitIndices:
        """χ², RMSEA, CFI, TLI and SRMR at each k. This fits the saturated model, which can be slow."""
        data = observe_dataset(self.data)
        return run_steps(index_steps(self.data, data, run_steps(fit_saturated(data)), list(self.fits.values())))

    def __repr__(self) -> str:
        return with_notes(f"{score_table(self).text()}\n{verdict(self)}", self.notes)

    def _repr_html_(self) -> str:
        return f"{score_table(self).html()}<p>{escape_html(verdict(self))}</p>{notes_html(self.notes)}"


def columns_by_k(selection: Selection) -> dict[str, Array]:
    """The columns of a selection's data frame, and of its CSV file."""
    sizes = np.array([parameter_count(k, len(selection.data.columns)) for k in selection.fits])
    converged = np.array([fit.converged for fit in selection.fits.values()])
    return {
        "k": selection.k,
        "parameters": sizes,
        "loglik": selection.loglik,
        **selection.score,
        "converged": converged,
    }


def select(
    data: Any,
    k: Iterable[int] | None = None,
    starts: int | None = None,
    *,
    criteria: Criteria = None,
    method: str = "auto",
    seed: int = 0,
    floor: float | None = None,
    max_iter: int | None = None,
) -> Selection:
    """Fit each number of factors, and score the fits by AIC, BIC, CAIC and HBIC.

    Parameters
    ----------
    k : the numbers to try; by default 0 to 10 (or to the identifiable maximum if that is less), and further if
        the answer may lie beyond 10
    criteria : more criteria: "HQ", "SABIC", "sBIC", functions of (k, counts, N) that return a penalty,
        or a dict from names to such functions

    The other parameters are those of `fit`.

    >>> import hbic_widgets as hw
    >>> hw.select(hw.simulate("low", m=0), k=range(1, 7)).best["HBIC"]
    3
    """
    with enough_memory():
        dataset, rules = as_dataset(data, suggested_for), with_standard(criteria)
        solver = Solver(method, starts, seed, floor, max_iter)
        selection = run_steps(select_steps(dataset, k, rules, solver))
    warn_if_unfinished(selection.fits, solver)
    return selection


def select_steps(
    data: Dataset, k: Iterable[int] | None, criteria: Mapping[str, Rule], solver: Solver = DEFAULT_SOLVER
) -> Generator[float, None, Selection]:
    """`select`, as pausable work."""
    fits = yield from scale_progress(fit_steps(data, k, solver), 0.0, FITTING_SHARE)
    while k is None and (further := further_ks(data, fits, score_fits(data, fits, STANDARD).best)):
        # Nobody knows how far the range will grow, so progress is the share of it that is done.
        done = FITTING_SHARE * further.start / further.stop
        fits |= yield from scale_progress(fit_steps(data, further, solver), done, FITTING_SHARE - done)
    below = {}
    if needs_every_k(criteria.values()):
        below = yield from scale_progress(lower_steps(data, fits, solver), FITTING_SHARE, 0.0)
    selection = score_fits(data, fits, criteria, below)
    skew = yield from scale_progress(skew_steps(data, fits, selection.best["HBIC"]), FITTING_SHARE, 0.0)
    return replace(selection, notes=by_urgency([*with_edge_judged(selection.notes, fits, selection.best), *skew]))


def opinion_steps(selection: Selection, seed: int = 0) -> Generator[float, None, tuple[Selection, Opinion]]:
    """The selection from which the advice comes, and that advice. For a lone k, it comes from the default range."""
    scree = yield from scale_progress(scree_steps(selection.data, seed), 0.0, 0.5)
    if len(selection.k) > 1:
        return selection, opinion_of(selection, scree)
    compared = yield from scale_progress(select_steps(selection.data, None, STANDARD, Solver(seed=seed)), 0.5, 0.5)
    opinion = opinion_of(compared, scree)
    source = [f"You asked for k = {selection.k[0]}. This advice comes from k = 0 to {compared.k[-1]}."]
    sentences = (*opinion.sentences, *(source if len(compared.k) > 1 else ()))
    return compared, replace(opinion, sentences=sentences, notes=by_urgency([*selection.notes, *opinion.notes]))


def suggested_for(values: Array, names: list[str]) -> int | None:
    """The suggested k, by which the reader judges whether some rows matter. None if the values cannot be fitted."""
    try:
        return run_steps(opinion_steps(run_steps(select_steps(Dataset(values, names), None, STANDARD))))[1].suggested
    except DataError:
        return None


def score_fits(
    data: Dataset, fits: Mapping[int, Fit], criteria: Mapping[str, Rule], below: Mapping[int, Fit] | None = None
) -> Selection:
    """Score finished fits by each criterion.

    `below` holds the smaller k that `fits` lacks, if a RecursiveCriterion needs them.
    """
    ks = frozen(list(fits))
    loglik = frozen([fit.loglik for fit in fits.values()])
    known = {k: fit.loglik for k, fit in {**(below or {}), **fits}.items()}
    penalty = {
        name: frozen(score_deductions(name, rule, list(fits), known, data.counts, data.n))
        for name, rule in criteria.items()
    }
    score = {name: frozen(loglik - values) for name, values in penalty.items()}
    ranking = {name: np.argsort(-values, kind="stable") for name, values in score.items()}
    best = {name: int(ks[order[0]]) for name, order in ranking.items()}
    contested = ranking if len(ks) > 1 else {}
    runner_up = {name: int(ks[order[1]]) for name, order in contested.items()}
    margin = {name: float(score[name][order[0]] - score[name][order[1]]) for name, order in contested.items()}
    notes = by_urgency([*fits[int(ks[0])].notes, *choice_notes(data, fits, best, penalty)])
    return Selection(data, ks, loglik, penalty, score, best, runner_up, margin, dict(fits), notes)


def score_table(selection: Selection) -> Table:
    """A row for each k, with each criterion's choice marked."""
    d, ks = len(selection.data.columns), list(selection.fits)
    numbers = np.column_stack([selection.loglik, *selection.score.values()])
    rows = [
        [str(k), str(parameter_count(k, d)), *(f"{x:.1f}" for x in row)] for k, row in zip(ks, numbers, strict=True)
    ]
    winners = {(ks.index(k), column) for column, k in enumerate(selection.best.values(), start=3)}
    return Table(["k", "parameters", "log-likelihood", *selection.score], rows, winners if len(ks) > 1 else ())


def in_display_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name != "HBIC", name != "BIC"))


def verdict(selection: Selection) -> str:
    return choices_in_words(selection, in_display_order(selection.best))
