"""Paths as users write them."""

import os
from pathlib import Path


def expanded(path: str | os.PathLike[str]) -> Path:
    """The path with ~ expanded. As in a shell, a ~name that is nobody's home is an ordinary name."""
    try:
        # Path drops the ./ with which a user says that ~name is a file.
        return Path(path).expanduser() if os.fspath(path).startswith("~") else Path(path)
    except RuntimeError:
        return Path(path)
