"""The figures of the factor model, each against a computation of its own."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbic_widgets.figures.marks import Gesture
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture
from tests.course.helpers import printed

gestures = st.lists(
    st.tuples(st.integers(0, 11), st.sampled_from(["drag", "more", "less"]), st.floats(-2, 2)), max_size=30
)


@given(gestures)
def test_no_gesture_leaves_the_model_impossible(moves):
    demo = DEMOS["model"]()
    for arrow, act, x in moves:
        demo.handle(Gesture("arrow", arrow, act, x, 0))
    panels, _ = last_picture(demo)
    a, shown = demo.loadings, printed(panels["correlations"]).reshape(6, 6)
    assert (a**2).sum(axis=1).max() < 1
    for i, j in itertools.permutations(range(6), 2):
        assert shown[i, j] == pytest.approx(a[i, 0] * a[j, 0] + a[i, 1] * a[j, 1], abs=0.0051)


@pytest.mark.parametrize("arrow", [1, 10])
def test_a_handle_goes_where_it_is_dragged_and_the_scatterplot_follows(arrow):
    demo = DEMOS["model"]()
    demo.handle(Gesture("arrow", arrow, "drag", -0.58 if arrow == 1 else 0.58, 0))
    panels, sentence = last_picture(demo)
    assert abs(panels["paths"].mark("handles").x[arrow]) == pytest.approx(0.58, abs=0.01)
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
