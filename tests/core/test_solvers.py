import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.core.fitting import search
from hbic_widgets.core.fitting.likelihood import Parameters, loglik_and_gradient
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.starts import principal_components


def test_default_settings_match_every_reference_value(shared):
    with (shared / "reference/loglik.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) >= 26
    for row in rows:
        data = hw.read_table(shared / "data" / row["file"], columns=row["columns"].split(), as_is=True)
        assert hw.fit(data, int(row["k"])).loglik == pytest.approx(float(row["loglik"]), abs=0.01), row


def test_one_start_stops_at_the_known_local_maximum(shared):
    data = hw.read_table(shared / "data/ability.csv")
    assert hw.fit(data, 3, starts=1).loglik == pytest.approx(-12797.005, abs=0.01)
    assert hw.select(data, range(1, 5)).fits[3].loglik == pytest.approx(-12788.639, abs=0.01)
    assert hw.fit(data, 3, "ecme").loglik == pytest.approx(-12788.639, abs=0.01)


@pytest.mark.parametrize("method", ["ecme", "ecm"])
@pytest.mark.parametrize(
    ("design", "m", "k", "seed"), [("low", 0.5, 3, 1), ("low", 1.05, 2, 6), ("cereal", 1, 1, 2), ("low", 1, 3, 0)]
)
def test_em_never_falls_and_reaches_the_fast_solvers_maximum(method, design, m, k, seed):
    data = hw.simulate(design, m, seed=seed)
    fit = hw.fit(data, k, method)
    assert fit.converged and len(fit.history) > 5
    assert np.diff(fit.history).min() > -1e-9
    assert fit.loglik == pytest.approx(hw.fit(data, k).loglik, abs=0.005)


@given(st.integers(0, 999), st.integers(0, 6), st.sampled_from(["auto", "ecme", "ecm"]))
def test_no_step_lowers_the_likelihood(seed, k, method):
    fit = hw.fit(hw.simulate("low", 1.0, 80, seed), k, method, starts=1, max_iter=25)
    assert np.diff(fit.history).min(initial=0) > -1e-9
    assert fit.history[-1] == fit.loglik


@given(st.integers(0, 999), st.integers(1, 6), st.sampled_from([(1.2, 80), (1.05, 250), (0.0, 60)]))
def test_the_fast_solver_stops_at_a_maximum(seed, k, setting):
    """EM never falls and stays still only at a maximum, so it should find nothing left to gain."""
    from hbic_widgets.core.fitting.ecme import ecme_step

    sample = hw.simulate("low", *setting, seed)
    fit, data = hw.fit(sample, k), observe(sample.values)
    model = Parameters(
        (fit.mean - data.centre) / data.scale, fit.loadings.T / data.scale, fit.uniquenesses / data.scale**2
    )
    for _ in range(10):
        model = ecme_step(data, model)
    assert fit.converged
    assert loglik_and_gradient(data, model)[0] - fit.loglik < 1e-3


def test_no_factors_has_a_closed_form():
    values = hw.simulate().values
    fit, variance = hw.fit(values, 0), np.nanvar(values, axis=0)
    counts = np.isfinite(values).sum(axis=0)
    assert fit.loglik == pytest.approx(-counts @ (np.log(2 * np.pi * variance) + 1) / 2)
    assert fit.uniquenesses == pytest.approx(variance)
    assert fit.loadings.shape == (10, 0)


def test_one_factor_on_three_variables_reproduces_the_covariance():
    values = hw.simulate(hw.Design(np.full((3, 1), 0.8), 0.4, 300, 0.0)).values
    assert hw.fit(values, 1).covariance == pytest.approx(np.cov(values.T, bias=True), abs=1e-4)


def test_the_floor_is_relative_unless_given():
    values = hw.simulate("low", seed=0).values * 10
    fit = hw.fit(values, 3)
    assert fit.on_floor == ("x2", "x4")
    assert fit.uniquenesses[1] == pytest.approx(0.005 * np.nanvar(values[:, 1]), rel=0.02)
    assert hw.fit(values, 3, floor=12.0).uniquenesses.min() == pytest.approx(12.0, rel=0.001)


def test_the_papers_protocol_starts_and_stops_as_it_says():
    values = hw.simulate("low", seed=0).values
    filled = np.where(np.isnan(values), np.nanmean(values, axis=0), values)
    eigenvalues, vectors = np.linalg.eigh(np.cov(filled.T, bias=True))
    noise = eigenvalues[:-3].mean()
    expected = vectors[:, -3:] * (eigenvalues[-3:] - noise) @ vectors[:, -3:].T
    data = observe(values, 0.005)
    start = principal_components(data, 3, raw_units=True)
    assert (start.loadings * data.scale).T @ (start.loadings * data.scale) == pytest.approx(expected)
    assert start.uniquenesses * data.scale**2 == pytest.approx(noise)

    fit = hw.fit(values, 3, "paper")
    changes = np.abs(np.diff(fit.history) / fit.history[:-1])
    assert changes[-1] < 1e-8 <= changes[:-1].min()
    assert fit.uniquenesses.min() == pytest.approx(0.005)
    slow = hw.fit(values, 5, "paper")
    assert len(slow.history) == 501 and not slow.converged


def test_a_fit_that_is_cut_short_says_so():
    selection = hw.select(hw.simulate(), [3, 4], max_iter=2)
    assert not selection.fits[4].converged
    assert "did not finish" in selection.notes[0]


def test_the_likelihood_never_falls_even_if_a_search_goes_badly(monkeypatch):
    def useless(data, *_):
        return [Parameters(np.zeros(data.d), np.zeros((_[-3], data.d)), np.ones(data.d))]

    genuine = search._own_starts
    monkeypatch.setattr(search, "_own_starts", lambda data, k, *rest: (useless if k == 4 else genuine)(data, k, *rest))
    monkeypatch.setattr(search, "_borrowed_starts", lambda *_: [])
    selection = hw.select(hw.simulate(), [3, 4])
    assert selection.loglik[1] > selection.loglik[0]
    assert selection.fits[4].loadings.shape == (10, 4)


@pytest.mark.parametrize("unit", [1e4, 1e6])
def test_an_absolute_floor_on_huge_values_keeps_ecme_climbing(unit):
    fit = hw.fit(hw.simulate(seed=0).values * unit, 3, "paper")
    assert np.diff(fit.history).min() > -1e-6
