import ast
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import ipywidgets as widgets
import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.cli.main import main
from hbic_widgets.figures.panels.scree import scree_panel
from hbic_widgets.site.runtime.parts import Runtime

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    if "HBIC_SHARED" not in os.environ:
        pytest.skip("HBIC_SHARED is unset; it names the folder of real data, which cannot be shipped")
    return Path(os.environ["HBIC_SHARED"])


@pytest.fixture
def empty_cache(tmp_path_factory, monkeypatch):
    """A cache folder of the test's own, so that no file has a receipt yet."""
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def lacking():
    """Skip for want of a program, except in a full CI run. That is one with the shared data, and it must have it."""
    return pytest.fail if os.environ.get("CI") and "HBIC_SHARED" in os.environ else pytest.skip


@pytest.fixture(scope="session")
def run_r(lacking):
    """Run an R script, and return the numbers it prints. Name every library that it needs, even through another."""

    def run(libraries, script):
        loading = "".join(f"suppressMessages(library({name}));" for name in libraries.split())
        command = ["Rscript", "-e", f"{loading} options(digits=12)"]
        if not shutil.which("Rscript") or subprocess.run(command, capture_output=True).returncode:
            lacking(f"needs R with {' and '.join(libraries.split())}")
        printed = subprocess.run([*command, "-e", script], capture_output=True, text=True, check=True).stdout
        return [float(word) for word in printed.split()]

    return run


@pytest.fixture
def in_r(run_r, tmp_path):
    """`run_r`, with a Dataset as the data frame `d`."""

    def run(libraries, data, script):
        data.to_frame().to_csv(tmp_path / "d.csv", index=False)
        return np.array(run_r(libraries, f'd <- read.csv("{(tmp_path / "d.csv").as_posix()}"); {script}'))

    return run


def walk(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from walk(child)


@pytest.fixture
def control():
    """Find a control by its label, as a user would."""

    def find(widget, label):
        return next(each for each in walk(widget) if getattr(each, "description", "").endswith(label))

    return find


@pytest.fixture
def html():
    """All the HTML that a widget holds, and its sentence."""

    def gather(widget):
        boxes = (each.value for each in walk(widget) if isinstance(each, widgets.HTML))
        return "".join([*boxes, widget._state.sentence.html()])

    return gather


@pytest.fixture
def build_talk(tmp_path, monkeypatch, request):
    """Run `hbic-widgets site` on a scenes file, with two notebooks of bare prose in place of the slow course."""
    notebooks = tmp_path / "two-notebooks"
    notebooks.mkdir()
    for name in ("00_explorer", "01_lesson"):
        cells = [{"cell_type": "markdown", "source": [f"# {name}"]}]
        (notebooks / f"{name}.ipynb").write_text(json.dumps({"cells": cells}))
    monkeypatch.setattr("hbic_widgets.cli.site.shipped", lambda folder: notebooks)
    if not request.node.get_closest_marker("thorough"):  # The quick tests download nothing.
        stand_in = Runtime({"wasm": b"not Python", "reader": b"not a reader"}, "", "")
        monkeypatch.setattr("hbic_widgets.site.build.prepared_runtime", lambda: stand_in)

    def build(scenes, *options):
        (tmp_path / "talk.toml").write_text(f"format = 1\n{scenes}", encoding="utf-8")
        return main(["site", str(tmp_path / "site"), "--scenes", str(tmp_path / "talk.toml"), "--jobs", "1", *options])

    return build


@pytest.fixture(scope="session")
def awkward_selection():
    names = ["<b>x</b>", "cost $ (US$)", "=1+1", "年齢", "$\\nope$", "<script>", *"abcd"]
    return hw.select(hw.Dataset(hw.simulate(m=0.3).values, names), range(1, 5))


@pytest.fixture(scope="session")
def gallery(awkward_selection):
    """Every kind of panel, with the crowded cases: `high` under every criterion, all baselines, and long names."""
    every = ["HBIC", "BIC", "AIC", "CAIC", "HQ", "SABIC", "sBIC"]
    long_names = [f"How often do you feel <i>{i}</i>?" for i in range(40)]
    high = hw.Dataset(hw.simulate("high").values, long_names)
    sources = {
        "low": hw.Explorer(),
        "high": hw.Explorer("high", shown=every),
        "own": hw.Explorer(awkward_selection.data, criteria={"<u>a long name of mine</u>": lambda k, counts, n: 9 * k}),
        "study": hw.StudyExplorer(hw.study("low", [0, 1.05], 2, n_jobs=1, k=[2, 3], baselines=True, progress=False)),
        "bounds": hw.BoundExplorer(hw.Design([[0.8]] * 5, 0.4, 100, [0.76, 0.5, 0, 0, 0])),
        "map": course.playground("loadings", hw.select(high, [8], starts=1)),
        **{name: course.playground(name) for name in ("more factors", "evidence", "climb", "triangle", "contest")},
        **{name: course.playground(name) for name in ("model", "residuals", "erasing", "peak", "two peaks")},
        "rotation": course.playground("rotation", angle=135),
        "ghosts": course.playground("ghosts", why="MNAR", remedy="all three"),
        "samples": course.playground("samples", samples=3),
    }
    assert all(widget.sentence for widget in sources.values())  # which also waits for them
    panels = {source: list(widget._state.panels.values()) for source, widget in sources.items()}
    return panels | {"scree": [scree_panel(hw.scree(hw.simulate(), samples=3))]}


@pytest.fixture(scope="session")
def ratings():
    """A seeded frame of ratings from `low` to `high`, with one factor behind each half of the items."""

    def draw(n=300, d=8, low=1, high=5, factors=1, seed=0, shift=0.0):
        rng = np.random.default_rng(seed)
        latent = 0.75 * rng.normal(size=(n, factors))[:, np.arange(d) * factors // d] + 0.66 * rng.normal(size=(n, d))
        cuts = np.linspace(-1.4, 1.4, high - low) + shift
        return pd.DataFrame(low + np.digitize(latent, cuts), columns=[f"q{i + 1}" for i in range(d)])

    return draw


@pytest.fixture(scope="session")
def read_csv():
    return lambda frame, **options: hw.read_table(frame.to_csv(index=False).encode(), **options)


def keywords(call):
    """The arguments of a call such as "read_table(..., missing=[9])", just as a user would paste them."""
    return {each.arg: ast.literal_eval(each.value) for each in ast.parse(call, mode="eval").body.keywords}


@pytest.fixture(scope="session")
def asked():
    """Read a table that raises questions. For each kind of question, the options that the message gives as answers."""

    def read(source, **options):
        source = source.to_csv(index=False).encode() if isinstance(source, pd.DataFrame) else source
        with pytest.raises(hw.DataError) as caught:
            hw.read_table(source, **options)
        calls = iter(re.findall(r"read_table\(.*\)$", str(caught.value), re.MULTILINE))
        return {each.kind: [keywords(next(calls)) for _ in each.answers] for each in caught.value.questions}

    return read


@pytest.fixture(scope="session")
def undoing():
    """The options that the notes give to undo every change of one kind."""

    def options(data, kind):
        (note,) = (note for note in data.notes if note.kind == kind and note.undo)
        return keywords(note.undo)

    return options


@pytest.fixture(scope="session")
def checks():
    return lambda data: " ".join(note for note in data.notes if note.startswith("Check"))
