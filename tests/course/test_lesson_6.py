"""Each position that lesson 6 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from tests.course.helpers import move


def test_lesson_6_flat_but_not_zero():
    widget = hw.BoundExplorer()

    def lines():
        return [widget._state.panels["bound"].mark(name).y for name in ("HBIC", "BIC")]

    to_hbic, to_bic = lines()
    assert max(np.ptp(to_hbic), np.ptp(to_bic)) < 4 and (to_hbic < to_bic).all() and to_bic.max() < -20
    move(widget, let_grow="m")
    to_hbic, to_bic = lines()
    assert np.ptp(to_hbic[:-1]) < 3 < np.ptp(to_hbic) < np.ptp(to_bic) / 2
    limits = [move(widget, k=k)._state.panels["limit"].mark("limit").y for k in (3, 2)]
    assert limits[0] > limits[1] + 1


@pytest.mark.thorough
def test_lesson_6_with_spare_factors_both_lines_climb():
    assert "by 14 for HBIC and by 14 for BIC" in move(hw.BoundExplorer(), k=6).sentence
