import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from hbic_widgets import course
from tools.browser import run_all, wait_for_kernel, write_notebook

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("0[1-9]*.ipynb"))
JUDGED = re.compile("✓ Yes|✗ Not quite")


@pytest.mark.thorough
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_and_shows_its_widgets(lab, page, faults, lesson):
    code = "\n".join("".join(c["source"]) for c in json.loads(lesson.read_bytes())["cells"] if c["cell_type"] == "code")
    page.set_viewport_size({"width": 1366, "height": 14000})  # JupyterLab renders only the cells in view
    page.goto(lab.url(f"/lab/workspaces/{lesson.stem}/tree/{lesson.name}"))
    page.get_by_role("button", name="Start the lesson").click()
    expect(page.locator(".widget-radio")).to_have_count(code.count("course.quiz(") + code.count("course.predict("))
    expect(page.locator(".hbic-says")).to_have_count(len(re.findall(r"playground\(|Explorer\(", code)))
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr'], .hbic-problem")).to_have_count(0)
    expect(page.locator(".hbic-plot path[data-key]").first).to_be_attached()
    page.locator(".widget-radio input").first.check()
    page.get_by_role("button", name="Lock it in").first.click()
    expect(page.get_by_text("Locked in.")).to_be_visible()
    expect(page.get_by_text(JUDGED)).to_have_count(0)
    page.get_by_role("button", name="Judge my prediction").first.click()
    page.locator(".widget-radio input").last.check()
    expect(page.get_by_text(JUDGED)).to_have_count(2)
    assert faults(page) == []

    if "DataExplorer" in code:
        page.get_by_label("or pick an example").select_option(label="simulated: the low design")
        expect(page.get_by_text("250 rows and 10 variables")).to_be_visible()
        page.get_by_role("button", name="Fit", exact=True).click()
        expect(page.get_by_role("link", name="Download report.html")).to_be_visible()
        assert faults(page) == []


@pytest.mark.thorough
def test_a_lesson_starts_at_its_top_and_its_arrows_can_be_worked(lab, page):
    page.goto(lab.url(f"/lab/workspaces/top/tree/{LESSONS[0].name}"))
    start, title = page.get_by_role("button", name="Start the lesson"), page.get_by_role("heading", level=1)
    start.wait_for()
    wait_for_kernel(page)
    expect(page.locator(".hbic-output")).to_have_count(0)  # Opening runs nothing.
    for run in (start.click, lambda: run_all(page)):
        run()
        page.get_by_text("(ipykernel) | Busy").wait_for()
        wait_for_kernel(page)
        expect(title).to_be_in_viewport()
    expect(start).to_be_hidden()

    page.set_viewport_size({"width": 1366, "height": 3000})  # JupyterLab renders only the cells in view
    paths = page.locator("[data-panel=paths] .hbic-plot").first
    says = page.locator(".hbic-output:has([data-panel=paths]) .hbic-says").first
    paths.scroll_into_view_if_needed()
    paths.locator("[data-key='handles:1']").hover(force=True)
    page.mouse.down()
    page.mouse.move(paths.bounding_box()["x"], paths.bounding_box()["y"], steps=5)
    page.mouse.up()
    expect(says).to_contain_text("0.8 × (−0.9)")
    expect(page.get_by_role("group", name="Model").get_by_role("button", pressed=True)).to_have_text("your own")
    for key in ("Home", "-", "Shift+ArrowLeft"):
        paths.press(key)
    expect(says).to_contain_text("0.6 × (−0.9)")


@pytest.mark.thorough
def test_the_gain_can_be_dragged_played_and_restarted(lab, page):
    write_notebook(lab.folder / "gain.ipynb", 'from hbic_widgets import course\ncourse.playground("gain by m")')
    page.goto(lab.url("/lab/workspaces/gain/tree/gain.ipynb"))
    run_all(page)
    says, slider = page.locator("[data-notice=''] .hbic-says"), page.get_by_role("slider")
    expect(says).to_contain_text("between the two prices")
    box = page.locator(".hbic-plot").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.68 * box["width"], box["y"] + box["height"] / 2, steps=5)
    page.mouse.up()
    expect(slider).to_have_attribute("aria-valuetext", re.compile(r"^1\.15?$"))
    page.get_by_role("button", name="Play").click()
    expect(slider).to_have_attribute("aria-valuetext", "1.3")
    expect(says).to_have_text(course.playground("gain by m", m=1.3).sentence)
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.get_by_role("button", name="Restart", exact=True).click()
    expect(says).to_have_text(course.playground("gain by m", m=0).sentence)
