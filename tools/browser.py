"""Start hbic-widgets and drive it in Chromium. The browser tests, benchmarks and screenshot share this."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
import psutil
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from hbic_widgets.site.server import serving

WINDOW: Any = {"width": 1366, "height": 768}
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


class Server(NamedTuple):
    origin: str
    token: str
    folder: Path
    process: psutil.Process

    def url(self, path: str = "/") -> str:
        return f"{self.origin}{path}{'&' if '?' in path else '?'}token={self.token}"


def find_chromium() -> str | None:
    names = (os.environ.get("HBIC_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        yield browser
        browser.close()


@contextmanager
def serve(
    command: str, home: Path, program: Sequence[str] = (sys.executable, "-m", "hbic_widgets"), extra: Sequence[str] = ()
) -> Iterator[Server]:
    """Run `lab` or `present` on a free loopback port, with its settings and files under `home`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    options = ["--no-browser", f"--port={port}"]
    if command != "present" and "voila" not in program:
        options.append("--allow-root")
    folders = {name: str(home / name.lower()) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")}
    with (home / "server.log").open("w") as log:
        environment = {**os.environ, **folders, "JUPYTER_TOKEN": token}
        arguments = [*program, *filter(None, [command]), *extra, *options]
        process = subprocess.Popen(arguments, cwd=home, env=environment, stdout=log, stderr=log)
    try:
        _wait_for_port(port, process, home / "server.log")
        yield Server(f"http://127.0.0.1:{port}", token, home / "hbic-notebooks", psutil.Process(process.pid))
    finally:
        if process.poll() is None:
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
        process.kill()
        process.wait()


def static_host(folder: Path) -> AbstractContextManager[str]:
    """Serve files on a free loopback port, uncompressed, as `site --serve` does. Yields the origin."""
    return serving(folder)


def _wait_for_port(port: int, process: "subprocess.Popen[bytes]", log: Path) -> None:
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def drag(page: Page, slider: Locator, share: float, steps: int = 8, seconds: float = 0.0, handle: int = 0) -> None:
    """Drag a slider's handle to a share of the way along its track."""
    track, grip = (
        slider.locator(".noUi-base").bounding_box(),
        slider.locator(".noUi-handle").nth(handle).bounding_box(),
    )
    assert track and grip
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    distance = track["x"] + share * track["width"] - x
    page.mouse.move(x, y)
    page.mouse.down()
    began = time.perf_counter()
    for step in range(1, steps + 1):
        page.mouse.move(x + distance * step / steps, y)
        time.sleep(max(0.0, began + seconds * step / steps - time.perf_counter()))
    page.mouse.up()


def write_notebook(path: Path, *sources: str) -> None:
    cells = [nbformat.v4.new_code_cell(source, metadata={"jupyter": {"source_hidden": True}}) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)


def wait_for_kernel(page: Page) -> None:
    """Until then, JupyterLab drops a request to run cells, and the extension makes good only Run All."""
    page.get_by_text("(ipykernel) | Idle").wait_for()


def run_all(page: Page) -> None:
    wait_for_kernel(page)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu-item[data-command='runmenu:run-all']").click()
