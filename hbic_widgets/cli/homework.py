"""hbic-widgets homework: lay out a course folder for nbgrader."""

import argparse
import sys
from importlib.util import find_spec

from ..common.text import listed
from .console import printable
from .copies import copy_files
from .jupyter import shipped


def run(options: argparse.Namespace) -> int:
    source, folder = shipped("homework"), options.folder
    originals = sorted([source / "nbgrader_config.py", source / "RUBRIC.md", *source.glob("source/*/*.ipynb")])
    updated, kept = copy_files({folder / each.relative_to(source): each for each in originals}, options.force)
    lines = [f"Brought {listed(updated)} up to date."] if updated else []
    if kept:
        lines.append(f"Kept your own {listed(kept)}. To replace a file, add --force and its path.")
    lines.append(f"The course is in {folder}. Its source folder holds the solutions, so do not hand that out.")
    if find_spec("nbgrader") is None:
        lines.append("Marking needs nbgrader: pip install nbgrader")
    lines.append("In that folder, `nbgrader generate_assignment hw1` writes the students' copy to release/hw1.")
    print(printable("\n".join(lines)), file=sys.stderr)
    return 0
