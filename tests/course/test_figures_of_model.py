"""The figures of the factor model, each against a computation of its own."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.figures.marks import Area, Gesture
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture
from tests.course.helpers import printed

gestures = st.lists(
    st.tuples(st.integers(0, 11), st.sampled_from(["drag", "more", "less"]), st.floats(-2, 2)), max_size=30
)


@given(st.sampled_from(["no abilities", "one ability", "two abilities", "opposites"]), gestures)
def test_no_gesture_leaves_the_model_impossible(preset, moves):
    demo = DEMOS["model"](preset=preset)
    for arrow, act, x in moves:
        demo.handle(Gesture("arrow", arrow, act, x, 0))
    panels, _ = last_picture(demo)
    a, shown = demo.loadings, printed(panels["correlations"]).reshape(6, 6)
    assert (a**2).sum(axis=1).max() < 1
    for i, j in itertools.permutations(range(6), 2):
        assert shown[i, j] == pytest.approx(sum(a[i] * a[j]), abs=0.0051)


@pytest.mark.parametrize("arrow", [1, 10])
def test_a_handle_goes_where_it_is_dragged_and_the_scatterplot_follows(arrow):
    demo = DEMOS["model"]()
    demo.handle(Gesture("arrow", arrow, "drag", -0.59 if arrow == 1 else 0.59, 0))
    panels, sentence = last_picture(demo)
    assert abs(panels["paths"].mark("handles").x[arrow]) == pytest.approx(0.59, abs=0.01)
    assert demo.values["preset"] == "your own" and demo.loadings.T.ravel()[arrow] == -0.7
    dots = panels["scatter"].mark("pupils")
    assert np.corrcoef(dots.x, dots.y)[0, 1] == pytest.approx(-0.56, abs=0.15) and "= −0.56" in sentence.text()
    demo.assign({"preset": "opposites"})
    demo.assign({"preset": "your own"})
    assert demo.loadings.T.ravel()[arrow] == -0.7


def test_the_dial_moves_the_loadings_and_no_correlation():
    demo = DEMOS["rotation"]()
    before, _ = last_picture(demo)
    demo.handle(Gesture("dial", 1, "drag", -1.0, 1.0))
    after, _ = last_picture(demo)
    assert demo.values["angle"] == 45
    assert after["correlations"].mark("values").words == before["correlations"].mark("values").words
    assert after["paths"].mark("loading 0").words == [".6"]  # (0.8 + 0.1) / √2
    assert "+ 0.00 ×" in last_picture(DEMOS["rotation"](angle=7))[1].text()  # tan 7° is 0.1 / 0.8


def test_each_factor_clears_one_block_of_residuals():
    maps = (np.abs(printed(last_picture(DEMOS["residuals"](k=k))[0]["residuals"])).reshape(10, 10) for k in range(4))
    left = [[np.nanmax(each[a:b, a:b]) > 0.1 for a, b in ((6, 10), (0, 3), (3, 6))] for each in maps]
    assert left == [[block >= k for block in range(3)] for k in range(4)]


@pytest.mark.parametrize(
    ("preset", "ovals"), [("no abilities", 0), ("one ability", 1), ("opposites", 1), ("two abilities", 2)]
)
def test_each_factor_has_one_oval_and_each_test_an_arrow_of_noise(preset, ovals):
    paths = last_picture(DEMOS["model"](preset=preset))[0]["paths"]
    assert sum(isinstance(mark, Area) for mark in paths.plots[0].marks) == ovals
    assert len(paths.mark("noise").y1) == 6


def test_r_squared_is_the_squared_multiple_correlation():
    panels, sentence = last_picture(DEMOS["r squared"](noise=10))
    curve = panels["r squared"].mark("ahead").y
    marks, noise = hw.simulate("school", 0, 30, seed=62).values, np.random.default_rng(0).standard_normal((30, 28))
    correlations = np.corrcoef(np.column_stack([marks[:, :2], noise[:, :10]]).T)
    assert curve[10] == pytest.approx(1 - 1 / np.linalg.inv(correlations)[0, 0])
    assert f"{curve[10]:.2f}" in sentence.text()
