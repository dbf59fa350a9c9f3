"""A plot or a lecture that has the focus keeps its own keys, and leaves JupyterLab its shortcuts."""

import json
from uuid import uuid4

import pytest
from playwright.sync_api import expect

from tools.browser import run_all, serve, write_notebook

MODEL = 'from hbic_widgets import course\ncourse.playground("model")'
LECTURE = "import hbic_widgets as hw\nhw.Lecture()"
# In a notebook these delete, cut, convert, insert and merge cells, and restart the kernel.
LETTERS = ("d", "d", "x", "m", "r", "a", "b", "Shift+M", "0", "0")
# JupyterLab hears a key after the element that has the focus does, and Notebook 7 hears it before.
HEAR_KEYS_FIRST = """() => {
    document.removeEventListener("keydown", jupyterapp);
    document.addEventListener("keydown", jupyterapp, true);
}"""
RECORD_SHORTCUTS = """() => {
    window.shortcuts = [];
    jupyterapp.commands.commandExecuted.connect((_, { id, args }) => {
        if (args._luminoEvent?.type === "keybinding") shortcuts.push(id);
    });
}"""


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with serve("lab", tmp_path_factory.mktemp("home"), extra=["--expose-app-in-browser"]) as server:
        yield server


@pytest.fixture(params=["JupyterLab", pytest.param("as Notebook 7", marks=pytest.mark.thorough)])
def run_notebook(request, lab, page):
    """Run some code between two other cells, and return the notebook's path."""

    def run(source):
        path = lab.folder / f"{uuid4().hex}.ipynb"
        write_notebook(path, "before = 1", source, "after = 1")
        page.set_viewport_size({"width": 1366, "height": 1200})
        page.goto(lab.url(f"/lab/workspaces/{path.stem}/tree/{path.name}"))
        run_all(page)
        page.evaluate(RECORD_SHORTCUTS)
        if request.param == "as Notebook 7":
            page.evaluate(HEAR_KEYS_FIRST)
        return path

    return run


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def assert_only_saving_reaches_jupyter(page, path):
    """Shortcuts run in order, so once the notebook is saved, any earlier key has had its effect."""
    with page.expect_response(lambda reply: reply.request.method == "PUT" and path.name in reply.url, timeout=30_000):
        page.keyboard.press("ControlOrMeta+s")
    assert page.evaluate("shortcuts") == ["docmanager:save"]
    cells = json.loads(path.read_bytes())["cells"]
    assert [cell["cell_type"] for cell in cells] == ["code"] * 3 and cells[1]["outputs"]


def test_a_plot_takes_only_its_own_keys(page, run_notebook):
    path = run_notebook(MODEL)
    plot, sentence = page.get_by_role("application").first, page.get_by_role("status").filter(has_text="×")
    tip = plot.locator("[aria-live]")
    plot.click()
    expect(plot).to_be_focused()

    press(page, "Home")
    first = tip.inner_text()
    for away, back in (("ArrowDown", "ArrowUp"), ("ArrowRight", "ArrowLeft"), ("End", "Home")):
        press(page, away)
        expect(tip).not_to_have_text(first)
        press(page, back)
        expect(tip).to_have_text(first)
    for key in ("-", "Shift+ArrowDown", "+", "Shift+ArrowUp"):
        before = sentence.inner_text()
        press(page, key)
        expect(sentence).not_to_have_text(before)
    press(page, "Enter", "Space", "Escape")
    expect(tip).to_be_empty()

    # With nothing lit, the plot has no use for these, but they must not reach the cells either.
    press(page, "Enter", "Shift+ArrowDown", "Shift+End", *LETTERS)
    expect(plot).to_be_focused()
    assert_only_saving_reaches_jupyter(page, path)

    press(page, "Shift+Enter")
    expect(page.locator(".jp-Cell").nth(1)).to_contain_text("[4]")


@pytest.mark.thorough
def test_a_lecture_takes_only_its_own_keys(page, run_notebook):
    path = run_notebook(LECTURE)
    title, scenes = page.get_by_role("heading", level=1), page.get_by_role("combobox", name="Scene")
    scenes.select_option(index=1)
    expect(page.get_by_role("button", name="Back")).to_be_enabled()
    second = title.inner_text()
    title.click()
    press(page, "ArrowUp")
    expect(title).not_to_have_text(second)
    press(page, "ArrowDown")
    expect(title).to_have_text(second)

    press(page, *LETTERS)
    page.get_by_role("button", name="Next").focus()
    press(page, *LETTERS)
    assert_only_saving_reaches_jupyter(page, path)

    press(page, "Shift+Enter")
    expect(page.locator(".jp-Cell").nth(1)).to_contain_text("[4]")
