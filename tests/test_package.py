import ast
import json
import re
from pathlib import Path

import pytest

import hbic_widgets as hw

PACKAGE = Path(hw.__file__).parent
ROOT = Path(__file__).parent.parent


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
    assert path.stem == "glossary" or any("image/png" in output.get("data", {}) for output in outputs)
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert len(text) < 300_000  # Lesson 1 has six still pictures.


def test_links_between_pages_lead_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.ipynb")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    ]
    assert len(links) > 20
    assert [link for link in links if not link.exists()] == []


def test_what_is_printed_is_written_in_ascii():
    """Output may be redirected under any encoding. Docstrings, and the readers' patterns, are not printed."""
    folders = ["core", "studies", "cli", "data", "reading"]
    patterns = {"console", "cells", "vocabulary", "matrices", "findings", "delimited"}
    for path in (path for name in folders for path in (PACKAGE / name).rglob("*.py") if path.stem not in patterns):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = [node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
        assert [text for text in texts if isinstance(text, str) and not text.isascii()] == [], path
