"""A user's copies of shipped files: made once, brought up to date while unedited, and otherwise left alone."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..common.outputs import is_replaceable, write_outputs
from ..common.receipts import add_receipt
from ..common.writing import digest
from .destinations import forced


class Copied(NamedTuple):
    updated: list[Path]
    kept: list[Path]  # because they may hold the user's work


def copy_files(originals: Mapping[Path, Path], named: Sequence[Path] | None) -> Copied:
    """Make each copy from its original. `named` is the value of --force."""
    force, files, copied = forced(named, originals), {}, Copied([], [])
    for copy, original in originals.items():
        content = original.read_bytes()
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(copy):
            files[copy] = content
        elif _holds(copy, content):  # It is not written again, since Jupyter would report that it had changed on disk.
            add_receipt(copy, digest(content))
        elif copy in force or (copy.is_file() and is_replaceable(copy)):
            files[copy] = content
            copied.updated.append(copy)
        else:
            copied.kept.append(copy)
    write_outputs(files, force=force)
    return copied


def _holds(path: Path, content: bytes) -> bool:
    with suppress(OSError):
        return path.is_file() and path.read_bytes() == content
    return False
