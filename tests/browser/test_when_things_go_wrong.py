"""A busy kernel, a dead one, and a notebook that outlives it."""

import base64
import io
import json
import time

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from PIL import Image
from playwright.sync_api import expect

import hbic_widgets as hw
from tools.browser import run_all, wait_for_kernel, write_notebook

VIEW = "application/vnd.jupyter.widget-view+json"
EXPLORER = "import hbic_widgets as hw\nhw.Explorer(prefetch=False)"
QUIZ = "from hbic_widgets import course\ncourse.quiz(min(course.quizzes.questions()))"
# ipykernel 7 can answer widgets on a second thread while a cell runs. The lock stops that thread too.
BLOCK = """import pathlib, time
from hbic_widgets.views.scheduler import LOCK
with LOCK:
    print("blocking", flush=True)
    while pathlib.Path("block").exists():
        time.sleep(0.05)"""


def run(lab, page, name, *cells):
    write_notebook(lab.folder / f"{name}.ipynb", *cells)
    page.set_viewport_size({"width": 1600, "height": 1600})
    page.goto(lab.url(f"/lab/workspaces/{name}/tree/{name}.ipynb"))
    run_all(page)
    expect(page.locator(".hbic-says")).to_be_visible()


def move(page, key="ArrowLeft"):
    page.locator(".hbic-control-m .noUi-handle").press(key)


def shut_down_kernel(lab, page, name):
    """From the server's side, as a culler does."""
    sessions = page.request.get(lab.url("/api/sessions")).json()
    (kernel,) = (each["kernel"]["id"] for each in sessions if each["name"] == f"{name}.ipynb")
    assert page.request.delete(lab.url(f"/api/kernels/{kernel}")).ok


def save(lab, page, name):
    with page.expect_response(lambda reply: reply.request.method == "PUT" and f"contents/{name}" in reply.url):
        page.keyboard.press("Control+s")
    return json.loads((lab.folder / f"{name}.ipynb").read_bytes())


@pytest.mark.thorough
def test_a_slider_moved_while_a_cell_runs_shows_that_the_picture_is_behind(lab, page, faults):
    (lab.folder / "block").touch()
    run(lab, page, "busy", EXPLORER, BLOCK)
    expect(page.locator(".jp-OutputArea").get_by_text("blocking", exact=True)).to_be_visible()
    move(page)
    expect(page.locator(".hbic-notice")).to_contain_text("ehind")
    expect(page.locator(".hbic-panel.hbic-behind")).to_have_count(4)
    page.set_viewport_size({"width": 1024, "height": 1600})
    assert faults(page, axe=False, settled=False) == []
    (lab.folder / "block").unlink()
    expect(page.locator("[data-notice=''] .hbic-says")).to_have_text(hw.Explorer(m=0.95).sentence)

    # A gesture that changes nothing gets no redraw, and must not leave the notice up.
    page.get_by_role("button", name="More options").click()
    page.wait_for_timeout(1000)
    expect(page.locator(".hbic-notice")).to_be_empty()


@pytest.mark.thorough
@pytest.mark.parametrize("how", ["culled", "crashed"])
def test_a_dead_kernel_is_announced_and_the_advice_wakes_it(lab, page, how):
    run(lab, page, how, EXPLORER, "import os; print('process', os.getpid())", QUIZ)
    expect(page.locator(".widget-radio")).to_be_visible()
    expect(page.get_by_text("cannot reply")).to_be_hidden()
    if how == "culled":
        shut_down_kernel(lab, page, how)
    else:
        pid = int(page.locator(".jp-OutputArea").get_by_text("process").inner_text().split()[1])
        kernel = next(child for child in lab.process.children() if child.pid == pid)
        # A kernel that dies while still young comes back on other ports, which JupyterLab can miss.
        page.wait_for_timeout(1000 * max(0, kernel.create_time() + 20 - time.time()))
        kernel.kill()
        page.get_by_role("button", name="Ok").click()
        wait_for_kernel(page)  # A restart during the automatic one can leave JupyterLab waiting for ever.
    expect(page.locator(".hbic-notice")).to_contain_text("The kernel has stopped")
    expect(page.get_by_text("cannot reply")).to_be_visible()
    icons = "all => all.filter((node) => getComputedStyle(node, '::before').content.includes('\\uf127')).length"
    assert page.locator(".jp-OutputArea *").evaluate_all(icons) == 0
    assert page.locator(".hbic-plot path").count() > 40

    page.get_by_role("menuitem", name="Kernel", exact=True).click()
    page.locator(".lm-Menu-item[data-command='kernelmenu:restart']").click()
    if how == "crashed":  # With no kernel left, JupyterLab starts one without asking.
        page.locator(".jp-Dialog .jp-mod-accept").click()
    run_all(page)
    expect(page.locator(".hbic-notice")).to_be_empty()
    move(page)
    expect(page.locator(".hbic-says")).to_have_text(hw.Explorer(m=0.95).sentence)


@pytest.mark.thorough
@pytest.mark.parametrize("pen", ["browser", "matplotlib"])
def test_a_saved_notebook_reopens_on_its_last_picture(lab, page, pen):
    run(lab, page, pen, EXPLORER.replace(")", f", pen={pen!r})"), QUIZ)
    expect(page.locator(".widget-radio")).to_be_visible()
    opening = save(lab, page, pen)["cells"][0]["outputs"][0]["data"]
    move(page, "Home")
    last = hw.Explorer(m=0).sentence
    expect(page.locator("[data-notice=''] .hbic-says")).to_have_text(last)
    notebook = save(lab, page, pen)
    saved = notebook["cells"][0]["outputs"][0]["data"]
    assert VIEW not in json.dumps(notebook) and "widgets" not in notebook["metadata"]
    assert "".join(saved["text/plain"]) == last and saved["image/png"] != opening["image/png"]
    assert len(Image.open(io.BytesIO(base64.b64decode(saved["image/png"]))).getcolors(10**6)) > 100

    page.reload()  # While the kernel lives, so does the widget.
    expect(page.locator(".hbic-says")).to_have_text(last)
    page.goto("about:blank")
    shut_down_kernel(lab, page, pen)
    page.goto(lab.url(f"/lab/workspaces/{pen}/tree/{pen}.ipynb"))
    wait_for_kernel(page)
    expect(page.locator(".jp-RenderedImage img")).to_have_attribute(
        "src", f"data:image/png;base64,{saved['image/png']}"
    )
    expect(page.locator(".jp-OutputArea summary")).to_have_text("Answer")
    expect(page.get_by_text("model not found")).to_have_count(0)


@pytest.mark.thorough
def test_a_dead_view_that_the_first_release_saved_gives_way_to_its_picture_and_others_are_left(lab, page):
    path = lab.folder / "old.ipynb"
    write_notebook(path, EXPLORER, "another_library.widget()")
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        data = hw.Explorer(k_range=(1, 1))._repr_mimebundle_()[0]
        cell.outputs = [nbformat.v4.new_output("display_data", data)]
    nbformat.write(notebook, path)
    NotebookNotary(data_dir=str(lab.folder.parent / "jupyter_data_dir")).sign(notebook)  # or no view would be tried
    page.set_viewport_size({"width": 1366, "height": 1600})
    page.goto(lab.url("/lab/workspaces/old/tree/old.ipynb"))
    ours, theirs = (page.locator(".jp-CodeCell").nth(place) for place in (0, 1))
    expect(theirs).to_contain_text("model not found")
    expect(ours.locator(".jp-RenderedImage img")).to_be_visible()
