"""tools/check_marking.py runs nbgrader itself."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.cli.main import main


def test_a_students_data_are_their_own_and_never_change():
    first, second = (course.homework_data(name, "ab1234") for name in ("hw1", "hw2"))
    assert (first.sum().sum(), second.sum().sum()) == (111180, 789006)
    assert first.equals(course.homework_data("hw1", " AB1234 ")) and not first.equals(
        course.homework_data("hw1", "ab1235")
    )
    with pytest.raises(hw.DataError, match="identifier in quotes"):
        course.homework_data("hw1", 1234)


def test_the_course_folder_is_laid_out_and_an_edit_is_kept(tmp_path, capsys):
    assert main(["homework", str(tmp_path / "course")]) == 0
    rubric = (tmp_path / "course/RUBRIC.md").read_text(encoding="utf-8")
    for name in ("hw1", "hw2"):
        cells = nbformat.read(tmp_path / f"course/source/{name}/{name}.ipynb", as_version=4).cells
        assert sum(cell.metadata.nbgrader.get("points", 0) for cell in cells) == 20
        written = [
            cell.metadata.nbgrader.points
            for cell in cells
            if cell.cell_type == "markdown" and cell.metadata.nbgrader.grade
        ]
        assert written == [
            len(re.findall(r"^\d\. ", part, re.M)) for part in rubric.split("## ") if part.startswith(name)
        ]
    (tmp_path / "course/RUBRIC.md").write_text("mine")
    assert main(["homework", str(tmp_path / "course")]) == 0
    assert (tmp_path / "course/RUBRIC.md").read_text() == "mine" and "Kept your own" in capsys.readouterr().err


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["hw1", "hw2"])
@pytest.mark.parametrize("release", ["bd3d711", "69ec936"])
def test_released_homework_with_its_solutions_passes_its_own_tests(release, name, tmp_path):
    notebook = nbformat.read(Path(__file__).parents[1] / f"released/{release}/homework/{name}.ipynb", as_version=4)
    assert sum(cell.source.count("assert ") for cell in notebook.cells) > 5
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()


@pytest.mark.thorough
@pytest.mark.parametrize(("name", "student"), [("hw1", "ab369"), ("hw1", "ab556"), ("hw2", "ab44")])
def test_a_student_whose_best_mark_looks_like_a_code_can_get_full_points(name, student, tmp_path):
    assert main(["homework", str(tmp_path)]) == 0
    notebook = nbformat.read(tmp_path / f"source/{name}/{name}.ipynb", as_version=4)
    (cell,) = (cell for cell in notebook.cells if cell.id == "student")
    cell.source = f"STUDENT = {student!r}"
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
