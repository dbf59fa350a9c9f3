"""Each position that lesson 1 asks for is on its control, and gives what the lesson says."""

import re

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.settings import N_STOPS
from hbic_widgets.views.view import last_picture
from tests.course.helpers import move, printed


def shown(name, **settings):
    panels, sentence = last_picture(DEMOS[name](**settings))
    return panels, f"{sentence.text()} {sentence.remark}"


def test_lesson_1_r_squared_rises_from_0_21_to_1():
    curve = shown("r squared")[0]["r squared"].mark("ahead").y
    assert round(curve[0], 2) == 0.21 and curve[28] == pytest.approx(1) and (np.diff(curve) > 0).all()


def test_lesson_1_tests_correlate_by_sharing_a_factor():
    none, one, two = (
        printed(shown("model", preset=preset)[0]["correlations"]).reshape(6, 6)
        for preset in ("no abilities", "one ability", "two abilities")
    )
    assert np.nanmax(abs(none)) == 0 and np.nanmin(one) == np.nanmax(one) == 0.49
    assert min(np.nanmin(two[:3, :3]), np.nanmin(two[3:, 3:])) > 1.5 * two[:3, 3:].max()
    assert DEMOS["model"]().loadings[0].tolist() == [0.8, 0.1]


def test_lesson_1_at_7_degrees_reading_has_no_second_loading():
    assert shown("rotation", angle=7)[0]["paths"].mark("loading 6").words == [".0"]


def test_lesson_1_the_fit_rises_after_the_blocks_have_gone():
    words = [shown("residuals", k=k)[1] for k in range(3, 7)]
    assert all("none of the 45" in each for each in words)
    depths = [float(re.search(r"is −([\d.]+)\. ", each)[1]) for each in words]
    assert (np.diff(depths) < 0).all()


def test_lesson_1_the_worked_gains_and_prices():
    selection = hw.select(hw.simulate("school", m=0, seed=62), k=range(7))
    assert np.diff(selection.loglik)[2:4].round(1).tolist() == [88.3, 4.1]
    assert np.diff(selection.penalty["BIC"])[2:4].round(1).tolist() == [22.1, 19.3]
    assert np.diff(selection.penalty["AIC"])[2:4].tolist() == [8, 7]
    assert (np.diff(selection.loglik) > 0).all() and selection.best["BIC"] == 3


def test_lesson_1_aic_keeps_a_spare_factor_with_2000_pupils():
    assert hw.select(hw.simulate("school", 0, 2000, seed=62), k=range(1, 7)).best["AIC"] > 3


@pytest.mark.thorough
def test_lesson_1_the_price_runs_between_the_gains():
    panel = shown("gain by n", n=5000)[0]["gain by n"]
    real, spare, price = (panel.mark(key).y for key in ("real", "spare", "price"))
    assert round(real[-1]) == 1618 and round(real[-1] / real[N_STOPS.index(250)]) == 18
    assert spare.max() < 10 and round(spare.mean()) == 5
    assert (spare < price).all() and (price < real).all() and (real[:2] < 1.5 * price[:2]).all()


# With no design named, a playground is the one that released copies of the lessons describe.
@pytest.mark.parametrize("design", [["school"], []])
def test_lesson_1_real_gains_grow_and_spare_gains_do_not(design):
    widget = course.playground("more factors", *design)
    assert widget.data.missing_share == 0
    small, large = (np.diff(move(widget, n=n).selection.loglik) for n in (250, 5000))
    assert 15 < large[1] / small[1] < 25
    assert all(0 < gain < 10 for gain in [*small[2:], *large[2:]])


@pytest.mark.thorough
def test_lesson_1_a_spare_gain_is_about_30_with_forty_variables():
    gains = [np.diff(hw.select(hw.simulate("high", 0, seed=seed), [6, 7]).loglik) for seed in range(4)]
    assert 25 < np.mean(gains) < 35
