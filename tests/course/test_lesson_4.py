"""Each position that lesson 4 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture
from tests.course.helpers import move, picks, printed


@pytest.fixture(scope="module")
def puzzle():
    return hw.select(hw.simulate("school", seed=62), k=range(1, 7))


def test_lesson_4_the_puzzle(puzzle):
    assert (puzzle.best["HBIC"], puzzle.best["BIC"], puzzle.data.n) == (3, 2, 250)
    shares = [hw.simulate("school", m, seed=62).missing_share for m in (1, 0.5)]
    assert np.round(shares, 2).tolist() == [0.44, 0.22]


def test_lesson_4_the_penalties_test_by_test():
    panels, sentence = last_picture(DEMOS["parameters"]())
    (plot,), bars = panels["triangle"].plots, printed(panels["triangle"], "penalties")
    assert [plot.x.ticks[place] for place in (0, 1, 9)] == ["Drama", "Dance", "Reading"]
    assert (plot.top.ticks[0], plot.top.ticks[9], bars[0], bars[9]) == ("81", "229", 2.20, 2.72)
    assert round(bars[2:].sum(), 1) == 20.0
    assert all(number in sentence.text() for number in ("47", "115.7", "129.8"))
    complete = last_picture(DEMOS["parameters"](m=0))[0]["triangle"]
    assert set(printed(complete, "penalties")) == {2.76} == {round(complete.mark("BIC").y0, 2)}


def test_lesson_4_the_gains_and_prices(puzzle):
    assert np.diff(puzzle.loglik)[1:3].round(1).tolist() == [21.1, 5.4]
    assert np.diff(puzzle.penalty["HBIC"])[1:3].round(1).tolist() == [20.0, 17.8]
    assert np.diff(puzzle.penalty["BIC"])[1].round(1) == 22.1


def test_lesson_4_the_gain_changes_most_and_returns_to_the_band():
    panel = last_picture(DEMOS["gain by m"]())[0]["gain by m"]
    places = np.searchsorted(panel.mark("gain").x, [0.9, 1.0, 1.1, 1.2])
    gain, hbic, bic = (panel.mark(key).y[places] for key in ("gain", "price HBIC", "price BIC"))
    assert ((gain > hbic).astype(int) + (gain > bic)).tolist() == [2, 1, 0, 1]
    assert gain[0] - gain[2] > 5 * (hbic[0] - hbic[2]) > 0 and np.ptp(bic) == 0


def test_lesson_4_two_factors_leave_the_arts_unexplained(puzzle):
    two, three = ((puzzle.fits[k].loadings ** 2).sum(axis=1) for k in (2, 3))
    assert two[6:].max() < 0.1 and two[:6].min() > 0.4
    assert (three - two)[6:].sum() > 5 * abs(three - two)[:6].sum()
    assert np.isfinite(puzzle.data.values[:, 8:]).all(axis=1).sum() == 19


def test_released_lesson_4_the_zeros_move():
    triangle = course.playground("triangle")

    def first_two():
        return {triangle._state.panels["triangle"].plots[0].x.ticks[place] for place in (0, 1)}

    assert first_two() <= {"x3", "x4", "x5"}
    move(triangle, m=0.0)
    assert first_two() <= {"x6", "x7", "x8", "x9", "x10"}


@pytest.mark.parametrize("design", [["school"], []])
def test_lesson_4_the_gain_crosses_the_prices(design):
    widget = course.playground("price", *design)
    gains, prices = (
        [move(widget, m=m)._state.panels["gain"].mark(key).y1[2] for m in (0.9, 1.1)] for key in ("gains", "price HBIC")
    )
    assert gains[0] - gains[1] > 5 * (prices[0] - prices[1]) > 0
    assert [picks(move(widget, m=m)) for m in (0.9, 1.0, 1.1)] == [(3, 3), (3, 2), (2, 2)]
    assert widget._state.panels["gain"].key[0].words == "Factor 3, in\xa0focus"
