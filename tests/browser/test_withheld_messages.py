"""A host that, like Colab, passes on a kernel's messages only while the kernel is answering a request."""

import json

import pytest
from jupyter_server.services.kernels.connection.base import deserialize_msg_from_ws_v1
from playwright.sync_api import expect

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.views.demos.r_squared import MOST_ADDED
from tools.browser import run_all, write_notebook

pytestmark = pytest.mark.thorough
SAYS = "[data-notice=''] .hbic-says"
HANDLE = ".hbic-control-m :is(.noUi-handle, .ui-slider-handle)"  # ipywidgets 8, and 7
TALK = 'format = 1\n[[scene]]\nname = "A"\npanels = ["holes"]\n[[scene]]\nname = "B"\npanels = ["curves"]'
OPENING = """import pathlib, sys, time, types
import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.views.demos.r_squared import MOST_ADDED
def show(widget, name):
    display(widget.add_class(name))
"""


class Host:
    """Stands between the page and its kernel. It "holds" or "drops" what a widget sends between requests."""

    def __init__(self, page, treatment):
        self.treatment, self.withheld, self.pings = treatment, 0, 0
        page.route_web_socket("**/api/kernels/*/channels*", self._connect)

    def _connect(self, browser):
        kernel, under_way, held = browser.connect_to_server(), set(), []

        def from_browser(message):
            self.pings += b'"ping"' in message
            kernel.send(message)

        def from_kernel(message):
            header, request, _, content = map(json.loads, deserialize_msg_from_ws_v1(message)[1][:4])
            if header["msg_type"] == "status" and request.get("msg_type") in ("execute_request", "comm_msg"):
                (under_way.add if content["execution_state"] == "busy" else under_way.discard)(request["msg_id"])
                while held:
                    browser.send(held.pop(0))
            if under_way or not header["msg_type"].startswith("comm_"):
                browser.send(message)
                return
            self.withheld += 1
            if self.treatment == "holds":
                held.append(message)

        browser.on_message(from_browser)
        kernel.on_message(from_kernel)


def run(lab, page, name, *cells):
    write_notebook(lab.folder / f"{name}.ipynb", *cells)
    page.set_viewport_size({"width": 1400, "height": 6000})
    page.goto(lab.url(f"/lab/workspaces/{name}/tree/{name}.ipynb"))
    run_all(page)


def press(widget, name):
    widget.get_by_role("button", name=name, exact=True).click()


@pytest.mark.parametrize("treatment", ["holds", "drops"])
def test_all_work_that_outlasts_its_request_reaches_the_page(lab, page, treatment):
    """The widgets take turns, so that none is helped by another's requests."""
    (lab.folder / "talk.toml").write_text(TALK)
    host = Host(page, treatment)
    widgets = """
show(hw.Explorer(prefetch=False), "explorer")
show(course.playground("r squared", noise=MOST_ADDED - 3), "played")
show(hw.DataExplorer(hw.simulate("low", 0.3, 200).to_frame().iloc[:, :5]), "own")
show(hw.Lecture("talk.toml"), "talk")
sys.modules["google.colab"] = types.ModuleType("google.colab")
show(hw.Explorer(prefetch=False, k_range=(2, 3), pen="matplotlib"), "plain")
study = hw.StudyExplorer(m=[0.5], replications=4, k=[2, 3])
study.run()
show(study, "study")"""
    run(lab, page, treatment, OPENING + widgets)
    explorer, played, own, talk, plain, study = (
        page.locator(f".hbic.{name}") for name in ("explorer", "played", "own", "talk", "plain", "study")
    )

    finished = hw.StudyExplorer(m=[0.5], replications=4, k=[2, 3])
    finished.run()
    expect(study.locator(SAYS)).to_have_text(finished.sentence)
    expect(study.get_by_role("button", name="Stop")).to_be_disabled()

    explorer.locator(HANDLE).press("Home")
    expect(explorer.locator(SAYS)).to_have_text(hw.Explorer(m=0).sentence)

    press(played, "Play")
    expect(played.locator(SAYS)).to_have_text(course.playground("r squared", noise=MOST_ADDED).sentence)
    expect(played.locator(".widget-readout")).to_have_text(str(MOST_ADDED))
    expect(played.get_by_role("button", name="Play")).to_be_visible()

    press(own, "Fit")
    for name in ("loadings.csv", "report.html"):
        expect(own.locator(f"a[download='{name}']")).to_be_visible()

    talk.locator(".hbic-next").click()
    expect(talk.locator("[data-notice=''] [data-panel=curves]")).to_be_visible()
    press(talk, "Notes")
    press(talk, "Make a PDF handout")
    expect(talk.locator("a[download='handout.pdf']")).to_be_visible()

    plain.locator(HANDLE).press("Home")
    expect(plain.locator(SAYS)).to_have_text(hw.Explorer(m=0, k_range=(2, 3)).sentence)

    # With nothing left to wait for, the kernel is left in peace.
    page.wait_for_timeout(500)
    pings = host.pings
    page.wait_for_timeout(700)
    assert host.pings == pings and host.withheld > 10


def test_requests_do_not_pile_up_at_a_busy_kernel_and_the_work_then_goes_on(lab, page):
    """The cell keeps changing the figure, so the page hears from a kernel that cannot answer it."""
    host = Host(page, "drops")
    busy = """
explorer = hw.Explorer(prefetch=False, k_range=(2, 3))
display(explorer)
from hbic_widgets.views.scheduler import LOCK
with LOCK:  # ipykernel 7 could otherwise answer on a second thread.
    while pathlib.Path("busy").exists():
        explorer.seed += 1
        time.sleep(0.25)
    explorer.seed = 3"""
    (lab.folder / "busy").touch()
    run(lab, page, "flood", OPENING + busy)
    expect(page.locator("[data-notice=updating]")).to_be_visible()
    page.wait_for_timeout(2000)
    assert host.pings <= 2  # The controls' arrival can count as a gesture, which has a ping of its own.
    (lab.folder / "busy").unlink()
    expect(page.locator(SAYS)).to_have_text(hw.Explorer(seed=3, k_range=(2, 3)).sentence)
