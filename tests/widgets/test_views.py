"""What every view promises to every host, and that one new view is all that a new figure needs."""

import itertools
import re
from pathlib import Path

import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.course.scenes import read_talk
from hbic_widgets.site.recording.recorder import record
from hbic_widgets.site.recording.sources import CellSource, scene_sources
from hbic_widgets.views.bounds import BoundsView
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.explorer import ExplorerView
from hbic_widgets.views.own_data import OwnDataView
from hbic_widgets.views.playgrounds import PLAYGROUNDS
from hbic_widgets.views.study import StudyView
from hbic_widgets.views.view import Picture, last_picture

VIEWS = {
    **PLAYGROUNDS,
    "loadings": lambda: PLAYGROUNDS["loadings"](hw.select(hw.simulate(), [2, 3], starts=1)),
    "explorer": ExplorerView,
    "bounds": BoundsView,
    "study": StudyView,
    "own data": OwnDataView,
}


@pytest.mark.parametrize("name", VIEWS)
def test_a_bad_value_is_refused_and_changes_nothing(name):
    view = VIEWS[name]()
    before = view.controls()
    assert len({control.id for control in before}) == len(before) > 0
    movable = [control for control in before if control.options]
    good = {control.id: control.options[0] for control in movable if control.kind != "range"}
    for bad in [
        {"no such control": 1},
        {"show-nothing": True},
        *({control.id: "no such value"} for control in movable),
    ]:
        with pytest.raises(hw.DataError):
            view.assign(good | bad)
        assert view.controls() == before


@pytest.mark.parametrize("name", ["explorer", "study", "climb", "samples", "chance", "contest"])
def test_the_last_picture_is_final_and_whole_whether_or_not_anyone_watches(name):
    view = VIEWS[name]()
    view.is_watched = True
    *_, last = (frame for frame in view.frames() if isinstance(frame, Picture))
    assert not last.is_provisional and set(last.panels) == set(view.panels)
    assert last.sentence == last_picture(VIEWS[name]())[1]


def test_the_figure_in_the_contributors_guide_appears_everywhere(monkeypatch, tmp_path, control):
    guide = (Path(__file__).parents[2] / "CONTRIBUTING.md").read_text(encoding="utf-8")
    code = re.search(r"```python\n(.*?)```", guide, re.S)[1]
    names = {"__name__": "hbic_widgets.views.demos.price", "__package__": "hbic_widgets.views.demos"}
    exec(code, names)
    for figures in (DEMOS, PLAYGROUNDS):
        monkeypatch.setitem(figures, "one price", names["OnePrice"])

    widget = course.playground("one price")
    control(widget, "Rows, N").value = 400
    assert widget.sentence == "With 400 rows, the penalty for one parameter is 3.00."

    (tmp_path / "talk.toml").write_text('format = 1\n[[scene]]\nname = "A"\nfigure = "one price"')
    lecture = hw.Lecture(tmp_path / "talk.toml")
    assert lecture.sentence == "With 100 rows, the penalty for one parameter is 2.30."
    lecture.save_handout(tmp_path / "talk.pdf")
    assert b"/Type /Page " in (tmp_path / "talk.pdf").read_bytes()

    cell = CellSource(("from hbic_widgets import course", 'course.playground("one price")'))
    for source in (cell, *scene_sources(read_talk(tmp_path / "talk.toml").scenes[0])):
        assert widget.sentence in [frame.sentence.text() for frame in record(source).frames]


def test_moving_the_range_of_k_does_not_restart_a_fit_of_ones_own_data(control, ratings):
    widget = hw.DataExplorer(ratings())
    control(widget, "Factors to try, k").value = 0, 2
    control(widget, "Fit").click()
    selection = widget.selection
    control(widget, "Factors to try, k").value = 0, 3
    assert widget.selection is selection and selection.k.tolist() == [0, 1, 2]


def test_a_study_keeps_its_work_when_its_slider_moves():
    view = StudyView("low", m=[0, 1], replications=1, k=[2, 3])
    view.press("run")
    for turn in range(200):
        view.assign({"bars-at-m": turn % 2})
        list(itertools.islice(view.frames(), 20))  # far fewer steps than one replication needs
        if len(view.study.replications) == 2:
            break
    assert turn > 2 and view.study.rates().equals(
        hw.study("low", [0, 1], 1, n_jobs=1, k=[2, 3], progress=False).rates()
    )


def test_a_still_picture_names_a_menus_choice_as_the_reader_saw_it():
    assert PLAYGROUNDS["contest"]().in_words() == "Data: Exact models; HBIC against: sBIC."
