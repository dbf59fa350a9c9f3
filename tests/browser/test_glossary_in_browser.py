"""A lesson's link opens the glossary at its entry."""

import re

import pytest
from playwright.sync_api import expect


@pytest.mark.thorough
def test_a_link_in_jupyterlab_opens_the_glossary_at_its_heading(lab, page):
    page.goto(lab.url("/lab/workspaces/glossary/tree/08_your_own_data.ipynb"))
    start = page.get_by_role("button", name="Start the lesson")
    expect(start).to_be_visible()
    # The first link opens the glossary, and the second finds it already open.
    for words, heading in (("every observed answer", "FIML"), ("factors", "Factor")):
        page.get_by_role("tab", name="08_your_own_data").click()
        page.get_by_role("link", name=words, exact=True).click()
        expect(page.locator("h3:visible").filter(has_text=re.compile(f"^{heading}¶?$"))).to_be_in_viewport()
        expect(start).to_be_hidden()
        expect(page.get_by_text("No Kernel |")).to_be_visible()


@pytest.mark.thorough
def test_the_entry_stays_in_view_while_the_cells_above_it_grow_until_the_reader_scrolls(lab, page):
    page.goto(lab.url("/lab/workspaces/growing/tree/08_your_own_data.ipynb"))
    page.get_by_role("link", name="every observed answer", exact=True).click()
    heading = page.locator("h3:visible").filter(has_text=re.compile("^FIML¶?$"))
    expect(heading).to_be_in_viewport()
    # The browser makes up for growth only after the scroll, and not between JupyterLab's measuring and its scrolling.
    page.add_style_tag(content="* { overflow-anchor: none !important } .jp-Cell:first-child { min-height: 5000px }")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect(heading).to_be_in_viewport()
    page.mouse.move(800, 400)
    page.mouse.wheel(0, -2000)
    expect(heading).not_to_be_in_viewport()
