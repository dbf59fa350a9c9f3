"""Choose the Python files that the pages need, compile them, and pack them as browser/worker.js expects."""

import gzip
import io
import json
import re
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import TypeAlias

from .downloads import program, run

Files: TypeAlias = dict[str, bytes]  # by their paths

PACKAGE = Path(__file__).parents[2]
# What no page can use: tests, headers, servers, terminals, processes and build tools.
_UNUSED_IN_WHEELS = re.compile(
    r"(.*/)?(tests|testing|include|f2py|_examples|_pyinstaller|[^/]*\.dist-info|[^/]*\.data)/"
    r"|.*(\.(pyi|a|pxd|ini|pc)|_tests\..*so)$"
)
_UNUSED_IN_STANDARD_LIBRARY = re.compile(
    r"(unittest|doctest|pdb|pydoc|pickletools|_pyrepl|optparse|configparser|multiprocessing|dbm|sqlite3"
    r"|xmlrpc|wsgiref|mailbox|imaplib|smtplib|ftplib|poplib)\b"
)
_UNUSED_IN_PACKAGE = re.compile(
    r"(cli|widgets|figures/printing|notebooks|homework|jupyter|site/runtime|site/templates)/"
    r"|(.*/)?(__pycache__|browser)/|.*\.jsonl$"
)
# Learners are shown this file's functions, so it stays as source.
_KEPT_AS_SOURCE = "hbic_widgets/course/practice/answers.py"


def zipped_files(archive: Path) -> Files:
    with zipfile.ZipFile(archive) as opened:
        return {name: opened.read(name) for name in opened.namelist() if not name.endswith("/")}


def wheel_files(wheels: Iterable[Path]) -> Files:
    found = {name: content for wheel in wheels for name, content in zipped_files(wheel).items()}
    return {name: content for name, content in found.items() if not _UNUSED_IN_WHEELS.match(name)}


def standard_library_files(archive: Path) -> Files:
    found = zipped_files(archive)
    return {name: content for name, content in found.items() if not _UNUSED_IN_STANDARD_LIBRARY.match(name)}


def package_files() -> Files:
    paths = {path.relative_to(PACKAGE).as_posix(): path for path in sorted(PACKAGE.rglob("*")) if path.is_file()}
    used = {name: path for name, path in paths.items() if not _UNUSED_IN_PACKAGE.match(name)}
    return {f"hbic_widgets/{name}": path.read_bytes() for name, path in used.items()}


def compiled(sources: Files, downloads: Path) -> Files:
    """The files, with bytecode in place of each module. Compiling would otherwise be most of a page's wait."""
    modules = {name: content for name, content in sources.items() if name.endswith(".py") and name != _KEPT_AS_SOURCE}
    script = files(__package__).joinpath("compile.js").read_text(encoding="utf-8")
    # Not in the usual temporary folder, which the recorder swaps for a short-lived one while this thread runs.
    with tempfile.TemporaryDirectory(dir=downloads.absolute()) as scratch:
        archive = Path(scratch, "modules.zip")
        archive.write_bytes(as_zip(modules))
        # Run from the downloads' folder, where the script's import finds Pyodide.
        run([program("node"), "--input-type=module", "-", str(archive)], downloads, script.encode())
        return {name: content for name, content in sources.items() if name not in modules} | zipped_files(archive)


def as_zip(contents: Mapping[str, bytes]) -> bytes:
    """Uncompressed, since the whole of it packs smaller than its files do one by one."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in contents.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


def end_to_end(contents: Mapping[str, bytes]) -> bytes:
    """A line of JSON with each file's name and size, and then the files. A script can unpack it without Python."""
    sizes = json.dumps([[name, len(content)] for name, content in contents.items()])
    return b"".join([sizes.encode(), b"\n", *contents.values()])


def packed(content: bytes) -> bytes:
    """Many static hosts compress nothing, so the pages unpack these files themselves."""
    return gzip.compress(content, compresslevel=7, mtime=0)
