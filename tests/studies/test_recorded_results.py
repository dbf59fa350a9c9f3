"""The two records that figures are drawn from still say what the code and the docs say."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.studies import school_choices
from hbic_widgets.studies.outcome import sample_seed
from hbic_widgets.studies.school_choices import KS, MS, RECORDED, Choice, recorded_choices, success_counts
from hbic_widgets.views.demos import success_by_m
from hbic_widgets.views.playgrounds import playground_view
from hbic_widgets.views.view import Picture, last_picture
from tools.copy_measured_rates import RATES, TABLES, rates_as_csv


def selected(number, m):
    best = hw.select(hw.simulate("school", m, seed=sample_seed(0, number)), k=KS).best
    return Choice(best["BIC"], best["HBIC"])


def test_the_record_has_every_school_at_every_m():
    assert set(recorded_choices()) == {(number, m) for number in range(RECORDED) for m in MS}


@pytest.mark.parametrize("choice", [Choice(2, 2), Choice(2, 3), Choice(3, 3)])
def test_a_recorded_choice_is_found_again(choice):
    number, m = max(key for key, recorded in recorded_choices().items() if recorded == choice)
    assert selected(number, m) == choice


@pytest.mark.thorough
def test_the_record_begins_as_a_study_does():
    for row in hw.study("school", MS, 5, n_jobs=1, progress=False).choices().itertuples():
        assert recorded_choices()[row.number, row.m] == (row.BIC, row.HBIC)


def test_too_many_factors_is_no_success():
    choices = [Choice(3, 4), Choice(2, 3), Choice(2, 3), Choice(3, 3), Choice(2, 2)]
    assert success_counts(choices) == school_choices.Successes(samples=5, bic=2, hbic=3, only_hbic=2, only_bic=1)


@pytest.mark.parametrize("samples", [1, 20, 100])
def test_success_by_m_draws_the_first_samples_of_the_record(samples):
    panels, sentence = last_picture(playground_view("success by m", samples=samples))
    found = np.array([[recorded_choices()[number, m] for m in MS] for number in range(samples)]) == 3
    for column, name in enumerate(("BIC", "HBIC")):
        line, interval = (panels["success by m"].mark(key) for key in (name, f"interval {name}"))
        assert line.y == pytest.approx(100 * found[:, :, column].mean(axis=0))
        assert (interval.y0 <= line.y).all() and (line.y <= interval.y1).all() and (interval.y0 < interval.y1).all()
    assert f"in {found[:, MS.index(1.1), 1].sum()} of {samples} school" in sentence.text()


@pytest.mark.thorough
def test_further_schools_are_fitted_live_and_only_once(monkeypatch):
    monkeypatch.setattr(success_by_m, "BATCH", 1)
    monkeypatch.setattr(success_by_m, "_COMPUTED", {})
    view = playground_view("success by m")
    view.press("more")
    pictures = [frame for frame in view.frames() if isinstance(frame, Picture)]
    assert "of 100 schools" in pictures[0].sentence.text() and "of 101 schools" in pictures[-1].sentence.text()
    assert success_by_m._COMPUTED[100, 1.1] == selected(100, 1.1)
    assert len(list(view.frames())) == 1


def test_the_button_lengthens_the_widgets_slider(monkeypatch, control):
    further = {(number, m): Choice(2, 3) for number in range(RECORDED, RECORDED + 5) for m in MS}
    monkeypatch.setattr(success_by_m, "_COMPUTED", further)
    widget = course.playground("success by m")
    control(widget, "Simulate 5 more").click()
    slider = widget._controls["samples"].slider
    assert slider.value == slider.options[-1] == 105 and "in 67 of 105 schools" in widget.sentence
    slider.value = 100
    assert "in 62 of 100 schools" in widget.sentence


def test_the_measured_rates_are_those_of_the_docs():
    copied = RATES.read_text(encoding="utf-8")
    assert copied == rates_as_csv(TABLES.read_text(encoding="utf-8"))
    assert len(copied.splitlines()) == 1 + 3 * 4 * 2


@pytest.mark.parametrize(
    ("design", "paper", "ours"),
    [("low", (71, 81), (63.5, 73.8)), ("high", (67, 89), (60.2, 82.5)), ("cereal", (69, 80), (68.2, 80.8))],
)
def test_paper_results_bear_out_their_title(design, paper, ours):
    panel = last_picture(playground_view("paper results", design=design))[0]["paper results"]
    for source, hardest in (("The paper", paper), ("Our rerun", ours)):
        bic, hbic = (panel.mark(f"{source} {name}").x1 for name in ("BIC", "HBIC"))
        assert (bic[-1], hbic[-1]) == hardest and (hbic[-2:] > bic[-2:]).all()
