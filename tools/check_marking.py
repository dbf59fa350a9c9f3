"""Release, autograde and export both assignments with nbgrader: python tools/check_marking.py

It runs in any environment that has the package and its homework extra.
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat

# A slip in each assignment, and the points that it must cost.
SLIPS = {"hw1": ("np.sort(counts)", "counts", 4), "hw2": ("ddof=1", "ddof=0", 3)}
# The points for code, and those of them that do not depend on the student's own data. The rest are written.
FOR_CODE, FOR_FUNCTIONS = {"hw1": 13, "hw2": 12}, {"hw1": 7, "hw2": 5}


def hand_in(course: Path, assignment: str, student: str) -> None:
    """Fill the released notebook in, as that kind of student would."""
    path = Path(assignment, f"{assignment}.ipynb")
    released, source = (nbformat.read(course / step / path, as_version=4) for step in ("release", "source"))
    text = "".join(cell.source for cell in released.cells)
    assert "HIDDEN" not in text and "SOLUTION" not in text and "_own" not in text
    for cell, solved in zip(released.cells, source.cells, strict=True):
        if student != "empty" and cell.metadata.nbgrader.solution:
            cell.source = solved.source.replace('"lecturer"', '"right"' if student == "copier" else f'"{student}"')
            cell.source = cell.source.replace(*SLIPS[assignment][:2]) if student == "wrong" else cell.source
    if student == "right":  # No hidden test may change a student's own variables.
        released.cells[2].source += "\nk = d = counts = rng = first = error = own = 'mine'"
        last_answer = [cell for cell in released.cells if cell.cell_type == "code" and cell.metadata.nbgrader.solution][
            -1
        ]
        last_answer.source = f"assert {{k, d, counts, rng, first, error, own}} == {{'mine'}}\n{last_answer.source}"
    (course / "submitted" / student / assignment).mkdir(parents=True)
    nbformat.write(released, course / "submitted" / student / path)


def main() -> None:
    programs = Path(sys.executable).parent
    environment = {**os.environ, "PATH": os.pathsep.join([str(programs), os.environ["PATH"]])}
    with tempfile.TemporaryDirectory() as scratch:
        course, exchange = Path(scratch, "course"), Path(scratch, "exchange")
        exchange.mkdir()

        def run(program: str, *arguments: str) -> None:
            folder = course if course.exists() else scratch
            done = subprocess.run(
                [programs / program, *arguments], cwd=folder, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stderr

        run("hbic-widgets", "homework", "course")
        expected = {}
        for assignment, full in FOR_CODE.items():
            run("nbgrader", "generate_assignment", assignment)
            run("nbgrader", "release_assignment", assignment, f"--Exchange.root={exchange}")
            marks = {
                "right": full,
                "wrong": full - SLIPS[assignment][2],
                "empty": 0,
                "copier": FOR_FUNCTIONS[assignment],
            }
            for student, mark in marks.items():
                hand_in(course, assignment, student)
                expected[assignment, student] = (mark, 20)
            run("nbgrader", "autograde", assignment)
        run("nbgrader", "export")
        rows = csv.DictReader((course / "grades.csv").read_text(encoding="utf-8").splitlines())
        found = {(row["assignment"], row["student_id"]): (float(row["score"]), float(row["max_score"])) for row in rows}
        assert found == expected, found
    print(f"nbgrader: {len(found)} submissions got the marks that they should")


if __name__ == "__main__":
    main()
