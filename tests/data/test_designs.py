import numpy as np
import pytest
import threadpoolctl
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm, ttest_ind

import hbic_widgets as hw
from hbic_widgets.data.mechanisms import MECHANISMS, holes

NOISE = hw.Design(np.zeros((8, 0)), 1.0, 20_000, 0.3)


@given(
    st.sampled_from(["low", "high", "cereal"]), st.sampled_from(list(MECHANISMS)), st.floats(0, 1.2), st.integers(0, 99)
)
def test_m_only_adds_holes_and_n_only_adds_rows(design, mechanism, m, seed):
    def draw(m, n):
        return hw.simulate(design, m, n, seed, mechanism=mechanism).values

    base, emptier = draw(m, 60), draw(m + 0.1, 60)
    kept = ~np.isnan(emptier)
    assert (base[kept] == emptier[kept]).all()
    np.testing.assert_allclose(draw(m, 90)[:60], base, atol=1e-12)


@pytest.mark.parametrize(
    ("design", "shape", "true_k", "rates"),
    [
        ("low", (250, 10), 3, [0.3] * 2 + [0.35] * 3 + [0.1] * 5),
        ("high", (400, 40), 6, ([0.3] * 2 + [0.35] * 3 + [0.1] * 5) * 4),
        ("cereal", (235, 10), 3, [0.4] * 5 + [0.25] * 5),
    ],
)
def test_the_papers_designs(design, shape, true_k, rates):
    assert (hw.simulate(design).values.shape, hw.simulate(design).true_k) == (shape, true_k)
    assert 1 - hw.simulate(design, 0.5, 40_000).counts / 40_000 == pytest.approx(rates, abs=0.01)
    assert ("Simulated" in " ".join(hw.simulate(design).notes)) == (design == "cereal")


def test_covariances_follow_the_loadings_and_the_strength():
    def covariance(design, **options):
        return hw.simulate(design, 0, 40_000, **options).to_frame().cov().to_numpy()

    assert covariance("low")[0, :3] == pytest.approx([0.64 + 0.09, 0.48, 0], abs=0.02)
    assert covariance("low", strength=0.5)[0, :3] == pytest.approx([0.16 + 0.09, 0.12, 0], abs=0.01)
    assert covariance("high")[0, [0, 10, 20]] == pytest.approx([0.64 + 0.18, 0.64, 0], abs=0.02)


@pytest.mark.parametrize(("mechanism", "cause"), [("mcar", None), ("planned", None), ("mar", 7), ("mnar", 0)])
def test_what_the_holes_in_the_first_variable_depend_on(mechanism, cause):
    """The variables are independent, so only a true cause differs between rows with and without a hole."""
    complete = hw.simulate(NOISE, 0).values
    holes = np.isnan(hw.simulate(NOISE, 1, mechanism=mechanism).values)
    t = ttest_ind(complete[holes[:, 0]], complete[~holes[:, 0]]).statistic
    assert np.flatnonzero(np.abs(t) > 4).tolist() == ([] if cause is None else [cause])
    assert holes[:, 0].mean() == pytest.approx(1 / 3 if mechanism == "planned" else 0.3, abs=0.01)
    assert holes[:, 7].any() == (mechanism in ("mcar", "mnar"))


def test_three_forms_share_a_block_and_cover_every_pair():
    seen = ~np.isnan(hw.simulate(NOISE, 1, 300, mechanism="planned").values)
    forms = np.unique(seen, axis=0)
    assert len(forms) == 3 and (forms.sum(axis=1) == 6).all()
    assert (seen.T @ seen).all() and seen.all(axis=0).sum() == 2


def test_real_rows_are_a_nested_subset():
    data = hw.Dataset(np.arange(300.0).reshape(100, 3))
    few, more = (set(hw.simulate(data, 0, n).values[:, 0]) for n in (20, 50))
    assert len(few) == 20 and few < more
    np.testing.assert_array_equal(hw.simulate(data, 0).values, data.values)
    with pytest.raises(hw.DataError, match="more than the 100 rows"):
        hw.simulate(data, n=101)


def test_both_copies_of_the_cereal_survey_have_the_shipped_moments(shared):
    from hbic_widgets.data.designs import as_recipe

    moments = as_recipe("cereal").moments
    for name in ("cereal.csv", "formats/cereal_headerless.txt"):
        ratings = hw.cereal(shared / "data" / name).values
        assert np.c_[ratings.mean(axis=0), np.cov(ratings.T, bias=True)] == pytest.approx(moments, abs=1e-4)
    with pytest.raises(hw.DataError, match="not the cereal survey"):
        hw.cereal(shared / "data/bfi.csv")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hw.simulate("medium"), "'low', 'high', 'cereal'"),
        (lambda: hw.simulate(m=-1), "m must be"),
        (lambda: hw.simulate(n=2.5), "n must be"),
        (lambda: hw.simulate(seed=None), "seed must be"),
        (lambda: hw.simulate("cereal", strength=0.5), "has none"),
        (lambda: hw.Design(np.ones((4, 1)), [1, 1], 50, 0.1), "each of the 4"),
        (lambda: hw.Design(np.ones((4, 1)), 1, 50, 30), "between 0 and 1"),
        (lambda: hw.Design(np.ones((4, 1)), 0, 50, 0.1), "above 0"),
    ],
)
def test_bad_options_are_named(call, message):
    with pytest.raises(hw.DataError, match=message):
        call()


def test_a_sample_has_the_same_bits_with_any_number_of_threads():
    drawn = []
    for threads in (1, 2):
        with threadpoolctl.threadpool_limits(threads):
            drawn.append(hw.simulate("high", seed=5).values.tobytes())
    assert drawn[0] == drawn[1]


@pytest.mark.parametrize("mechanism", ["mar", "mnar"])
def test_seeded_holes_are_those_of_the_copula_as_scipy_computes_it(mechanism):
    rng, rates = np.random.default_rng(0), np.array([0, 1e-3, 0.1, 0.5, 0.9, 0.999, 1, 0.3])
    scores, draws = rng.standard_normal((5000, 8)), rng.random((5000, 8))
    scores[::50] = np.nan
    cause = np.nan_to_num(scores if mechanism == "mnar" else scores[:, -1:])
    expected = norm.cdf(0.6 * norm.ppf(draws) - 0.8 * cause) < rates
    expected[:, -1] &= mechanism == "mnar"
    assert np.array_equal(holes(mechanism, scores, draws, rates, 1.0), expected)
