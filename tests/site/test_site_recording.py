"""What is recorded at a position is what the core computes there."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.course.scenes import read_talk
from hbic_widgets.data.mechanisms import MECHANISMS
from hbic_widgets.site.articles import read_article
from hbic_widgets.site.recording.controls import PageControl, in_address
from hbic_widgets.site.recording.grid import thin
from hbic_widgets.site.recording.recorder import planned_controls, record
from hbic_widgets.site.recording.sources import CellSource, scene_sources
from hbic_widgets.views.controls import Control

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def positions(recording):
    for places in itertools.product(*(range(len(control["values"])) for control in recording.controls)):
        values = {
            control["name"]: control["values"][place] for control, place in zip(recording.controls, places, strict=True)
        }
        yield values, recording.frames[recording.number(places)]


def planned(source):
    return planned_controls(source.views(), source.controls, coarse=False)[0]


@pytest.fixture
def sources(tmp_path):
    def read(scene):
        (tmp_path / "talk.toml").write_text(f'format = 1\n[[scene]]\nname = "A"\n{scene}')
        return scene_sources(read_talk(tmp_path / "talk.toml").scenes[0])

    return read


def test_each_frame_holds_the_counts_of_its_own_position(sources):
    (source,) = sources(
        'panels = ["holes"]\ncontrols = ["n", "m", "seed", "design"]\nsettings = { m = 0.33, n = 123, seed = 7 }'
    )
    recording = record(source, coarse=True)
    assert len(recording.frames) == 16
    for at, frame in positions(recording):
        data = hw.simulate(at["design"], float(at["m"]), int(at["n"]), int(at["seed"]))
        assert frame.sentence.text().endswith(f"between {data.counts.min()} and {data.counts.max()} times.")
    opening = [
        control["values"][place] for control, place in zip(recording.controls, recording.openings[0], strict=True)
    ]
    assert opening == ["123", "0.33", "7", "school"]


def test_stages_share_a_recording_only_if_they_differ_in_its_controls(sources):
    stages = "".join(
        f"[[scene.stage]]\nsettings = {{ {each} }}\n" for each in ("m = 0.2", "m = 0.25", "n = 60", "m = 1")
    )
    assert [source.stages for source in sources(f'panels = ["holes"]\ncontrols = ["m"]\n{stages}')] == [(0, 1), (2, 3)]


def test_each_stage_opens_on_the_live_lectures_picture(sources, tmp_path):
    stages = ('design = "low"', "m = 0.2", "n = 70", 'design = "school", seed = 3', "")
    stages = "".join(f"[[scene.stage]]\nsettings = {{ {each} }}\n" for each in stages)
    for controls in (["design"], ["m", "design"], ["seed", "n"]):
        found = sources(f'panels = ["holes"]\ncontrols = {controls}\nsettings = {{ n = 123 }}\n{stages}')
        live = hw.Lecture(tmp_path / "talk.toml")
        assert sorted(stage for source in found for stage in source.stages) == [0, 1, 2, 3, 4]
        for source in found:
            recording = record(source, coarse=True)
            for stage, opening in zip(source.stages, recording.openings, strict=True):
                live._go(0, stage)
                assert recording.frames[recording.number(opening)].sentence.text() == live.sentence


def test_many_stages_do_not_multiply_the_positions(sources):
    stages = "".join(f"[[scene.stage]]\nsettings = {{ m = 0.{i}, n = {100 + i}, seed = {i} }}\n" for i in range(8))
    found = sources(f'panels = ["holes"]\ncontrols = ["m", "n", "seed"]\n{stages}')
    assert [len(record(source, coarse=True).frames) for source in found] == [27, 27, 8]


def test_a_scenes_menus_and_buttons_are_all_there(sources):
    (source,) = sources('panels = ["curves"]\ncontrols = ["design", "mechanism", "m", "n"]')
    assert [len(control.values) for control in planned(source)] == [4, 4, 2, 2]
    (source,) = sources('figure = "samples"\ncontrols = ["m"]')
    assert [control.button for control in planned(source)] == ["", "New sample"]
    assert record(*sources('figure = "erasing"\nsettings = { preset = "your own" }')).openings == [[5]]


def test_a_position_that_the_view_refuses_shows_no_picture(sources):
    stages = "".join(f"[[scene.stage]]\nsettings = {{ k_range = {each} }}\n" for each in ([1, 2], [4, 5]))
    (source,) = sources(f'panels = ["penalty"]\ncontrols = ["k_range"]\n{stages}')
    crossed = {(at["lowest-k"], at["highest-k"]): frame for at, frame in positions(record(source, coarse=True))}
    assert [ends for ends, frame in crossed.items() if frame.sentence.is_problem and not frame.panels] == [("4", "2")]


def test_a_fault_in_a_view_fails_the_build_instead_of_being_published(sources, monkeypatch):
    monkeypatch.setattr("hbic_widgets.views.sample_state.holes_panel", lambda data, **options: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        record(*sources('panels = ["holes"]'))


@pytest.mark.parametrize("figure", ["model", "erasing", "rotation"])
def test_a_free_hand_figure_records_its_presets_and_leaves_the_rest_to_python(sources, figure):
    recording = record(*sources(f'figure = "{figure}"\nnotes = "Secret"'), coarse=True)
    assert "your own" not in recording.controls[0]["values"]
    assert recording.live["source"]["figure"] == figure and "Secret" not in str(recording.live)


def test_a_figure_that_is_wholly_recorded_never_asks_for_python(sources):
    (source,) = sources('figure = "residuals"')
    assert record(source).live is None and record(source, coarse=True).live is not None


def test_a_figure_runs_only_the_cells_that_it_needs():
    cells = ["import math", "a = 1", "slow = a + 1", "def f(): return math.pi * a", "show(f)"]
    assert CellSource.at_end_of(cells).cells == (cells[0], cells[1], cells[3], cells[4])


@given(st.lists(st.integers(1, 30), min_size=1, max_size=4), st.integers(0, 300), st.integers(0, 99))
def test_thinning_keeps_the_opening_and_the_order_within_the_budget(sizes, budget, seed):
    controls = [
        PageControl(Control(f"x{i}", "slider", "X"), "slider", list(range(size))) for i, size in enumerate(sizes)
    ]
    opening = {control.name: int(np.random.default_rng(seed).integers(len(control.values))) for control in controls}
    thin(controls, [opening], budget)
    for control, size in zip(controls, sizes, strict=True):
        assert opening[control.name] in control.values and len(set(control.values)) == len(control.values) >= min(
            size, 2
        )
        assert control.values == sorted(control.values)
    count = math.prod(len(control.values) for control in controls)
    assert count <= max(budget, 2 ** len(sizes)) and (count == math.prod(sizes) or 2 * count > budget)


@pytest.mark.parametrize(
    "lesson, address, asked",
    [
        ("00", 1, {"m": ["0.9", "1.1"], "n": ["1000"], "seed": [str(seed) for seed in range(5, 16)]}),
        ("01", 4, {"n": ["250", "5000"]}),
        ("01", 6, {"n": ["50", "400", "2000"]}),
        ("04", 1, {"m": ["0", "1"]}),
        ("04", 2, {"m": ["0.9", "1", "1.1"]}),
        ("05", 1, {"samples": ["11", "100"]}),
        ("07", 2, {"strength": ["0.5", "1"], "n": ["250", "2000", "5000"], "mechanism": list(MECHANISMS)}),
        ("07", 3, {"n": ["235", "5000"]}),
        ("09", 1, {"n": ["250", "1000"], "by-chance": ["yes"]}),
    ],
)
def test_a_thinned_slider_stops_where_its_lesson_asks(lesson, address, asked):
    blocks = read_article(next(NOTEBOOKS.glob(f"{lesson}_*")), coarse=False).blocks
    (source,) = (block.source for block in blocks if block.fields.get("address") == address)
    offered = {control.name: map(in_address, control.values) for control in planned(source)}
    assert all(set(values) <= set(offered[name]) for name, values in asked.items()), offered
