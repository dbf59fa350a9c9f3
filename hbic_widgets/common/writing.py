"""Write a file so that it appears whole or not at all, with errors that name it."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def naming_failures(path: Path) -> Iterator[None]:
    """A failed write names no file, or only a temporary one. This makes it name the one that the user knows."""
    try:
        yield
    except OSError as error:
        advice = "It was left as it was. Check that its folder exists, can be written to, and has room"
        raise OSError(error.errno, f"{error.strerror or error}. {advice}", str(path)) from None


def write_whole(path: Path, content: bytes) -> None:
    """Create or replace a file in one step. It keeps its permissions, and a link to it stays a link."""
    with naming_failures(path):
        if path.exists() and not path.is_file():  # A device or a pipe, such as /dev/stdout, cannot be replaced.
            path.write_bytes(content)
            return
        if path.exists() and not path.stat().st_size:
            _fill_empty_file(path, content)
            return
        target = path.resolve()
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with _written_beside(target, content) as temporary:
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)


def write_new(path: Path, content: bytes) -> bool:
    """Create a file in one step. Returns False if something is there already, which is left alone."""
    if os.path.lexists(path):
        return False
    with naming_failures(path), _written_beside(path, content) as temporary:
        try:
            os.link(temporary, path)  # Unlike a rename, this fails if the file has appeared meanwhile.
        except FileExistsError:
            return False
        except OSError:  # The file system has no hard links, as on a memory stick.
            temporary.replace(path)
    return True


def _fill_empty_file(path: Path, content: bytes) -> None:
    """Write in place, because the caller may be holding the file open, as with a NamedTemporaryFile."""
    try:
        path.write_bytes(content)
    except BaseException:
        os.truncate(path, 0)
        raise


@contextmanager
def _written_beside(path: Path, content: bytes) -> Iterator[Path]:
    """A temporary file in the same folder, because only there is a rename a single step."""
    temporary = path.with_name(f".hbic-{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield temporary
    finally:
        temporary.unlink(missing_ok=True)
