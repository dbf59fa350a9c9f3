"""The short cuts that large samples take, against the plain sums and the direct search."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.choosing import skew
from hbic_widgets.core.fitting import few_holes, observed, polychoric, stand_in
from hbic_widgets.core.fitting.few_holes import FewHoles
from hbic_widgets.core.fitting.few_patterns import FewPatterns, has_few_patterns
from hbic_widgets.core.fitting.fit import fit_steps
from hbic_widgets.core.fitting.likelihood import Parameters, loglik_and_gradient
from hbic_widgets.core.fitting.near_maximum import NearMaximum
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.quasi_newton import climb
from hbic_widgets.core.fitting.routes import best_climbs
from hbic_widgets.core.fitting.saturated import correlations_of, fit_saturated, rough_saturated
from hbic_widgets.core.fitting.search import search
from hbic_widgets.core.fitting.sparse import is_anchored, is_sparse
from hbic_widgets.core.fitting.surface import Surface
from hbic_widgets.data.tables import as_dataset

KS = range(6)


def survey(holes, n=1200, d=24, seed=0):
    """Three correlated factors."""
    rng = np.random.default_rng(seed)
    factors = rng.normal(size=(n, 3)) + 0.6 * rng.normal(size=(n, 1))
    values = factors[:, np.arange(d) % 3] * rng.uniform(0.5, 1, d) + rng.normal(size=(n, d))
    row, column = np.indices((n, d))
    skipped = rng.random((n, d))
    lost = {
        "none": skipped < 0,
        "few": skipped < 0.03,
        "many": skipped < 0.45,
        "crowded patterns": column == row % 12,
        "dropouts": (skipped < 0.03) | ((row % 9 == 0) & (column > 4 + row % 11)),
        "anchored forms": (column >= 18) & (column % 2 == row % 2),
        "separate forms": column % 2 == row % 2,
    }
    return np.where(lost[holes], np.nan, values)


def random_model(k, d, *batch):
    rng = np.random.default_rng(1)
    mean, loadings = rng.normal(0, 0.3, (*batch, d)), rng.normal(0, 0.5, (*batch, k, d))
    return Parameters(mean, loadings, np.exp(rng.uniform(np.log(0.005), 0, (*batch, d))))


def assert_same_evaluation(found, expected):
    assert found[0] == pytest.approx(expected[0], rel=1e-10)
    for slope, right in zip(found[1], expected[1], strict=True):
        assert slope == pytest.approx(right, abs=1e-9 * np.abs(right).max())


@pytest.mark.parametrize("holes", ["none", "anchored forms", "separate forms"])
def test_sums_by_pattern_give_the_likelihood_and_gradient_of_the_rows(holes):
    data, models = observe(survey(holes)), random_model(4, 24, 3)
    assert_same_evaluation(FewPatterns(data).loglik_and_gradient(models), loglik_and_gradient(data, models))


@pytest.mark.parametrize("holes", ["none", "few", "many", "crowded patterns", "dropouts"])
def test_sums_by_missing_cell_give_the_likelihood_and_gradient_of_the_rows(holes, monkeypatch):
    monkeypatch.setattr(few_holes, "CELLS_AT_ONCE", 1000)
    monkeypatch.setattr(observed, "PATTERNS_PER_BLOCK", 100)
    data = observe(survey(holes))
    rows = FewHoles(data)
    assert (bool(rows.groups), rows.heavy is not None) == (holes != "many", holes in ("many", "dropouts"))
    # The second call must not see what the first left in the missing cells.
    for model in (random_model(4, 24), random_model(1, 24)):
        assert_same_evaluation(rows.loglik_and_gradient(model), loglik_and_gradient(data, model))


@pytest.mark.parametrize("holes", ["none", "few", "crowded patterns", "dropouts", "anchored forms", "separate forms"])
def test_a_large_sample_reaches_the_maxima_of_the_direct_search(holes):
    values = survey(holes, n=1500)
    data, selection = observe(values), hw.select(values, KS)
    assert has_few_patterns(data) or stand_in.has_stand_in(data)
    direct = run_steps(search(Surface(data), KS, None, 0))
    assert selection.loglik == pytest.approx([direct[k].loglik for k in KS], abs=0.01)
    assert all(fit.converged for fit in selection.fits.values())


def test_the_reported_height_is_that_of_the_reported_estimates():
    values = survey("few")
    fit, seen = hw.fit(values, 4), ~np.isnan(values)
    total = sum(
        multivariate_normal(fit.mean[mask], fit.covariance[np.ix_(mask, mask)])
        .logpdf(values[np.ix_((seen == mask).all(axis=1), mask)])
        .sum()
        for mask in np.unique(seen, axis=0)
    )
    assert fit.loglik == pytest.approx(total, abs=1e-6)


@pytest.mark.parametrize("holes", ["few", "anchored forms"])
def test_a_large_fit_ignores_the_range_the_column_order_and_the_units(holes):
    values, order = survey(holes), np.random.default_rng(2).permutation(24)
    units = np.geomspace(1e-3, 1e4, 24)
    whole, moved = hw.select(values, range(8)), hw.select((values * units + 7)[:, order], [5, 6])
    shift = (~np.isnan(values)).sum(axis=0) @ np.log(units)
    assert moved.loglik + shift == pytest.approx(whole.loglik[5:7], abs=1e-4)


def test_the_runner_up_on_the_stand_in_can_win(monkeypatch):
    values = hw.simulate("high", 0.4, n=4000, mechanism="mar", seed=4).values
    several = hw.fit(values, 1).loglik
    monkeypatch.setattr(stand_in, "CANDIDATES", 1)
    assert several > hw.fit(values, 1).loglik + 1


def test_a_sample_of_25000_cells_takes_the_direct_search_and_one_more_row_does_not():
    values = survey("few", n=1001, d=25)
    for rows, is_direct in ((values[:1000], True), (values, False)):
        data = observe(rows)
        found, direct = run_steps(best_climbs(data, [3], None, 0)), run_steps(search(Surface(data), [3], None, 0))
        assert np.array_equal(found[3].history, direct[3].history) == is_direct


def test_a_tiny_floor_keeps_its_digits_on_a_large_sample():
    values = survey("none")
    values[:, 1] = values[:, 0]
    fit = hw.fit(hw.Dataset(values), 4, floor=1e-9)
    assert fit.loglik == pytest.approx(multivariate_normal(fit.mean, fit.covariance).logpdf(values).sum(), abs=1e-3)


def test_a_duplicate_column_among_holes_does_not_break_the_stand_in():
    values = survey("few")
    values[:, 1] = values[:, 0]
    data = observe(values)
    assert stand_in.has_stand_in(data)
    direct = run_steps(search(Surface(data), [4], None, 0))[4]
    assert hw.fit(hw.Dataset(values), 4).loglik == pytest.approx(direct.loglik, abs=0.01)


def test_a_uniqueness_on_the_stand_ins_floor_can_leave_it(monkeypatch):
    values = survey("few")
    expected, genuine = hw.fit(values, 3).loglik, stand_in._candidates

    def on_the_floor(data, *rest):
        first, *_ = yield from genuine(data, *rest)
        first.end.uniquenesses[0] = data.floor[0]
        return [first]

    monkeypatch.setattr(stand_in, "_candidates", on_the_floor)
    assert hw.fit(values, 3).loglik == pytest.approx(expected, abs=1e-3)


def test_only_many_common_items_count_as_anchors():
    data = observe(survey("anchored forms"))
    assert is_sparse(data) and is_anchored(data, 5) and not is_anchored(data, 6)
    assert not is_anchored(observe(survey("separate forms")), 1)


def test_the_rough_saturated_model_is_near_the_exact_one():
    data = observe(survey("few"))
    exact, (mean, covariance) = run_steps(fit_saturated(data)), run_steps(rough_saturated(data))
    assert np.abs(data.pairwise - exact.covariance).max() > 0.01
    assert covariance == pytest.approx(exact.covariance, abs=0.002) and mean == pytest.approx(exact.mean, abs=1e-3)


def test_the_curvature_near_a_maximum_saves_steps_with_spare_factors():
    data = observe(survey("few"))
    peak = run_steps(best_climbs(data, [6], None, 0))[6]
    near = NearMaximum(data, run_steps(rough_saturated(data))[1])
    quick, plain = (run_steps(climb(surface, [peak.start], None))[0] for surface in (near, Surface(data)))
    assert quick.loglik == pytest.approx(plain.loglik, abs=1e-3) and len(quick.history) < 0.6 * len(plain.history)


def test_progress_on_a_large_sample_rises_in_many_steps():
    shares = []
    run_steps(fit_steps(as_dataset(survey("few")), KS), shares.append)
    assert len(shares) > 100 and np.diff(shares).min() >= 0 and shares[-1] <= 1


def ratings_of(values):
    """Half of the items pile up at each end."""
    shifted = values / np.nanstd(values, axis=0) + np.where(np.arange(values.shape[1]) // 6 % 2, 1.2, -1.2)
    return as_dataset(np.where(np.isnan(values), np.nan, np.digitize(shifted, [-1, -0.3, 0.3, 1])))


def test_polychoric_correlations_do_not_depend_on_their_first_guess(monkeypatch):
    ratings = polychoric.as_ratings(ratings_of(survey("anchored forms")))
    guessed = run_steps(polychoric.polychoric_steps(ratings))
    monkeypatch.setattr(polychoric, "SMALL_SAMPLE", 10**9)
    assert guessed == pytest.approx(run_steps(polychoric.polychoric_steps(ratings)), abs=1e-6)
    assert guessed[18, 19] == 0


@pytest.mark.parametrize("rho", [-0.29, 0.29, 0.74, -0.74, 0.92])
def test_each_quadrature_rule_is_exact_up_to_its_limit(rho):
    h, k = np.array([-2.1, -0.3, 1.2]), np.array([-1.0, 0.4, 2.5])
    joint = multivariate_normal(cov=[[1, rho], [rho, 1]])
    expected = [[joint.cdf([a, b]) - norm.cdf(a) * norm.cdf(b) for b in k] for a in h]
    assert polychoric._excess(h[None], k[None], np.array([rho]))[0] == pytest.approx(np.array(expected), abs=1e-12)


def test_filling_unseen_pairs_from_the_last_fit_agrees_with_fresh_starts(monkeypatch):
    dataset = ratings_of(survey("anchored forms"))
    latent = run_steps(polychoric.polychoric_steps(polychoric.as_ratings(dataset)))

    def filled():
        return correlations_of(run_steps(skew._latent_fits(dataset, latent, np.eye(24), range(3, 4)))[3].covariance)

    continued = filled()
    monkeypatch.setattr(observed, "SMALL_SAMPLE", 10**9)
    assert continued == pytest.approx(filled(), abs=1e-4)
