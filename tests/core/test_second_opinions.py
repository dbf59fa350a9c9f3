import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import logsumexp
from scipy.stats import chi2

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.choosing.chance import chance_gain_steps
from hbic_widgets.core.choosing.singular import learning_coefficients, singular_bic
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.saturated import correlations_of, fit_saturated

RISES = st.lists(st.floats(0, 40) | st.floats(0, 1e5), min_size=1, max_size=6)


def test_the_learning_coefficients_are_the_published_ones():
    assert (learning_coefficients(3, 6) - 6 / 2).tolist() == [15 / 2, 17 / 2, 19 / 2, 21 / 2]
    assert [learning_coefficients(k, 10)[k] for k in (0, 3)] == [20 / 2, 47 / 2]


@given(RISES, st.integers(20, 100_000))
def test_sbic_solves_its_defining_equations(rises, n):
    logliks, d = np.cumsum([-5000.0, *rises]), 12
    scores, _ = singular_bic(logliks, np.full(d, n), n)
    for k, score in enumerate(scores):
        coefficients = (d * (k + 2) + np.arange(k + 1) * (d - k + 1)) / 4 + d / 2
        right = logsumexp(logliks[k] - coefficients * np.log(n) + scores[: k + 1])
        assert score + logsumexp(scores[: k + 1]) == pytest.approx(right, abs=1e-7)


@given(RISES)
def test_a_factor_that_gains_its_sbic_price_ties(rises):
    logliks, counts = np.cumsum([0.0, *rises]), np.full(12, 300)
    logliks[-1] = logliks[-2] + singular_bic(logliks, counts, 300)[1][-1]
    scores, _ = singular_bic(logliks, counts, 300)
    assert scores[-1] == pytest.approx(scores[-2], abs=1e-6)


@pytest.mark.parametrize("ks", [[3, 4, 5], [2, 5], [4]])
def test_sbic_does_not_depend_on_the_range(ks):
    whole, part = (hw.select(hw.simulate(), k, criteria=["sBIC"]) for k in (range(6), ks))
    assert part.score["sBIC"] == pytest.approx(whole.score["sBIC"][ks], abs=1e-3)
    assert part.k.tolist() == list(part.fits) == ks


def test_a_users_own_function_may_still_be_named_sbic():
    mine = {"sBIC": lambda k, counts, n: 1e6 * k}
    assert hw.select(hw.simulate(), [2, 3], criteria=mine).best["sBIC"] == 2
    assert hw.Explorer(criteria=mine).selection.best["sBIC"] == 1


@pytest.mark.parametrize("mechanism", ["mcar", "mar"])
def test_the_quick_thresholds_are_those_of_fitting_every_sample_in_full(mechanism):
    data, rng = hw.simulate(m=1.05, mechanism=mechanism), np.random.default_rng(1)
    noise = (observe(data.values * 0 + rng.standard_normal(data.values.shape)) for _ in range(300))
    found = [
        np.linalg.eigvalsh(correlations_of(run_steps(fit_saturated(each, 1.0, 1e-3)).covariance)) for each in noise
    ]
    quick = np.mean([hw.scree(data, seed=seed).threshold for seed in range(10)], axis=0)
    assert quick[:4] == pytest.approx(np.percentile(found, 95, axis=0)[::-1][:4], rel=0.05)


def test_thresholds_from_a_part_of_many_rows_are_those_of_all():
    rng = np.random.default_rng(0)
    found = [np.linalg.eigvalsh(np.corrcoef(rng.standard_normal((6, 20_000))))[-1] for _ in range(200)]
    threshold = hw.scree(rng.standard_normal((20_000, 6)), samples=200).threshold[0]
    assert threshold - 1 == pytest.approx(np.percentile(found, 95) - 1, rel=0.1)


def test_polychoric_correlations_match_lavaan(run_r, ratings, tmp_path):
    scales = [(2, 1.0), (2, 2.6), (3, -1.0), (4, 0.0), (5, 0.9), (5, -0.9), (7, 0.0), (8, 0.5)]
    frame = pd.concat([ratings(high=high, shift=by).iloc[:, i] for i, (high, by) in enumerate(scales)], axis=1)
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.2)
    frame.to_csv(tmp_path / "d.csv", index=False)
    script = f'd <- read.csv("{(tmp_path / "d.csv").as_posix()}");'
    script += 'cat(lavCor(d, ordered=names(d), missing="pairwise", cor.smooth=FALSE))'
    ours = hw.scree(frame.to_numpy(), samples=1).polychoric.correlations
    assert ours.ravel() == pytest.approx(run_r("lavaan", script), abs=1e-4)


def test_measurements_get_no_polychoric_correlations():
    assert hw.scree(hw.simulate(), samples=1).polychoric is None


def skewed(factors):
    """Every other item piles up at the other end."""
    rng = np.random.default_rng(0)
    latent = 0.85 * rng.normal(size=(1000, factors))[:, np.arange(10) * factors // 10]
    latent += 0.53 * rng.normal(size=(1000, 10)) + 1.6 * (-1) ** np.arange(10)
    return hw.select(np.digitize(latent, [-1.5, -0.5, 0.5, 1.5]), range(5))


def test_a_factor_made_by_skew_gets_a_check_and_a_real_one_does_not(checks):
    false, real = skewed(1), skewed(2)
    assert false.best["HBIC"] == 2 and "factor 2 may be made by skewed items" in checks(false)
    assert false.second_opinion().polychoric == 1 and 1 in false.second_opinion().worth_reading
    assert "factor 2" not in checks(real)


def test_the_shared_case_of_skew(shared, checks):
    selection = hw.select(hw.read_table(shared / "cases/skewed_ratings.csv"))
    assert "skewed items" in checks(selection)
    assert selection.second_opinion().scree.polychoric.eigenvalues[:2] == pytest.approx([7.44, 0.40], abs=0.005)


def test_opinions_that_agree_say_little():
    opinion = hw.select(hw.simulate(m=0)).second_opinion()
    assert opinion.worth_reading == (3,)
    assert opinion.sentences == (
        "Suggested: 3 factors.",
        "Parallel analysis finds 3 factors that are larger than random data would give.",
        "HBIC counts every factor that it can detect, large or small, and also chooses 3.",
    )


def test_minor_factors_are_not_chased_but_large_ones_are():
    selection = hw.select(hw.bfi(), range(4, 8), starts=1)
    minor = selection.second_opinion()
    assert "already explains very little" in repr(selection)
    assert minor.is_chasing and {5, 6} <= set(minor.worth_reading) and "chooses 7 or more" in repr(minor)
    assert "already explains very little" in repr(minor) and "larger k" not in repr(minor)
    large = hw.select(hw.simulate(m=0), [1, 2]).second_opinion()
    assert not large.is_chasing and large.worth_reading == (2, 3) and "a larger k may be better" in repr(large)


def blocks(factors, items, rows, loading, between=0.0, seed=0):
    common = np.kron(np.where(np.eye(factors), 1, between), np.full((items, items), loading**2))
    np.fill_diagonal(common, 1)
    return np.random.default_rng(seed).standard_normal((rows, factors * items)) @ np.linalg.cholesky(common).T


def test_factors_that_correlate_strongly_are_not_called_minor():
    for ks in (range(3), range(5)):
        selection = hw.select(blocks(4, 5, 3000, 0.7, 0.85), ks, starts=1)
        opinion = selection.second_opinion()
        assert opinion.parallel == 1 and ks[-1] in opinion.worth_reading and not opinion.is_chasing
        assert "a larger k may" in repr(selection) and "minor" not in repr(selection) + repr(opinion)
    assert 3 in hw.select(blocks(3, 2, 5000, 0.65, 0.75), starts=1).second_opinion().worth_reading


@pytest.mark.parametrize(
    ("ks", "words"), [([1, 2], "2 or more."), ([4, 5], "4 or fewer."), ([1, 5], "5, of the values tried.")]
)
def test_the_edge_of_a_range_is_no_finding(ks, words):
    sentences = hw.select(blocks(3, 4, 500, 0.8), ks, starts=1).second_opinion().sentences
    (hbic,) = (sentence for sentence in sentences if sentence.startswith("HBIC"))
    assert hbic.endswith(words)


def test_pairs_with_no_correlation_make_no_factor(checks):
    anchored, skipped = blocks(1, 20, 4000, 0.5), 1.0 * (blocks(2, 6, 1500, 0.7, 0.3) > 0)
    anchored[:2000, :8] = anchored[2000:, -8:] = skipped[skipped[:, 0] == 0, 1:4] = np.nan
    for values, truth, pairs in ((anchored, 1, "64 pairs"), (skipped, 2, "3 pairs")):
        opinion = hw.select(values, range(4), starts=1).second_opinion()
        assert opinion.worth_reading == (truth,) and opinion.polychoric is None
        assert "not an independent opinion" in repr(opinion) and pairs in checks(hw.scree(values, samples=0))


def test_skew_is_noticed_across_forms(checks):
    values = 1.0 + np.digitize(blocks(1, 12, 3000, 0.85) + np.tile([1.5, -1.5], 6), [-1.5, -0.5, 0.5, 1.5])
    values[:1500, :4] = values[1500:, 8:] = np.nan
    assert "factor 2 may be made by skewed items" in checks(hw.select(values, range(4), starts=1))


def test_a_users_criterion_may_be_named_after_the_newest_baseline():
    mine = {"parallel analysis": lambda k, counts, n: 1e6 * k}
    study = hw.study("low", 1, 1, n_jobs=1, k=[2, 3], criteria=mine, baselines=True, progress=False)
    assert study.choices()["parallel analysis"].tolist() == [2]


def test_the_own_rule_is_its_formula():
    selection = hw.select(hw.simulate("cereal", n=5000))
    opinion, seen = selection.second_opinion(), 1.0 * ~np.isnan(selection.data.values)
    together = (seen.T @ seen)[~np.eye(10, dtype=bool)].mean()
    ratios = opinion.scree.threshold / opinion.scree.eigenvalues
    prices = [(10 - k + 1) * (0.7 + together / 500) * ratios[k - 1] ** 3 for k in range(1, 7)]
    assert opinion.blend == np.argmax(selection.loglik - np.cumsum([0, *prices])) == 3 < selection.best["HBIC"]


def test_a_useless_factor_gains_more_than_chi_square_says():
    """With three variables, one factor is the saturated model wherever it fits, so the gain is bounded by χ²'s."""
    rng = np.random.default_rng(0)

    def gains(d):
        data = hw.Dataset(rng.standard_normal((300, d)))
        return np.array([run_steps(chance_gain_steps(data, hw.fit(data, 0), 0, number)) for number in range(60)])

    assert 0.6 * chi2.mean(3) < 2 * gains(3).mean() < 1.2 * chi2.mean(3)
    assert 2 * gains(12).mean() > 1.5 * chi2.mean(12)
