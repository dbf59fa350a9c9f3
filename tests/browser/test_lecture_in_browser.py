import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from hbic_widgets.course.scenes import read_talk
from tools.browser import drag, serve

SCENES = read_talk().scenes
PROJECTOR = {"width": 1024, "height": 768}
SCANNED = ("The model", "Rotation", "Ghosts", "Many samples", "Summary", "Explore")  # axe-core is slow
SMALLEST = "all => Math.min(...all.map((node) => Number.parseFloat(getComputedStyle(node).fontSize)))"


@pytest.fixture(scope="module")
def talk(browser, tmp_path_factory):
    with serve("present", tmp_path_factory.mktemp("home")) as server:
        yield server


def expect_place(page, scene, stage):
    expect(page).to_have_url(re.compile(re.escape("#" + urlencode({"scene": scene, "stage": stage})) + "$"))


@pytest.mark.thorough
def test_every_stage_fills_a_projector_with_no_network(talk, page, faults):
    outside = []
    page.route(
        lambda url: url.startswith("http") and not url.startswith(talk.origin),
        lambda route: (outside.append(route.request.url), route.abort()),
    )
    page.set_viewport_size(PROJECTOR)
    page.goto(talk.origin)
    for scene in SCENES:
        for stage, reveal in enumerate(scene.stages, start=1):
            expect_place(page, scene.name, stage)
            expect(page.locator(".hbic-reveal:visible").last).to_have_text(reveal.text)
            expect(page.locator(".hbic-reveal:visible")).to_have_count(1 if scene.panels else stage)
            expect(page.locator(".hbic-panel:visible")).to_have_count(len(scene.panels_at(stage - 1)))
            assert faults(page, axe=stage == len(scene.stages) and scene.name in SCANNED) == [], (scene.name, stage)
            assert page.locator(".hbic-reveal p, .hbic-says").evaluate_all(SMALLEST) >= 20
            assert page.locator(".hbic-lecture").evaluate("node => node.scrollHeight") == PROJECTOR["height"]
            if scene.panels:
                assert page.locator(".hbic-panels").bounding_box()["height"] > 0.5 * PROJECTOR["height"]
            if reveal.formula:
                assert page.locator(".hbic-formula:visible").evaluate_all(SMALLEST) >= 44
            page.keyboard.press("Space")
    assert outside == [] and "import" not in page.locator("body").inner_text()


@pytest.mark.thorough
def test_the_keys_the_address_and_the_notes(talk, page):
    page.goto(f"{talk.origin}/#scene=Gain+and+price&stage=2")
    expect(page.locator(".hbic-says")).to_contain_text("above both prices")
    page.keyboard.press("ArrowRight")
    expect_place(page, "Gain and price", 3)
    page.reload()
    expect(page.locator(".hbic-says")).to_contain_text("below both prices")

    # A control that has the focus keeps the arrows for itself, but not the clicker's keys.
    slider = page.get_by_role("slider", name="Missing-rate multiplier, m")
    drag(page, page.locator(".hbic-control-m"), 0.0)
    expect(page.locator(".hbic-lecture")).to_be_focused()  # so Space goes on after a drag
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuenow", "0.05")
    expect_place(page, "Gain and price", 3)
    for keys, stage in ((["PageUp"], 2), (["Escape", "ArrowLeft"], 1), (["Space"], 2)):
        for key in keys:
            page.keyboard.press(key)
        expect_place(page, "Gain and price", stage)

    expect(page.get_by_text("Only the price differs")).to_be_hidden()
    page.keyboard.press("n")
    expect(page.get_by_text("Only the price differs")).to_be_visible()
    page.evaluate("location.hash = 'scene=Nowhere'")
    expect_place(page, "Gain and price", 2)
    page.locator(".hbic-full-screen").click()
    page.wait_for_function("document.fullscreenElement !== null")

    for child in talk.process.children():
        if "ipykernel_launcher" in child.cmdline():
            child.kill()
    expect(page.locator(".hbic-notice")).to_contain_text("To wake it, reload the page")


@pytest.mark.thorough
def test_a_lecturers_file_is_served_as_text_and_read_again_on_reload(page, tmp_path):
    words = "<img src=x onerror=alert(1)> costs $5 or $6"
    scenes = f'format = 1\n[[scene]]\nname = "a&b #1 <i>"\n[[scene.stage]]\ntext = "{words}"\n'
    (tmp_path / "mine.toml").write_text(scenes)
    with serve("present", tmp_path, extra=["mine.toml"]) as server:
        page.goto(server.origin)
        expect(page.locator(".hbic-reveal")).to_have_text(words)
        expect_place(page, "a&b #1 <i>", 1)
        page.get_by_role("button", name="Notes").click()
        page.get_by_role("button", name="Make a PDF handout").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="Download handout.pdf").click()
        assert download.value.path().read_bytes().startswith(b"%PDF")
        (tmp_path / "mine.toml").write_text(scenes.replace("text", "txet"))
        page.reload()
        expect(page.get_by_text("stage 1: there is no key 'txet'")).to_be_visible()
