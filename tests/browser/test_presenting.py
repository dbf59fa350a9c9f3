"""The presenter's window, swipes and the lecture's controls, under `present` and on the site."""

import re

import pytest
from playwright.sync_api import expect

from tools.browser import WINDOW, serve, static_host

pytestmark = pytest.mark.thorough
MARKUP = "<img src=x onerror=alert(1)> & <b>costs</b> $5"
SCENES = f"""
[[scene]]
name = "Words"
notes = "Secret {MARKUP}"
[[scene.stage]]
text = "First"
[[scene.stage]]
text = "Second {MARKUP}"

[[scene]]
name = "Figure"
figure = "model"
notes = "About the figure"
[[scene.stage]]
text = "Third"
show = ["scatter", "paths"]
[[scene.stage]]
text = "Fourth"
formula = 'a + b'

[[scene]]
name = "Played"
figure = "samples"
controls = ["samples"]
[[scene.stage]]
text = "Fifth"
[[scene.stage]]
text = "Sixth"
settings = {{ samples = 2 }}
"""
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def voila(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "talk.toml").write_text(f"format = 1\n{SCENES}", encoding="utf-8")
    with serve("present", home, extra=["talk.toml"]) as server:
        yield server


@pytest.fixture(params=["present", "site"])
def address(request, build_talk, tmp_path):
    if request.param == "present":
        yield request.getfixturevalue("voila").origin + "/"
        return
    assert build_talk(SCENES, "--coarse", "--notes") == 0
    with static_host(tmp_path / "site") as origin:
        yield f"{origin}/lecture.html"


@pytest.fixture
def visit(browser):
    """Open a talk in one browser profile, and wait until it takes the keys."""
    expect.set_options(timeout=90_000)
    contexts = {}

    def opened(address, **device):
        if not contexts:
            contexts["only"] = browser.new_context(**(device or {"viewport": WINDOW}))
            contexts["only"].set_default_timeout(90_000)
        page = contexts["only"].new_page()
        page.goto(address)
        expect(page).to_have_url(re.compile("stage="))
        return page

    yield opened
    for context in contexts.values():
        context.close()


def open_presenter(page):
    with page.expect_popup() as popup:
        page.keyboard.press("p")
    expect(popup.value.locator("#place")).to_contain_text("Scene")
    return popup.value


def expect_words(page, words):
    expect(page.locator(".hbic-reveal:visible").last).to_contain_text(words)


def kernels(server):
    return [child for child in server.process.children() if "ipykernel_launcher" in child.cmdline()]


def test_the_two_windows_keep_in_step_and_survive_reloads(address, visit):
    page, other_talk = visit(address), visit(address)
    asked = []
    page.context.on("request", lambda request: asked.append(request.url))
    presenter, other_presenter = open_presenter(page), open_presenter(other_talk)
    assert all(url.startswith(address.removesuffix("lecture.html")) and "api/" not in url for url in asked)
    expect(presenter.locator("#notes")).to_have_text(f"Secret {MARKUP}")
    expect(presenter.locator("#next p")).to_have_text(f"Second {MARKUP}")
    assert presenter.locator("img, b").count() == 0
    expect(page.get_by_text("Secret")).to_be_hidden()

    presenter.get_by_role("button", name="Next").click()
    expect_words(page, "Second")
    presenter.get_by_role("button", name="Back").click()
    expect_words(page, "First")
    presenter.keyboard.press("Space")  # which does not press Back again
    expect_words(page, "Second")
    page.keyboard.press("Space")
    expect(presenter.locator("#notes")).to_have_text("About the figure")
    expect(presenter.locator("#next").get_by_role("img", name="a + b")).to_be_visible()
    expect(other_presenter.locator("#now p")).to_have_text("First")
    expect(other_talk).to_have_url(re.compile("scene=Words&stage=1"))

    expect(page).to_have_url(re.compile("scene=Figure"))
    presenter.reload()
    expect(presenter.locator("#now p")).to_have_text("Third")
    here = page.url
    page.goto("about:blank")
    expect(presenter.get_by_role("alert")).to_contain_text("lost touch")
    page.goto(here)
    expect_words(page, "Third")
    expect(presenter.locator("#trouble")).to_be_hidden()
    presenter.keyboard.press("PageDown")
    expect_words(page, "Fourth")
    page.get_by_role("button", name="Presenter").click()
    assert len(page.context.pages) == 4
    page.close()
    expect(presenter.get_by_role("alert")).to_contain_text("has been closed")


def test_a_blocked_window_is_offered_as_a_link_and_notes_cover_nothing(address, visit):
    page = visit(f"{address}#scene=Figure")
    expect_words(page, "Third")
    page.evaluate("() => { window.open = () => null; }")
    page.keyboard.press("p")
    with page.context.expect_page() as tab:
        page.get_by_role("link", name="open it in a new tab").click()
    expect(tab.value.locator("#notes")).to_have_text("About the figure")
    expect(page.locator(".hbic-blocked")).to_have_count(0)

    page.keyboard.press("n")
    expect(page.get_by_text("About the figure")).to_be_visible()
    figure, notes = (page.locator(part).bounding_box() for part in (".hbic-panels", ".hbic-drawer"))
    assert figure["y"] + figure["height"] <= notes["y"] and notes["y"] + notes["height"] <= WINDOW["height"]


def test_the_clock_and_a_site_without_notes_opened_from_a_file(build_talk, tmp_path, visit, faults):
    assert build_talk(SCENES, "--coarse") == 0
    assert not any(b"Secret" in path.read_bytes() for path in (tmp_path / "site").rglob("*.*"))
    page = visit((tmp_path / "site/lecture.html").as_uri())
    presenter = open_presenter(page)
    expect(presenter.locator("#notes")).to_have_text("This site was built without the notes.")
    assert faults(presenter, "body") == []
    presenter.keyboard.press("ArrowRight")
    expect_words(page, "Second")

    presenter.clock.set_fixed_time("2030-01-01T09:00:00")
    presenter.get_by_role("button", name="Reset").click()
    expect(presenter.locator("#elapsed")).to_have_text("0:00")
    presenter.clock.set_fixed_time("2030-01-01T10:02:05")
    presenter.reload()
    expect(presenter.locator("#elapsed")).to_have_text("62:05")
    expect(presenter.locator("#clock")).to_contain_text("10:02")


def swipe(page, selector, across, down=0):
    """Move a finger from the middle of an element, through the browser's own touch input."""
    box, input = page.locator(selector).first.bounding_box(), page.context.new_cdp_session(page)
    x, y, began = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, page.evaluate("Date.now() / 1000")
    for step, kind in enumerate(["touchStart", "touchMove", "touchMove", "touchMove", "touchEnd"]):
        points = [] if kind == "touchEnd" else [{"x": x + across * step / 3, "y": y + down * step / 3}]
        input.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points, "timestamp": began + step / 20})


def test_a_swipe_turns_the_slide_unless_it_scrolls_or_drags(address, visit):
    page = visit(address, **PHONE)
    for across, words in ((-120, "Second"), (120, "First"), (-120, "Second"), (-120, "Third")):
        swipe(page, "h1", across)
        expect_words(page, words)
    expect(page.locator(".hbic-panel:visible")).to_have_count(2)
    scatter, paths = (page.locator(f"[data-panel={name}]").bounding_box() for name in ("scatter", "paths"))
    assert scatter["y"] < paths["y"] and scatter["y"] + scatter["height"] < 600

    swipe(page, "[data-gesture=drag]", -120)
    swipe(page, "[data-panel=scatter]", -70, -120)
    # Had either of those turned the slide, two more swipes would go past this one.
    for selector, words in (("[data-panel=scatter]", "Fourth"), ("h1", "Fifth")):
        swipe(page, selector, -120)
        expect_words(page, words)
    swipe(page, ".noUi-base, [type=range]", -60)
    swipe(page, "h1", 120)
    expect_words(page, "Fourth")


def test_buttons_and_play_leave_the_keys_to_the_lecture(address, visit):
    page = visit(f"{address}#scene=Figure")
    chosen = page.get_by_role("button", name="no abilities")
    chosen.click()
    page.keyboard.press("Space")
    expect_words(page, "Fourth")
    expect(chosen).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("Space")
    page.get_by_role("button", name="Restart").click()
    page.keyboard.press("Space")
    expect_words(page, "Sixth")
    page.keyboard.press("ArrowLeft")
    expect_words(page, "Fifth")
    page.get_by_role("button", name="Play").click()
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", "2")


def test_a_slow_kernel_is_shown_as_computing_and_the_window_needs_no_kernel(voila, visit):
    page = visit(f"{voila.origin}/#scene=Played")
    expect_words(page, "Fifth")
    # A frame that was still on its way when the kernel stopped would pass for an answer to the key.
    expect(page.locator(".hbic-says[aria-busy=false]")).to_contain_text("1 of 1 school")
    running = kernels(voila)
    presenter = open_presenter(page)
    assert set(kernels(voila)) <= set(running)
    newest = max(running, key=lambda kernel: kernel.create_time())
    newest.suspend()
    try:
        presenter.keyboard.press("Space")
        for window, part in ((page, ".hbic-notice"), (presenter, "#says")):
            expect(window.locator(part)).to_contain_text("Still computing")
        assert "reload" not in page.locator("body").inner_text()
    finally:
        newest.resume()
    expect_words(page, "Sixth")
    expect(page.locator(".hbic-notice")).to_be_hidden()
