"""Measurements for the paper's two theorems."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..core.choosing.criteria import bic, hbic
from ..core.choosing.variational import variational_steps
from ..core.fitting.counting import parameters_by_variable
from ..core.fitting.fit import fit_steps
from ..data.designs import RealRows, Recipe, simulate


class Penalties(NamedTuple):
    """What the variational bound and each criterion subtract from one sample's maximised log-likelihood."""

    loglik: float
    bayesian: float
    hbic: float
    bic: float
    least_count: float
    converged: bool


UNMEASURED = Penalties(np.nan, np.nan, np.nan, np.nan, np.nan, True)


def penalty_steps(design: Recipe, m: float, n: int, k: int, seed: int) -> Generator[float | None, None, Penalties]:
    data = simulate(design, m, n, seed)
    fit = (yield from fit_steps(data, [k]))[k]
    variational = yield from variational_steps(data, fit)
    return Penalties(
        loglik=fit.loglik,
        bayesian=fit.loglik - variational.bound,
        hbic=hbic(k, data.counts, data.n),
        bic=bic(k, data.counts, data.n),
        least_count=int(data.counts.min()),
        converged=variational.converged,
    )


def limiting_difference(design: Recipe, m: float, k: int) -> float:
    """Where HBIC − BIC settles as N grows: −½ Σ D_i log(1 − γ_(i)), with the highest rate first."""
    already_seen = np.isfinite(design.values).mean(axis=0) if isinstance(design, RealRows) else 1.0
    rates = np.sort(1 - already_seen * (1 - design.rates_at(m)))[::-1]
    return float(-parameters_by_variable(k, len(rates)) @ np.log1p(-rates) / 2)
