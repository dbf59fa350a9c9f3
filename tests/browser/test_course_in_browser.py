import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from hbic_widgets.course.scenes import SCENES
from tools.browser import drag, run_all, serve
from tools.check_opens import upload_past_jupyters_limit

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("0[1-9]*.ipynb"))


@pytest.mark.thorough
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_and_shows_its_widgets(lab, page, faults, lesson):
    code = "\n".join("".join(c["source"]) for c in json.loads(lesson.read_bytes())["cells"] if c["cell_type"] == "code")
    page.set_viewport_size({"width": 1366, "height": 9000})  # JupyterLab renders only the cells in view
    page.goto(lab.url(f"/lab/workspaces/{lesson.stem}/tree/{lesson.name}"))
    run_all(page)
    expect(page.locator(".widget-radio")).to_have_count(code.count("course.quiz("))
    expect(page.locator(".hbic-says")).to_have_count(len(re.findall(r"playground\(|Explorer\(", code)))
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr'], .hbic-problem")).to_have_count(0)
    expect(page.locator(".hbic-plot path[data-key]").first).to_be_attached()
    page.locator(".widget-radio input").first.check()
    expect(page.get_by_text(re.compile("✓ Yes|✗ Not quite"))).to_be_visible()
    assert faults(page) == []

    if "DataExplorer" in code:
        upload_past_jupyters_limit(page)
        page.get_by_label("or pick an example").select_option(label="simulated: the low design")
        expect(page.get_by_text("250 rows and 10 variables")).to_be_visible()
        page.get_by_role("button", name="Fit", exact=True).click()
        expect(page.get_by_role("link", name="Download report.html")).to_be_visible()
        assert faults(page) == []


def test_the_lecture_steps_through_its_scenes_with_no_network(page, faults, tmp_path):
    with serve("present", tmp_path) as server:
        outside = []
        page.route(
            lambda url: url.startswith("http") and not url.startswith(server.origin),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        page.goto(server.origin)
        for scene in SCENES:
            expect(page.locator(".hbic h1")).to_have_text(scene.point)
            for panel in scene.panels:
                expect(page.locator(f"[data-panel={panel}]")).to_be_in_viewport(ratio=0.99)
            expect(page.get_by_role("button", name="Next")).to_be_in_viewport(ratio=1)
            assert faults(page) == [], scene.name
            page.keyboard.press("PageDown")
        drag(page, page.locator(".hbic-control-m"), 0.0)
        expect(page.locator(".hbic-says")).to_contain_text("BIC picks 3")
        page.locator(".hbic-full-screen").click()
        page.wait_for_function("document.fullscreenElement !== null")
        assert "import" not in page.locator("body").inner_text()
        assert outside == []

        next(child for child in server.process.children() if "ipykernel_launcher" in child.cmdline()).kill()
        expect(page.locator(".hbic-notice")).to_contain_text("To wake it, reload the page")
