"""The files that put Python and the editor in a page. Each is made once, and kept beside the downloads."""

import hashlib
import subprocess
from collections.abc import Callable
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from ...common.paths import cache_folder
from ...common.writing import replace_all
from ...figures.browser.source import browser_file
from . import archives
from .archives import Files, as_zip, compiled, end_to_end, packed
from .downloads import Unavailable, downloaded, program, reason, run
from .licences import licences

# The wheels that only a user's own file needs. Beautiful Soup imports the two after it.
READER = ("beautifulsoup4", "soupsieve", "typing_extensions", "python_calamine", "xlrd")
_PYODIDE = {
    "loader": "pyodide.mjs",
    "module": "pyodide.asm.mjs",
    "wasm": "pyodide.asm.wasm",
    "lock": "pyodide-lock.json",
}


class Runtime(NamedTuple):
    parts: dict[str, bytes]  # gzipped, by the names that browser/worker.js knows
    editor: str  # a script
    licences: str


def prepared_runtime() -> Runtime:
    """Raises Unavailable if something is missing."""
    try:
        downloads = downloaded()
        return Runtime(_parts(downloads), _editor(downloads), licences(downloads))
    except subprocess.CalledProcessError as error:
        raise Unavailable(
            f"Node.js could not prepare Python or the editor ({reason(error)}). Install Node.js 20 or later, delete "
            f"{str(cache_folder())!r}, and build again."
        ) from None
    except OSError as error:
        raise Unavailable(
            f"The folder {str(cache_folder())!r} could not be used ({error.strerror}). Delete it, or name another "
            "in the environment variable XDG_CACHE_HOME, and build again."
        ) from None


def _parts(downloads: Path) -> dict[str, bytes]:
    pyodide, wheels = downloads / "node_modules/pyodide", sorted((downloads / "wheels").iterdir())

    def as_they_are(sources: Files) -> bytes:
        return packed(b"".join(sources.values()))

    def for_importing(sources: Files) -> bytes:
        return packed(as_zip(compiled(sources, downloads)))

    def for_unpacking(sources: Files) -> bytes:
        return packed(end_to_end(compiled(sources, downloads)))

    recipes: dict[str, tuple[Files, Callable[[Files], bytes]]] = {
        **{part: ({name: (pyodide / name).read_bytes()}, as_they_are) for part, name in _PYODIDE.items()},
        "standard": (archives.standard_library_files(pyodide / "python_stdlib.zip"), for_importing),
        "libraries": (archives.wheel_files(each for each in wheels if not each.name.startswith(READER)), for_unpacking),
        "reader": (archives.wheel_files(each for each in wheels if each.name.startswith(READER)), for_unpacking),
        "package": (archives.package_files(), for_unpacking),
    }
    return {part: _kept(downloads / "made" / part, sources, make) for part, (sources, make) in recipes.items()}


def _editor(downloads: Path) -> str:
    """CodeMirror is bundled here, and not with the other scripts, so that this package holds none of its code."""

    def bundled(sources: Files) -> bytes:
        esbuild = [program("node"), "node_modules/esbuild/bin/esbuild"]
        return run([*esbuild, "--bundle", "--minify", "--target=es2022"], downloads, sources["editor.js"])

    return _kept(downloads / "made/editor", {"editor.js": browser_file("site", "editor.js").encode()}, bundled).decode()


def _kept(path: Path, sources: Files, make: Callable[[Files], bytes]) -> bytes:
    """What `make` gives. The file begins with a hash of the sources, and of the code that makes it from them."""
    code = {name: files(__package__).joinpath(name).read_bytes() for name in ("parts.py", "archives.py", "compile.js")}
    key = hashlib.sha256(end_to_end(code | sources)).digest()
    with suppress(FileNotFoundError):
        if (kept := path.read_bytes()).startswith(key):
            return kept[len(key) :]
    content = make(sources)
    path.parent.mkdir(exist_ok=True)
    replace_all({path: key + content})
    return content
