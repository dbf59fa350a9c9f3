"""Time Python in the site's pages, in Chromium, beside the same work in CPython. `benchmarks.site` runs this."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import Browser, BrowserContext, Page

import hbic_widgets as hw
from tools.browser import WINDOW, static_host

from .slow_link import SlowLink
from .timing import median_seconds, report

CLOCK = Path(__file__).with_name("python_clock.js")
VISITS, MOVES, SAMPLES = 5, 60, 30
FIRST_SEED = 100  # No recording has these, and idle work fits only the neighbours in m and N.


def answered(page: Page) -> dict[str, float]:
    """The clock's times for the last action. It does not poll at every frame, which would slow the page."""
    return page.wait_for_function("window.times?.final && times", polling=100, timeout=120_000).json_value()


def row(name: str, times: Sequence[float], in_cpython: float | None = None) -> list[str]:
    median, high = np.percentile(times, [50, 95])
    shown = [f"{each / 1000:.2f} s" if median >= 1000 else f"{each:.0f} ms" for each in (median, high)]
    return [name, *shown, f"{median / 1000 / in_cpython:.1f}" if in_cpython else ""]


def erase_a_mark(context: BrowserContext, origin: str) -> dict[str, float]:
    with context.new_page() as page:
        page.goto(f"{origin}/02_no_single_n.html")
        page.locator("[data-gesture=sweep]").click()
        return answered(page)


def starts(context: BrowserContext, origin: str) -> list[list[str]]:
    visits = [erase_a_mark(context, origin) for _ in range(VISITS)]
    return [
        row("Python ready, from the browser's cache", [each["ready"] for each in visits]),
        row("The same, until the first action is carried out", [each["final"] for each in visits]),
    ]


def drags(context: BrowserContext, origin: str) -> list[list[str]]:
    """Each move takes a loading's handle to another value."""
    with context.new_page() as page:
        page.goto(f"{origin}/01_more_factors.html")
        handle = page.locator("[data-figure='1'] [data-key='handles:1']")
        handle.scroll_into_view_if_needed()
        box, times = handle.bounding_box(), []
        assert box
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        for move in range(MOVES + 1):
            page.mouse.move(x - 10 * (1 + move % 5), y)
            times.append(answered(page)["final"])
        return [row("A drag, to the redrawn figure", times[1:])]


def new_positions(context: BrowserContext, origin: str) -> list[list[str]]:
    with context.new_page() as page:
        page.goto(f"{origin}/index.html#seed={FIRST_SEED}")
        page.locator("[data-notice='']").wait_for()
        answers = []
        for _ in range(SAMPLES):
            page.get_by_role("button", name="New sample").click()
            answers.append(answered(page))
    seeds = iter(range(FIRST_SEED + 1, FIRST_SEED + 1 + SAMPLES))
    usual = median_seconds(lambda: hw.select(hw.simulate("low", seed=next(seeds)), range(7)), SAMPLES)
    return [
        row("A new sample of `low`: first answer", [each["first"] for each in answers]),
        row("A new sample of `low`: final answer", [each["final"] for each in answers], usual),
    ]


def own_file(context: BrowserContext, origin: str) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as scratch:
        path, times = Path(scratch, "bfi.csv"), []
        hw.bfi().to_frame().to_csv(path, index=False)
        for _ in range(VISITS):
            with context.new_page() as page:
                page.goto(f"{origin}/your_data.html")
                began = time.perf_counter()
                page.locator("[type=file]").set_input_files(path)
                page.wait_for_function("/suggest/i.test(document.querySelector('.hbic-says').textContent)", polling=50)
                times.append(1000 * (time.perf_counter() - began))
    return [row("`bfi` as a CSV, to its suggested k, with Python's start", times)]


def python_in_the_page(browser: Browser, folder: Path) -> None:
    with static_host(folder) as direct, browser.new_context(viewport=WINDOW) as context:
        link = SlowLink(urlsplit(direct).port or 0)  # at full speed, to count the bytes
        context.add_init_script(path=CLOCK)
        with context.new_page() as page:
            page.goto(f"{link.origin}/02_no_single_n.html", wait_until="networkidle")
        downloads = []
        for _ in range(2):
            before = link.downloaded
            erase_a_mark(context, link.origin)
            downloads.append(f"{(link.downloaded - before) / 1e6:.1f} MB")
        report(["Downloaded for the first action", "For the next page's"], [downloads])
        rows = [each for measure in (starts, drags, new_positions, own_file) for each in measure(context, link.origin)]
        report(["In the page", "Median", "95th percentile", "Times CPython"], rows)
        link.close()
