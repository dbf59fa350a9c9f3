"""Paths as users write them, and the package's cache folder."""

import os
from pathlib import Path


def expanded(path: str | os.PathLike[str]) -> Path:
    """The path with ~ expanded. As in a shell, a ~name that is nobody's home is an ordinary name."""
    try:
        # Path drops the ./ with which a user says that ~name is a file.
        return Path(path).expanduser() if os.fspath(path).startswith("~") else Path(path)
    except RuntimeError:
        return Path(path)


def real(path: Path) -> Path:
    """The absolute path, with links followed. Unlike `Path.resolve`, it raises no error for links in a circle."""
    return Path(os.path.realpath(path))


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two names lead to one file, which need not exist yet."""
    return first.samefile(second) if first.exists() and second.exists() else real(first) == real(second)


def cache_folder() -> Path:
    """Where the package keeps what it can do without. The folder may not exist, or be writable."""
    home = expanded("~")
    usual = home / ".cache" if home.is_absolute() else Path(os.devnull)  # A container's user may have no home.
    return Path(os.environ.get("XDG_CACHE_HOME") or usual) / "hbic-widgets"
