"""A learner's copies of the notebooks: made once, brought up to date while unedited, and otherwise left alone."""

import hashlib
import json
import stat
import sys
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from ..common.writing import write_new, write_whole
from .jupyter import shipped

# What Jupyter writes into a cell's metadata as one merely runs or folds it.
_VIEW_STATE = {"collapsed", "scrolled", "jupyter", "trusted", "execution", "ExecuteTime", "editable"}


class Copied(NamedTuple):
    updated: list[str]
    kept: list[str]  # because they were edited


def copy_notebooks(folder: Path) -> Copied:
    """Put the shipped notebooks in a folder, and say which copies were updated and which were kept."""
    folder.mkdir(parents=True, exist_ok=True)
    released = json.loads(files(__package__).joinpath("released_notebooks.json").read_bytes())
    copied = Copied([], [])
    for original in sorted(shipped("notebooks").glob("*.ipynb")):
        copy = folder / original.name
        if not write_new(copy, original.read_bytes()):
            cells = fingerprint(copy)
            if cells != fingerprint(original):
                unedited = cells in released.get(original.name, ()) and not copy.is_symlink()
                (copied.updated if unedited and _replace(copy, original) else copied.kept).append(original.name)
    return copied


def fingerprint(notebook: Path) -> str | None:
    """A hash of all that a person can put in the cells, but not of outputs or folding. None if it is no notebook."""
    try:
        cells = [_authored(cell) for cell in json.loads(notebook.read_bytes())["cells"]]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None
    return hashlib.sha256(json.dumps(cells, sort_keys=True).encode()).hexdigest()


def _authored(cell: dict[str, Any]) -> list[Any]:
    unset: tuple[Any, ...] = ([], {}, {"slide_type": ""})  # JupyterLab's inspector writes these on opening
    metadata = {key: value for key, value in cell["metadata"].items() if key not in _VIEW_STATE and value not in unset}
    return [cell["cell_type"], "".join(cell["source"]), metadata, cell.get("attachments") or {}]


def _replace(copy: Path, original: Path) -> bool:
    """Bring an unedited copy up to date. Returns False if it is read-only, or the write fails."""
    if not copy.stat().st_mode & stat.S_IWUSR:
        return False
    notebook = json.loads(original.read_bytes())
    notebook["metadata"] |= json.loads(copy.read_bytes()).get("metadata", {})  # such as the learner's choice of kernel
    notebook["metadata"].pop("widgets", None)
    try:
        write_whole(copy, (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode())
    except OSError as error:  # The old copy is whole, so the learner can still work.
        print(f"Could not update {error.filename}: {error.strerror}.", file=sys.stderr)
        return False
    return True
