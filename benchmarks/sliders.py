"""From a key press to the new picture in Chromium, with the kernel held to one core. Linux only.

python -m benchmarks.sliders [latency] [voila] [story] [high] [distant] [memory]
"""

import os
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil
from playwright.sync_api import Browser, Page

from tools.browser import WINDOW, Server, chromium, run_all, serve, write_notebook

from .slow_link import SlowLink
from .timing import report

PAUSE_MS = 700  # a quick user's look at the picture, before the next move
STEADY_MS = 600  # between the presses of someone who steps through a slider
SEEDS = 3
STEPS = 12  # pairs of presses, which cover m's range

ECHO = """
import ipywidgets as widgets
slider, label = widgets.FloatSlider(1.25, max=1.3, step=0.05), widgets.Label("1.25").add_class("echo")
slider.observe(lambda change: label.set_trait("value", str(change["new"])), "value")
widgets.VBox([slider.add_class("hbic-control-m"), label])
"""


class Session(NamedTuple):
    page: Page
    kernel: psutil.Process
    link: SlowLink | None

    def press(self, key: str, pause: int = PAUSE_MS, control: str = "m", until: str = "final") -> dict[str, float]:
        """Milliseconds to each stage: penalty, first and final."""
        self.page.locator(f".hbic-control-{control} .noUi-handle").last.focus()
        self.page.keyboard.press(key)
        # Asking the page sooner would take processor time from what is being timed.
        self.page.wait_for_timeout(pause)
        self.page.wait_for_function("stage => stage in stages", arg=until, polling=100)
        return dict(self.page.evaluate("stages"))

    def new_sample(self) -> None:
        self.page.get_by_role("button", name="New sample").click()
        self.rest()

    def rest(self) -> None:
        while self.kernel.cpu_percent(0.3) > 5:
            pass


@contextmanager
def notebook(browser: Browser, code: str, *, relayed: bool = False) -> Iterator[Session]:
    with (
        tempfile.TemporaryDirectory() as home,
        serve("lab", Path(home)) as server,
        closing(SlowLink(int(server.origin.rpartition(":")[2]))) as link,
    ):
        write_notebook(server.folder / "timed.ipynb", code)
        page = browser.new_page(viewport=WINDOW)
        page.add_init_script(path=Path(__file__).with_name("clock.js"))
        page.goto((server._replace(origin=link.origin) if relayed else server).url("/lab/tree/timed.ipynb"))
        run_all(page)
        page.locator(".noUi-handle").first.wait_for(timeout=60_000)
        page.keyboard.press("Control+b")  # closes the file browser, as the explorer's notebook does
        yield _settled(page, server, link)
        page.close()


@contextmanager
def under_voila(browser: Browser, code: str) -> Iterator[Session]:
    with tempfile.TemporaryDirectory() as home:
        write_notebook(Path(home, "timed.ipynb"), code)
        with serve("", Path(home), [sys.executable, "-m", "voila", "timed.ipynb", "--template=hbic-offline"]) as server:
            page = browser.new_page(viewport=WINDOW)
            page.add_init_script(path=Path(__file__).with_name("clock.js"))
            page.goto(server.url())
            page.locator(".hbic-control-m").wait_for(timeout=60_000)
            yield _settled(page, server, None)
            page.close()


def _settled(page: Page, server: Server, link: SlowLink | None) -> Session:
    """Hold the kernel to one core, and wait until it has nothing to do."""
    (kernel,) = (child for child in server.process.children() if "ipykernel_launcher" in child.cmdline())
    for thread in kernel.threads():
        os.sched_setaffinity(thread.id, {max(os.sched_getaffinity(0))})
    session = Session(page, kernel, link)
    page.wait_for_timeout(2000)
    session.rest()
    return session


def explorer(options: str = "") -> str:
    return f"import hbic_widgets as hw\nhw.Explorer({options})"


def tabulate(times: Mapping[str, Sequence[float]], echo: float | None = None) -> None:
    rows = [
        [name, str(len(ms)), *(f"{x:.0f} ms" for x in np.percentile(ms, [50, 95]))]
        + ([f"{np.median(ms) / echo:.1f}"] if echo else [])
        for name, ms in times.items()
    ]
    report(["From key press to", "Presses", "Median", "95th percentile", *(["Echoes"] if echo else [])], rows)


def latency(browser: Browser) -> None:
    times: dict[str, list[float]] = defaultdict(list)
    with (
        notebook(browser, ECHO) as bare,
        notebook(browser, explorer("m=1.25, seed=0, prefetch=False")) as cold,
        notebook(browser, explorer("m=1.25, seed=0")) as warm,
    ):
        for seed in range(SEEDS):
            # The notebooks take turns, so that a change in the machine's speed hits them alike.
            for key, new in (("ArrowLeft", True), ("ArrowRight", False)):
                for _ in range(2 * STEPS):
                    times["A bare slider's echo"].append(bare.press(key, 300)["penalty"])
                    stages = cold.press(key, PAUSE_MS if new else 300)
                    if new:
                        times["The penalty panel"].append(stages["penalty"])
                        times["All panels, new position, no idle fitting: first answer"].append(stages["first"])
                        times["The same: final answer"].append(stages["final"])
                    else:
                        times["All panels, position seen before"].append(stages["final"])
            key = "ArrowRight" if seed % 2 else "ArrowLeft"
            times["All panels, new position, idle fitting on"] += [warm.press(key)["final"] for _ in range(2 * STEPS)]
            cold.new_sample()
            warm.new_sample()
    tabulate(times, float(np.median(times["A bare slider's echo"])))


def voila(browser: Browser) -> None:
    """At this pace every press arrives while the neighbouring positions are being fitted."""
    times: dict[str, list[float]] = defaultdict(list)
    with (
        under_voila(browser, ECHO) as bare,
        under_voila(browser, explorer("m=1.25, seed=0, prefetch=False")) as cold,
        under_voila(browser, explorer("m=1.25, seed=0")) as warm,
    ):
        for seed in range(SEEDS):
            key = "ArrowRight" if seed % 2 else "ArrowLeft"
            times["A bare slider's echo"] += [bare.press(key, STEADY_MS)["penalty"] for _ in range(2 * STEPS)]
            for name, session in (("off", cold), ("on", warm)):
                for _ in range(2 * STEPS):
                    stages = session.press(key, STEADY_MS)
                    times[f"Idle fitting {name}: the first panel"].append(stages["penalty"])
                    times[f"Idle fitting {name}: the final answer"].append(stages["final"])
                session.new_sample()
    tabulate(times, float(np.median(times["A bare slider's echo"])))


def story(browser: Browser) -> None:
    """The three figures that tell the paper's story, once their curves have filled in."""
    times: dict[str, list[float]] = defaultdict(list)
    for name, control in (("gain by n", "n"), ("gain by m", "m"), ("success by m", "samples")):
        code = f"from hbic_widgets import course\ncourse.playground({name!r})"
        with notebook(browser, ECHO) as bare, notebook(browser, code) as figure:
            for key in (["ArrowLeft"] * 6 + ["ArrowRight"] * 6) * 4:
                times["A bare slider's echo"].append(bare.press(key, 300)["penalty"])
                times[f"`{name}`"].append(figure.press(key, 300, control)["final"])
    tabulate(times, float(np.median(times["A bare slider's echo"])))


def high(browser: Browser) -> None:
    times: dict[str, list[float]] = defaultdict(list)
    with notebook(browser, explorer('"high", m=1.25, seed=0, prefetch=False')) as session:
        for seed in range(SEEDS):
            key = "ArrowRight" if seed % 2 else "ArrowLeft"
            for _ in range(STEPS):
                # The second press comes while the first is still being fitted.
                at_rest, busy = session.press(key, 500, until="first"), session.press(key)
                times["`high`: first answer"] += [at_rest["first"], busy["first"]]
                times["`high`: final answer"].append(busy["final"])
                times["`high`: the penalty panel, in the middle of a fit"].append(busy["penalty"])
            session.new_sample()
    tabulate(times)


def distant(browser: Browser) -> None:
    times: dict[str, list[float]] = defaultdict(list)
    sizes: dict[str, list[float]] = defaultdict(list)
    with notebook(browser, explorer("m=1.25, seed=0, prefetch=False"), relayed=True) as session:
        assert session.link
        session.link.slow = True
        for _seed in range(SEEDS):
            for key, name in (("ArrowLeft", "new position"), ("ArrowRight", "position seen before")):
                for _ in range(2 * STEPS):
                    before = session.link.downloaded
                    stages = session.press(key)
                    sizes[name].append((session.link.downloaded - before) / 1000)
                    times[f"Slow link, {name}: all panels"].append(stages["first"])
                    if key == "ArrowLeft":
                        times["The same: final answer"].append(stages["final"])
            session.new_sample()
    tabulate(times)
    report(["One press, at a", "Median download"], [[name, f"{np.median(kb):.1f} kB"] for name, kb in sizes.items()])


def memory(browser: Browser) -> None:
    def megabytes(session: Session) -> str:
        return f"{session.kernel.memory_info().rss / 1e6:.0f}"

    with notebook(browser, explorer()) as session:
        sizes = [megabytes(session)]
        for run in range(2, 52):
            run_all(session.page)
            session.page.locator(".jp-OutputPrompt", has_text=f"[{run}]").wait_for()
            session.page.locator(".hbic-says").wait_for()
            if run % 10 == 1:
                sizes.append(megabytes(session))
    report(["Reruns of the cell", *map(str, range(0, 51, 10))], [["Kernel, MB", *sizes]])

    # Every move goes to a new position, so the cache fills and turns over.
    with notebook(browser, explorer("m=0, prefetch=False")) as session:
        sizes = [megabytes(session)]
        for sweep in range(40):
            for _ in range(25):
                session.press("ArrowLeft" if sweep % 2 else "ArrowRight", pause=0)
            session.new_sample()
            if sweep % 10 == 9:
                sizes.append(megabytes(session))
    report(["Slider moves", *map(str, range(0, 1001, 250))], [["Kernel, MB", *sizes]])


if __name__ == "__main__":
    with chromium() as chrome:
        for part in (latency, voila, story, high, distant, memory):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part(chrome)
