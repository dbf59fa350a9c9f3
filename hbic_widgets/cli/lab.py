"""hbic-widgets lab: JupyterLab on the user's own copies of the notebooks."""

import argparse
import json
import sys
from importlib.metadata import version
from pathlib import Path

from ..common.errors import DataError
from ..common.text import listed
from .console import printable
from .copies import copy_files
from .jupyter import launch, shipped

EXPLORER = "00_explorer.ipynb"


def run(options: argparse.Namespace) -> int:
    _check_widget_versions()
    folder = options.folder.resolve()
    try:
        _copy_notebooks(folder, options.force)
    except OSError as error:
        if options.force is not None or not (folder / EXPLORER).exists():
            raise
        # The earlier copies are whole, so the learner can still work.
        _say(f"The notebooks were not updated, because of {error.filename}: {error.strerror}.")
    _say(f"Your notebooks are in {folder}")
    return launch("jupyterlab", [f"--LabApp.default_url=/lab/tree/{EXPLORER}"], options.passed_on, folder)


def _copy_notebooks(folder: Path, named: list[Path] | None) -> None:
    originals = {folder / each.name: each for each in sorted(shipped("notebooks").glob("*.ipynb"))}
    updated, kept = copy_files(originals, named)
    if updated:
        _say(f"Brought {listed((copy.name for copy in updated), len(updated))} up to date.")
    # Merely running a notebook changes its file, and that is not worth a message at every start.
    if different := [copy.name for copy in kept if _cells(copy) != _cells(originals[copy])]:
        _say(
            f"Kept your own {listed(different, len(different))}. To get a shipped notebook, rename your copy, or "
            "replace it by adding --force and its path."
        )


def _cells(notebook: Path) -> list[str] | None:
    """The text of each cell, or None if the file is not a notebook."""
    try:
        return ["".join(cell["source"]) for cell in json.loads(notebook.read_bytes())["cells"]]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _say(text: str) -> None:
    print(printable(text), file=sys.stderr)


def _check_widget_versions() -> None:
    """ipywidgets 7.7 lets pip pair it with a front end that cannot show it."""
    if version("ipywidgets").startswith("7.") and not version("jupyterlab_widgets").startswith("1."):
        raise DataError(
            f"JupyterLab cannot show ipywidgets 7 through jupyterlab_widgets {version('jupyterlab_widgets')}. "
            'Run pip install --upgrade ipywidgets, or to stay on 7, pip install "jupyterlab_widgets<2".'
        )
