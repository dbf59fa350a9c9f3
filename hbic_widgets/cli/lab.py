"""hbic-widgets lab: JupyterLab on the user's own copies of the notebooks."""

import argparse
import sys

from ..common.errors import listed
from .copies import copy_notebooks
from .jupyter import launch

EXPLORER = "00_explorer.ipynb"


def run(options: argparse.Namespace) -> int:
    folder = options.folder.expanduser().resolve()
    updated, kept = copy_notebooks(folder)
    if updated:
        print(f"Brought {listed(updated, 10)} up to date; you had not edited the cells.", file=sys.stderr)
    for name in kept:
        print(f"Kept your copy of {name}. To get the shipped one, rename or delete yours.", file=sys.stderr)
    print(f"Your notebooks are in {folder}", file=sys.stderr)
    return launch("jupyterlab", [f"--LabApp.default_url=/lab/tree/{EXPLORER}"], options.passed_on, folder)
