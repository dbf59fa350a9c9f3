"""Learners' copies of the notebooks. tests/released holds each release's, without outputs."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from hbic_widgets.cli import copies
from hbic_widgets.cli.copies import copy_notebooks, fingerprint

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("*/*.ipynb"))
SHIPPED = Path(__file__).parents[2] / "notebooks"
OLD_EXPLORER = Path(__file__).parents[1] / "released/6a2576e/00_explorer.ipynb"


def old_copy(folder, change):
    notebook = json.loads(OLD_EXPLORER.read_bytes())
    change(notebook["cells"])
    (folder / OLD_EXPLORER.name).write_text(json.dumps(notebook), encoding="utf-8")
    return folder / OLD_EXPLORER.name


def test_every_released_notebook_is_recognised():
    known = json.loads(Path(copies.__file__).with_name("released_notebooks.json").read_bytes())
    assert {(name, each) for name in known for each in known[name]} == {(p.name, fingerprint(p)) for p in RELEASED}


def test_a_copy_that_was_only_run_and_folded_is_brought_up_to_date(tmp_path):
    def run(cells):
        cells[0].update(execution_count=3, outputs=[{"output_type": "stream", "name": "stdout", "text": "3"}])
        cells[0]["metadata"] = {"scrolled": True, "tags": [], "slideshow": {"slide_type": ""}}
        cells[1]["source"] = "".join(cells[1]["source"])

    copy = old_copy(tmp_path, run)
    assert copy_notebooks(tmp_path) == ([copy.name], [])
    assert json.loads(copy.read_bytes()) == json.loads((SHIPPED / copy.name).read_bytes())
    assert copy_notebooks(tmp_path) == ([], [])
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(path.name for path in SHIPPED.glob("*.ipynb"))


@pytest.mark.parametrize(
    "edit",
    [
        lambda cells: cells[1]["source"].append(" "),
        lambda cells: cells.append({"cell_type": "code", "source": "", "metadata": {}}),
        lambda cells: cells.reverse(),
        lambda cells: cells[1].update(cell_type="raw"),
        lambda cells: cells[1].update(attachments={"mine.png": {"image/png": ""}}),
        lambda cells: cells[1]["metadata"].update(slideshow={"slide_type": "slide"}),
        lambda cells: cells.insert(0, "not a cell"),
    ],
)
def test_an_edited_copy_is_never_touched(tmp_path, edit):
    copy = old_copy(tmp_path, edit)
    before = copy.read_bytes()
    assert copy_notebooks(tmp_path) == ([], [copy.name]) and copy.read_bytes() == before


def test_a_link_or_another_kind_of_file_is_kept_and_a_deleted_copy_returns(tmp_path):
    (tmp_path / OLD_EXPLORER.name).symlink_to(shutil.copy(OLD_EXPLORER, tmp_path / "elsewhere"))
    (tmp_path / "04_hbic.ipynb").write_text("my work")
    assert copy_notebooks(tmp_path) == ([], [OLD_EXPLORER.name, "04_hbic.ipynb"])
    assert (tmp_path / "04_hbic.ipynb").read_text() == "my work" and (tmp_path / "lecture.ipynb").exists()


@pytest.mark.thorough
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_notebook_runs_on_todays_package(path, tmp_path):
    released = nbformat.read(path, as_version=4)
    NotebookClient(released, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in released.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert "That did not work" not in json.dumps(outputs)


def test_an_update_keeps_the_choice_of_kernel_and_spares_a_read_only_file(tmp_path):
    notebook, copy = json.loads(OLD_EXPLORER.read_bytes()), tmp_path / OLD_EXPLORER.name
    notebook["metadata"]["kernelspec"]["name"] = "mine"
    copy.write_text(json.dumps(notebook))
    copy.chmod(0o444)
    assert copy_notebooks(tmp_path).kept == [copy.name]
    copy.chmod(0o644)
    assert copy_notebooks(tmp_path).updated == [copy.name]
    assert json.loads(copy.read_bytes())["metadata"]["kernelspec"]["name"] == "mine"
