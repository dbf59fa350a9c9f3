import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

import hbic_widgets as hw
from tools.browser import drag, wait_for_kernel


def assert_shows(page, **settings):
    twin = hw.Explorer(**settings)
    expect(page.locator("[data-notice=''] .hbic-says")).to_have_text(twin.sentence)
    for name, panel in twin._state.panels.items():
        expect(page.locator(f"[data-panel={name}] svg").first).to_have_attribute("aria-label", panel.alt)
        expect(page.locator(f"[data-panel={name}] .hbic-key > *")).to_have_text([entry.words for entry in panel.key])
    expect(page.locator("[data-panel=holes] [data-key^='top:']").first).to_have_text(str(twin.data.counts[0]))


def test_the_explorer_opens_running_and_follows_the_mouse_and_the_keyboard(lab, page, faults):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(lab.url())
    assert_shows(page)
    expect(page.locator(".hbic")).to_be_in_viewport(ratio=0.999)
    assert faults(page) == []
    layout = page.locator(".hbic-panels").bounding_box()

    drag(page, page.locator(".hbic-control-m"), 0.5)
    assert_shows(page, m=0.65)
    drag(page, page.locator(".hbic-control-n"), 1.0)
    drag(page, page.locator(".hbic-control-k_range"), 4 / 6, handle=1)
    assert_shows(page, m=0.65, n=5000, k_range=(1, 4))

    page.get_by_label("Data", exact=True).select_option(label="cereal survey, simulated")
    assert_shows(page, design="cereal", m=0.65)
    expect(page.locator(".hbic")).to_be_in_viewport(ratio=0.999)

    page.get_by_role("button", name="Reset").press("Enter")
    assert_shows(page)
    page.get_by_role("slider", name="Missing rate × m").press("ArrowRight")
    assert_shows(page, m=1.05)
    rows = page.get_by_role("slider", name="Rows, N")
    rows.press("ArrowRight")
    page.get_by_role("button", name="More options").click()
    page.get_by_label("▲ AIC").press("Space")
    page.get_by_role("button", name="More options").click()
    assert_shows(page, m=1.05, n=275, shown=("HBIC", "BIC", "AIC"))
    assert [rows.get_attribute(f"aria-value{end}") for end in ("min", "now", "text", "max")] == [
        "50",
        "275",
        "275",
        "5000",
    ]
    page.get_by_role("textbox", name="Rows, N").fill("333")
    page.keyboard.press("Enter")
    assert_shows(page, m=1.05, n=333, shown=("HBIC", "BIC", "AIC"))
    expect(rows).to_have_attribute("aria-valuenow", "333")
    assert page.locator(".hbic-panels").bounding_box() == pytest.approx(layout, abs=0.1)

    page.locator("[data-panel=curves] [data-key='x:5']").click()
    expect(page.locator("[data-panel=decision] .hbic-key")).to_contain_text("Factor 5, in\xa0focus")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.locator("[data-panel=decision] .hbic-key")).to_contain_text("Factor 4, in\xa0focus")

    page.get_by_role("button", name="By chance?").click()
    expect(page.locator("[data-key='chance 4:1']")).to_be_attached()
    page.get_by_role("button", name="Stop").click()
    assert faults(page) == []
    expect(page.locator(".hbic")).to_be_in_viewport(ratio=0.999)

    page.get_by_role("button", name="Save", exact=True, pressed=False).click()
    page.get_by_role("button", name="SVG").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert download.value.path().read_bytes().startswith(b"<?xml")

    page.get_by_role("link", name="lesson 1").first.click()
    expect(page.get_by_role("tab", name="01_more_factors.ipynb")).to_be_visible()
    expect(page.get_by_text("Jupyter news")).to_have_count(0)
    assert [url for url in asked if "/api/news" in url or "/api/update" in url] == []


@pytest.mark.thorough
def test_high_with_every_criterion_fits_any_screen_light_and_dark(lab, page, faults):
    page.goto(lab.url("/lab/workspaces/high/tree/00_explorer.ipynb"))
    page.get_by_label("Data", exact=True).select_option(label="40 variables, 6 factors (high)")
    every = ("HBIC", "BIC", "AIC", "CAIC", "HQ", "SABIC", "sBIC")
    page.get_by_role("button", name="More options").click()
    for box in page.locator(".hbic-criterion input").all():
        box.check()
    page.get_by_role("button", name="More options").click()
    assert_shows(page, design="high", shown=every)
    for width, height in ((1366, 768), (1920, 1080), (390, 2600)):
        page.set_viewport_size({"width": width, "height": height})
        expect(page.locator(".hbic")).to_be_in_viewport(ratio=0.999)
        assert faults(page) == [], width

    page.set_viewport_size({"width": 1366, "height": 1000})
    for drawer in ("More options", "Notes", "Python", "Save"):
        page.locator(".hbic").get_by_role("button", name=drawer).click()
    page.get_by_role("menuitem", name="Settings", exact=True).click()
    page.locator(".lm-Menu-itemLabel", has_text="Theme").first.click()
    page.get_by_text("JupyterLab Dark", exact=True).click()
    expect(page.locator("[data-key='x label']").first).to_have_css("fill", "rgb(180, 188, 198)")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    assert faults(page) == []


@pytest.mark.thorough
def test_on_a_phone_the_sliders_stay_in_view_with_each_panel(lab, page):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(lab.url("/lab/workspaces/phone/tree/00_explorer.ipynb"))
    assert_shows(page)
    sliders = page.locator(".hbic-sliders")
    for panel in page.locator(".hbic-panel").all():
        panel.evaluate("panel => panel.scrollIntoView({block: 'end'})")
        expect(panel).to_be_in_viewport(ratio=0.99)
        expect(sliders).to_be_in_viewport(ratio=0.99)
        above = sliders.bounding_box()
        assert above["y"] + above["height"] <= panel.bounding_box()["y"]


def test_jupyters_token_and_loopback_address_are_kept(lab):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(f"{lab.origin}/api/contents")
    listening = {each.laddr.ip for each in lab.process.net_connections() if each.status == "LISTEN"}
    assert listening and listening <= {"127.0.0.1", "::1"}


def test_a_changed_cell_is_not_run_on_opening(lab, page):
    (lab.folder / "other").mkdir()
    text = (lab.folder / "00_explorer.ipynb").read_text(encoding="utf-8")
    changed = text.replace('"hw.Explorer()"', '''"open('ran', 'w'); hw.Explorer()"''')
    assert changed != text
    (lab.folder / "other/00_explorer.ipynb").write_text(changed, encoding="utf-8")
    page.goto(lab.url("/lab/workspaces/changed/tree/other/00_explorer.ipynb"))
    wait_for_kernel(page)
    page.wait_for_timeout(4000)
    assert not (lab.folder / "other/ran").exists()
