"""Each position that lesson 1 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from tests.course.helpers import move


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
