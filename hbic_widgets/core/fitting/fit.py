"""`fit`, and the steps behind it."""

from collections.abc import Collection, Generator, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...common.errors import DataError, enough_memory, warn
from ...common.notes import by_urgency
from ...common.steps import run_steps, scale_progress
from ...common.text import listed
from ...common.validation import one_of, real_number, whole_number
from ...data.dataset import Dataset
from ...data.tables import as_dataset
from .checks import check_data, checked_ks
from .ecm import ecm_step
from .ecme import ecme_step
from .fit_result import Fit, fit_from_climb
from .iterate import DEFAULT_RULE, PAPER_RULE, iterate
from .likelihood import Climb
from .notes import data_notes
from .observed import Observed, observe_dataset
from .routes import best_climbs
from .search import quick_fit
from .starts import principal_components

METHODS = ("auto", "ecme", "ecm", "paper")
PAPER_FLOOR = 0.005


@dataclass(frozen=True)
class Solver:
    """How to fit: the options that `fit`, `select` and `study` share."""

    method: str = "auto"
    starts: int | None = None
    seed: int = 0
    floor: float | None = None
    max_iter: int | None = None

    def __post_init__(self) -> None:
        one_of("method", self.method, METHODS)
        whole_number("seed", self.seed, 0)
        for name in ("starts", "max_iter"):
            if getattr(self, name) is not None:
                whole_number(name, getattr(self, name), 1)
        if self.floor is not None:
            real_number("floor", self.floor, positive=True)
        if self.method == "paper" and (self.starts not in (None, 1) or self.floor or self.max_iter):
            raise DataError("method='paper' fixes the start, the floor and the iterations. Use 'ecme' to set them.")


DEFAULT_SOLVER = Solver()


def fit(
    data: Any,
    k: int,
    method: str = "auto",
    starts: int | None = None,
    seed: int = 0,
    *,
    floor: float | None = None,
    max_iter: int | None = None,
) -> Fit:
    """Fit a k-factor model to incomplete data by maximum likelihood.

    Parameters
    ----------
    data : a Dataset, DataFrame or array (rows, d), with NaN where missing; it is never modified
    k : the number of factors, from 0 to the identifiable maximum
    method : "auto" (fast), the paper's "ecme" or "ecm", or "paper" for its protocol to the letter
    starts : None searches for the highest maximum; 1 climbs once, from principal components;
        a larger number searches with that many starts at each k
    seed : for the random starts
    floor : the least uniqueness, in the data's units; by default 0.005 of each observed variance
    max_iter : the most iterations from each start

    >>> import hbic_widgets as hw
    >>> hw.fit(hw.simulate("low"), k=3).loadings.shape
    (10, 3)
    """
    solver = Solver(method, starts, seed, floor, max_iter)
    with enough_memory():
        fits = run_steps(fit_steps(as_dataset(data), [whole_number("k", k, 0)], solver))
    warn_if_unfinished(fits, solver)
    return fits[k]


def fit_steps(
    dataset: Dataset, k: Iterable[int] | None, solver: Solver = DEFAULT_SOLVER, *, rough: bool = False
) -> Generator[float, None, dict[int, Fit]]:
    """The fit at each k. Yields the share of the work done. A `rough` fit stops well short of the maximum."""
    check_data(dataset)
    ks = checked_ks(dataset, k)
    data = observe_dataset(dataset, PAPER_FLOOR if solver.method == "paper" else solver.floor)
    notes = by_urgency([*dataset.notes, *data_notes(dataset, data)])
    yield 0.0
    if rough:
        climbs = yield from quick_fit(data, ks)
    elif solver.method == "auto":
        climbs = yield from best_climbs(data, ks, solver.starts, solver.seed, solver.max_iter)
    else:
        climbs = yield from _climb_by_em(data, ks, solver)
    how = {"method": solver.method, "starts": solver.starts, "floor": solver.floor, "notes": notes}
    return {k: fit_from_climb(climb, data, dataset, **how) for k, climb in climbs.items()}


def lower_steps(
    dataset: Dataset, ks: Collection[int], solver: Solver = DEFAULT_SOLVER
) -> Generator[float, None, dict[int, Fit]]:
    """The fits that `ks` skips on the way up from 0. They are made apart, so that they cannot change the others."""
    skipped = [k for k in range(max(ks)) if k not in ks]
    return (yield from fit_steps(dataset, skipped, solver)) if skipped else {}


def _climb_by_em(data: Observed, ks: Sequence[int], solver: Solver) -> Generator[float, None, dict[int, Climb]]:
    """Climb from principal components. EM is too slow to search with, so the fast solver scouts for it."""
    to_the_letter = solver.method == "paper"
    step = ecm_step if solver.method == "ecm" else ecme_step
    rule = PAPER_RULE if to_the_letter else DEFAULT_RULE._replace(max_iter=solver.max_iter or DEFAULT_RULE.max_iter)
    searched: dict[int, Climb] = {}
    if not to_the_letter and solver.starts != 1:
        searched = yield from scale_progress(best_climbs(data, ks, solver.starts, solver.seed), 0.0, 0.0)

    climbs: dict[int, Climb] = {}
    for place, k in enumerate(ks):
        starts = [principal_components(data, k, raw_units=to_the_letter)]
        if searched:
            starts += [searched[k].start, searched[k].end]
        for start in starts:
            climb = yield from scale_progress(iterate(step, data, start, rule), place / len(ks), 0.0)
            if k not in climbs or climb.loglik > climbs[k].loglik:
                climbs[k] = climb
            # A climb that was cut short is reported as it is, not replaced by the scout's answer.
            if not searched or not climb.converged or climb.loglik > searched[k].loglik - 0.005:
                break
    return climbs


def warn_if_unfinished(fits: dict[int, Fit], solver: Solver) -> None:
    unfinished = [k for k, found in fits.items() if not found.converged]
    # A cap that the caller chose is no surprise.
    if unfinished and solver.method != "paper" and solver.max_iter is None:
        message = f"The fit did not converge at k = {listed(unfinished)}. Raise max_iter, or lower k."
        warn(message)
