"""Learners' copies of the notebooks, and a teacher's of the homework."""

import json
import shutil
from pathlib import Path

import pytest

from hbic_widgets.cli import lab
from hbic_widgets.cli.main import main

ROOT = Path(__file__).parents[2]
LESSON = "04_hbic.ipynb"


def change(path, edit):
    notebook = json.loads(path.read_bytes())
    edit(notebook["cells"])
    path.write_text(json.dumps(notebook), encoding="utf-8")
    return path.read_bytes()


def rewrite(cells):
    cells[0]["source"].append(" More words.")


@pytest.fixture
def shipped(tmp_path, monkeypatch, empty_cache):
    """The package's lesson, which a test may change as a new release would."""
    shutil.copytree(ROOT / "notebooks", tmp_path / "package")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lab, "shipped", lambda _: tmp_path / "package")
    monkeypatch.setattr(lab, "launch", lambda *_: 0)
    return tmp_path / "package" / LESSON


@pytest.fixture
def copy(shipped):
    """The learner's copy of it."""
    assert main(["lab"]) == 0
    return Path("hbic-notebooks", LESSON)


def test_an_untouched_copy_is_brought_up_to_date_and_a_deleted_one_returns(shipped, copy, capsys):
    new, other = change(shipped, rewrite), copy.with_name("glossary.ipynb")
    copy.with_name("lecture.ipynb").unlink()
    written_at = other.stat().st_mtime_ns
    assert main(["lab"]) == 0 and copy.read_bytes() == new and LESSON in capsys.readouterr().err
    assert copy.with_name("lecture.ipynb").exists() and other.stat().st_mtime_ns == written_at


def test_an_edited_copy_is_kept_until_it_is_forced(shipped, copy, capsys):
    other = copy.with_name("glossary.ipynb")
    other.write_text("my work")
    mine = change(copy, rewrite)
    assert main(["lab"]) == 0 and copy.read_bytes() == mine and "--force" in capsys.readouterr().err
    assert main(["lab", "--force", str(copy)]) == 0
    assert copy.read_bytes() == shipped.read_bytes() and other.read_text() == "my work"


def test_a_copy_that_was_only_run_is_kept_and_named_once_there_is_a_newer_one(shipped, copy, capsys):
    mine = change(copy, lambda cells: cells[-1].update(execution_count=99))
    assert main(["lab"]) == 0 and LESSON not in capsys.readouterr().err
    change(shipped, rewrite)
    assert main(["lab"]) == 0 and LESSON in capsys.readouterr().err and copy.read_bytes() == mine


def test_a_copy_with_no_receipt_is_ours_only_if_it_is_the_shipped_file(shipped, copy, empty_cache):
    old = shutil.copy(ROOT / "tests/released/bd3d711/00_explorer.ipynb", copy.parent)
    before = Path(old).read_bytes()
    shutil.rmtree(empty_cache)
    assert main(["lab"]) == 0
    new = change(shipped, rewrite)
    assert main(["lab"]) == 0 and copy.read_bytes() == new and Path(old).read_bytes() == before


def test_a_read_only_copy_and_a_link_to_nothing_are_kept(shipped, copy):
    before, link = copy.read_bytes(), copy.with_name("glossary.ipynb")
    copy.chmod(0o444)
    link.unlink()
    link.symlink_to("nothing")
    change(shipped, rewrite)
    assert main(["lab"]) == 0 and copy.read_bytes() == before and not link.exists()


def test_jupyter_still_starts_if_a_copy_cannot_be_updated(shipped, copy, monkeypatch, capsys):
    def full(_):
        raise OSError(28, "No space left on device")

    before = copy.read_bytes()
    change(shipped, rewrite)
    monkeypatch.setattr("os.fsync", full)
    assert main(["lab"]) == 0 and copy.read_bytes() == before and LESSON in capsys.readouterr().err


def test_homework_replaces_only_the_edited_file_that_is_forced(tmp_path, empty_cache):
    rubric, config = tmp_path / "RUBRIC.md", tmp_path / "nbgrader_config.py"
    for path in (rubric, config):
        path.write_text("mine")
    assert main(["homework", str(tmp_path), "--force", str(rubric)]) == 0
    assert rubric.read_bytes() == (ROOT / "homework/RUBRIC.md").read_bytes() and config.read_text() == "mine"
