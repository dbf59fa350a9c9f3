"""Build the static site, and time it in Chromium: python -m benchmarks.site [A SITE THAT IS ALREADY BUILT]"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import Browser

from tools.browser import WINDOW, chromium, static_host

from .site_python import python_in_the_page
from .slow_link import SlowLink
from .timing import report

FRAME_MS = 1000 / 60
PRESSES, VISITS = 100, 5
SLIDERS = {
    "Explorer, m": ("index.html", "Missing rate × m"),
    "Explorer, N": ("index.html", "Rows, N"),
    "Explorer, highest k": ("index.html", "Highest k"),
    "Lesson 3, 400 points": ("03_fit_without_filling.html", "Percent missing"),
    "Lesson 8, 25 × k loadings": ("08_your_own_data.html", "Factors, k"),
    "Lecture, rotation": ("lecture.html#scene=Rotation", "Angle of rotation"),
}
CLOCK = Path(__file__).with_name("site_clock.js")


def build(folder: Path) -> None:
    began = time.perf_counter()
    command = ["site", str(folder), "--jobs", "2", "--url", "https://example.org/hbic/"]
    subprocess.run([sys.executable, "-m", "hbic_widgets", *command], check=True)
    minutes = (time.perf_counter() - began) / 60
    megabytes = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6
    report(["Build on two workers", "Size"], [[f"{minutes:.1f} min", f"{megabytes:.1f} MB"]])


def redraws(browser: Browser, folder: Path) -> None:
    rows = []
    for name, (address, label) in SLIDERS.items():
        page = browser.new_page(viewport=WINDOW)
        page.add_init_script(path=CLOCK)
        page.goto(f"{folder.as_uri()}/{address}")
        slider = page.get_by_role("slider", name=label).first
        slider.scroll_into_view_if_needed()
        page.wait_for_timeout(1000)
        key, last = "ArrowLeft", slider.get_attribute("max")
        for _ in range(PRESSES):
            key = {"0": "ArrowRight", last: "ArrowLeft"}.get(slider.input_value(), key)
            slider.press(key)
            page.wait_for_timeout(60)
        moves = page.evaluate("moves")
        median, high = np.percentile([move["ms"] for move in moves], [50, 95])
        drawn = f"{sum(move['drawn'] for move in moves)} of {len(moves)}"
        rows.append([name, drawn, f"{median:.1f} ms", f"{high:.1f} ms", f"{median / FRAME_MS:.2f}"])
        page.close()
    report(["Slider", "Drawn for the next frame", "Median", "95th percentile", "Frames"], rows)


def first_visit(browser: Browser, folder: Path) -> None:
    """Each has an empty cache, and moves a slider as soon as there is a picture."""
    times = []
    with static_host(folder) as origin:
        link = SlowLink(urlsplit(origin).port or 0)
        link.slow = True
        for _ in range(VISITS):
            page = browser.new_page(viewport=WINDOW)
            page.goto(link.origin, wait_until="commit")
            seen = page.wait_for_function("document.querySelector('.hbic-plot [data-key]') && performance.now()")
            page.get_by_role("slider", name="Missing rate × m").press("ArrowLeft")
            moved = "/HBIC and BIC find all 3/.test(document.querySelector('.hbic-says').textContent)"
            answered = page.wait_for_function(f"{moved} && performance.now()")
            times.append((seen.json_value(), answered.json_value()))
            page.close()
        link.close()
    medians = [f"{statistics.median(each) / 1000:.2f} s" for each in zip(*times, strict=True)]
    report(["First picture", "A slider has answered"], [medians])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(sys.argv[1] if sys.argv[1:] else scratch).resolve()
        if not sys.argv[1:]:
            build(site)
        with chromium() as browser:
            redraws(browser, site)
            first_visit(browser, site)
            python_in_the_page(browser, site)
