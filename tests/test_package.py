import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hbic_widgets as hw

PACKAGE = Path(hw.__file__).parent
ROOT = Path(__file__).parent.parent
LAYERS = ["common", "data", "core", "studies", "figures", "widgets", "course", "publishing", "cli"]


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
    libraries |= {"ipywidgets"} if "widgets" in later else set()
    seen = [name for path in (PACKAGE / layer).rglob("*.py") for name in imports_of(path)]
    assert seen
    assert not [name for name in seen if name[0] in libraries or (name[0] == "hbic_widgets" and name[1] in later)]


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
