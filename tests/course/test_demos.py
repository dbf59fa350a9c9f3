"""What the lessons' figures have in common."""

import itertools

import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture


@pytest.mark.parametrize("name", ["model", "rotation", "erasing", "ghosts", "peak", "two peaks"])
def test_every_place_on_the_sliders_has_its_picture_and_its_own_words(name):
    kind = DEMOS[name]
    places = list(itertools.product(*(control.options for control in kind.declared_controls)))
    said = set()
    for place in places:
        panels, sentence = last_picture(kind(**dict(zip(kind().values, place, strict=True))))
        assert all(panel.plots for panel in panels.values()) and "nan" not in repr(sentence)
        said.add(sentence.text() + sentence.remark)
    assert len(said) > len(places) / 2


def test_a_widgets_slider_follows_a_gesture_and_its_button():
    model, samples = course.playground("model"), course.playground("samples")
    model._output._receive(None, {"pick": {"topic": "arrow", "id": 0, "act": "less"}}, [])
    assert model._controls["preset"].value == "your own" and "0.7 × 0.7" in model.sentence
    samples._controls["new-sample"].click()
    assert samples._state.view.values["samples"] == 2 and "of 2 schools" in samples.sentence
    with pytest.raises(hw.DataError, match="why can be 'MCAR', 'MAR' and 'MNAR'"):
        course.playground("ghosts", why="mar")
