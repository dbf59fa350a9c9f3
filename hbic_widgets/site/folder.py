"""Put a site in a folder, whole or not at all, and touch nothing there that an earlier build did not write."""

import hashlib
import json
import os
import re
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..common.errors import DataError
from ..common.text import listed
from ..common.writing import naming_failures

# {"format": 1, "files": {path: [the SHA-256 of each content that a build gave it]}}, and any notes on the site
MANIFEST = ".hbic-site.json"
FORMAT = 1
_PATH = re.compile(r"(assets/|notebooks/)?\w[\w.]*", re.ASCII)


def check_room(folder: Path, files: Mapping[str, bytes | None]) -> dict[str, list[str]]:
    """Refuse a folder in which these would replace someone's work. None is content that is not known yet."""
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise DataError(f"{str(nearest)!r} is not a folder that you can write to. Name another.")
    written = _read_manifest(folder)
    in_the_way = [name for name in ("assets", "notebooks") if _is_not_a_folder(folder / name)] or [
        name
        for name, content in files.items()
        if os.path.lexists(folder / name)
        and _digest_at(folder / name) not in [*written.get(name, ()), *([_digest(content)] if content else [])]
    ]
    if in_the_way:
        raise DataError(
            f"The site would replace {listed(in_the_way)} in {str(folder)!r}, which this command did not write, or "
            "which has been edited since. Nothing was changed. Move that away, or name another folder."
        )
    return written


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    """Pages go in after what they load, and old files go last. So every page works even if the build is killed."""
    written = check_room(folder, files)
    digests = {name: _digest(content) for name, content in files.items()}
    changed = [name for name in files if _digest_at(folder / name) != digests[name]]
    own = {name: [digests[name]] for name in files if name in written or name in changed}
    both = {name: [*written.get(name, ()), *own.get(name, ())] for name in written | own}
    folder.mkdir(parents=True, exist_ok=True)
    in_order = sorted(changed, key=lambda name: name.endswith(".html"))
    _replace_all(folder, {MANIFEST: _manifest(both), **{name: files[name] for name in in_order}})
    for name in written.keys() - files.keys():
        if _digest_at(folder / name) in written[name]:
            (folder / name).unlink()
    _replace_all(folder, {MANIFEST: _manifest(own)})


def has_site(folder: Path) -> bool:
    """Whether any page of an earlier build is still there."""
    return any(name.endswith(".html") and (folder / name).is_file() for name in _read_manifest(folder))


def is_whole(folder: Path) -> bool:
    """Whether every file of an earlier build is still there. An edited one counts, since no build would replace it."""
    written = _read_manifest(folder)
    return bool(written) and all((folder / name).is_file() for name in written)


def write_note(folder: Path, key: str, note: Any) -> None:
    """Add to the manifest of a finished site. `publish` drops the note, so it never outlasts that site."""
    _replace_all(folder, {MANIFEST: _manifest(_read_manifest(folder), **{key: note})})


def read_note(folder: Path, key: str) -> Any:
    return json.loads((folder / MANIFEST).read_bytes()).get(key) if _read_manifest(folder) else None


def _replace_all(folder: Path, files: Mapping[str, bytes]) -> None:
    """Everything is on the disk before the first rename, and a failure renames it all back."""
    with tempfile.TemporaryDirectory(dir=folder, prefix=".hbic-site-") as scratch:
        moves = [(folder / name, Path(scratch, f"{i}.new"), Path(scratch, f"{i}.old")) for i, name in enumerate(files)]
        for (target, new, old), content in zip(moves, files.values(), strict=True):
            with naming_failures(target):
                new.write_bytes(content)
                if target.exists():
                    shutil.copy2(target, old)
        try:
            for target, new, _ in moves:
                with naming_failures(target):
                    target.parent.mkdir(exist_ok=True)
                    new.replace(target)
        except BaseException:
            for target, new, old in reversed(moves):
                if not new.exists():
                    old.replace(target) if old.exists() else target.unlink()
            raise


def _read_manifest(folder: Path) -> dict[str, list[str]]:
    """The files that earlier builds wrote in the folder, with their hashes."""
    if not os.path.lexists(folder / MANIFEST):
        return {}
    with suppress(ValueError, KeyError, TypeError, AttributeError):
        table = json.loads((folder / MANIFEST).read_bytes())
        is_sound = all(_PATH.fullmatch(name) and isinstance(each, list) for name, each in table["files"].items())
        if table["format"] == FORMAT and is_sound:
            return table["files"]
    raise DataError(
        f"{str(folder / MANIFEST)!r} lists the files of the earlier site, and it is damaged or from a later version. "
        "Nothing was changed. Name another folder."
    )


def _manifest(files: Mapping[str, list[str]], **notes: Any) -> bytes:
    return json.dumps({"format": FORMAT, "files": files, **notes}, indent=0, sort_keys=True).encode()


def _is_not_a_folder(path: Path) -> bool:
    return path.is_symlink() or (path.exists() and not path.is_dir())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_at(path: Path) -> str:
    """The hash of a file. It is empty for anything but a plain file, since a build writes nothing else."""
    return _digest(path.read_bytes()) if path.is_file() and not path.is_symlink() else ""
