"""Receipts for the files that this package wrote, which show later that a file is ours and unedited.

A receipt is an empty file in the user's cache folder, named by one hash of the output's path and digest together. So it
gives away neither, and runs at the same time need no lock. Without a receipt a file is only kept, so every failure here
is safe to ignore.
"""

import os
from contextlib import suppress
from pathlib import Path

from .paths import cache_folder
from .writing import digest

MOST_RECEIPTS = 2000


def has_receipt(path: Path, content_digest: str) -> bool:
    """Whether this package wrote that content at that path."""
    return os.path.isfile(_receipt(path, content_digest))  # noqa: PTH113 (Path's raises an error if it may not look)


def add_receipt(path: Path, content_digest: str) -> None:
    """Note that this package wrote that content at that path. The oldest receipts make way for it."""
    receipt = _receipt(path, content_digest)
    with suppress(OSError):
        receipt.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        receipt.touch()
        others = [each for each in receipt.parent.iterdir() if each != receipt]
        if (excess := len(others) + 1 - MOST_RECEIPTS) > 0:
            for oldest in sorted(others, key=os.path.getmtime)[:excess]:
                oldest.unlink()


def remove_receipt(path: Path, content_digest: str) -> None:
    with suppress(OSError):
        _receipt(path, content_digest).unlink()


def _receipt(path: Path, content_digest: str) -> Path:
    place = os.fsencode(os.path.normcase(os.path.realpath(path)))
    return cache_folder() / "receipts" / digest(content_digest.encode() + b" " + place)
