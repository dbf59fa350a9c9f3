"""Each position that lesson 7 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.course.practice import answers
from tests.course.helpers import move, picks

OPTIONS = {"replications": 40, "criteria": ["HQ", "SABIC"], "n_jobs": 1, "progress": False}


def gain_and_prices(selection, factor):
    """A factor's gain, HBIC's price for it, and BIC's."""
    place = list(selection.k).index(factor) - 1
    return [np.diff(each)[place] for each in (selection.loglik, selection.penalty["HBIC"], selection.penalty["BIC"])]


def test_lesson_7_three_forms_leave_no_pupil_complete_and_every_pair_observed():
    widget = move(course.playground("mechanisms"), why="planned", missing="hidden")
    seen = np.isfinite(widget._state.panels["mechanisms"].mark("observed").y1).reshape(36, 4)
    assert not seen.all(axis=1).any() and (seen.T @ seen).all()


def test_lesson_7_under_mnar_the_green_oval_is_too_low_and_too_flat():
    widget = course.playground("ghosts", why="MAR", remedy="full information")
    for why, is_distorted in (("MAR", False), ("MNAR", True)):
        panel = move(widget, why=why)._state.panels["ghosts"]
        estimate, truth = panel.mark("full information").y, panel.mark("truth").y
        assert (estimate.mean() < truth.mean() - 0.1) == is_distorted
        assert (np.ptp(estimate) < 0.9 * np.ptp(truth)) == is_distorted


def test_lesson_7_the_designs():
    shapes = [(len(data.columns), data.true_k) for data in map(hw.simulate, ("low", "high"))]
    assert shapes == [(10, 3), (40, 6)]
    assert hw.simulate("low", m=1.05).missing_share == pytest.approx(0.4, abs=0.02)


@pytest.mark.parametrize(("n", "stated"), [(250, [2.76, 1.71, 1.18]), (50, [1.96, 1.36, 0.39])])
def test_lesson_7_the_penalties_for_one_parameter(n, stated):
    selection = hw.select(hw.simulate("low", m=0, n=n), [0], criteria=["HQ", "SABIC"])
    assert [selection.penalty[name][0] / 20 for name in ("BIC", "HQ", "SABIC")] == pytest.approx(stated, abs=0.005)


@pytest.mark.thorough
def test_lesson_7_the_failures_in_order():
    widget = course.playground("failure")
    assert picks(widget) == (3, 2)
    assert picks(move(widget, strength=0.5)) == (2, 2)
    assert picks(move(widget, n=2000)) == (3, 3)
    assert picks(move(widget, strength=1.0, n=5000, mechanism="mar")) == (3, 3)
    assert picks(move(widget, mechanism="mnar")) == (4, 4) and widget.selection.margin["HBIC"] > 10
    np.testing.assert_array_equal(widget.data.values, hw.simulate("low", n=5000, seed=5, mechanism="mnar").values)
    assert round(gain_and_prices(widget.selection, 4)[0]) == 87
    assert picks(move(widget, n=1250)) == (4, 3)
    assert round(gain_and_prices(move(widget, n=250).selection, 4)[0]) == 4
    assert picks(move(widget, mechanism="planned")) == (3, 3)
    assert widget.data.to_frame().dropna().empty


@pytest.mark.thorough
def test_lesson_7_more_rows_detect_a_fourth_factor_in_the_cereals():
    widget = course.playground("wrong model")
    gain, price, _ = gain_and_prices(move(widget, n=235).selection, 4)
    assert picks(widget) == (3, 3) and gain < price / 4
    gain, price, _ = gain_and_prices(move(widget, n=5000).selection, 5)
    assert picks(widget) == (4, 4) and price - 1 < gain < price


@pytest.mark.thorough
def test_lesson_7_lower_penalties_win_one_setting_and_lose_the_other():
    many_missing, few_rows = hw.study("low", m=1.05, **OPTIONS), hw.study("low", m=0, n=50, **OPTIONS)
    names = ["BIC", "HBIC", "HQ", "SABIC"]
    first, second = (study.rates().set_index("criterion").loc[names] for study in (many_missing, few_rows))
    assert (0.4 * first.success).tolist() == pytest.approx([23, 29, 39, 39]) and first.over["BIC"] == 0
    assert (0.4 * second.over).tolist() == pytest.approx([0, 0, 2, 40]) and not second.under.any()
    for study in (many_missing, few_rows):
        assert abs(study.difference(answers.average_bic, "HBIC").difference[0]) <= 2.5
