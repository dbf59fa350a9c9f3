"""The shipped talk, and what each scene's words promise."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.course.scenes import read_talk

SCENES = read_talk().scenes
RELEASED = (
    *("Better fit", "Holes", "Two penalties", "Triangle", "Gain and price"),
    *("Disagreement", "Large N", "Too light", "Weak factors", "Explore"),
)


@pytest.fixture(scope="module")
def lecture():
    return hw.Lecture()


def go(lecture, scene, stage=1):
    lecture._receive(None, {"scene": scene, "stage": stage}, [])
    assert lecture._bridge.place == {"scene": scene, "stage": stage}
    return lecture


def test_the_guide_lists_every_scene_and_each_has_notes():
    guide = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    assert [scene.name for scene in SCENES if scene.name not in guide or not scene.notes] == []


def test_a_program_written_for_the_released_lecture_still_runs():
    lecture = hw.Lecture()
    lecture.m, lecture.k_range = 0.5, (1, 6)
    assert lecture.selection.best["HBIC"] == 3 and lecture.data.n == 250
    for name in RELEASED:
        lecture.scene = name
        assert lecture.scene == name and lecture.sentence


@pytest.mark.parametrize(
    ("scene", "stage", "choices"),
    [
        ("BIC", 1, {"BIC": 3}),
        ("Gain and price", 1, {"HBIC": 3, "BIC": 2}),
        ("Gain and price", 2, {"HBIC": 3, "BIC": 3}),
        ("Gain and price", 3, {"HBIC": 2, "BIC": 2}),
        ("Disagreement", 1, {"HBIC": 3, "BIC": 2}),
        ("Large N", 1, {"HBIC": 3, "BIC": 3}),
        ("Too light", 1, {"HBIC": 3, "AIC": 4}),
        ("Weak factors", 1, {"HBIC": 2, "BIC": 2, "SABIC": 3}),
        ("Weak factors", 2, {"HBIC": 3, "BIC": 3, "SABIC": 3}),
    ],
)
def test_the_choices_are_as_promised(lecture, scene, stage, choices):
    assert {name: go(lecture, scene, stage).selection.best[name] for name in choices} == choices
    if scene == "Gain and price":
        assert lecture._state.panels["gain"].key[0].words == "Factor 3, in\xa0focus"


def test_the_other_promises(lecture):
    data = go(lecture, "The question").data
    assert data.to_frame().dropna().empty and round(10 * data.missing_share) == 4
    assert go(lecture, "Rotation", 3)._state.panels["paths"].mark("loading 9").words == [".0"]
    assert [np.argmax(go(lecture, "Better fit", stage).selection.loglik) for stage in (1, 2)] == [5, 5]
    assert "24%" in go(lecture, "The price", 2).sentence


@pytest.mark.thorough
def test_the_real_data_scenes(lecture):
    assert [
        "HBIC picks 5" in go(lecture, "Real data").sentence,
        "BIC picks 8" in go(lecture, "Real data", 2).sentence,
    ] == [True, True]


def test_a_stage_without_settings_keeps_what_was_done_by_hand(lecture, control):
    control(go(lecture, "The model", 3), "Model").value = "opposites"
    control(lecture, "Next ▶").click()
    lecture.m = 0.5  # which belongs to another figure
    assert control(lecture, "Model").value == "opposites" and "Reading and Spelling" in lecture.sentence
    control(lecture, "◀").click()
    assert control(lecture, "Model").value == "two abilities"


@pytest.mark.thorough
def test_the_handout_has_a_page_for_each_scene(lecture, lacking, tmp_path):
    if not shutil.which("pdftotext"):
        lacking("needs pdftotext, from poppler-utils")
    lecture.save_handout(tmp_path / "talk.pdf")
    pages = subprocess.check_output(["pdftotext", tmp_path / "talk.pdf", "-"], text=True).split("\f")[:-1]
    for page, scene in zip(pages, SCENES, strict=True):
        assert scene.title in page and "Notes:" not in page and "did not work" not in page
