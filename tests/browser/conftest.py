import os
import subprocess
import sys
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tools.browser import WINDOW, chromium, find_chromium, serve, static_host

TIMEOUT = 90_000


@pytest.fixture(scope="module")
def browser(lacking):
    if not find_chromium():
        lacking("needs Chromium on the PATH, or its path in HBIC_CHROMIUM")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with serve("lab", tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A built site's folder. HBIC_SITE may name one that was built with the same options."""
    if "HBIC_SITE" in os.environ:
        return Path(os.environ["HBIC_SITE"])
    folder = tmp_path_factory.mktemp("site")
    options = ["--coarse", "--url", "https://example.org/hbic/", "--repository", "OWNER/NAME"]
    subprocess.run([sys.executable, "-m", "hbic_widgets", "site", str(folder), *options], check=True)
    return folder


@pytest.fixture(scope="module")
def hosted(site):
    """The site's address on a static host, under a path, and with no closing slash."""
    with static_host(site.parent) as origin:
        yield f"{origin}/{site.name}"


@pytest.fixture
def visit(browser):
    """Open a page, and fail afterwards on any error, cookie or request that leaves the page's folder."""
    contexts, trouble = [], []
    expect.set_options(timeout=20_000)

    def open_(address, **device):
        contexts.append(browser.new_context(**{"viewport": WINDOW, "reduced_motion": "reduce", **device}))
        page, home = contexts[-1].new_page(), (address.split("#")[0].rpartition("/")[0] + "/", "data:", "blob:")
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.url.startswith(home) or trouble.append(request.url))
        page.on("response", lambda response: response.status < 400 or trouble.append(response.url))
        page.goto(address)
        return page

    yield open_
    for context in contexts:
        trouble += context.cookies()
        context.close()
    assert trouble == []


@pytest.fixture
def page(browser):
    expect.set_options(timeout=TIMEOUT)
    page = browser.new_page(viewport=WINDOW)
    page.set_default_timeout(TIMEOUT)
    yield page
    page.close()


@pytest.fixture(scope="session")
def faults():
    """What is wrong with the type in a widget, and what axe-core finds serious."""
    source = Path(__file__).with_name("faults.js").read_text(encoding="utf-8").replace("export ", "")

    def find(page, selector=".hbic", axe=True, settled=True, audited=None):
        expect(page.locator("[data-gliding]" + ", [data-notice]:not([data-notice=''])" * settled)).to_have_count(0)
        page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        found = page.locator(selector).evaluate_all(f"roots => {{ {source}; return roots.flatMap(faults); }}")
        violations = Axe().run(page, audited or selector).response["violations"] if axe else []
        serious = [each for each in violations if each["impact"] in ("serious", "critical")]
        return found + [f"{each['id']}: {node['html']}" for each in serious for node in each["nodes"]]

    return find
