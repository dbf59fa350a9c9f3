import ast
import json
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import hbic_widgets as hw

PACKAGE = Path(hw.__file__).parent
ROOT = Path(__file__).parent.parent
LAYERS = [
    "common",
    "reading",
    "data",
    "core",
    "studies",
    "figures",
    "views",
    "course",
    "report",
    "widgets",
    "site",
    "cli",
]


def imports_of(path):
    package = path.relative_to(PACKAGE.parent).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            yield from ([*base, *filter(None, (node.module or "").split(".")), a.name] for a in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    later = set(LAYERS[LAYERS.index(layer) + 1 :])
    libraries = {"matplotlib"} if "figures" in later else set()
    libraries |= {"ipywidgets", "anywidget"} if "widgets" in later else set()
    seen = [name for path in (PACKAGE / layer).rglob("*.py") for name in imports_of(path)]
    assert seen
    assert not [name for name in seen if name[0] in libraries or (name[0] == "hbic_widgets" and name[1] in later)]


def test_the_cores_rooms_import_one_way_but_for_the_results_own_methods():
    rooms = ["fitting", "choosing", "explaining"]
    backward = {
        (path.stem, name[3])
        for place, room in enumerate(rooms)
        for path in (PACKAGE / "core" / room).glob("*.py")
        for name in imports_of(path)
        if name[:2] == ["hbic_widgets", "core"] and name[2] in rooms[place + 1 :]
    }
    assert backward == {("fit_result", "rotation"), ("fit_result", "scores"), ("selection", "fit_indices")}


def test_only_its_pen_knows_matplotlib():
    users = {path.parent.name for path in PACKAGE.rglob("*.py") for name in imports_of(path) if name[0] == "matplotlib"}
    assert users == {"printing"}


def test_every_imported_package_is_a_dependency_with_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    stated = {each.split(">=")[0] for each in project["dependencies"] + project["optional-dependencies"]["data"]}
    imported = {name[0] for path in PACKAGE.rglob("*.py") for name in imports_of(path)}
    providers = packages_distributions()
    for module in imported - sys.stdlib_module_names - {"hbic_widgets"}:
        assert {name.lower().replace("_", "-") for name in providers[module]} & stated, module


def test_fitting_loads_no_heavy_library():
    script = (
        "import sys, hbic_widgets as hw; hw.select(hw.simulate(), k=[1, 2]);"
        "print([name for name in ('pandas', 'matplotlib', 'ipywidgets') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_every_public_name_loads_and_is_documented():
    reference = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    for name in hw.__all__:
        assert getattr(hw, name).__doc__
        assert re.search(rf"`(hw\.)?{name}\b", reference), name


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_saved_notebooks_read_well_without_a_kernel(path):
    text = path.read_text(encoding="utf-8")
    notebook = json.loads(text)
    outputs = [output for cell in notebook["cells"] for output in cell.get("outputs", [])]
    assert "widgets" not in notebook["metadata"]
    assert "widget-view" not in text
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert len(text) < 200_000


def test_links_between_pages_lead_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.ipynb")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    ]
    assert len(links) > 20
    assert [link for link in links if not link.exists()] == []


def test_what_is_printed_is_written_in_ascii():
    """Output may be redirected under any encoding. Docstrings, and the readers' patterns, are not printed."""
    folders = ["core", "studies", "cli", "data"]
    patterns = {"console", "cells", "vocabulary", "matrices", "decoding"}
    for path in (path for name in folders for path in (PACKAGE / name).rglob("*.py") if path.stem not in patterns):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = [node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
        assert [text for text in texts if isinstance(text, str) and not text.isascii()] == [], path
