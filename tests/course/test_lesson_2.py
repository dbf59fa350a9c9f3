"""Each position that lesson 2 asks for is on its control, and gives what the lesson says."""

import re

import numpy as np

import hbic_widgets as hw
from hbic_widgets import course
from tests.course.helpers import move


def test_lesson_2_four_times_the_scores_halve_the_share():
    widget = course.playground("peak")
    assert [re.search(r"(\d+)%", move(widget, n=n).sentence)[1] for n in (25, 100, 400)] == ["19", "10", "5"]


def test_lesson_2_the_schools_counts():
    data = hw.simulate("school", seed=62)
    assert data.counts[-1] == 81 and data.counts[0] > 200 and data.to_frame().dropna().empty


def test_released_lesson_2_only_the_error_with_n_grows_and_rows_do_not_repair_it():
    widget = course.playground("evidence")

    def errors(**settings):
        bars = move(widget, **settings)._state.panels["evidence"]
        return [bars.mark(f"error {name}").x1 for name in ("HBIC", "BIC")]

    assert np.abs(errors(m=0.0)).max() < 0.5
    for by_variable, by_row in (errors(m=1.3), errors(n=5000)):
        assert abs(by_variable) < 0.5 and by_row < -4.5
