import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import logsumexp
from scipy.stats import multivariate_normal, multivariate_t

import hbic_widgets as hw
from hbic_widgets.core.choosing.variational import PRIOR_PRECISION, PRIOR_RATE, PRIOR_SHAPE
from hbic_widgets.data.designs import as_recipe
from hbic_widgets.studies.theorems import limiting_difference


@pytest.mark.parametrize("prior_sd", [0.3, 1, 10])
def test_the_mean_models_evidence_is_a_normal_density(prior_sd):
    values = hw.simulate(n=40).values + 0.5
    columns = [column[~np.isnan(column)] for column in values.T]
    expected = sum(multivariate_normal(cov=np.eye(len(x)) + prior_sd**2).logpdf(x) for x in columns)
    evidence = hw.mean_model_evidence(values, prior_sd)
    assert evidence.exact == pytest.approx(expected)
    assert evidence.loglik - evidence.by_variable == pytest.approx(sum(np.log(len(x)) for x in columns) / 2)
    assert evidence.loglik - evidence.by_row == pytest.approx(5 * np.log(40))


@settings(max_examples=10)
@given(st.integers(0, 999), st.integers(1, 5))
def test_the_bound_never_falls_and_the_loadings_are_triangular(seed, k):
    data = hw.simulate("low", 1.0, 120, seed)
    fit = hw.fit_variational(data, k, max_iter=150)
    assert len(fit.history) > 5 and np.diff(fit.history).min() > -1e-8
    assert (np.diff(data.counts[fit.order]) >= 0).all()
    assert (np.triu(fit.loadings[fit.order], 1) == 0).all() and fit.loadings[fit.order[0], 0] != 0


def test_with_no_factors_the_bound_is_the_evidence():
    """Under a normal-gamma prior, a column's values are jointly Student-t."""
    data, expected = hw.simulate("cereal", n=60), 0.0
    for column in data.values.T:
        x = column[~np.isnan(column)]
        shape = x.var() * PRIOR_RATE / PRIOR_SHAPE * (np.eye(len(x)) + 1 / PRIOR_PRECISION)
        expected += multivariate_t(np.full(len(x), x.mean()), shape, df=2 * PRIOR_SHAPE).logpdf(x)
    assert hw.fit_variational(data, 0).bound == pytest.approx(expected)


def test_on_a_tiny_model_the_bound_is_below_a_monte_carlo_evidence():
    """Given z each column is Student-t, so only the six factor values are sampled, from their prior."""
    values = hw.simulate(hw.Design(np.full((3, 1), 0.9), 0.2, 6, 0.0), seed=1).values.copy()
    values[0, 0] = values[3, 1] = np.nan
    values = (values - np.nanmean(values, axis=0)) / np.nanstd(values, axis=0)
    z = np.random.default_rng(0).normal(size=(200_000, 6))
    logs = np.zeros(len(z))
    for column in values.T:
        seen = ~np.isnan(column)
        x, n = column[seen], seen.sum()
        shape = PRIOR_RATE / PRIOR_SHAPE * (np.eye(n) + (1 + z[:, seen, None] * z[:, None, seen]) / PRIOR_PRECISION)
        distance = np.linalg.solve(shape, x) @ x
        at_centre = multivariate_t(shape=np.eye(n), df=2 * PRIOR_SHAPE).logpdf(np.zeros(n))
        logs += (
            at_centre - np.linalg.slogdet(shape)[1] / 2 - (PRIOR_SHAPE + n / 2) * np.log1p(distance / (2 * PRIOR_SHAPE))
        )
    halves = [logsumexp(half) - np.log(len(half)) for half in np.split(logs, 2)]
    assert halves[0] == pytest.approx(halves[1], abs=0.3)
    assert 0.5 < min(halves) - hw.fit_variational(values, 1).bound < 8


def test_hbic_less_bic_settles_at_the_stated_limit():
    selection = hw.select(hw.simulate("low", 1.0, 100_000), [3], starts=1)
    by_hand = -(12 * np.log(0.3) + 10 * np.log(0.4) + 25 * np.log(0.9)) / 2
    assert limiting_difference(as_recipe("low"), 1.0, 3) == pytest.approx(by_hand)
    assert limiting_difference(as_recipe(selection.data), 0, 3) == pytest.approx(by_hand, abs=0.1)
    assert selection.score["HBIC"] - selection.score["BIC"] == pytest.approx(by_hand, abs=0.1)
