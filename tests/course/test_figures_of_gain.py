"""The figures "gain by n", "gain by m" and "parameters" draw what `select` computes."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.figures.marks import Gesture
from hbic_widgets.figures.panels.parameters import triangle_panel
from hbic_widgets.views.demos import GainByM, GainByN, Parameters, gain_curve
from hbic_widgets.views.view import Picture, last_picture
from tests.course.helpers import printed


def drawn(view):
    panels, sentence = last_picture(view)
    return panels[view.panels[0]], sentence


def height(panel, key, x):
    line = panel.mark(key)
    return line.y[list(line.x).index(x)]


def selected(m, n=250):
    selection = hw.select(hw.simulate("school", m, n, seed=62), k=range(1, 7))
    return selection, np.diff(selection.loglik), {name: np.diff(each) for name, each in selection.penalty.items()}


def assert_is_inside(panel, *keys):
    (plot,) = panel.plots
    for mark in map(panel.mark, keys):
        assert plot.x.stops[0] <= np.min(mark.x) and np.max(mark.x) <= plot.x.stops[1]
        assert plot.y.stops[0] < np.min(mark.y) and np.max(mark.y) < plot.y.stops[1]


def check_gain_by_n(n):
    (panel, sentence), (selection, gains, prices) = drawn(GainByN(n=n)), selected(0, n)
    heights = [height(panel, key, n) for key in ("real", "spare", "price")]
    assert heights == pytest.approx([gains[1], gains[2], prices["BIC"][1]], abs=1e-3)
    assert (panel.mark("real now").x, panel.mark("real now").y) == (n, heights[0])
    assert selection.best["BIC"] == 3
    assert f"{prices['BIC'][1]:.1f} for factor 3, so it keeps" in sentence.remark
    assert f"{prices['BIC'][2]:.1f} for factor 4, so it drops" in sentence.remark
    assert_is_inside(panel, "real", "spare", "price")


def check_gain_by_m(m):
    (panel, sentence), (selection, gains, prices) = drawn(GainByM(m=m)), selected(m)
    heights = [height(panel, key, m) for key in ("gain", "price HBIC", "price BIC")]
    assert heights == pytest.approx([gains[1], prices["HBIC"][1], prices["BIC"][1]], abs=1e-3)
    verdicts = {(3, 3): "both keep", (3, 2): "HBIC keeps the factor and BIC drops it", (2, 2): "neither"}
    assert verdicts[selection.best["HBIC"], selection.best["BIC"]] in sentence.text()
    assert_is_inside(panel, "gain", "price HBIC", "price BIC")


def test_gain_by_n_agrees_with_select():
    check_gain_by_n(250)


@pytest.mark.parametrize("m", [0.9, 1.0, 1.1])
def test_gain_by_m_agrees_with_select(m):
    check_gain_by_m(m)


@pytest.mark.thorough
def test_both_agree_with_select_at_the_edges_of_each_window():
    for n in (50, 400, 1000, 2500, 5000):
        check_gain_by_n(n)
    for m in (0, 0.75, 1.3):
        check_gain_by_m(m)


def test_the_price_can_be_hidden():
    panel, sentence = drawn(GainByN(price="hidden"))
    assert "price" not in panel.json + sentence.text() + sentence.remark


def test_the_band_takes_a_tenth_of_the_height():
    panel, _ = drawn(GainByM())
    assert height(panel, "price BIC", 1) - height(panel, "price HBIC", 1) > 0.1 * np.ptp(panel.plots[0].y.stops)


def test_the_curve_fills_in_from_the_marker_and_is_kept(monkeypatch):
    monkeypatch.setattr(gain_curve, "_GAINS", {})
    frames = GainByM().frames()
    first, second = next(frames), next(each for each in frames if isinstance(each, Picture))
    assert first.sentence is None and first.panels["gain by m"].mark("now").x0 == 1
    assert "nan" not in first.panels["gain by m"].alt
    line = second.panels["gain by m"].mark("gain")
    assert line.x[np.isfinite(line.y)].tolist() == [1] and "21.1" in second.sentence.text()
    list(frames)
    assert len(list(GainByM(m=1.2).frames())) == 1


def test_a_drag_moves_the_slider_and_not_the_axes():
    view = GainByM()
    zoomed = view.window
    assert view.handle(Gesture("m", 0, "drag", 1.11, 20)) and view.values["m"] == 1.1
    assert not view.handle(Gesture("m", 0, "drag", 1.09, 20))
    assert not view.handle(Gesture("m", 0))  # Enter, which has no position
    assert view.handle(Gesture("m", 0, "drag", 0.2, 20)) and (view.values["m"], view.window) == (0.75, zoomed)
    assert view.handle(Gesture("m", 0, "less")) and view.values["m"] == 0.7 and view.window != zoomed
    assert view.handle(Gesture("m", 0, "drag", 1.0, 20)) and view.window != zoomed


def test_the_bars_times_the_dots_are_the_penalty():
    (panel, sentence), (selection, _, _) = drawn(Parameters()), selected(1)
    dots = np.bincount(panel.mark("parameters").x)
    assert dots.tolist() == [3, 4, 5, 5, 5, 5, 5, 5, 5, 5]
    assert printed(panel, "penalties") == pytest.approx(np.log(np.sort(selection.data.counts)) / 2, abs=0.005)
    totals = dots @ panel.mark("bars").y1, dots.sum() * panel.mark("BIC").y0
    assert totals == pytest.approx((selection.penalty["HBIC"][2], selection.penalty["BIC"][2]))
    assert all(f"{total:.1f}" in sentence.text() for total in totals)


def test_a_model_with_no_factors_has_no_zeros():
    panel = triangle_panel(hw.simulate("school"), 0)
    assert len(panel.mark("parameters").x) == 20 and not panel.mark("zeros").words
