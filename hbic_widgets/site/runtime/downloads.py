"""Download the pinned packages with npm and pip, once, into the user's cache."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from ...common.paths import cache_folder

PINS = ("package.json", "package-lock.json", "wheels.txt")
PYTHON_VERSION, PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"  # those of the pinned Pyodide
_WAIT_SECONDS = 20  # for a registry to answer. Neither tool tries twice, so a build with no network is not held up.


class Unavailable(Exception):
    """Python cannot be put in the pages. The message says what is missing, and how to get it."""


def downloaded() -> Path:
    """A folder that holds node_modules/ and wheels/. It is named by the pins, and appears only when it is whole."""
    pins = {name: files(__package__).joinpath(name).read_bytes() for name in PINS}
    folder = cache_folder() / hashlib.sha256(b"".join(pins.values())).hexdigest()[:16]
    if folder.is_dir():
        return folder
    npm = program("npm")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        filling = Path(scratch, "filling")
        filling.mkdir()
        for name, content in pins.items():
            (filling / name).write_bytes(content)
        options = ["--ignore-scripts", "--no-audit", "--fetch-retries=0", f"--fetch-timeout={1000 * _WAIT_SECONDS}"]
        _download("npm", [npm, "ci", *options], filling)
        options = ["--require-hashes", "--no-deps", "--only-binary=:all:", "--retries=0", f"--timeout={_WAIT_SECONDS}"]
        options += [f"--platform={PLATFORM}", f"--python-version={PYTHON_VERSION}", "--disable-pip-version-check"]
        _download("pip", [*_pip(), "download", *options, "--dest=wheels", "--requirement=wheels.txt"], filling)
        try:
            filling.rename(folder)
        except OSError:
            if not folder.is_dir():  # If it is there, another build has just filled it.
                raise
    return folder


def program(name: str) -> str:
    """The path of node or npm."""
    if path := shutil.which(name):
        return path
    raise Unavailable(f"The program {name} was not found. Install Node.js, which includes npm, and build again.")


def run(command: Sequence[str], folder: Path, given: bytes = b"") -> bytes:
    """What a program prints. Raises CalledProcessError if it fails."""
    return subprocess.run(command, cwd=folder, input=given, capture_output=True, check=True).stdout


def reason(error: subprocess.CalledProcessError) -> str:
    """The first line in which a program speaks of an error."""
    lines = error.stderr.decode(errors="replace").strip().splitlines() or ["no message"]
    return next((line for line in lines if "error" in line.lower()), lines[-1]).strip()[:200]


def _download(tool: str, command: Sequence[str], folder: Path) -> None:
    try:
        run(command, folder)
    except subprocess.CalledProcessError as error:
        raise Unavailable(
            f"The program {tool} could not download the pinned packages ({reason(error)}). "
            "Connect to the internet, and build again."
        ) from None


def _pip() -> list[str]:
    """An environment that uv made has no pip of its own, and any other will do for a download."""
    if subprocess.run([sys.executable, "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return [sys.executable, "-m", "pip"]
    if path := shutil.which("pip") or shutil.which("pip3"):
        return [path]
    raise Unavailable("The program pip was not found. Run python -m ensurepip, and build again.")
