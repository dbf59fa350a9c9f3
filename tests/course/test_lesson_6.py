"""Each position that lesson 6 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.core.choosing import variational
from hbic_widgets.core.fitting.counting import parameters_by_variable
from hbic_widgets.figures.marks import Gesture
from hbic_widgets.views.demos.bound_by_m import MULTIPLIERS, SMALL_COUNT, BoundByM
from hbic_widgets.views.view import Picture, last_picture
from tests.course.helpers import move


def penalties(m, n=250, seed=62):
    """The Bayesian penalty and HBIC's for three factors, with HBIC's worked out by hand."""
    data = hw.simulate("school", m, n, seed)
    by_hand = np.array([3, 4] + [5] * 8) @ np.log(np.sort(data.counts)) / 2
    return np.array([hw.fit(data, 3).loglik - hw.fit_variational(data, 3).bound, by_hand])


def curves(panel):
    return [np.array(panel.mark(name).y) for name in ("Bayesian", "HBIC", "BIC")]


def test_lesson_6_the_bound_on_complete_data():
    widget = course.playground("bound by m", panels=["the bound"], m=0)
    panel = widget._state.panels["the bound"]
    assert [round(panel.mark(name).y0) for name in ("best fit", "bound")] == [-3170, -3348]
    assert "Bayesian penalty is 178" in widget.sentence and parameters_by_variable(3, 10).sum() == 47


def test_the_sentence_comes_before_the_rest_of_the_curve_and_the_work_is_kept(monkeypatch):
    monkeypatch.setattr(BoundByM, "_measured", {})

    def pictures():
        return (frame for frame in BoundByM().frames() if isinstance(frame, Picture))

    first = next(picture for picture in pictures() if "has fallen" in picture.sentence.text())
    assert "fallen by 14.8, HBIC's by 14.1, and BIC's by 0.0" in first.sentence.text()
    bayesian, hbic, _ = curves(first.panels["bound by m"])
    assert np.array(MULTIPLIERS)[np.isfinite(bayesian)].tolist() == [0, 1]
    assert [bayesian[10], hbic[10]] == pytest.approx(penalties(1) - penalties(0), abs=1e-3)
    assert next(pictures()).sentence == first.sentence
    assert round(hw.simulate("school", seed=62).missing_share, 2) == 0.44


def test_a_click_moves_the_marker():
    view = BoundByM()
    assert view.handle(Gesture("m", 3)) and view.values["m"] == 0.3
    assert not view.handle(Gesture("m", len(MULTIPLIERS))) and not view.handle(Gesture("bound", 0))
    assert next(view.frames()).panels["bound by m"].mark("marker").x0 == 0.3


@pytest.mark.thorough
def test_lesson_6_the_dots_follow_hbic_until_a_count_is_very_small():
    for n, tolerance in ((1000, 0.5), (250, 1.5), (60, 2.5)):
        panels, sentence = last_picture(BoundByM(BoundByM.panels, m=1.3, n=n))
        bayesian, hbic, bic = curves(panels["bound by m"])
        counts = np.array([hw.simulate("school", m, n, 62).counts.min() for m in MULTIPLIERS])
        assert np.abs(bayesian - hbic)[counts >= SMALL_COUNT].max() < tolerance and np.abs(bic).max() < 0.5
        for name in ("bound by m", "whole penalties"):
            low, high = panels[name].plots[0].y.stops
            assert low < np.min(curves(panels[name])) and np.max(curves(panels[name])) < high
    assert round(bayesian[-1]) == -12 and -23 < hbic[-1] < -22 and "has 5. With so few" in sentence.remark

    bayesian, hbic, bic = curves(last_picture(BoundByM(["whole penalties"]))[0]["whole penalties"])
    assert np.abs(bayesian - hbic - 48).max() < 1.5 and (bayesian > bic).all() and (bic[1:] > hbic[1:]).all()


@pytest.mark.thorough
def test_lesson_6_other_schools_and_other_priors_give_the_same_fall(monkeypatch):
    for seed in range(5):
        assert np.ptp(penalties(0, seed=seed) - penalties(1, seed=seed)) < 1.5
    for precision, remainder, fall in ((1, 12, 13), (0.1, 48, 15), (0.01, 89, 15)):
        monkeypatch.setattr(variational, "PRIOR_PRECISION", precision)
        bayesian, hbic = penalties(1)
        assert (round(bayesian - hbic), round(penalties(0)[0] - bayesian)) == (remainder, fall)


def test_lesson_6_the_remainder_grows_with_k_and_the_bound_drops_the_third_factor():
    school = hw.simulate("school", seed=62)
    selection = hw.select(school, k=range(1, 5))
    bounds = np.array([hw.fit_variational(school, k).bound for k in selection.k])
    assert set(np.diff(selection.score["HBIC"] - bounds).round()) == {7, 8}
    assert (selection.k[bounds.argmax()], selection.best["HBIC"]) == (2, 3)


def test_lesson_6_flat_but_not_zero():
    widget = hw.BoundExplorer()

    def lines():
        return [widget._state.panels["bound"].mark(name).y for name in ("HBIC", "BIC")]

    to_hbic, to_bic = lines()
    assert "by 2 for HBIC and by 2 for BIC" in widget.sentence and to_hbic.min() > -100 and to_bic.max() < -20
    assert np.abs(widget._state.panels["limit"].mark("difference").y - 13).max() < 0.6
    move(widget, let_grow="m")
    to_hbic, to_bic = lines()
    assert np.ptp(to_hbic[:-1]) < 3 < np.ptp(to_hbic) < np.ptp(to_bic) / 2
    limits = [move(widget, k=k)._state.panels["limit"].mark("limit").y for k in (3, 2)]
    assert limits[0] > limits[1] + 1


@pytest.mark.thorough
def test_lesson_6_with_spare_factors_both_lines_climb_and_every_bound_converges():
    widget = move(hw.BoundExplorer(), k=6)
    to_hbic = widget._state.panels["bound"].mark("HBIC").y
    assert "by 14 for HBIC and by 14 for BIC" in widget.sentence and to_hbic[-1] > to_hbic[0] + 13
    assert widget._state.sentence.remark.startswith("Theorem 1")
