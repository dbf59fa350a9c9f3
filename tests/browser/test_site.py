"""Walk a built site, at positions that need no Python."""

import io
import re
import shutil
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

import hbic_widgets as hw
from hbic_widgets.course.scenes import read_talk
from tools.browser import static_host

pytestmark = pytest.mark.thorough
URL = "https://example.org/hbic/"  # The `site` fixture builds with it.
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True, "color_scheme": "dark"}
SAYS = "[data-notice=''] .hbic-says"


def value(page, name):
    """What the first slider or row of buttons with that name shows."""
    buttons = page.locator(".site-controls").get_by_role("group", name=name)
    control = page.get_by_role("slider", name=name).or_(buttons).first
    return control.get_attribute("aria-valuetext") or control.get_by_role("button", pressed=True).inner_text()


def is_too_wide(page):
    return page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]


def test_the_explorers_numbers_are_selects_at_random_positions(site, visit):
    page, rng, seed = visit(f"{site.as_uri()}/index.html"), np.random.default_rng(0), 5
    names = ["Missing rate × m", "Rows, N", "Lowest k", "Highest k"]
    seeds = int(page.locator("[data-control=seed] .site-reading").inner_text().split()[-1])
    for _ in range(10):
        for name in names:
            slider = page.get_by_role("slider", name=name)
            slider.fill(str(rng.integers(int(slider.get_attribute("max")) + 1)))
        for _ in range(rng.integers(3)):
            page.get_by_role("button", name="New sample").click()
            seed = 5 + (seed - 4) % seeds
        m, n, low, high = (value(page, name) for name in names)
        data = hw.simulate("low", float(m), int(n), seed)
        selection, said = hw.select(data, range(int(low), int(high) + 1)), page.locator(SAYS).inner_text()
        assert said == hw.Explorer(m=float(m), n=int(n), seed=seed, k_range=(int(low), int(high))).sentence
        for name in ("HBIC", "BIC"):
            label = page.locator(f"[data-panel=curves] [data-key='chosen by {name}:0']")
            assert label.text_content() == f"{name} chooses {selection.best[name]}"
        for key, total in (("log N", 10 * np.log(data.n)), ("log N_i", np.log(data.counts).sum())):
            label = page.locator(f"[data-panel=penalty] [data-key='{key} label:0']").text_content()
            assert float(label.split()[-1]) == pytest.approx(total, abs=0.051)
        plot = page.locator("[data-panel=curves] .hbic-plot")
        plot.press("Home")
        for place in range(len(selection.k)):
            tip = plot.locator(".hbic-tip").inner_text().replace("−", "-").replace(",", "")
            for name in ("HBIC", "BIC"):
                shown = float(re.search(rf"\b{name} (-[\d.]+\d)", tip)[1])
                assert shown == pytest.approx(selection.score[name][place], abs=0.051)
            plot.press("ArrowRight")


def test_the_address_brings_back_the_state_under_a_subpath(site, visit):
    with static_host(site.parent) as origin:
        page = visit(f"{origin}/{site.name}/")
        opening = page.locator(SAYS).inner_text()
        page.get_by_role("slider", name="Rows, N").press("ArrowRight")
        page.get_by_role("button", name="New sample").press("Enter")
        expect(page).to_have_url(re.compile("seed=6"))
        said = page.locator(SAYS).inner_text()
        expect(visit(page.url).locator(SAYS)).to_have_text(said)
        page.get_by_role("button", name="Reset").click()
        assert page.locator(SAYS).inner_text() == opening != said

        for address, warning in {
            "index.html#colour=red": "a control that this figure does not have",
            "lecture.html#scene=Holes&stage=9": "no such stage",
            "lecture.html#scene=Gone": "no such scene",
        }.items():
            page.goto(f"{origin}/{site.name}/{address}")
            expect(page.locator(".site-warning")).to_contain_text(warning)
        page = visit(f"{origin}/{site.name}/01_more_factors.html")
        page.get_by_role("slider", name="Number of factors, k").press("End")
        expect(page).to_have_url(re.compile(r"#figure=3&3\.k=6$"))
        expect(visit(page.url).get_by_text("With 6 factors,")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        ("01_more_factors.html#figure=1&1.model=no+abilities", {"Model": "no abilities"}),
        ("01_more_factors.html#figure=4&4.n=1000", {"Number of pupils, N": "1000"}),
        ("02_no_single_n.html#figure=2&2.n1=4&2.n2=100", {"Marks in Reading": "4"}),
        ("03_fit_without_filling.html#1.percent-lost=0", {"Percent missing": "0"}),
        (
            "07_where_it_fails.html#2.missing=at+random%2C+given+the+last+variable&2.n=1000",
            {"Rows, N": "1000", "Values go missing": "by another variable (MAR)"},
        ),
        ("lecture.html#scene=The+mark+book&stage=1&holes=an+elective", {"Missing marks": "an elective"}),
    ],
)
def test_a_link_made_from_the_released_labels_still_works(site, visit, address, shown):
    page = visit(f"{site.as_uri()}/{address}")
    expect(page.locator(SAYS).first).not_to_be_empty()
    assert {name: value(page, name) for name in shown} == shown
    expect(page.locator(".site-warning:not(:empty)")).to_have_count(0)


def test_a_slider_plays_pauses_and_restarts(site, visit):
    page = visit(f"{site.as_uri()}/01_more_factors.html")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 3600)
    figure = page.locator("[data-figure='3']")
    slider, play = figure.get_by_role("slider"), figure.locator(".site-play")
    last = slider.get_attribute("max")
    assert int(last) > 0
    play.click()
    for _ in range(30):
        if play.inner_text() == "Pause":
            page.clock.run_for(1500)
    assert (play.inner_text(), slider.input_value()) == ("Play", last)
    play.click()  # At the end, it begins again.
    assert (play.inner_text(), slider.input_value()) == ("Pause", "0")
    play.click()
    page.clock.run_for(15_000)
    assert (play.inner_text(), slider.input_value()) == ("Play", "0")
    slider.press("End")
    figure.get_by_role("button", name="Restart").click()
    expect(figure.locator(SAYS)).to_contain_text("With 0 factors")


def test_a_picture_that_cannot_be_loaded_is_not_passed_off_as_another(site, visit, tmp_path):
    shutil.copytree(site, tmp_path / "site")
    chunks = [path for path in (tmp_path / "site/assets").iterdir() if path.read_bytes().startswith(b"hbicChunk")]
    for chunk in chunks:
        chunk.unlink()
    page = visit(f"{tmp_path.as_uri()}/site/index.html")
    expect(page.locator(SAYS)).to_contain_text("HBIC finds all 3")
    page.get_by_role("slider", name="Missing rate × m").press("ArrowLeft")
    expect(page.locator(".hbic-problem")).to_contain_text("could not be loaded")
    expect(page.locator(".hbic-panel")).to_have_count(0)
    shutil.copytree(site, tmp_path / "site", dirs_exist_ok=True)
    page.get_by_role("button", name="New sample").click()
    expect(page.locator(".hbic-panel")).to_have_count(4)


@pytest.mark.parametrize("device", [{}, PHONE], ids=["projector", "phone"])
def test_every_lesson_can_be_reached_read_and_worked(site, visit, faults, device):
    page, titles = visit(f"{site.as_uri()}/index.html", **device), []
    assert faults(page, ".site-figure", audited="html") == [] and not is_too_wide(page)
    page.get_by_role("link", name="lesson 1", exact=True).click()
    while "lecture.html" not in page.url:
        titles.append(page.locator("h1").inner_text())
        for row in page.locator(".site-buttons:visible").all():
            figure = row.locator("xpath=ancestor::*[@data-figure]")
            before = figure.locator("[data-notice='']").inner_html()
            row.get_by_role("button", pressed=False).last.press("Enter")
            assert figure.locator("[data-notice='']").inner_html() != before
        for slider in page.locator(".site-figure [type=range]:visible").all():
            figure = slider.locator("xpath=ancestor::*[@data-figure]")
            before = figure.locator("[data-notice='']").inner_html()
            slider.press("End" if slider.input_value() == "0" else "Home")
            assert figure.locator("[data-notice='']").inner_html() != before
        page.evaluate("document.querySelectorAll('main details').forEach(each => each.open = true)")
        assert faults(page, ".hbic-output", audited="html") == [] and not is_too_wide(page)
        links = page.locator("a[href]").evaluate_all("links => links.map(link => link.getAttribute('href'))")
        notebook = f"notebooks/{Path(urlsplit(page.url).path).stem}.ipynb"
        files = [link.split("#")[0] for link in links if not link.startswith("https:")]
        assert all((site / link).is_file() for link in files) and notebook in links
        assert f"https://mybinder.org/v2/gh/OWNER/NAME/HEAD?urlpath=lab/tree/{notebook}" in links
        assert [link for link in links if "colab" in link] == ["https://colab.research.google.com/"]
        page.locator("[rel=next]").click()
        page.wait_for_load_state()
    assert [title[0] for title in titles] == list("123458679")


def test_a_finger_works_a_slider_a_prediction_a_quiz_and_the_theme(site, visit):
    page = visit(f"{site.as_uri()}/01_more_factors.html", **PHONE)
    slider = page.get_by_role("slider", name="Number of factors, k")
    slider.scroll_into_view_if_needed()
    box, touch = slider.bounding_box(), page.context.new_cdp_session(page)

    def swipe(first, last, rise):
        for step in range(9):
            x, y = box["x"] + (first + (last - first) * step / 8) * box["width"], box["y"] + box["height"] / 2
            points = [{"x": x, "y": y - rise * step / 8}]
            touch.send(
                "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points}
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(0.02, 1, 0)
    expect(page.get_by_text("With 6 factors,")).to_be_visible()
    scrolled = page.evaluate("scrollY")
    swipe(0.1, 0.1, 100)
    page.wait_for_function(f"scrollY > {scrolled}")
    assert value(page, "Number of factors, k") == "6"  # A finger that scrolls the page leaves the slider.

    prediction, verdict = page.locator("[data-kind=predict]"), page.locator("[data-kind=verdict]")
    verdict.get_by_role("button").tap()
    expect(verdict).to_contain_text("No prediction yet")
    prediction.get_by_text("twenty times as much").tap()
    prediction.get_by_role("button").tap()
    expect(prediction.get_by_role("radio").last).to_be_disabled()
    verdict.get_by_role("button").tap()
    expect(verdict).to_contain_text(re.compile("You said.*twenty times.*✗.*about the same"))
    quiz = page.locator("[data-kind=quiz]").first
    for choice, mark in (("stopped before", "✗"), ("differ by a rotation", "✓")):
        quiz.get_by_role("radio", name=choice).tap()
        expect(quiz).to_contain_text(mark)

    page.get_by_role("button", name="Dark theme", pressed=True).tap()
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.locator("[rel=next]").tap()
    page.wait_for_url(re.compile("02_"))
    page.go_back()
    expect(prediction.get_by_role("radio").first).to_be_checked()
    expect(quiz).to_contain_text("✓")


@pytest.mark.parametrize("device", [{"viewport": {"width": 1024, "height": 768}}, PHONE], ids=["projector", "phone"])
def test_every_stage_of_the_lecture_fits(hosted, visit, faults, device):
    page = visit(f"{hosted}/lecture.html", **device)  # A hosted page also has the hints and buttons that need Python.
    for number, scene in enumerate(read_talk().scenes):
        for _ in scene.stages[1:]:
            page.keyboard.press("Space")
        expect(page.locator("h1")).to_have_text(scene.title)
        expect(page.locator(".hbic-panel")).to_have_count(len(scene.panels))
        expect(page.locator(".hbic-problem")).to_have_count(0)
        # On a phone a slide may scroll, and the controls then lie over its foot until the reader has reached that.
        page.evaluate("scrollTo(0, document.documentElement.scrollHeight)")
        assert faults(page, axe=number % 8 == 1, audited="html") == [] and not is_too_wide(page), scene.name
        assert device is PHONE or page.evaluate("document.documentElement.scrollHeight") <= 768, scene.name
        page.keyboard.press("PageDown")


def test_a_menu_that_was_opened_and_shut_does_not_take_the_next_key(site, visit):
    page = visit(f"{site.as_uri()}/lecture.html#scene=Residuals")
    page.get_by_role("combobox", name="Scene").click()
    for key in ("Escape", "ArrowRight"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile("scene=Residuals&stage=2"))


def test_the_qr_code_hands_over_the_exact_state(site, visit):
    page = visit(f"{site.as_uri()}/lecture.html#scene=Ghosts&stage=2")
    page.get_by_role("button", name="MCAR").click()
    expect(page).to_have_url(re.compile("why=MCAR"))
    said = page.locator(".hbic-sentence").inner_text()
    page.get_by_role("button", name="Share").click()
    expect(page.locator("dialog img")).to_be_visible()
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.screenshot())))
    assert code.text.startswith(f"{URL}lecture.html#")
    assert parse_qsl(urlsplit(code.text).fragment) == parse_qsl(urlsplit(page.url).fragment)
    page.keyboard.press("Escape")
    expect(page.locator("dialog")).to_be_hidden()
    phone = visit(code.text.replace(URL, f"{site.as_uri()}/"), **PHONE)
    expect(phone.locator(".hbic-sentence")).to_have_text(said, use_inner_text=True)
    assert (value(phone, "Why"), value(phone, "Remedy")) == ("MCAR", "listwise deletion")


def test_a_lecturers_own_words_stay_text(visit, build_talk, tmp_path):
    words = "</script><!--<img src=x onerror=alert(1)> {{ 7 }} & é#=+%20"
    scenes = f"""title = '{words}'
        [[scene]]
        name = "First"
        [[scene]]
        name = '{words}'
        notes = '{words}'
        panels = ["holes"]
        controls = ["m"]
        [[scene.stage]]
        [[scene.stage]]
        text = '{words}'"""
    assert build_talk(scenes, "--coarse", "--notes", "--url", URL) == 0
    page = visit(f"{tmp_path.as_uri()}/site/lecture.html")
    page.keyboard.press("Space")
    page.get_by_role("slider").press("Home")
    for key in ("PageDown", "n", "q"):
        page.keyboard.press(key)
    for part in ("h1", ".hbic-reveal p", ".hbic-drawer"):
        expect(page.locator(part)).to_have_text(words)
    assert page.title() == words and page.locator("main img").count() == 1
    expect(page.locator("dialog p")).to_contain_text("stage=2&m=0")  # A stage with no settings leaves the slider.
    shared = visit(page.locator("dialog p").inner_text().replace(URL, f"{tmp_path.as_uri()}/site/"))
    expect(shared.locator("h1")).to_have_text(words)
