"""What each scene's prompt promises."""

from pathlib import Path

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.course.scenes import SCENES


@pytest.fixture(scope="module")
def lecture():
    return hw.Lecture()


def test_next_steps_through_every_scene(control):
    lecture = hw.Lecture()
    guide = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    for scene in SCENES:
        assert lecture.scene == scene.name and scene.name in guide
        assert tuple(lecture._stage.panels) == scene.panels and not lecture._stage.sentence.is_problem
        assert all(panel.plots for panel in lecture._stage.panels.values())
        control(lecture, "Next ▶").click()


@pytest.mark.parametrize(
    ("scene", "move", "choices"),
    [
        ("Gain and price", {}, {"HBIC": 3, "BIC": 2}),
        ("Gain and price", {"m": 0.9}, {"HBIC": 3, "BIC": 3}),
        ("Disagreement", {"m": 0.9}, {"HBIC": 3, "BIC": 3}),
        ("Disagreement", {"m": 1.1}, {"HBIC": 2, "BIC": 2}),
        ("Large N", {"n": 1000}, {"HBIC": 3, "BIC": 3}),
        ("Too light", {}, {"HBIC": 3, "AIC": 4}),
        ("Weak factors", {}, {"HBIC": 2, "BIC": 2}),
        ("Weak factors", {"n": 2000}, {"HBIC": 3, "BIC": 3}),
    ],
)
def test_the_choices_are_as_promised(lecture, scene, move, choices):
    lecture.scene = "Holes"
    lecture.scene = scene
    for name, value in move.items():
        assert lecture._controls.by_name[name] in lecture._toolbar.children
        setattr(lecture, name, value)
    assert {name: lecture.selection.best[name] for name in choices} == choices


def test_a_larger_n_does_not_cure_the_likelihood(lecture):
    lecture.scene = "Better fit"
    lecture.n = 5000
    assert lecture.selection.k[np.argmax(lecture.selection.loglik)] == 6
