"""The figures of counts and peaks, each against a computation of its own."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import hbic_widgets as hw
from hbic_widgets.figures.marks import Gesture
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture
from tests.course.helpers import area, printed


@given(st.lists(st.tuples(st.integers(0, 71), st.sampled_from(["pick", "sweep"])), max_size=40))
def test_the_counts_and_penalties_are_those_of_the_marks_on_show(moves):
    demo = DEMOS["erasing"]()
    for cell, act in moves:
        demo.handle(Gesture("cell", cell, act))
    panels, sentence = last_picture(demo)
    data = hw.Dataset(np.array(panels["table"].mark("marks").x).reshape(12, 6))
    assert list(panels["table"].plots[0].top.ticks.values()) == [str(count) for count in data.counts]
    pairs = np.isfinite(data.values[:, :, None] + data.values[:, None, :]).sum(axis=0)
    assert printed(panels["pairs"]).tolist() == pairs.ravel().tolist()
    exact = hw.mean_model_evidence(data)
    light, heavy = exact.loglik - exact.by_variable, exact.loglik - exact.by_row
    assert f"HBIC's penalty is {light:.1f} and BIC's is {heavy:.1f}" in sentence.text()
    assert sum(panels["prices"].mark("HBIC").x1) == pytest.approx(light)


def test_a_column_erased_altogether_says_how_to_go_on():
    demo = DEMOS["erasing"]()
    for cell in range(72):
        demo.handle(Gesture("cell", cell, "sweep" if cell else "pick"))
    assert "Click an empty cell" in last_picture(demo)[1].text()


@pytest.mark.parametrize("n", [1, 9, 400])
def test_the_shaded_area_is_the_share_that_the_sentence_gives(n):
    panels, sentence = last_picture(DEMOS["peak"](n=n))
    values, means = hw.simulate("school", m=0, n=400).values[:n, 0], np.linspace(-8, 8, 8001)
    loglik = norm.logpdf(values[:, None], means).sum(axis=0)
    share = np.trapezoid(np.exp(loglik - loglik.max()) * norm.pdf(means), means)
    assert area(panels["peak"].mark("product")) / area(panels["peak"].mark("prior")) == pytest.approx(share, rel=0.02)
    assert f"{share:.0%} of" in sentence.text() and panels["toll"].mark("now").y == pytest.approx(
        -np.log(share), abs=1e-3
    )


def test_two_peaks_cover_the_area_that_the_two_penalties_differ_by():
    above = last_picture(DEMOS["two peaks"](first=49, second=9))[0]["footprint"]
    assert np.log(area(above.mark("peak")) / area(above.mark("assumed"))) == pytest.approx(np.log(100) - np.log(7 * 3))


def test_a_lesson_can_show_some_of_a_figures_panels():
    assert list(last_picture(DEMOS["erasing"](panels=["prices", "table"]))[0]) == ["table", "prices"]
    assert list(last_picture(DEMOS["peak"](panels="toll"))[0]) == ["toll"]
    assert DEMOS["erasing"]().panels == ("table", "pairs", "prices")
    with pytest.raises(hw.DataError, match="A panel"):
        DEMOS["peak"](panels=["widths"])
