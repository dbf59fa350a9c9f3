"""Start a Jupyter application from this environment."""

import os
import subprocess
import sys
from pathlib import Path


def shipped(folder: str) -> Path:
    package = Path(__file__).parent.parent
    # A wheel holds it inside the package; a checkout, beside it.
    return package / folder if (package / folder).is_dir() else package.parent / folder


def command_line(module: str, defaults: list[str], passed_on: list[str]) -> list[str]:
    """The user's options win over ours. The token and the address are left to Jupyter."""
    given = {option.split("=")[0] for option in passed_on}
    return [sys.executable, "-m", module, *(d for d in defaults if d.split("=")[0] not in given), *passed_on]


def launch(module: str, defaults: list[str], passed_on: list[str], folder: Path | None) -> int:
    """Run a Jupyter application in the folder. Where the system allows, it replaces this process."""
    command = command_line(module, defaults, passed_on)
    # Kernels start as "python", which must be this one even if the environment was never activated.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    config = os.pathsep.join(filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(shipped("jupyter/config"))]))
    environment = {**os.environ, "PATH": path, "JUPYTER_CONFIG_PATH": config}
    if os.name == "posix":
        if folder:
            os.chdir(folder)
        sys.stderr.flush()
        os.execve(sys.executable, command, environment)  # Jupyter then gets Ctrl-C and signals itself.
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                continue  # Jupyter got it too, and is shutting down.
