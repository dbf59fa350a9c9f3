"""Each position that lesson 2 asks for is on its control, and gives what the lesson says."""

import re

import numpy as np
import pytest
from scipy.stats import norm

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.figures.marks import Gesture
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture
from tests.course.helpers import area, move


@pytest.mark.parametrize(("n", "shares", "average"), [(4, [0.25, 0.71, 1], 0.58), (16, [0, 0.25, 1], 0.30)])
def test_lesson_2_the_table_of_five_means(n, shares, average):
    marks = 60 + np.linspace(-15, 15, n)
    likelihood = norm.pdf(marks[:, None], [50, 55, 60, 65, 70], 12).prod(axis=0)
    relative = likelihood / likelihood.max()
    assert relative.round(2).tolist() == shares + shares[1::-1] and relative.mean().round(2) == average


def test_lesson_2_four_times_the_marks_halve_the_share():
    widget = course.playground("peak", panels=["peak"])
    assert [re.search(r"(\d+)%", move(widget, n=n).sentence)[1] for n in (25, 100, 400)] == ["19", "10", "5"]


def test_lesson_2_the_exact_penalty_stays_on_bics_curve():
    exact = last_picture(DEMOS["peak"](n=400))[0]["toll"].mark("exact")
    assert np.abs(exact.y - np.log(exact.x) / 2)[np.array(exact.x) >= 25].max() < 0.05
    assert "= 2.31, and ½ log 100 is 2.30" in last_picture(DEMOS["peak"](n=100))[1].remark


def test_lesson_2_each_peak_depends_on_its_own_count_alone():
    widget = course.playground("two peaks", panels=["widths"])

    def drawn(**settings):
        plots = move(widget, **settings)._state.panels["widths"].plots
        return [{mark.key: mark for mark in plot.marks} for plot in plots]

    (reading, drama), (same_reading, few), (_, same_few) = drawn(), drawn(second=9), drawn(first=16)
    assert area(reading["peak"]) == area(same_reading["peak"]) and area(few["peak"]) == area(same_few["peak"])
    assert 3 < area(few["peak"]) / area(drama["peak"]) < 3.5
    assert np.array_equal(few["assumed"].x, drama["assumed"].x)
    assert few["penalty"].words[0].endswith("1.10") and drama["penalty"].words[0].endswith("2.30")


def test_lesson_2_only_an_empty_row_moves_bics_line():
    def penalties(demo):
        panel = last_picture(demo)[0]["prices"]
        return 2 * np.array([*panel.mark("HBIC").x1, panel.mark("BIC").x0])

    for preset, counts in (("an elective", [12] * 5 + [3]), ("either, not both", [12, 12, 6] * 2)):
        assert penalties(DEMOS["erasing"](preset=preset)) == pytest.approx(np.log([*counts, 12]))
    assert last_picture(DEMOS["erasing"](preset="either, not both"))[1].remark.endswith("all six marks: 0.")
    demo, lines = DEMOS["erasing"](), []
    for cell in range(6):
        demo.handle(Gesture("cell", cell))
        lines.append(penalties(demo)[-1])
    assert lines == pytest.approx(np.log([12] * 5 + [11]))


def test_lesson_2_the_schools_counts():
    data = hw.simulate("school", seed=62)
    assert (data.n, data.counts[0], data.counts[-1]) == (250, 229, 81) and data.to_frame().dropna().empty


def test_lesson_2_only_bics_error_grows_and_more_rows_do_not_shrink_it():
    widget = course.playground("evidence")

    def errors(**settings):
        bars = move(widget, **settings)._state.panels["evidence"]
        return [bars.mark(f"error {name}").x1 for name in ("HBIC", "BIC")]

    assert np.abs(errors(m=0.0)).max() < 0.5
    for by_variable, by_row in (errors(m=1.3), errors(n=5000)):
        assert abs(by_variable) < 0.5 and -6 < by_row < -4.5


@pytest.mark.parametrize(("n", "gain"), [(250, 21), (4000, 359)])
def test_lesson_2_the_gap_stays_and_the_gain_grows(n, gain):
    school = hw.simulate("school", n=n, seed=62)
    assert round(np.log(school.n / np.sort(school.counts)[2:]).sum() / 2) == 2
    assert round(hw.fit(school, k=3).loglik - hw.fit(school, k=2).loglik) == gain


def test_lesson_2_a_wide_prior_adds_a_constant_to_both_errors():
    missing = np.isnan(hw.simulate("school", seed=62).values)
    complete = np.random.default_rng(0).normal(size=missing.shape)
    found = [hw.mean_model_evidence(values, 10) for values in (complete, np.where(missing, np.nan, complete))]
    assert [(round(e.by_variable - e.exact), round(e.by_row - e.exact)) for e in found] == [(23, 23), (23, 20)]
