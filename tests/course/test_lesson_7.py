"""Each position that lesson 7 asks for is on its control, and gives what the lesson says."""

import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.course.practice import answers
from tests.course.helpers import move, picks


@pytest.mark.thorough
def test_lesson_7_the_failures_in_order():
    widget = course.playground("failure")
    assert picks(move(widget, strength=0.5)) == (2, 2)
    assert hw.select(widget.data, range(1, 7), criteria=["SABIC"]).best["SABIC"] == 3
    assert picks(move(widget, n=2000)) == (3, 3)
    assert picks(move(widget, strength=1.0, n=5000, mechanism="mar")) == (3, 3)
    assert picks(move(widget, mechanism="mnar")) == (4, 4) and widget.selection.margin["HBIC"] > 10
    assert picks(move(widget, n=250, mechanism="planned")) == (3, 3)
    assert widget.data.to_frame().dropna().empty
    race = hw.study("low", 1.05, 40, n_jobs=1, progress=False).difference(answers.average_bic, "HBIC")
    assert abs(race.difference[0]) <= 2.5
    wrong = course.playground("wrong model")
    assert [picks(move(wrong, n=n)) for n in (235, 5000)] == [(3, 3), (4, 4)]
