"""Write files so that all of them appear whole, or none changes, with errors that name the file."""

import hashlib
import os
import re
import shutil
import sys
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import DataError

ABSENT = ""  # in place of the digest of a file that does not exist


def digest(content: bytes) -> str:
    """The hash by which a file is later known to be unedited."""
    return hashlib.sha256(content).hexdigest()


def digest_at(path: Path) -> str:
    """The digest of a file. It is ABSENT for anything but a plain file, and so for a link too."""
    if not path.is_file() or path.is_symlink():
        return ABSENT
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def naming_failures(path: Path) -> Iterator[None]:
    """A failed write names no file, or only a temporary one. This makes it name the one that the user knows."""
    try:
        yield
    except OSError as error:
        advice = (
            "It was left as it was. Close it in any other program, and check that its folder exists, can be written "
            "to, and has room"
        )
        raise OSError(error.errno, f"{error.strerror or error}. {advice}", str(path)) from None


def replace_all(files: Mapping[Path, bytes], expected: Mapping[Path, str] | None = None) -> None:
    """Create or replace plain files, in order. After a failure or Ctrl-C, all of them are as they were.

    `expected` holds the digests that the caller saw when it decided that the files may be replaced. If one of them
    has changed since, this raises DataError.
    """
    replacements = [_Replacement(path, content, (expected or {}).get(path)) for path, content in files.items()]
    try:
        for each in replacements:
            each.prepare()
        for each in replacements:
            each.carry_out()
    except BaseException:
        # If undoing fails too, the clearing up is skipped, so the earlier contents are still in the folder.
        for each in reversed(replacements):
            each.undo()
        for each in replacements:
            each.clear_up()
        raise
    for each in replacements:
        each.clear_up()


class _Replacement:
    """One file's part in `replace_all`. It works in the file's own folder, since only there is a rename one step."""

    def __init__(self, path: Path, content: bytes, expected: str | None) -> None:
        self._path, self._content, self._expected, self._has_begun = path, content, expected, False
        self._new, self._old = (path.with_name(f".hbic-{uuid.uuid4().hex}.{ending}") for ending in ("new", "old"))

    def prepare(self) -> None:
        """Do all that needs room on the disk."""
        with naming_failures(self._path), self._new.open("xb") as file:
            if self._path.exists():
                self._old.touch(mode=0o600)  # If the file is private, nobody else may read these two either.
                shutil.copymode(self._path, self._new)
                shutil.copy2(self._path, self._old)
            file.write(self._content)
            file.flush()
            os.fsync(file.fileno())

    def carry_out(self) -> None:
        with naming_failures(self._path):
            present = digest_at(self._path)
            if self._expected not in (None, present):
                if present == digest(self._content):  # Another run has just written the same.
                    return
                raise DataError(
                    f"Another program changed {str(self._path)!r} just now, so nothing was written. Try again."
                )
            self._has_begun = True
            self._new.replace(self._path)

    def undo(self) -> None:
        """Put the earlier file back, unless someone has already changed the new one."""
        if self._has_begun and not self._new.exists() and digest_at(self._path) == digest(self._content):
            self._old.replace(self._path) if self._old.exists() else self._path.unlink()

    def clear_up(self) -> None:
        for path in (self._new, self._old):
            with suppress(OSError):
                path.unlink()


def is_stream(path: Path) -> bool:
    """Whether it is a device or a pipe, such as /dev/stdout, which can be written to but not replaced."""
    return _descriptor(path) is not None or path.is_char_device() or path.is_fifo()


def write_stream(path: Path, content: bytes) -> None:
    """Send content to a device or a pipe, after all that has been printed."""
    sys.stdout.flush()
    descriptor = _descriptor(path)
    try:
        # If standard output goes to a file, opening it again by name would erase what was printed there.
        with path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as stream:
            stream.write(content)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _descriptor(path: Path) -> int | None:
    """The number of the open file that a name such as /dev/stdout stands for."""
    if number := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d+)", str(path)):
        return int(number[1])
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(str(path))
