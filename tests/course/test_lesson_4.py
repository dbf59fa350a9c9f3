"""Each position that lesson 4 asks for is on its control, and gives what the lesson says."""

import pytest

from hbic_widgets import course
from tests.course.helpers import move, picks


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
