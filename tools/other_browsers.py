"""Start Firefox and WebKit for Selenium. WebKit stands for Safari, and for every browser on an iPhone.

Playwright can drive only its own builds of the two, which it downloads. These are the system's.
"""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from selenium import webdriver
from selenium.webdriver.common.options import ArgOptions
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection

# What each browser needs on the PATH. Where there are several names, any one of them will do.
_FIREFOX = ("firefox-esr", "firefox")
_PROGRAMS: dict[str, list[tuple[str, ...]]] = {
    "firefox": [_FIREFOX, ("geckodriver",)],
    "webkit": [("WebKitWebDriver",), ("Xvfb",)],
}
BROWSERS = tuple(_PROGRAMS)

_SCREEN = "1920x1200x24"
_START_SECONDS = 60
_QUIET_FIREFOX: dict[str, bool | int | str] = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "toolkit.telemetry.enabled": False,
    # Each release brings new services. With no look-up of names, none of them can reach its host.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
}


def missing_programs(browser: str) -> list[str]:
    """The programs that one of `BROWSERS` needs, and that are not on the PATH."""
    return [names[0] for names in _PROGRAMS[browser] if not _find(names)]


@contextmanager
def start(browser: str, home: Path) -> Iterator[webdriver.Remote]:
    """Run one of `BROWSERS` out of sight, with its settings and its logs under `home`."""
    folders = {f"XDG_{kind}_HOME": str(home / kind.lower()) for kind in ("CACHE", "CONFIG", "DATA")}
    environment = {**os.environ, **folders, "HOME": str(home), "SE_OFFLINE": "true"}
    starter = {"firefox": _firefox, "webkit": _webkit}[browser]
    with starter(home, environment) as driver:
        yield driver


def resize(driver: webdriver.Remote, width: int, height: int) -> None:
    """Give the page this size. A window's own size includes its toolbars."""
    window = driver.get_window_size()
    inner_width, inner_height = driver.execute_script("return [innerWidth, innerHeight]")
    driver.set_window_size(width + window["width"] - inner_width, height + window["height"] - inner_height)


def _find(names: tuple[str, ...]) -> str | None:
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def _firefox(home: Path, environment: Mapping[str, str]) -> Iterator[webdriver.Remote]:
    options = webdriver.FirefoxOptions()
    options.binary_location = _find(_FIREFOX) or ""
    options.add_argument("-headless")
    for name, value in _QUIET_FIREFOX.items():
        options.set_preference(name, value)
    command = ["geckodriver", "--websocket-port=0", f"--profile-root={home}"]
    with _session(command, options, home, environment) as driver:
        yield driver


@contextmanager
def _webkit(home: Path, environment: Mapping[str, str]) -> Iterator[webdriver.Remote]:
    """Given no browser, the driver starts the MiniBrowser that was installed with it, which is not on the PATH."""
    with _virtual_screen(home) as display:
        # The browser must use neither the desktop's screen nor its message bus, and it has no graphics card.
        apart = {
            "DISPLAY": display,
            "GDK_BACKEND": "x11",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "NO_AT_BRIDGE": "1",
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
        }
        with _session(["WebKitWebDriver"], ArgOptions(), home, {**environment, **apart}) as driver:
            yield driver


@contextmanager
def _virtual_screen(home: Path) -> Iterator[str]:
    """WebKitGTK has no headless mode. Xvfb picks a free display, and prints its number once it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", _SCREEN, "-nolisten", "tcp"]
    log = home / "screen.log"
    with log.open("w") as errors, subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as screen:
        try:
            number = screen.stdout.readline().strip() if screen.stdout else ""
            if not number:
                raise RuntimeError(f"Xvfb did not start:\n{log.read_text()}")
            yield f":{number}"
        finally:
            screen.terminate()


@contextmanager
def _session(
    command: list[str], options: ArgOptions, home: Path, environment: Mapping[str, str]
) -> Iterator[webdriver.Remote]:
    """Run a driver and connect to it. Left to start one, Selenium may try to download it, and reports its use."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = home / "driver.log"
    with log.open("w") as output:
        arguments = [*command, "--host=127.0.0.1", f"--port={port}"]
        process = subprocess.Popen(arguments, env=environment, stdout=output, stderr=output)
    try:
        _wait_for_driver(process, port, log)
        direct = ClientConfig(f"http://127.0.0.1:{port}", proxy=webdriver.Proxy({"proxyType": "DIRECT"}), timeout=120)
        with webdriver.Remote(RemoteConnection(client_config=direct), options=options) as driver:
            yield driver
    finally:
        # A browser that has hung would outlive its driver.
        if process.poll() is None:
            for child in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    child.kill()
        process.kill()
        process.wait()


def _wait_for_driver(process: "subprocess.Popen[bytes]", port: int, log: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise RuntimeError(f"The browser's driver did not start:\n{log.read_text()}")
