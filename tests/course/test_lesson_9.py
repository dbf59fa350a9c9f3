"""Each position that lesson 9 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

from hbic_widgets import course
from hbic_widgets.course.practice import answers
from tests.course.helpers import move


@pytest.mark.thorough
def test_lesson_9_the_dots_stay_low_and_only_aic_runs_through_them(control):
    widget = course.playground("chance")
    widget.k_range = 3, 5  # The same dots as under the lesson's six bars, in half the time.

    def pressed():
        control(widget, "By chance?").click()
        bars = widget._state.panels["gain"]
        prices = {name: bars.mark(f"price {name}").y1[1] for name in ("HBIC", "sBIC", "AIC")}
        return bars.mark("gains").y1, [bars.mark(f"chance {k}").y for k in (3, 4, 5)], prices

    gains, dots, prices = pressed()
    assert gains[0] > 1.5 * dots[0].max() and 1 < gains[1] / dots[1].max() < 1.2 and gains[2] < dots[2].max()
    assert dots[1].min() < prices["AIC"] < dots[1].max() < prices["sBIC"] < prices["HBIC"]
    third = widget._state.panels["gain"].mark("price sBIC").y1[0]
    assert third == pytest.approx(answers.singular_price(3, 10, 250), abs=0.01)
    assert prices["sBIC"] > answers.singular_price(4, 10, 250) + 1
    move(widget, n=1000)
    more_gains, more_dots, more_prices = pressed()
    assert more_gains[0] > 2 * gains[0] and more_prices["HBIC"] > prices["HBIC"] + 3
    assert more_dots[1].mean() < dots[1].mean() + 1


def test_lesson_9_who_wins_where():
    widget = course.playground("contest")
    assert "sBIC in 76.5%" in move(widget, data="minor").sentence
    bic, sbic, hq = (
        widget._state.view._contest.difference("HBIC", name).set_index("group") for name in ("BIC", "sBIC", "HQ")
    )
    assert bic.difference.min() >= 0 and bic.difference["average"] < 2
    assert bic.difference[["low", "high", "cereal"]].min() >= 10
    assert max(each.high[["exact", "ratings"]].max() for each in (sbic, hq)) < 0 < sbic.low["minor"]
    kaiser = widget._state.view._rates.query("criterion == 'Kaiser'").set_index("group").success
    assert kaiser["low"] == 100 and kaiser["high"] < 5


def test_lesson_9_a_slip_in_a_penalty_shows_in_the_widget():
    widget = course.playground("contest", {"mine": lambda k, counts, n: k * np.log(counts)})
    assert "mine" in widget.sentence and "sBIC in 76.5%" in move(widget, data="minor").sentence
