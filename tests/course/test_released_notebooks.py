"""Learners keep the notebooks of earlier releases. tests/released holds each release's, without outputs."""

import json
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("*/*.ipynb"))


@pytest.mark.thorough
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_notebook_runs_on_todays_package(path, tmp_path):
    released = nbformat.read(path, as_version=4)
    NotebookClient(released, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in released.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert "That did not work" not in json.dumps(outputs)
