"""Paths as users write them."""

import os
from pathlib import Path


def expanded(path: str | os.PathLike[str]) -> Path:
    """The path with ~ expanded. As in a shell, a ~name that is nobody's home is an ordinary name."""
    try:
        return Path(path).expanduser()
    except RuntimeError:
        return Path(path)
