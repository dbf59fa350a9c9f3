"""The page "Your data", with real Python in it. Starting that is slow, so most tests share one page."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from playwright.sync_api import expect
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.file_detector import UselessFileDetector
from selenium.webdriver.support.wait import WebDriverWait

import hbic_widgets as hw
from hbic_widgets.reading.limits import MAX_BYTES
from hbic_widgets.report.downloads import criteria_csv, loadings_csv
from hbic_widgets.views.explorer import ExplorerView
from hbic_widgets.views.own_data import OwnDataView
from hbic_widgets.views.table_reader import TableReader
from hbic_widgets.views.view import last_picture
from tools.browser import WINDOW
from tools.other_browsers import BROWSERS, missing_programs, start

pytestmark = pytest.mark.thorough
PAGE = "your_data.html"
SAYS = ".own-figure [data-notice=''] .hbic-says"
PROBLEM = ".own-figure .hbic-problem"
MARKUP = "<img src=x onerror=alert(1)>"


class Visit:
    """A page, with a record of its requests and of anything that went wrong in it."""

    def __init__(self, browser, address):
        expect.set_options(timeout=60_000)
        self.context = browser.new_context(viewport=WINDOW, reduced_motion="reduce")
        self.page, self.requests, self.trouble = self.context.new_page(), [], []
        self.context.on("request", lambda request: self.requests.append(request))  # The worker's are among them.
        for event in ("pageerror", "dialog", "websocket"):
            self.page.on(event, lambda what: self.trouble.append(what))
        self.page.goto(address)


@pytest.fixture(scope="module")
def shared_visit(browser, hosted):
    visit = Visit(browser, f"{hosted}/{PAGE}")
    yield visit
    visit.context.close()


@pytest.fixture
def own(shared_visit, site, hosted):
    """The page. After each test, it must have asked for nothing but the site's files, by their bare addresses."""
    yield shared_visit.page
    files = {f"{hosted}/{path.relative_to(site).as_posix()}" for path in site.rglob("*")}
    sent = [each for each in shared_visit.requests if not each.url.startswith(("blob:", "data:"))]
    assert sent and [each.url for each in sent if each.url not in files or each.method != "GET" or each.post_data] == []
    assert shared_visit.trouble == [] and shared_visit.context.cookies() == []
    assert shared_visit.page.url == f"{hosted}/{PAGE}"


@pytest.fixture
def visit(browser):
    visits = []
    yield lambda address: visits.append(Visit(browser, address)) or visits[-1]
    for each in visits:
        each.context.close()
        assert each.trouble == []


def choose(page, content, name="data.csv"):
    page.get_by_label("Choose a file").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
    expect(page.locator(".own-name")).to_have_text(name)


def enter(page, label, text):
    page.get_by_label(label).fill(text)
    page.get_by_label(label).press("Enter")


def as_csv(frame):
    return frame.to_csv(index=False).encode()


def expect_results_of(page, content, **choices):
    """The page must come to show what CPython makes of the same file and choices."""
    reader, view = TableReader(content), OwnDataView(fits_at_once=True)
    reader.choose({name: value for name, value in choices.items() if name != "columns"})
    if "columns" in choices:
        reader.read()
        reader.choose({"columns": choices["columns"]})
    view.load(reader.read)
    panels, sentence = last_picture(view)
    notes = page.locator(".own-notes li")
    expect(notes).to_contain_text([note.text for note in reader.notes])
    expect(notes).to_have_count(len(reader.notes))
    expect(page.locator(".own-size")).to_contain_text(f"{view.data.n:,} rows and {len(view.data.columns)} variables")
    expect(page.locator(SAYS)).to_have_text(view.analysis.opinion.sentences[0])
    expect(page.locator(".own-figure .hbic-remark")).to_have_text(sentence.remark)
    expect(page.locator(".own-figure .hbic-panel")).to_have_count(len(panels))
    for what, expected in (
        ("loadings", loadings_csv(view.solution.rotation)),
        ("criteria", criteria_csv(view.analysis.selection)),
    ):
        pd.testing.assert_frame_equal(downloaded(page, what), pd.read_csv(io.BytesIO(expected)), atol=1e-3)
    return view


def expect_questions(page, count):
    """While there are questions, there is no result."""
    expect(page.locator(".own-question")).to_have_count(count)
    expect(page.locator(PROBLEM)).to_be_visible()
    expect(page.locator(".own-figure .hbic-panel:visible, .own-takeaway:visible, .own-remarks:visible")).to_have_count(
        0
    )


def downloaded(page, what):
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Download the {what}").click()
    content = Path(download.value.path()).read_bytes()
    assert download.value.suggested_filename == f"{what}.csv" and content.startswith(b"\xef\xbb\xbf")
    return pd.read_csv(io.BytesIO(content))


def test_python_is_not_loaded_before_a_file_is_chosen(visit, hosted, faults):
    opened = visit(f"{hosted}/index.html")
    opened.page.get_by_role("link", name="Your data", exact=True).click()
    expect(opened.page.get_by_text("Your file never leaves your computer.")).to_be_visible()
    assert faults(opened.page, ".own-top", audited="body") == []
    assert opened.page.workers == [] and not [each for each in opened.requests if each.url.endswith(".bin")]


def test_a_csv_file_gets_cpythons_checks_and_results(own, ratings, faults):
    frame = ratings(d=10, factors=2).assign(group=[1, 2] * 150, id=range(300))
    frame.iloc[::7, :3] = -99
    choose(own, content := as_csv(frame), "wave 2.csv")
    expect_results_of(own, content)
    assert faults(own, ".hbic:visible", audited="body") == []

    enter(own, "Missing codes", "-99")
    enter(own, "Only rows where", "group=2")
    own.get_by_label("Leave out straight-lined rows").check()
    own.get_by_role("checkbox", name="q8").click()
    own.get_by_role("checkbox", name="q9").click(modifiers=["Shift"])
    columns = (*frame.columns[:7], "q10")
    expect_results_of(own, content, missing="-99", rows="group=2", exclude_rows=("straight-lined",), columns=columns)

    own.get_by_label("Loadings at k").select_option("3")
    expect(own.get_by_role("button", name="Download the loadings")).to_contain_text("k = 3")
    assert "F3 (oblimin)" in downloaded(own, "loadings")
    expect(own.locator(".own-command pre")).to_have_text(
        "hbic-widgets select 'wave 2.csv' --columns q1:q7 q10 --missing -99 --rows group=2 "
        "--exclude-rows straight-lined --factors 3 --report report.html"
    )


def test_questions_are_buttons_and_changes_can_be_undone(own, ratings, faults):
    waves = [ratings(n=200, factors=2, seed=wave).assign(id=range(200), wave=wave) for wave in (1, 2)]
    frame = pd.concat(waves).rename(columns={"q1": MARKUP})
    for column in range(8):
        frame.iloc[column::12, column] = 0
    choose(own, content := as_csv(frame))
    reader = TableReader(content)
    with pytest.raises(hw.DataError):
        reader.read()
    answers = own.locator(".own-question button")
    expect(answers).to_have_text([answer.label for question in reader.questions for answer in question.answers])
    expect_questions(own, 2)
    assert own.locator("main img").count() == 0 and faults(own, ".hbic:visible", audited="body") == []

    # A double click answers one question, although its second click comes down on the next.
    answers.first.click()
    expect_questions(own, 1)
    answers.first.dispatch_event("click", {"detail": 2})
    answers.nth(1).click()
    expect(own.locator(SAYS)).to_have_text("Suggested: 2 factors.")
    expected = hw.select(hw.read_table(content, missing=0, rows="wave=2"), range(3)).loglik
    assert downloaded(own, "criteria").loglik[:3].tolist() == pytest.approx(expected)

    own.get_by_role("button", name=re.compile(r"^Undo.*\bid\b")).click()
    expect(own.get_by_role("checkbox", name="id", exact=True)).to_be_checked()
    expect(own.locator(".own-size")).to_contain_text("9 variables")
    own.get_by_role("button", name="Take back my answers").click()
    expect_questions(own, 2)

    own.get_by_text("Reading options").click()
    own.get_by_label("Take the table as it is").check()
    expect_results_of(own, content, as_is=True)
    own.get_by_text("Reading options").click()


def test_a_download_follows_a_condition_that_was_typed_but_not_entered(own, ratings):
    choose(own, content := as_csv(ratings(factors=2).assign(group=[1, 2] * 150)))
    expect_results_of(own, content)
    own.get_by_label("Only rows where").press_sequentially("group=2")
    expected = hw.select(hw.read_table(content, rows="group=2"), range(3)).loglik
    assert downloaded(own, "criteria").loglik[:3].tolist() == pytest.approx(expected)


def test_on_a_phone_every_loading_has_its_number(own, ratings):
    own.set_viewport_size({"width": 390, "height": 844})
    try:
        choose(own, content := as_csv(ratings(d=25, factors=5)))
        view = expect_results_of(own, content)
        numbers = own.locator("[data-panel=loadings] text:visible", has_text=re.compile(r"\.\d\d$"))
        expect(numbers).to_have_count(view.solution.rotation.loadings.size)
    finally:
        own.set_viewport_size(WINDOW)


def test_a_workbook_gets_them_too_for_any_sheet(own, ratings):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        ratings(factors=2).astype(object).replace({5: "#DIV/0!"}).to_excel(writer, sheet_name="first", index=False)
        ratings(d=5, n=200).to_excel(writer, sheet_name=MARKUP, index=False)
    choose(own, book.getvalue(), "book.xlsx")
    expect(own.locator(".own-check").first).to_contain_text("#DIV/0!")
    expect_results_of(own, book.getvalue())
    own.locator(".own-sheet select").select_option(MARKUP)
    expect_results_of(own, book.getvalue(), sheet=MARKUP)


def test_a_file_in_a_legacy_code_page_is_read(own, ratings):
    names = [f"Qualität {number}" for number in range(6)]
    choose(own, ratings(d=6, factors=2).set_axis(names, axis=1).to_csv(index=False).encode("cp1252"), "old.csv")
    expect(own.locator(".own-columns label")).to_have_text(names)


def test_names_stay_text_and_the_rows_can_be_explored(own, ratings, faults):
    names = [MARKUP, "<b>x</b>", "=1+1", "年齢", "</script>", "&amp;"]
    frame = ratings(d=6, factors=2).set_axis(names, axis=1)
    frame.iloc[::9, :3] = 99
    choose(own, content := as_csv(frame), f"{MARKUP}.csv")
    view = expect_results_of(own, content)
    expect(own.locator(".own-columns label")).to_have_text(names)

    own.get_by_role("button", name="Explore these rows").click()
    explorer = ExplorerView(view.data, settings={"k_range": view.values["k_range"]})
    says = own.locator(".own-explorer [data-notice=''] .hbic-says")
    expect(says).to_have_text("".join(words for words, _ in last_picture(explorer)[1].parts))
    own.locator(".own-explorer").get_by_role("slider", name="Missing rate").press("End")
    explorer.assign({"m": 1.3})
    expect(says).to_have_text("".join(words for words, _ in last_picture(explorer)[1].parts))
    assert own.locator("main img, main script").count() == 0 and faults(own, ".hbic:visible", audited="body") == []

    enter(own, "Or choose them by name", "2:6")
    expect(own.locator(".own-size")).to_contain_text("5 variables")
    expect(own.locator(".own-explorer")).to_be_hidden()


def test_worded_answers_are_put_in_order(own, ratings, faults):
    numbers, words = ratings(high=4), ["<b>laag", "matig", "flink", "ach ja"]
    choose(own, as_csv(numbers.map(lambda number: words[number - 1])))
    expect_questions(own, 1)
    assert faults(own, ".hbic:visible", audited="body") == []
    answers = own.locator(".own-answers label")
    for word in words[2::-1]:
        own.get_by_role("radio", name=word).check()
        for _ in words:
            own.get_by_role("button", name="Move up").click()
        expect(answers.first).to_have_text(word)
    own.get_by_role("radio", name=words[3]).check()
    own.get_by_role("button", name="This one means missing").click()
    expect(answers).to_have_text(words[:3])
    own.get_by_role("button", name="Use this order").click()
    expect(own.locator(SAYS)).to_have_text("Suggested: 1 factor.")
    expected = hw.select(hw.Dataset(numbers.where(numbers < 4).to_numpy()), range(2)).loglik
    assert downloaded(own, "criteria").loglik[:2].tolist() == pytest.approx(expected)
    own.get_by_role("button", name="Take back my answers").click()
    expect(answers).to_have_count(4)


def test_bad_files_and_settings_say_why_and_the_page_goes_on(own, ratings, tmp_path):
    pyreadstat.write_sav(ratings(), tmp_path / "s.sav")
    ratings().to_excel(book := io.BytesIO())
    for content, words in [
        (b"", "The file is empty"),
        (b"\x00\x01\x02\x03", "not a table of text"),
        (book.getvalue()[:-200], "The file is damaged"),
        (b"%PDF-1.7", "a PDF document"),
        ((tmp_path / "s.sav").read_bytes(), "This page cannot read SPSS files"),
    ]:
        choose(own, content, "it's.sav")
        expect(own.locator(PROBLEM)).to_contain_text(words)
    expect(own.locator(".own-command pre")).to_have_text("""hbic-widgets select 'it'"'"'s.sav' --report report.html""")
    with (tmp_path / "vast.csv").open("wb") as file:
        file.truncate(2 * MAX_BYTES)
    own.get_by_label("Choose a file").set_input_files(tmp_path / "vast.csv")
    expect(own.locator(PROBLEM)).to_contain_text("200 MB, over the limit")

    choose(own, content := ratings(factors=2).corr().to_csv().encode())
    expect_questions(own, 1)
    enter(own, "Sample size, N", "300")
    expect_results_of(own, content, n="300")
    enter(own, "Or choose them by name", "q99")
    expect(own.locator(".own-mistake")).to_contain_text("There is no column 'q99'")
    own.get_by_role("button", name="None", exact=True).click()
    expect(own.locator(PROBLEM)).to_contain_text("No column is chosen")
    expect(own.get_by_role("button", name="Download the loadings")).to_be_hidden()


def test_a_dropped_file_is_read_with_its_reading_options(own, ratings):
    text = ratings(d=4).to_csv(index=False, header=False)
    files = own.evaluate_handle(
        "text => { const held = new DataTransfer(); held.items.add(new File([text], 'dropped.csv')); return held; }",
        text,
    )
    own.dispatch_event("h1", "drop", {"dataTransfer": files})
    expect_results_of(own, text.encode())
    own.get_by_text("Reading options").click()
    own.get_by_label("Header").select_option("row 1")
    expect_results_of(own, text.encode(), header=1)


def test_a_long_file_gets_cpythons_checks_and_can_be_left_half_read(own, ratings):
    """A page's NumPy has 32-bit integers, and so many people would overflow them."""
    frame = ratings(n=140_000, d=3).assign(id=np.arange(140_000) // 2, school=np.arange(140_000) // 2 % 50_000)
    frame.iloc[::20, :3] = 9
    choose(own, content := as_csv(frame))
    reader = TableReader(content)
    with pytest.raises(hw.DataError):
        reader.read()
    assert reader.questions and reader.notes
    expect(own.locator(".own-question > p")).to_have_text([question.text for question in reader.questions])
    expect(own.locator(".own-notes li")).to_contain_text([note.text for note in reader.notes])

    choose(own, content + content.partition(b"\n")[2] * 5, "longer.csv")
    expect(own.locator(".own-work")).to_have_attribute("aria-busy", "true")
    choose(own, content := as_csv(ratings()), "short.csv")
    expect_results_of(own, content)


def test_from_a_file_one_line_says_why_and_the_command_is_offered(visit, site):
    page = visit(f"{site.as_uri()}/{PAGE}").page
    expect(page.get_by_role("alert").first).to_contain_text(re.compile("opened from a file.*Use the command"))
    expect(page.get_by_label("Choose a file")).to_be_hidden()
    expect(page.locator(".own-command pre")).to_contain_text("hbic-widgets select your-file.csv")


def test_after_a_failed_download_the_same_file_is_tried_again(visit, hosted, ratings):
    page = visit(f"{hosted}/{PAGE}").page
    page.route("**/*.reader.bin", lambda route: route.abort(), times=1)
    file = {"name": "data.csv", "mimeType": "text/csv", "buffer": as_csv(ratings())}
    page.get_by_label("Choose a file").set_input_files(file)
    expect(page.locator(".own-obstacle")).to_contain_text("could not be downloaded")
    page.get_by_role("button", name="Try again").click()
    expect(page.locator(SAYS)).to_have_text("Suggested: 1 factor.")
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("document.documentElement.scrollWidth <= 390")


@pytest.mark.parametrize("name", BROWSERS)
def test_firefox_and_webkit_read_a_workbook(name, hosted, lacking, ratings, tmp_path):
    if missing := missing_programs(name):
        lacking(f"needs {' and '.join(missing)} on the PATH")
    ratings(factors=2).to_excel(tmp_path / "book.xlsx", index=False)
    with start(name, tmp_path) as driver:
        driver.file_detector = UselessFileDetector()  # The browser is on this machine, and can open the file itself.
        driver.get(f"{hosted}/{PAGE}")
        driver.find_element(By.CSS_SELECTOR, "[type=file]").send_keys(str(tmp_path / "book.xlsx"))
        (says,) = WebDriverWait(driver, 90).until(
            lambda _: driver.find_elements(By.CSS_SELECTOR, f"{SAYS}:not(:empty)")
        )
        assert says.text == "Suggested: 2 factors."


def test_the_lesson_on_own_data_links_to_the_page(site):
    (lesson,) = site.glob("08*.html")
    assert f'href="{PAGE}"' in lesson.read_text(encoding="utf-8").partition("<main")[2]
