"""hbic-widgets lab: JupyterLab on the user's own copies of the notebooks."""

import argparse
import sys
from importlib.metadata import version

from ..common.errors import DataError
from ..common.text import listed
from .copies import copy_notebooks
from .jupyter import launch

EXPLORER = "00_explorer.ipynb"


def run(options: argparse.Namespace) -> int:
    _check_widget_versions()
    folder = options.folder.resolve()
    updated, kept = copy_notebooks(folder)
    if updated:
        print(f"Brought {listed(updated, 10)} up to date; you had not edited the cells.", file=sys.stderr)
    for name in kept:
        print(f"Kept your copy of {name}. To get the shipped one, rename or delete yours.", file=sys.stderr)
    print(f"Your notebooks are in {folder}", file=sys.stderr)
    return launch("jupyterlab", [f"--LabApp.default_url=/lab/tree/{EXPLORER}"], options.passed_on, folder)


def _check_widget_versions() -> None:
    """ipywidgets 7.7 lets pip pair it with a front end that cannot show it."""
    if version("ipywidgets").startswith("7.") and not version("jupyterlab_widgets").startswith("1."):
        raise DataError(
            f"JupyterLab cannot show ipywidgets 7 through jupyterlab_widgets {version('jupyterlab_widgets')}. "
            'Run pip install --upgrade ipywidgets, or to stay on 7, pip install "jupyterlab_widgets<2".'
        )
