import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_normal

import hbic_widgets as hw
from hbic_widgets.core.fitting.likelihood import Parameters, loglik, loglik_and_gradient, total_precision
from hbic_widgets.core.fitting.observed import observe


def row_by_row(values, mean, covariance):
    masks = ~np.isnan(values)
    return sum(
        multivariate_normal(mean[seen], covariance[seen][:, seen]).logpdf(row[seen])
        for row, seen in zip(values, masks, strict=True)
        if seen.any()
    )


def random_problem(seed, n, d, k, rate):
    rng = np.random.default_rng(seed)
    values = rng.normal(3, 2, (n, d))
    values[2:][rng.random((n - 2, d)) < rate] = np.nan
    return values, Parameters(rng.normal(size=d) / 3, rng.normal(size=(k, d)) / 2, rng.uniform(0.1, 1, d))


def by_scipy(values, data, model):
    covariance = model.loadings.T @ model.loadings + np.diag(model.uniquenesses)
    return row_by_row(values, data.centre + data.scale * model.mean, covariance * np.outer(data.scale, data.scale))


problems = st.builds(
    random_problem,
    st.integers(0, 999),
    st.integers(4, 80),
    st.integers(1, 7),
    st.integers(0, 4),
    st.sampled_from([0.0, 0.05, 0.4, 0.8]),
)


@given(problems)
def test_likelihood_matches_scipy(problem):
    values, model = problem
    data = observe(values)
    assert loglik(data, model) == pytest.approx(by_scipy(values, data, model), abs=1e-8)


def test_likelihood_matches_scipy_across_blocks():
    values, model = random_problem(0, 1500, 13, 3, 0.25)
    data = observe(values)
    assert len(data.blocks) > 1 and data.rows < data.n
    assert loglik(data, model) == pytest.approx(by_scipy(values, data, model), abs=1e-7)


@given(problems)
def test_gradient_matches_finite_differences(problem):
    values, model = problem
    data = observe(values)
    gradient = loglik_and_gradient(data, model)[1]
    for name, part in model._asdict().items():
        for index in np.ndindex(part.shape):
            step = np.zeros(part.shape)
            step[index] = 1e-6
            up, down = (loglik(data, model._replace(**{name: part + sign * step})) for sign in (1, -1))
            assert getattr(gradient, name)[index] == pytest.approx((up - down) / 2e-6, rel=1e-5, abs=1e-5)


@given(problems)
def test_total_precision_is_the_sum_of_padded_inverses(problem):
    values, model = problem
    covariance = model.loadings.T @ model.loadings + np.diag(model.uniquenesses)
    expected = np.zeros_like(covariance)
    for seen in ~np.isnan(values):
        expected[np.ix_(seen, seen)] += np.linalg.inv(covariance[seen][:, seen])
    assert total_precision(observe(values), model)[0] == pytest.approx(expected, abs=1e-8)


def test_few_patterns_are_stored_in_a_size_that_ignores_the_rows():
    sizes = [observe(hw.simulate("low", n=n, mechanism="planned").values).rows for n in (200, 5000)]
    assert sizes == [33, 33]


@pytest.mark.parametrize("method", ["auto", "ecme", "ecm", "paper"])
def test_a_fit_reports_the_likelihood_of_its_own_estimates(method):
    data = hw.simulate("cereal", m=0.5)
    fit = hw.fit(data, 2, method)
    assert fit.loglik == pytest.approx(row_by_row(data.values, fit.mean, fit.covariance), abs=1e-7)
