"""The shipped talk, and what each scene's words promise."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import hbic_widgets as hw
from hbic_widgets.course.scenes import read_talk
from hbic_widgets.data.examples import star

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
        ("Disagreement", 1, {"HBIC": 3, "BIC": 2}),
        ("Large N", 1, {"HBIC": 3, "BIC": 3}),
        ("Too light", 1, {"HBIC": 3, "AIC": 4}),
        ("Weak factors", 1, {"HBIC": 2, "BIC": 2, "SABIC": 3}),
        ("Weak factors", 2, {"HBIC": 3, "BIC": 3, "SABIC": 3}),
    ],
)
def test_the_choices_are_as_promised(lecture, scene, stage, choices):
    assert {name: go(lecture, scene, stage).selection.best[name] for name in choices} == choices


def numbers(lecture):
    """Those in the figure's sentence."""
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*(?:\.\d+)?", lecture.sentence)]


def test_the_gain_passes_through_both_prices(lecture):
    for stage, place in enumerate(("between the two", "above both", "below both", "between the two"), start=1):
        assert f"{place} prices" in go(lecture, "Gain and price", stage).sentence


def test_the_traits_follow_a_curve_of_gains_both_ways(lecture, control):
    go(lecture, "Gain and price").m = 0.9
    assert "above both" in lecture.sentence and lecture.selection.best["BIC"] == 3
    control(lecture, "multiplier, m").value = 1.1
    assert lecture.m == 1.1 and lecture.selection.best["HBIC"] == 2
    lecture.scene = "Better fit"
    lecture.n = 301
    assert (lecture.m, lecture.n) == (0, 300) and "300 pupils" in lecture.sentence


def test_the_other_promises(lecture):
    data = go(lecture, "The question").data
    assert data.to_frame().dropna().empty and round(10 * data.missing_share) == 4
    assert go(lecture, "Rotation", 3)._state.panels["paths"].mark("loading 9").words == [".0"]
    for stage in (2, 3):
        n, percent = numbers(go(lecture, "The price", stage))
        assert percent == pytest.approx(100 / n**0.5, rel=0.1)
    _, by_hbic, _, by_bic = numbers(go(lecture, "Success", 2))[-4:]
    assert by_hbic > by_bic
    for stage in (1, 2, 3):
        assert "HBIC leads BIC" in go(lecture, "The paper", stage).sentence and min(numbers(lecture)) > 0


def test_the_citation_is_the_projects():
    cited = (Path(__file__).parents[2] / "CITATION.cff").read_text(encoding="utf-8")
    authors = [f"{given} {family}" for family, given in re.findall(r"family-names: (\w+), given-names: (.+) \}", cited)]
    title = " ".join(re.search(r"title: >-(.*?)notes:", cited, re.DOTALL)[1].split())
    facts = [*authors, title, re.search(r"doi: (\S+)", cited)[1]]
    assert len(authors) == 5 and SCENES[0].is_title_slide and all(fact in SCENES[0].citation for fact in facts)


@pytest.mark.thorough
def test_the_slow_scenes(lecture):
    (few, small, _), (many, large, spare) = (numbers(go(lecture, "Better fit", stage)) for stage in (1, 2))
    assert many == 20 * few and large / small == pytest.approx(20, rel=0.15) and 0 < spare < 10
    assert round(100 * star().missing_share) == 43
    by_deletion, by_full_information = numbers(go(lecture, "Real missing values"))[-2:]
    assert by_deletion > by_full_information
    assert numbers(go(lecture, "Real data")) == [300, 5] and numbers(go(lecture, "Real data", 2)) == [2800, 8]
    assert "So does BIC" in lecture.sentence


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
        letters = "".join(page.split())
        for words in (scene.title, scene.citation):
            assert "".join(words.split()) in letters
        assert "Notes:" not in page and "did not work" not in page
