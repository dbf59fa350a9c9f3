"""The site's figures, with Python running in the page."""

import io
import re
import shutil
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.site.recording.sources import live_view
from hbic_widgets.site.worker.positions import restore
from tools.browser import static_host
from tools.site_positions import READ_FIGURE, as_read, explorer_positions, page_data

pytestmark = pytest.mark.thorough
URL = "https://example.org/hbic/"  # The `site` fixture builds with it.
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
SAYS = "[data-notice=''] .hbic-says"
PATIENCE = 90_000


@pytest.fixture
def open_page(visit, hosted):
    """The page's `downloads` lists the parts of Python that have been asked of the network."""

    def open_(address, base=hosted, **device):
        page = visit(f"{base}/glossary.html", **device)
        expect.set_options(timeout=PATIENCE)
        page.set_default_timeout(PATIENCE)
        page.downloads = []
        page.on("request", lambda request: request.url.endswith(".bin") and page.downloads.append(request.url))
        page.goto(f"{base}/{address}")
        return page

    return open_


def go(page, address):
    """Change the address, and wait until the page has heard of it."""
    page.evaluate(
        """(hash) => new Promise((heard) => {
            addEventListener("hashchange", heard, {once: true});
            location.hash = hash;
        })""",
        address.partition("#")[2],
    )


def read(figure):
    return figure.page.wait_for_function(READ_FIGURE, arg=figure.element_handle()).json_value()


def drag(page, handle, across):
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + across, y, steps=10)
    page.mouse.up()


def test_the_explorer_equals_cpython_at_random_positions(open_page):
    page = open_page("index.html")
    for address, view in explorer_positions(seed=0):
        go(page, address)
        assert read(page.locator(".site-figure")) == as_read(view), address
        plot = page.locator("[data-panel=curves] .hbic-plot")
        plot.press("Home")
        for place in range(len(view.selection.k)):
            tip = plot.locator(".hbic-tip").inner_text().replace("−", "-").replace(",", "")
            for name in ("HBIC", "BIC"):
                shown = float(re.search(rf"\b{name} (-[\d.]+\d)", tip)[1])
                assert shown == pytest.approx(view.selection.score[name][place], abs=0.051)
            plot.press("ArrowRight")
    expect(page.locator(".site-warning")).to_be_empty()


def unrecorded_position(spec, rng):
    """One of the first values that some control lacks in the recording, since later ones can take long to fit."""
    recorded = {control["name"]: control["values"] for control in spec["controls"]}
    for control in spec["live"]["controls"]:
        lacking = [value for value in control["values"] if value not in recorded.get(control["name"], [value])]
        if lacking:
            return {control["name"]: str(rng.choice(lacking[:3]))}
    return None


def test_every_figure_of_the_lecture_and_a_lesson_equals_cpython(open_page, site):
    rng, talk, page = np.random.default_rng(0), page_data(site / "lecture.html"), open_page("lecture.html")
    slides = {slide["figure"]: slide for slide in talk["slides"][::-1] if "figure" in slide}
    # The two curves of gains and the bound fit every stop of their sliders, which would take minutes here.
    quick = [(spec, slides[i]) for i, spec in enumerate(talk["figures"]) if spec["live"]]
    quick = [each for each in quick if not re.match("gain by|bound by", each[0]["live"]["source"]["figure"])]
    cases = [(spec, slide, asked) for spec, slide in quick if (asked := unrecorded_position(spec, rng))]
    assert len(cases) > 10
    for spec, slide, asked in cases:
        go(page, "#" + urlencode({"scene": slide["scene"], "stage": slide["stage"], **asked}))
        view, ids = live_view(spec["live"]["source"])
        assert restore(view, ids, asked) == ""
        assert read(page.locator("main")) == as_read(view), slide["scene"]

    page.goto(page.url.replace("lecture.html", "07_where_it_fails.html").partition("#")[0] + "#2.strength=0.65&2.n=333")
    failure = course.playground("failure")
    failure.strength, failure.n = 0.65, 333
    expect(page.locator(f"[data-figure='2'] {SAYS}")).to_have_text(failure.sentence)


def test_python_is_downloaded_only_when_needed_and_only_once(open_page, hosted, faults):
    page = open_page("index.html", **PHONE)
    slider, says = page.get_by_role("slider", name="Missing rate × m"), page.locator(SAYS)
    slider.press("ArrowLeft")
    page.get_by_role("button", name="New sample").tap()
    expect(says).to_have_text(hw.Explorer(m=0.9, seed=6).sentence)
    page.get_by_role("button", name="More options").tap()
    assert faults(page, ".site-figure", audited="html") == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    box, touch = page.get_by_role("slider", name="Factor strength").bounding_box(), page.context.new_cdp_session(page)
    for step in range(9):  # A finger that lands on an unrecorded value, and scrolls.
        points = [{"x": box["x"] + 10, "y": box["y"] + box["height"] / 2 - 12 * step}]
        touch.send("Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points})
    page.wait_for_function("scrollY > 0")
    touch.send("Input.dispatchTouchEvent", {"type": "touchCancel", "touchPoints": []})
    curves = page.locator("[data-panel=curves] .hbic-plot")
    curves.tap()
    expect(curves.locator(".hbic-tip")).not_to_be_empty()
    assert page.downloads == [] and not page.workers

    held = []
    page.route("**/*.wasm.bin", lambda route: held.append(route))
    curves.tap()  # A second tap pins.
    expect(page.locator(".site-status")).to_contain_text(re.compile(r"Downloading Python.*[1-9]\.\d of \d+\.\d MB"))
    assert faults(page, ".site-status", settled=False) == []
    slider.press("ArrowRight")  # The recordings answer meanwhile.
    expect(page).to_have_url(re.compile("m=1&"))
    expect(says).to_have_text(hw.Explorer(seed=6).sentence)
    held[0].continue_()
    expect(page).to_have_url(re.compile(r"seed=6&pin=\d"))
    expect(page.locator(".site-status")).to_have_text("")
    slider.press("ArrowRight")  # It now has every stop.
    expect(page).to_have_url(re.compile(r"m=1\.05&"))
    expect(says).to_have_text(hw.Explorer(m=1.05, seed=6).sentence)
    assert len(page.downloads) == len(set(page.downloads)) > 0

    page.downloads.clear()
    page.goto(f"{hosted}/02_no_single_n.html")
    page.locator("[data-gesture=sweep]").tap()
    expect(page.locator("[data-figure='3']")).to_contain_text("Pupils with all six marks: 11.")
    assert page.downloads == []


def test_a_drag_loads_python_is_carried_out_and_is_restored_from_the_address(open_page):
    page = open_page("01_more_factors.html")
    figure = page.locator("[data-figure='1']")
    drag(page, figure.locator("[data-key='handles:1']"), -300)
    expect(figure.locator(SAYS)).to_contain_text("0.8 × (−0.9)")
    expect(page).to_have_url(re.compile("loadings="))
    dragged, address = read(figure), page.url
    figure.get_by_role("button", name="one ability").click()
    expect(figure.locator(SAYS)).to_contain_text("0.7 × 0.7")
    figure.get_by_role("button", name="your own").click()
    assert read(figure) == dragged
    assert read(open_page(address.rpartition("/")[2]).locator("[data-figure='1']")) == dragged


def test_the_last_of_many_quick_moves_wins(open_page):
    page = open_page("index.html#m=0.35&seed=77")
    expect(page.locator(SAYS)).to_have_text(hw.Explorer(m=0.35, seed=77).sentence)
    page.get_by_role("slider", name="Rows, N").evaluate(
        """(slider) => {
            for (let place = +slider.max; place >= 4; place--) {
                slider.value = place;
                slider.dispatchEvent(new Event("input"));
            }
        }"""
    )
    expect(page).to_have_url(re.compile("n=100&"))
    expect(page.locator(SAYS)).to_have_text(hw.Explorer(m=0.35, seed=77, n=100).sentence)
    page.get_by_role("textbox", name="seed").fill("9" * 11)
    page.keyboard.press("Enter")
    expect(page.locator(".site-warning")).to_contain_text("seed")
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(SAYS)).to_have_text(hw.Explorer().sentence)


def test_two_presses_while_python_loads_undo_each_other_and_no_track_changes_under_a_hand(open_page):
    page, held = open_page("index.html"), []
    page.route("**/*.wasm.bin", lambda route: held.append(route))
    page.get_by_role("button", name="More options").click()
    page.get_by_role("button", name="By chance?").dblclick()
    page.get_by_role("checkbox", name="HQ").check()
    slider = page.get_by_role("slider", name="Rows, N")
    stops = slider.get_attribute("max")
    slider.hover(position={"x": 3, "y": 10})
    page.mouse.down()
    expect(page.locator(".site-status")).to_contain_text(re.compile(r"[1-9]\.\d of"))
    held[0].continue_()
    expect(page.locator(SAYS)).to_contain_text("HQ")
    expect(page.get_by_role("button", name="By chance?")).to_have_attribute("aria-pressed", "false")
    assert slider.get_attribute("max") == stops
    page.mouse.up()
    expect(slider).not_to_have_attribute("max", stops)


def test_marks_are_erased_in_the_lecture_and_the_qr_code_follows(open_page):
    page = open_page("lecture.html#scene=The+mark+book")
    drag(page, page.locator("[data-gesture=sweep]"), 150)
    expect(page).to_have_url(re.compile("erased="))
    erased = read(page.locator("main"))
    page.keyboard.press("q")
    expect(page.locator("dialog img")).to_be_visible()
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.screenshot())))
    assert "erased" in dict(parse_qsl(urlsplit(code.text).fragment))
    assert read(open_page(code.text.removeprefix(URL), **PHONE).locator("main")) == erased


def assert_nothing_invites_a_gesture(page):
    expect(page.locator(SAYS).first).not_to_be_empty()
    expect(page.locator("[data-gesture], [data-figure='1'] [data-key^='rims']")).to_have_count(0)
    assert not re.findall("(?i)drag|click", " ".join(page.locator(".site-figure").all_inner_texts()))
    expect(page.get_by_role("button", name=re.compile("Finer steps|your own"))).to_have_count(0)


def test_a_page_from_a_file_shows_its_recordings_and_says_why(open_page, site):
    page = open_page("01_more_factors.html#1.preset=your+own&1.pair=2_3", base=site.as_uri())
    assert_nothing_invites_a_gesture(page)
    assert "Drag" not in page.locator("main").inner_text()
    expect(page.locator(".site-obstacle")).to_contain_text("opened from a file")
    expect(page.locator("[data-figure='1'] .site-warning")).to_contain_text("This shows preset = two abilities.")


def test_a_browser_without_webassembly_shows_the_recordings(open_page):
    page = open_page("01_more_factors.html")
    page.add_init_script("delete window.WebAssembly")
    page.reload()
    assert_nothing_invites_a_gesture(page)
    expect(page.locator(".site-obstacle")).to_contain_text("This browser cannot run Python")


def test_after_a_failed_download_the_recordings_work_and_it_can_be_tried_again(open_page, site, tmp_path, faults):
    copy = shutil.copytree(site, tmp_path / "site")
    (part,) = copy.glob("assets/*.package.bin")
    whole = part.read_bytes()
    part.write_bytes(b"<h1>Log in to use this network</h1>")
    with static_host(copy) as base:
        page = open_page("01_more_factors.html#1.pair=2_3", base=base)
        expect(page.locator(".site-status")).to_contain_text("could not be downloaded")
        assert_nothing_invites_a_gesture(page)
        assert faults(page, ".site-status") == [] and "Drag" not in page.locator("main").inner_text()
        figure = page.locator("[data-figure='1']")
        expect(figure.locator(".site-warning")).to_contain_text("the picture differs")
        part.write_bytes(whole)
        page.get_by_role("button", name="Try again").click()
        expect(figure.locator(SAYS)).to_contain_text("Essay and Algebra")
        expect(figure.locator("[data-gesture=drag]")).to_have_count(1)
        expect(page.get_by_text("Drag the round handle on the arrow")).to_be_visible()


SAFARI = "Mozilla/5.0 ({} like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Safari/605.1.15"
# Chromium's emulation leaves a worker's platform as it is. The rest notes what each small module exports.
IN_THE_WORKER = """
Object.defineProperty(navigator, "platform", {value: PLATFORM});
self.exported = [];
const noted = (module) => (exported.push(...WebAssembly.Module.exports(module).map(({name}) => name)), module);
const {compile} = WebAssembly;
WebAssembly.compile = (bytes) => compile(bytes).then(noted);
WebAssembly.Module = new Proxy(WebAssembly.Module, {construct: (Module, given) => noted(new Module(...given))});
"""
GARBAGE_COLLECTED = {"trampoline_call", "Jsv_GetError_import"}  # from the two modules of Pyodide's that use it


@pytest.mark.parametrize(
    ("system", "platform", "touch_points", "expected"),
    [
        pytest.param("iPhone; CPU iPhone OS 18_0", "iPhone", 5, set(), id="iPhone"),
        pytest.param("Macintosh; Intel", "MacIntel", 5, set(), id="iPad"),
        pytest.param("Macintosh; Intel", "MacIntel", 0, GARBAGE_COLLECTED, id="Mac"),
    ],
)
def test_python_does_without_webassemblys_garbage_collection_on_ios(
    open_page, site, system, platform, touch_points, expected
):
    """It can crash the tab there, before Safari 26."""
    page = open_page("index.html", user_agent=SAFARI.format(system))
    page.evaluate("value => { Object.defineProperty(navigator, 'maxTouchPoints', {value}); }", touch_points)
    opening = IN_THE_WORKER.replace("PLATFORM", repr(platform))
    page.context.route(
        f"**/{page_data(site / 'index.html')['python']['worker']}",
        lambda route: route.fulfill(body=opening + route.fetch().text(), content_type="text/javascript"),
    )
    address, view = next(iter(explorer_positions(seed=0)))
    go(page, address)
    assert read(page.locator(".site-figure")) == as_read(view)
    (worker,) = page.workers
    assert GARBAGE_COLLECTED.intersection(worker.evaluate("exported")) == expected


def test_a_new_address_is_followed_although_the_page_was_about_to_write_the_old_one(open_page):
    """The page writes its address on a timer, which can run out between a change and the event that tells of it."""
    page = open_page("lecture.html")
    page.evaluate(
        """() => {
            const old = location.href;
            location.hash = "scene=Holes";
            history.replaceState(history.state, "", old);
        }"""
    )
    expect(page).to_have_url(re.compile("#scene=Holes&stage=1"), timeout=10_000)
