"""The Python that runs in a page, run here: an address restores whatever a reader has done."""

import json
import sys
from unittest.mock import Mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.course.scenes import read_talk
from hbic_widgets.site.recording.controls import page_state
from hbic_widgets.site.recording.sources import CellSource, live_view, scene_sources
from hbic_widgets.site.worker import messages
from hbic_widgets.views.view import last_picture

IMPORTS = "import hbic_widgets as hw\nfrom hbic_widgets import course"


class Page:
    """Calls the worker's functions as browser/live.js does."""

    def __init__(self, call, position=None, recorded=None, source=None):
        self.call, self.recorded, self.posts = call, recorded, []
        self.act({"source": {"cells": [IMPORTS, call], **(source or {})}, "position": position or {}})

    def act(self, *actions):
        """With no event loop here, a picture is finished before the call returns."""
        messages.connect(lambda channel, text: self.posts.append(json.loads(text)))
        messages.answer("figures.act", json.dumps({"channel": "a", "actions": actions, "recorded": self.recorded}))
        self.reply = [post["answer"] for post in self.posts if "answer" in post][-1]
        self.position = [post["state"]["position"] for post in self.posts if "state" in post][-1]
        return self.reply

    def drawn(self):
        """The final panels and sentence."""
        pictures = [post for post in self.posts if "panels" in post]
        last, panels = pictures[-1], {name: each for post in pictures for name, each in post["panels"].items()}
        assert last["status"]["notice"] == "" and last["status"]["behind"] == []
        return [panels[name] for name in last["status"]["names"]], "".join(w for w, _ in last["sentence"]["parts"])

    def assert_restored_by_its_position(self):
        picture, again = self.drawn(), Page(self.call, self.position)
        assert (again.reply["warning"], again.position, again.drawn()) == ("", self.position, picture)


def gestures(topic, ids, acts):
    coordinate = st.floats(-1.2, 1.2)
    parts = {"id": st.integers(0, ids - 1), "act": st.sampled_from(acts), "x": coordinate, "y": coordinate}
    return st.fixed_dictionaries({"gesture": st.fixed_dictionaries({"topic": st.just(topic), **parts})})


def moves(name, *values):
    return st.sampled_from([{"name": name, "value": value} for value in values])


ACTIONS = {
    "model": gestures("arrow", 12, ["drag", "more"])
    | gestures("pair", 36, ["pick"])
    | moves("preset", "no abilities", "one ability", "your own"),
    "erasing": gestures("cell", 72, ["pick", "sweep"]) | moves("preset", "none", "an elective", "your own"),
    "rotation": gestures("dial", 2, ["drag", "less"]) | moves("angle", "-30", "45"),
}


@pytest.mark.parametrize("figure", ACTIONS)
@settings(max_examples=15, deadline=None)
@given(st.data())
def test_the_position_holds_all_that_was_done_by_hand(figure, data):
    page = Page(f"course.playground({figure!r})")
    page.act(*data.draw(st.lists(ACTIONS[figure], min_size=1, max_size=8)))
    page.assert_restored_by_its_position()


def test_the_explorer_follows_every_kind_of_control_and_a_pin():
    page = Page("hw.Explorer()")
    asked = {"design": "cereal", "m": "0.35", "n": "123", "seed": "4294967295", "mechanism": "mar", "show-HQ": "yes"}
    page.act(*({"name": name, "value": value} for name, value in (asked | {"highest-k": "3"}).items()))
    page.act({"gesture": {"topic": "k", "id": 2, "x": None}})
    assert page.position.items() >= (asked | {"pin": "2"}).items()
    settings = {"m": 0.35, "n": 123, "seed": 2**32 - 1, "mechanism": "mar", "k_range": (1, 3)}
    assert page.drawn()[1] == hw.Explorer("cereal", shown=["HBIC", "BIC", "HQ"], **settings).sentence
    page.assert_restored_by_its_position()


def test_a_recorded_position_is_not_drawn():
    page = Page('course.playground("rotation")', {"angle": "0"}, recorded={"angle": ["0", "45"]})
    page.act({"name": "angle", "value": "45"})
    assert page.position == {"angle": "45"} and all("panels" not in post for post in page.posts)
    page.act({"name": "angle", "value": "46"})
    assert "46 degrees" in page.drawn()[0][1]["alt"]


@pytest.fixture
def no_drawing(monkeypatch):
    """For a test of positions alone, whose figures would take long to fit."""
    monkeypatch.setattr("hbic_widgets.views.state.ViewState.refresh", lambda state: None)


def test_a_design_in_an_address_brings_its_own_size_and_range(no_drawing):
    position = Page("hw.Explorer()", {"design": "high"}).position
    assert (position["n"], position["highest-k"]) == ("400", "10")


def test_one_end_of_the_range_pushes_the_other(no_drawing):
    page = Page("hw.Explorer()", {"highest-k": "3"})
    page.act({"name": "lowest-k", "value": "5"})
    assert (page.position["lowest-k"], page.position["highest-k"]) == ("5", "5")


def test_a_window_and_a_longer_slider_are_restored(no_drawing):
    page = Page('course.playground("gain by m")', {"m": "0.5"})
    page.act({"gesture": {"topic": "m", "id": 0, "act": "drag", "x": 1.0, "y": 20}})
    assert page.position["m"] == "1" and page.position["window"]
    assert Page(page.call, page.position).position == page.position

    page = Page('course.playground("success by m")')
    page.act({"name": "more"})
    assert Page(page.call, page.position).position == page.position == {"samples": "105", "simulated": "5"}


def test_a_study_is_restored_with_as_many_samples():
    page = Page('hw.StudyExplorer("cereal", m=[1], replications=1, k=[2, 3])')
    page.act({"name": "add"}, {"name": "add"})
    assert page.position["samples"] == "3" and "In 3 samples" in page.drawn()[1]
    page.assert_restored_by_its_position()


@pytest.mark.parametrize(
    ("call", "action", "fitter", "words"),
    [
        ('hw.StudyExplorer("low", m=[1], replications=2, k=[2, 3])', {"name": "add"}, "study.run_one", "In 4 samples"),
        (
            'course.playground("samples", samples=2)',
            {"name": "samples", "value": "4"},
            "demos.samples._third_gain",
            "of 4",
        ),
    ],
)
def test_a_page_adds_to_the_recorded_samples_without_fitting_them_again(call, action, fitter, words, monkeypatch):
    def act(source):
        monkeypatch.setattr("hbic_widgets.views.demos.samples._GAINS", {})
        page = Page(call, source=source, recorded={name: [text] for name, text in opening.items()})
        page.act(action)
        return page.drawn()

    (view,) = CellSource((IMPORTS, call)).views()
    last_picture(view)
    opening, work = page_state(view, None)["position"], json.loads(json.dumps(view.saved_work({})))
    from_nothing = act({})
    module, _, name = f"hbic_widgets.views.{fitter}".rpartition(".")
    fit = Mock(wraps=getattr(sys.modules[module], name))
    monkeypatch.setattr(f"{module}.{name}", fit)
    assert act({"work": work}) == from_nothing and words in from_nothing[1] and fit.call_count == 2


def test_a_simulation_that_was_stopped_is_restored_as_far_as_it_had_got():
    call = "hw.Explorer()"
    (view,) = CellSource((IMPORTS, call)).views()
    view.press("by-chance")
    next(frame for frame in view.frames() if sum(map(len, view.chance.gains.values())) == 3)
    view.press("by-chance")
    position = page_state(view, None)["position"]
    assert (position["by-chance"], position["stopped-at"]) == ("yes", "3")
    page = Page(call, position)
    assert page.position == position
    assert page.drawn()[0][3] == json.loads(last_picture(view)[0]["decision"].json)
    page.act({"name": "by-chance", "value": "no"})
    assert (page.position["by-chance"], page.position["stopped-at"]) == ("no", "")


@pytest.mark.parametrize(
    ("call", "name", "text"),
    [
        *(("hw.Explorer()", "m", text) for text in ("7", "nan", "", "__import__('os')")),
        *(("hw.Explorer()", "pin", text) for text in ("x", "-1", "99")),
        ("hw.Explorer()", "n", "1e9"),
        ("hw.Explorer()", "seed", "4294967296"),
        ("hw.Explorer()", "design", "<b>"),
        *(('course.playground("model")', "pair", text) for text in ("", "1_1", "0_6", "-1_2", "0_1_1")),
        *(
            ('course.playground("model")', "loadings", text)
            for text in ("1_2", "9_" * 12, "1_" * 18, "9" * 30 + "_0" * 5)
        ),
        *(('course.playground("erasing")', "erased", text) for text in ("ff", "zz" * 9)),
        ('course.playground("gain by m")', "window", "9"),
        ('course.playground("success by m")', "simulated", "9" * 12),
    ],
)
def test_a_bad_value_in_an_address_gets_a_warning_and_changes_nothing(no_drawing, call, name, text):
    opening, page = Page(call).position, Page(call, {name: text})
    assert f"a value of {name} that this figure cannot take" in page.reply["warning"] and page.position == opening


def test_a_refused_move_says_why_and_draws_nothing():
    page = Page("hw.Explorer()")
    for text, words in {"-1": "seed", "five": "cannot take that value"}.items():
        reply = page.act({"name": "seed", "value": text})
        assert words in reply["warning"] and not reply["hasChanged"] and page.position["seed"] == "5"


def test_a_scenes_figure_is_the_one_that_was_recorded():
    scenes = [scene for scene in read_talk().scenes if scene.figure in ("", "model", "erasing", "ghosts")]
    sources = [source for scene in scenes for source in scene_sources(scene)]
    assert {bool(source.scene.figure) for source in sources} == {True, False}
    for source in sources:
        view, _ = live_view(json.loads(json.dumps(source.described())))
        live, recorded = last_picture(view), last_picture(source.views()[0])
        assert [each.json for each in live[0].values()] == [each.json for each in recorded[0].values()]
