"""Write a user's outputs. One replaces only a file that this package wrote and nobody edited, or one that is forced."""

import os
import shlex
import stat
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from pathlib import Path

from .errors import DataError
from .paths import is_same_file, real
from .receipts import add_receipt, has_receipt, remove_receipt
from .text import listed
from .writing import ABSENT, digest, digest_at, is_stream, replace_all, write_stream

NOTHING_TO_LOSE = (ABSENT, digest(b""))  # the digests of no file, and of an empty one


def check_destinations(paths: Iterable[Path], *, force: Collection[Path] = (), inputs: Collection[Path] = ()) -> None:
    """Raise DataError unless outputs can go to all these paths. Call it before computing them.

    The files in `force` may be replaced whoever wrote them, and those in `inputs` never.
    """
    paths = list(paths)
    for path in paths:
        if any(each.is_file() and is_same_file(path, each) for each in inputs):
            raise DataError(f"This would overwrite {str(path)!r}, which is an input. Give the output another name.")
    _checked(paths, force, {})


def write_outputs(files: Mapping[Path, bytes], *, force: Collection[Path] = ()) -> None:
    """Write all these files, or none. It checks them again, since one may have been edited during the work."""
    digests = {path: digest(content) for path, content in files.items()}
    found = _checked(list(files), force, digests)
    for path in files:
        if path in found:
            add_receipt(path, digests[path])  # This comes first, so that even a run that is killed leaves its receipts.
        else:
            write_stream(path, files[path])
    replace_all({real(path): files[path] for path in found}, {real(path): found[path] for path in found})
    for path in found:
        if found[path] != digests[path]:
            remove_receipt(path, found[path])


def is_replaceable(path: Path) -> bool:
    """Whether an output could go there without being forced."""
    try:
        check_destinations([path])
    except (DataError, OSError):
        return False
    return True


def check_writable(path: Path) -> None:
    """Raise DataError if the file is read-only. A rename would replace it all the same."""
    if path.exists() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise DataError(f"{str(path)!r} is read-only, and was left as it is. Make it writable, or write elsewhere.")


def refusal(paths: Sequence[Path]) -> DataError:
    """The error for files that are in the way, and may hold someone's work."""
    it, its = ("it", "its name") if len(paths) == 1 else ("them", "their names")
    names = shlex.join(path.as_posix() for path in paths) if len(paths) < 4 else f"and {its}"
    return DataError(
        f"This would overwrite {listed(repr(str(path)) for path in paths)}, which hbic_widgets has no record of "
        f"writing, or which someone has edited since. Nothing was changed. To keep {it}, move {it} away or write "
        f"elsewhere. To replace {it}, add --force {names} (in Python, force=True)."
    )


def _checked(paths: Sequence[Path], force: Collection[Path], new_digests: Mapping[Path, str]) -> dict[Path, str]:
    """The digest of what is now at each path, except at streams. Raises DataError unless all may be written."""
    for first, second in combinations(paths, 2):
        if is_same_file(first, second):
            raise DataError(f"Two outputs would go to one file, {str(first)!r}. Give each its own name.")
    found = {path: _digest_of_destination(path) for path in paths if not is_stream(path)}
    forced = set(map(real, force))
    in_the_way = [
        path
        for path, present in found.items()
        if present not in (*NOTHING_TO_LOSE, new_digests.get(path))
        and real(path) not in forced
        and not has_receipt(path, present)
    ]
    if in_the_way:
        raise refusal(in_the_way)
    return found


def _digest_of_destination(path: Path) -> str:
    """Raises DataError if no file can be written there, even by force. A link is followed, so that it stays a link."""
    target = real(path)
    if not target.parent.is_dir() or (os.path.lexists(target) and not target.is_file()):
        raise DataError(f"Cannot write to {str(path)!r}. Name a file in a folder that exists.")
    if not os.access(target.parent, os.W_OK | os.X_OK):
        raise DataError(f"Cannot write to {str(path)!r}, because its folder is read-only. Name another folder.")
    check_writable(path)
    return digest_at(target)
