"""The browser renderer on a bare page, with no Jupyter around it."""

import json
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import hbic_widgets as hw
from hbic_widgets.figures.browser.source import PALETTE, renderer_css
from hbic_widgets.figures.marks import to_jsonable

HOST = f"""const {{ Renderer }} = await import("/renderer.js");
window.picks = [];
const main = document.querySelector("main");
window.renderer = new Renderer(main, {json.dumps(PALETTE)}, "", (pick) => picks.push(pick));"""
MODULES = Path(hw.__file__).parent / "figures/browser"
BOX = "node => { const {x, y, width, height} = node.getBBox(); return [x, y, width, height]; }"


def open_renderer(page):
    """The page loads the modules themselves, with no bundle. Every request is answered here, so there is no server."""
    html = f"<meta charset=utf-8><style>{renderer_css()} body {{ font-family: sans-serif }}</style><main></main>"
    page.route("**/", lambda route: route.fulfill(body=html, content_type="text/html"))
    page.route("**/*.js", lambda route: route.fulfill(path=MODULES / route.request.url.rpartition("/")[2]))
    page.goto("http://localhost/")
    page.add_script_tag(content=HOST, type="module")
    page.wait_for_function("window.renderer")


def draw(page, panels):
    page.evaluate("panels => renderer.draw(panels)", [[name, to_jsonable(panel)] for name, panel in panels.items()])


def panels_at(**settings):
    explorer = hw.Explorer(**settings)
    assert explorer.selection
    return explorer._state.panels


def node(page, panel, key):
    return page.locator(f"[data-panel={panel}] [data-key='{key}']")


def centre(page, panel, key):
    x, _, width, _ = node(page, panel, key).evaluate(BOX)
    return x + width / 2


def read_off(page, panel, key, top=False):
    """A mark's height, read as a person would: between the labelled ticks."""
    svg = page.locator(f"[data-panel={panel}] svg")
    ticks = svg.locator("[data-key^='y:']").evaluate_all(
        "all => all.map((tick) => [tick.transform.baseVal[0].matrix.f, tick.textContent])"
    )
    pixels, values = zip(*sorted((y, float(t.replace("−", "-"))) for y, t in ticks), strict=True)
    _, y, _, height = svg.locator(f"[data-key='{key}']").evaluate(BOX)
    return np.interp(y + (0 if top else height / 2), pixels, values)


@pytest.fixture
def explorer_page(page):
    open_renderer(page)
    page.add_style_tag(content="main { --hbic-panel-height: 340px }")
    draw(page, panels_at())
    return page


def test_the_svg_shows_selects_numbers(explorer_page):
    page, data = explorer_page, hw.simulate(seed=5)
    selection = hw.select(data, range(7))
    expect(page.locator("[data-panel=holes] [data-key^='top:']")).to_have_text(list(map(str, data.counts)))
    seen = node(page, "holes", "observed").evaluate(
        """path => { const {x, y, width, height} = path.getBBox();
        return Array.from({length: 250}, (_, row) => Array.from({length: 10}, (_, i) =>
            path.isPointInFill({x: x + width * (i + 0.44) / 9.88, y: y + height * (row + 0.5) / 250}))); }"""
    )
    assert np.array_equal(seen, ~np.isnan(data.values))
    logs = [read_off(page, "penalty", f"log N_i:{i}") for i in range(10)]
    assert logs == pytest.approx(np.log(data.counts), abs=0.005)
    for name in ("HBIC", "BIC"):
        score = selection.score[name]
        behind = [read_off(page, "curves", f"score {name}:{k}") for k in range(2, 6)]
        assert behind == pytest.approx((score - score.max())[2:6], abs=0.05)
        # At k = 1 the curve is below the axis, so its marker is left out and its line ends at the foot.
        expect(node(page, "curves", f"score {name}:1")).to_have_count(0)
        _, top, _, height = node(page, "curves", f"score {name}").evaluate(BOX)
        assert top + height == pytest.approx(node(page, "curves", "x axis").evaluate(BOX)[1], abs=0.01)
    hbic, gain, bic = (centre(page, "decision", key) for key in ("price HBIC:0", "gain:0", "price BIC:0"))
    gains, (low, high) = np.diff(selection.loglik), (np.diff(selection.penalty[name])[2] for name in ("HBIC", "BIC"))
    assert (gain - hbic) / (bic - hbic) == pytest.approx((gains[2] - low) / (high - low), abs=0.005)
    assert bic - hbic > 150

    draw(page, panels_at(shown=["BIC"]))
    expect(page.locator("[data-gliding]")).to_have_count(0)
    prices = [read_off(page, "decision", f"price BIC:{k}") for k in range(1, 7)]
    assert prices == pytest.approx(np.diff(selection.penalty["BIC"]), abs=0.02)
    heights = [read_off(page, "decision", f"gains:{k}", top=True) for k in range(3, 7)]
    assert heights == pytest.approx(gains[2:], abs=0.02)
    expect(page.locator("[data-key^='tall:']")).to_have_text([f"{gain:.0f}" for gain in gains[:2]])


@pytest.mark.parametrize("width", [290, 390, 1200])
def test_the_opening_panels_keep_their_labels_at_any_width(page, width):
    page.set_viewport_size({"width": width, "height": 1000})
    open_renderer(page)
    draw(page, panels_at())
    wanted = {
        "penalty": ["log N label", "log N_i label", "gap label"],
        "curves": ["chosen by HBIC", "chosen by BIC"],
        "decision": ["label HBIC", "label BIC", "band label", "gain label"],
    }
    for panel, keys in wanted.items():
        for key in keys:
            expect(node(page, panel, f"{key}:0")).to_be_attached(timeout=5000)


@pytest.mark.thorough
def test_every_panel_reflows_from_a_phone_to_a_projector(page, gallery, faults):
    open_renderer(page)
    for width, type_size in ((280, 13), (390, 13), (820, 13), (1200, 13), (1920, 20)):
        page.set_viewport_size({"width": width, "height": 1000})
        page.add_style_tag(content=f"main {{ --hbic-type: {type_size}px }}")
        for source, panels in gallery.items():
            draw(page, {f"{source}-{place}": panel for place, panel in enumerate(panels)})
            assert faults(page, "main", axe=False) == [], (width, source)
            assert page.evaluate("document.documentElement.scrollWidth") == width
            assert page.locator("main :is(b, i, u, script)").count() == 0  # Users' names stayed text.


def test_pointing_gives_exact_values_and_lights_every_panel(explorer_page):
    page, selection = explorer_page, hw.select(hw.simulate(seed=5), range(1, 7))
    lit, tip = page.locator("[data-panel]:has(.hbic-light[d])"), page.locator(".hbic-tip:not(:empty)")

    def lit_names():
        return lit.evaluate_all("all => all.map((panel) => panel.dataset.panel)")

    node(page, "holes", "x:2").hover()
    expect(tip).to_have_text(f"x3 Nᵢ = {selection.data.counts[2]} of 250")
    assert lit_names() == ["penalty", "holes"]
    x, _, width, _ = page.locator("[data-panel=penalty] .hbic-light[d]").evaluate(BOX)
    assert x < centre(page, "penalty", "log N_i:2") < x + width

    node(page, "curves", "x:4").click()
    expect(tip).to_contain_text(f"HBIC −{-selection.score['HBIC'][3]:.2f}")
    assert lit_names() == ["curves"]
    (pick,) = page.evaluate("picks")
    assert (pick["topic"], pick["id"], pick["x"]) == ("k", 4, pytest.approx(4, abs=0.02))
    node(page, "curves", "x:3").hover()
    assert lit_names() == ["curves", "decision"]
    page.mouse.move(0, 0)
    expect(lit).to_have_count(0)

    page.locator("[data-panel=curves] .hbic-plot").focus()
    for key in ("End", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(tip).to_contain_text(f"log-likelihood −{-selection.loglik[4]:.2f}")
    assert page.evaluate("picks[1]") == {"topic": "k", "id": 5}


def test_a_tap_gives_exact_values_inside_a_phones_screen(browser):
    page = browser.new_page(viewport={"width": 390, "height": 1400}, has_touch=True)
    open_renderer(page)
    draw(page, panels_at())
    for k in (1, 3, 6):
        node(page, "curves", f"x:{k}").tap()
        expect(page.locator(".hbic-tip:not(:empty)")).to_contain_text(f"k = {k}")
        expect(page.locator(".hbic-tip:not(:empty)")).to_be_in_viewport(ratio=0.999)
    page.close()


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_marks_glide_unless_the_system_asks_for_less_motion(page, motion, glides):
    page.emulate_media(reduced_motion=motion)
    page.clock.install()
    open_renderer(page)
    draw(page, panels_at(shown=["BIC"]))
    bar = node(page, "decision", "gains:3").element_handle()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    start = bar.evaluate(BOX)[1]
    draw(page, panels_at(m=0.5, shown=["BIC"]))
    early = bar.evaluate(BOX)[1]
    page.clock.run_for(1000)
    end = bar.evaluate(BOX)[1]
    assert end < early < start if glides else end == early < start


def test_cells_are_swept_by_a_pointer_and_walked_by_the_keys(page, gallery):
    open_renderer(page)
    draw(page, {"table": gallery["erasing"][0]})
    node(page, "table", "seen:7").hover(force=True)
    page.mouse.down()
    node(page, "table", "seen:19").hover(force=True)  # in one leap
    page.mouse.up()
    for key in ("ArrowRight", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    gestures = [(pick["id"], pick.get("act")) for pick in page.evaluate("picks")]
    assert gestures == [(7, None), (13, "sweep"), (19, "sweep"), (26, None)]
