"""Set up a private environment in .venv, then run hbic-widgets or the tests.

python start.py                   open the explorer
python start.py test [OPTIONS]    run pytest
python start.py COMMAND ...       any other hbic-widgets command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def succeeds(*command: str) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def find_pip() -> "list[str]":
    if not succeeds(PYTHON, "-c", ""):
        venv.create(ENVIRONMENT, symlinks=os.name != "nt")
    if succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip"):
        return [PYTHON, "-m", "pip"]
    # Debian and Ubuntu ship ensurepip apart from Python, but their own pip can fill the environment.
    outer = [sys.executable, "-m", "pip", "--python", PYTHON]
    if not succeeds(*outer, "--version"):
        sys.exit("This Python has neither ensurepip nor pip. On Debian or Ubuntu: sudo apt install python3-venv")
    return outer


def set_up(extra: str) -> None:
    installed_files = [ROOT / "pyproject.toml", *sorted((ROOT / "jupyter").rglob("*.*"))]
    wanted = hashlib.sha256(b"".join([os.fsencode(ROOT), *map(Path.read_bytes, installed_files)])).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra}"
    if stamp.exists() and stamp.read_text() == wanted and succeeds(PYTHON, "-c", ""):
        return
    print(f"Installing into {ENVIRONMENT}. The first time takes a few minutes.", file=sys.stderr)
    command = [*find_pip(), "install", "--quiet", "--editable", f".[{extra}]"]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The installation failed; see pip's message above. Run this command again to retry.")
    for done in {extra, "data"}:  # The test extra includes the data extra.
        (ENVIRONMENT / f"installed-{done}").write_text(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file must explain itself to an older Python)
        sys.exit("hbic_widgets needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    set_up("test" if testing else "data")
    if testing:
        os.chdir(ROOT)
        # A notebook's cells must stay together, on one worker. In their own order, the slow browser tests go first.
        command = [PYTHON, "-m", "pytest", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder", *arguments[1:]]
    else:
        command = [PYTHON, "-m", "hbic_widgets", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    with subprocess.Popen(command) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:
                continue  # The child got it too, and decides when to stop.


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
