"""Every address that the released site accepted keeps its meaning.

Each line of addresses.jsonl is one of its figures or slides, with each control's name and values as a link gave them.
"""

import json
from pathlib import Path

import pytest

from hbic_widgets.course.scenes import read_talk
from hbic_widgets.site.articles import read_article
from hbic_widgets.site.prose import page_name
from hbic_widgets.site.recording.recorder import described, planned_controls
from hbic_widgets.site.recording.sources import scene_sources
from hbic_widgets.views.own_data import PANELS

ROOT = Path(__file__).parents[2]
LINES = (ROOT / "tests/released/bd3d711/addresses.jsonl").read_text(encoding="utf-8").splitlines()
RELEASED = [json.loads(line) for line in LINES]
# For a released panel, the newer ones that draw the same numbers in another way.
REDRAWN = {"gain": ["gain by n", "gain by m"], "likelihood": ["gain by n"]}


def assert_same_meaning(released, source, stage=0):
    views = source.views()
    controls, openings = planned_controls(views, source.controls, coarse=False)
    # A figure may be redrawn, or lose a second panel. It must still show one of the things that it showed.
    shown = set(views[stage].panels or PANELS)
    assert shown & {*released["panels"], *(new for old in released["panels"] for new in REDRAWN.get(old, ()))}
    for (name, values), opening in zip(released["controls"].items(), released["opening"], strict=True):
        (control,) = (each for each in controls if name in [each.name, *described(each, 1)["earlierNames"]])
        page = described(control, 1)
        accepted = dict(zip(page["earlierValues"] or page["values"], control.values, strict=True))
        assert set(values) <= set(accepted) and accepted[opening] == openings[stage][control.name]


def test_the_lectures_addresses():
    scenes = {scene.name: scene for scene in read_talk().scenes}
    for released in (each for each in RELEASED if "scene" in each):
        scene, stage = scenes[released["scene"]], released["stage"] - 1
        assert stage < len(scene.stages)
        if "controls" in released:
            (source,) = (each for each in scene_sources(scene) if stage in each.stages)
            assert_same_meaning(released, source, source.stages.index(stage))


@pytest.mark.thorough
@pytest.mark.parametrize("page", sorted({each["page"] for each in RELEASED if "page" in each}))
def test_a_pages_addresses(page):
    (notebook,) = (path for path in (ROOT / "notebooks").glob("*.ipynb") if page_name(path.name) == page)
    sources = {block.fields["address"]: block.source for block in figures_of(notebook)}
    for released in (each for each in RELEASED if each.get("page") == page):
        assert_same_meaning(released, sources[released["figure"]])


def figures_of(notebook):
    return [block for block in read_article(notebook, coarse=False).blocks if block.source]


@pytest.mark.parametrize("notebook", sorted((ROOT / "notebooks").glob("[0-9]*.ipynb")), ids=lambda path: path.stem)
def test_each_figure_has_an_address_of_its_own(notebook):
    addresses = [block.fields["address"] for block in figures_of(notebook)]
    assert None not in addresses and len(set(addresses)) == len(addresses)
