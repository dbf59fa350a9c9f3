"""The site's Python has NumPy and no other large library, and must draw what a notebook draws."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from hbic_widgets.site.recording.recorder import planned_controls
from hbic_widgets.views.playgrounds import PLAYGROUNDS

ABSENT = ("pandas", "scipy", "joblib", "tqdm", "matplotlib", "ipywidgets", "IPython")


def pictures(positions, blocked=()):
    command = [sys.executable, Path(__file__).with_name("draw_views.py"), positions, *blocked]
    return json.loads(
        subprocess.check_output(command, env={**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])})
    )


@pytest.mark.parametrize("positions", ["opening", pytest.param("moved", marks=pytest.mark.thorough)])
def test_the_views_draw_the_same_without_the_other_libraries(positions):
    alone = pictures(positions, ABSENT)
    assert {"study", "bounds", "ghosts"} < set(alone) and all(alone.values())
    assert alone == pictures(positions)


@pytest.mark.parametrize("name", ["contest", "published designs"])
def test_the_site_records_every_position_of_a_view_that_needs_pandas(name):
    view = PLAYGROUNDS[name]()
    recorded, _ = planned_controls([view], None, coarse=False)
    assert {each.name: each.values for each in recorded} == {each.id: list(each.options) for each in view.controls()}
