import pytest
from playwright.sync_api import expect

from tools.browser import write_notebook

CELLS = ("import hbic_widgets as hw\nhw.DataExplorer()", "print('the end')")


def choose(page, menu, command):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(f".lm-Menu-item[data-command='{command}']").click()


@pytest.mark.thorough
def test_run_all_before_there_is_a_kernel_runs_every_cell_once(lab, page):
    write_notebook(lab.folder / "early.ipynb", *CELLS)
    held = []

    def hold_the_kernel_back(route):
        if route.request.method == "POST":
            held.append(route)
        else:
            route.continue_()

    page.route("**/api/sessions?*", hold_the_kernel_back)
    with page.expect_request(lambda request: request.method == "POST" and "/api/sessions" in request.url):
        page.goto(lab.url("/lab/workspaces/early/tree/early.ipynb"))
    # A learner who sees nothing happen asks again.
    choose(page, "Run", "runmenu:run-all")
    choose(page, "Run", "runmenu:run-all")
    (start,) = held
    start.continue_()

    expect(page.get_by_role("button", name="Upload a file")).to_be_visible()
    expect(page.locator(".jp-OutputArea").last).to_have_text("the end")
    expect(page.locator(".jp-OutputPrompt").first).to_have_text("[1]:")
