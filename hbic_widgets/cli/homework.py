"""hbic-widgets homework: lay out a course folder for nbgrader."""

import argparse
import sys
from importlib.util import find_spec

from ..common.text import listed
from ..common.writing import write_new
from .console import printable
from .jupyter import shipped


def run(options: argparse.Namespace) -> int:
    source, folder, kept = shipped("homework"), options.folder, []
    for original in sorted([source / "nbgrader_config.py", source / "RUBRIC.md", *source.glob("source/*/*.ipynb")]):
        copy = folder / original.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not write_new(copy, original.read_bytes()):
            kept.append(copy.name)
    lines = [f"Kept your own {listed(kept)}."] if kept else []
    lines.append(f"The course is in {folder}. Its source folder holds the solutions, so do not hand that out.")
    if find_spec("nbgrader") is None:
        lines.append("Marking needs nbgrader: pip install nbgrader")
    lines.append("In that folder, `nbgrader generate_assignment hw1` writes the students' copy to release/hw1.")
    print(printable("\n".join(lines)), file=sys.stderr)
    return 0
