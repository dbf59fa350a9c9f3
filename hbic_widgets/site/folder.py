"""Put a site in a folder, whole or not at all, and touch nothing there that an earlier build did not write.

A site's folder moves between machines, so its hashes are kept in the folder, in place of receipts in the user's cache.
"""

import json
import os
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..common.errors import DataError
from ..common.outputs import NOTHING_TO_LOSE, check_writable, refusal
from ..common.paths import real
from ..common.text import listed
from ..common.writing import ABSENT, digest, digest_at, replace_all

# {"format": 1, "files": {path: [the SHA-256 of each content that a build gave it]}}, and any notes on the site
MANIFEST = ".hbic-site.json"
FORMAT = 1
_SUBFOLDERS = ("assets", "notebooks")
_PATH = re.compile(r"(assets/|notebooks/)?\w[\w.]*", re.ASCII)


def check_room(folder: Path, files: Mapping[str, bytes | None], force: Collection[Path] = ()) -> dict[str, str]:
    """Refuse a folder in which these would replace someone's work. None is content that is not known yet.

    Returns the digest of each file that would be replaced or created.
    """
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise DataError(f"{str(nearest)!r} is not a folder that you can write to. Name another.")
    written, forced = _read_manifest(folder), set(map(real, force))
    found = {name: digest_at(folder / name) for name in files}
    # A link could lead out of the folder, so a build neither follows nor replaces one.
    obstacles = [name for name in _SUBFOLDERS if _is_not_a_folder(folder / name)]
    obstacles += [name for name in files if found[name] == ABSENT and os.path.lexists(folder / name)]
    if obstacles:
        raise DataError(
            f"The site would replace {listed(obstacles)} in {str(folder)!r}, and it never replaces a link, a folder "
            "with a file, or a file with a folder. Nothing was changed. Move that away, or name another folder."
        )
    changed = {
        name: found[name] for name, content in files.items() if content is None or found[name] != digest(content)
    }
    for name in changed:
        check_writable(folder / name)
    others = [folder / name for name in changed if found[name] not in (*NOTHING_TO_LOSE, *written.get(name, ()))]
    if in_the_way := [path for path in others if real(path) not in forced]:
        raise refusal(in_the_way)
    return changed


def publish(folder: Path, files: Mapping[str, bytes], force: Collection[Path] = ()) -> None:
    """Pages go in after what they load, and old files go last. So every page works even if the build is killed."""
    changed, written = check_room(folder, files, force), _read_manifest(folder)
    own = {name: [digest(content)] for name, content in files.items() if name in written or name in changed}
    both = {name: [*written.get(name, ()), *own.get(name, ())] for name in written | own}
    in_order = sorted(changed, key=lambda name: name.endswith(".html"))
    contents = {folder / MANIFEST: _manifest(both), **{folder / name: files[name] for name in in_order}}
    for parent in {path.parent for path in contents}:
        parent.mkdir(parents=True, exist_ok=True)
    replace_all(contents, {folder / name: found for name, found in changed.items()})
    for name in written.keys() - files.keys():
        if digest_at(folder / name) in written[name]:
            (folder / name).unlink()
    replace_all({folder / MANIFEST: _manifest(own)})


def has_site(folder: Path) -> bool:
    """Whether any page of an earlier build is still there."""
    return any(name.endswith(".html") and (folder / name).is_file() for name in _read_manifest(folder))


def is_whole(folder: Path) -> bool:
    """Whether every file of an earlier build is still there. An edited one counts, since no build would replace it."""
    written = _read_manifest(folder)
    return bool(written) and all((folder / name).is_file() for name in written)


def write_note(folder: Path, key: str, note: Any) -> None:
    """Add to the manifest of a finished site. `publish` drops the note, so it never outlasts that site."""
    replace_all({folder / MANIFEST: _manifest(_read_manifest(folder), **{key: note})})


def read_note(folder: Path, key: str) -> Any:
    return json.loads((folder / MANIFEST).read_bytes()).get(key) if _read_manifest(folder) else None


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
        "Nothing was changed. Name another folder, or delete that file and add --force."
    )


def _manifest(files: Mapping[str, list[str]], **notes: Any) -> bytes:
    return json.dumps({"format": FORMAT, "files": files, **notes}, indent=0, sort_keys=True).encode()


def _is_not_a_folder(path: Path) -> bool:
    return path.is_symlink() or (path.exists() and not path.is_dir())
