import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.core.choosing.criteria import STANDARD, bic, hbic
from hbic_widgets.core.choosing.selection import score_fits
from hbic_widgets.core.fitting.counting import max_factors

KS = range(1, 7)


def test_penalties_worked_by_hand():
    counts, n = np.array([40, 10, 30, 20, 50]), 50
    expected = {
        "AIC": 19,
        "BIC": 9.5 * math.log(50),
        "CAIC": 9.5 * (math.log(50) + 1),
        "HBIC": 1.5 * math.log(10) + 2 * math.log(20 * 30 * 40 * 50),
    }
    assert {name: rule(2, counts, n) for name, rule in STANDARD.items()} == pytest.approx(expected)
    assert hw.hannan_quinn(2, counts, n) == pytest.approx(19 * math.log(math.log(50)))
    assert hw.adjusted_bic(2, counts, n) == pytest.approx(9.5 * math.log(52 / 24))
    assert [max_factors(d) for d in (1, 2, 3, 5, 6, 10, 40)] == [0, 0, 1, 2, 3, 6, 31]


@given(st.lists(st.integers(2, 500), min_size=6, max_size=30), st.integers(1, 3))
def test_the_price_of_a_factor(counts, k):
    counts = np.array(counts)
    assert hbic(0, counts, 500) == pytest.approx(np.log(counts).sum())
    assert hbic(k, counts, 500) - hbic(k - 1, counts, 500) == pytest.approx(np.log(np.sort(counts)[k - 1 :]).sum() / 2)
    assert hbic(k, counts, 500) <= bic(k, counts, 500)


def test_hbic_equals_bic_on_complete_data():
    selection = hw.select(np.random.default_rng(0).normal(size=(60, 6)))
    assert list(selection.k) == [0, 1, 2, 3]
    assert (selection.score["HBIC"] == selection.score["BIC"]).all()
    assert selection.best["HBIC"] == 0


@settings(max_examples=8)
@given(st.integers(0, 999))
def test_presentation_changes_no_choice(seed):
    values, rng = hw.simulate("low", 1.05, seed=seed).values, np.random.default_rng(seed)
    original = hw.select(values, KS)
    assert np.diff(original.loglik).min() >= 0
    variants = [
        rng.permutation(values),
        rng.permutation(values, axis=1),
        values * 10.0 ** rng.choice([-6, 6], 10),
        values + 1e8 * (np.arange(10) == seed % 10),
        np.vstack([values, np.full((100, 10), np.nan)]),
    ]
    for variant in variants:
        changed = hw.select(variant, KS)
        assert changed.best == original.best
        assert np.diff(changed.loglik[:3]) == pytest.approx(np.diff(original.loglik[:3]), abs=1e-3)
        assert changed.penalty["BIC"] == pytest.approx(original.penalty["BIC"])


def test_a_fit_does_not_depend_on_the_range_around_it():
    data = hw.simulate("low", 1.05, seed=3)
    assert [hw.fit(data, k).loglik for k in KS] == pytest.approx(hw.select(data, KS).loglik, abs=1e-3)


def test_a_tie_goes_to_the_smaller_k():
    selection = hw.select(hw.simulate(), [2, 3])
    tied = score_fits(selection.data, selection.fits, {**STANDARD, "tie": lambda k, *_: selection.fits[k].loglik})
    assert (tied.best["tie"], tied.runner_up["tie"], tied.margin["tie"]) == (2, 3, 0.0)


def test_the_input_is_never_modified():
    values = hw.simulate().values.copy()
    frame = pd.DataFrame(values.copy())
    for data in (values, frame):
        hw.select(data, [1])
        np.testing.assert_array_equal(np.asarray(data), hw.simulate().values)


def with_column(column):
    return hw.Dataset(np.column_stack([hw.simulate(m=0.3).values, column]), [*"abcdefghij", "odd"])


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (with_column(np.full(250, 0.1)), {}, "'odd' is constant"),
        (with_column(np.r_[1.0, np.full(249, np.nan)]), {}, "'odd' has 1 observed value"),
        (with_column(np.full(250, np.nan)), {}, "'odd' has 0 observed values"),
        (with_column(np.r_[0, np.inf, np.arange(248)]), {}, "'odd' has an infinite value in row 2"),
        (np.eye(2, 5), {}, "Too few rows"),
        (np.random.default_rng(0).random((4, 10)), {"k": [3]}, "Too few rows: k = 3"),
        (hw.simulate(), {"k": range(1, 8)}, "k = 7 is past the maximum.* at most 6"),
        (hw.simulate(), {"k": [1.5]}, "k must be a whole number"),
        (hw.simulate(), {"k": []}, "empty"),
        (hw.simulate(), {"starts": 0}, "starts must be"),
        (hw.simulate(), {"criteria": {"loglik": hbic}}, "already names a column"),
        (hw.simulate(), {"method": "em"}, "'ecme'"),
        (np.arange(5.0), {}, "rows by variables"),
        ("survey.csv", {}, "read_table"),
        (hw.simulate(), {"k": [1], "criteria": [lambda k: k]}, "must take .k, counts, N."),
        (hw.simulate(), {"k": [1], "criteria": [lambda *_: np.nan]}, "finite"),
        (hw.simulate(), {"criteria": {"BIC": hbic}}, "named 'BIC'"),
    ],
)
def test_bad_input_is_named(data, options, message):
    with pytest.raises(hw.DataError, match=message):
        hw.select(data, **options)


def notes(data, k=(1, 2, 3, 4)):
    return " ".join(hw.select(hw.Dataset(data) if isinstance(data, np.ndarray) else data, k).notes)


def test_notes():
    apart = hw.simulate(m=0).values.copy()
    apart[:125, 0] = apart[125:, 1] = np.nan
    assert "Never observed together: (x1, x2)" in notes(apart)
    apart[:3, 0] = 1, 2, 4
    assert "Fewer than 10 rows hold both of (x1, x2)" in notes(apart)
    assert "(j, odd)" in notes(with_column(5 - 2 * hw.simulate(m=0.3).values[:, 9]))
    assert "Binary items: odd" in notes(with_column(np.arange(250) % 2))
    items = hw.simulate(m=0).values[:, :5]
    assert "x6 is computed from x1, x2 and x3" in notes(np.c_[items, items[:, :3].mean(axis=1).round(3)], [1])
    assert "floor exceeds" in hw.select(items / 100, [1], floor=0.005).notes[0]
    assert "upper edge" in notes(hw.simulate(m=0), [1, 2])
    assert "lower edge" in notes(hw.simulate(m=0), [3, 4])
    (heywood,) = (note for note in hw.select(hw.simulate(seed=0), KS).notes if note.kind == "heywood")
    assert "k = 3" in heywood and "x2 and x4" in heywood
    assert "must agree" in notes(hw.simulate(hw.Design(np.full((8, 1), 0.7), 0.5, 300, 0.01)), [0, 1, 2])
    assert notes(hw.simulate(m=0.3, n=1000), range(1, 6)) == ""


def test_a_users_penalty_is_a_criterion():
    def flat(k, counts, n):
        return 0.0

    selection = hw.select(hw.simulate(), KS, criteria=[flat, "HQ", hw.adjusted_bic])
    assert list(selection.best) == ["AIC", "BIC", "CAIC", "HBIC", "flat", "HQ", "SABIC"]
    assert selection.best["flat"] == 6
    assert selection.to_frame()["flat"].tolist() == selection.loglik.tolist()


def test_results_display_names_as_text():
    data = hw.Dataset(hw.simulate(seed=0).values, ["a", "<b>x</b>", "$c$", *"defghij"])
    selection = hw.select(data, [2, 3])
    for page in (selection._repr_html_(), selection.fits[3]._repr_html_(), selection.fits[3].rotate()._repr_html_()):
        assert "&lt;b&gt;x&lt;/b&gt;" in page and "<b>x" not in page and "$c$" not in page
    assert f"{selection.score['HBIC'].max():.1f}*" in repr(selection)
