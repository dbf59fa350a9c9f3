"""The explorer, a drag, a lesson and the lecture in Firefox and WebKit. The other browser tests use Chromium."""

import re
import shutil
from itertools import cycle
from pathlib import Path
from uuid import uuid4

import pytest
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import hbic_widgets as hw
from tools.browser import WINDOW, serve, static_host, write_notebook
from tools.exercise_attempts import ATTEMPTS, notebook_message
from tools.other_browsers import BROWSERS, missing_programs, resize, start
from tools.site_positions import READ_FIGURE, as_read, explorer_positions

pytestmark = pytest.mark.thorough
PATIENCE = 90  # seconds
# Neither driver reports a page's errors, so the page keeps a list of them.
RECORD_ERRORS = """window.pageErrors = [];
addEventListener("error", (event) => pageErrors.push(event.message));
addEventListener("unhandledrejection", (event) => pageErrors.push(String(event.reason)));"""


class Tab:
    """A browser's tab, in which things are found as a reader finds them, and are waited for."""

    def __init__(self, driver):
        self.driver = driver
        self.run = driver.execute_script

    def wait(self, condition, what):
        """Wait until `condition()` gives something, and return that."""
        waiting = WebDriverWait(self.driver, PATIENCE, 0.05, [StaleElementReferenceException])
        return waiting.until(lambda _: condition(), f"Waited in vain for {what}.")

    def find(self, path):
        """The first element at an XPath."""
        return self.wait(lambda: self.driver.find_elements(By.XPATH, path), path)[0]

    def slider(self, label):
        return self.find(f"//*[@role='slider'][@aria-label='{label}'] | //label[contains(., '{label}')]/input")

    def click(self, element):
        self.centre(element)
        element.click()

    def centre(self, element):
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        self.paint()

    def press(self, key, on=None):
        if on:
            self.run("arguments[0].focus()", on)
        ActionChains(self.driver).send_keys(key).perform()

    def wait_for_sentence(self, words):
        read = "return [...document.querySelectorAll('[role=status]')].map((node) => node.textContent).join('\\n')"
        self.wait(lambda: words in self.run(read), f"the sentence {words!r}")

    def paint(self):
        """Let the browser lay the page out and tell its observers, and then let it act on what they did."""
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(() => arguments[0]()))")

    def errors(self):
        self.paint()
        return self.run("return pageErrors")


@pytest.fixture(scope="module", params=BROWSERS)
def driver(request, lacking, tmp_path_factory):
    if missing := missing_programs(request.param):
        lacking(f"needs {' and '.join(missing)} on the PATH")
    with start(request.param, tmp_path_factory.mktemp(request.param)) as driver:
        driver.set_script_timeout(PATIENCE)
        resize(driver, **WINDOW)
        yield driver


@pytest.fixture
def tab(driver):
    yield Tab(driver)
    # JupyterLab would ask whether to leave a notebook that has not been saved.
    driver.execute_script("addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), true)")
    driver.get("about:blank")


@pytest.fixture(scope="module")
def origin(site, tmp_path_factory):
    """Serve a copy of the site whose pages record their errors from the very start."""
    folder = shutil.copytree(site, tmp_path_factory.mktemp("watched") / "site")
    for page in folder.glob("*.html"):
        html = page.read_text(encoding="utf-8").replace("<head>", f"<head><script>{RECORD_ERRORS}</script>", 1)
        page.write_text(html, encoding="utf-8")
    with static_host(folder) as origin:
        yield origin


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Unlike the other tests' server, this one does not need Chromium."""
    with serve("lab", tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture(scope="module")
def voila(tmp_path_factory):
    with serve("present", tmp_path_factory.mktemp("home")) as server:
        yield server


def run_in_lab(tab, lab, source):
    """Open a new notebook of one cell, and run it."""
    name = uuid4().hex
    write_notebook(lab.folder / f"{name}.ipynb", source)
    tab.driver.get(lab.url(f"/lab/workspaces/{name}/tree/{name}.ipynb"))
    tab.find("//*[contains(text(), '(ipykernel) | Idle')]")
    tab.wait(lambda: not tab.driver.find_elements(By.ID, "jupyterlab-splash"), "JupyterLab's splash screen to go")
    tab.run(RECORD_ERRORS)
    for item in ("Run", "Run All Cells"):
        # WebKit's driver takes a menu's item for hidden, and would refuse to click it in the usual way.
        ActionChains(tab.driver, duration=0).click(tab.find(f"//*[text()='{item}']")).perform()


def walk_the_lecture(tab, scenes=None):
    """Step through every stage of the first few scenes, or of all, with each forward key in turn."""
    menu = tab.find("//select[@aria-label='Scene'] | //select[@id=//label[.='Scene']/@for]")
    read_place = """const dots = document.querySelector("[aria-label^='Stage ']");
        return [arguments[0].selectedIndex, ...(dots?.getAttribute("aria-label").match(/\\d+/g) ?? []).map(Number)]"""
    is_drawn = """return !document.querySelector("[data-notice]:not([data-notice=''])")
        && [...document.querySelectorAll("[role=application]")]
            .every((plot) => !plot.offsetParent || plot.querySelector("[data-key]"))"""

    def arrive(scene, stage):
        tab.wait(lambda: tab.run(read_place, menu)[:2] == [scene, stage], f"stage {stage} of scene {scene + 1}")
        tab.wait(lambda: tab.run(is_drawn), f"the figures of scene {scene + 1}")
        assert tab.errors() == [], f"scene {scene + 1}, stage {stage}"
        return tab.run(read_place, menu)[2]

    keys = cycle([Keys.SPACE, Keys.ARROW_RIGHT, Keys.PAGE_DOWN, Keys.ARROW_DOWN])
    for scene in range(scenes or tab.run("return arguments[0].length", menu)):
        if scene:
            tab.press(next(keys))
        for stage in range(2, arrive(scene, 1) + 1):
            tab.press(next(keys))
            arrive(scene, stage)


def drag_a_loading(tab):
    handle = tab.find("//*[@role='application']//*[@data-key='handles:1']")
    plot = handle.find_element(By.XPATH, "ancestor::*[@role='application']")
    tab.wait(lambda: not tab.driver.find_elements(By.CSS_SELECTOR, "[data-gliding]"), "the marks to rest")
    tab.centre(plot)
    hand = ActionChains(tab.driver, duration=30).move_to_element(handle).click_and_hold()
    # The hand overshoots the track, and crosses the plot's labels on its way.
    for _ in range(5):
        hand.move_by_offset(-(handle.rect["x"] - plot.rect["x"]) // 5, -10)
    hand.release().perform()
    tab.wait_for_sentence("0.8 × (−0.9)")
    assert tab.run("return getSelection().type") != "Range"
    assert tab.errors() == []


def test_the_explorer_in_jupyterlab(tab, lab):
    run_in_lab(tab, lab, "import hbic_widgets as hw\nhw.Explorer()")
    tab.wait_for_sentence(hw.Explorer().sentence)
    tab.press(Keys.ARROW_RIGHT, on=tab.slider("Missing rate × m"))
    tab.wait_for_sentence(hw.Explorer(m=1.05).sentence)
    assert tab.errors() == []


def test_a_drag_in_jupyterlab_moves_a_loading_and_selects_nothing(tab, lab):
    run_in_lab(tab, lab, 'from hbic_widgets import course\ncourse.playground("model")')
    drag_a_loading(tab)


def test_the_explorer_on_the_site(tab, origin):
    tab.driver.get(f"{origin}/index.html")
    tab.wait_for_sentence(hw.Explorer().sentence)
    slider = tab.slider("Missing rate × m")
    tab.press(Keys.ARROW_LEFT, on=slider)
    tab.wait(lambda: float(slider.get_attribute("aria-valuetext")) < 1, "the slider to move")
    tab.wait_for_sentence(hw.Explorer(m=float(slider.get_attribute("aria-valuetext"))).sentence)
    assert tab.errors() == []


def test_a_lesson_on_the_site(tab, origin):
    tab.driver.get(f"{origin}/01_more_factors.html")
    tab.press(Keys.END, on=tab.slider("Number of factors, k"))
    tab.wait_for_sentence("With 6 factors,")
    for choice, mark in (("stopped before", "✗"), ("differ by a rotation", "✓")):
        label = tab.find(f"//label[input[@type='radio']][contains(., '{choice}')]")
        tab.click(label)
        tab.find(f"//fieldset[.//label[contains(., '{choice}')]]//*[@aria-live][contains(., '{mark}')]")
    assert tab.errors() == []


def test_a_wide_table_says_that_it_scrolls_once_its_room_is_narrow(tab, origin):
    hints = """return [...document.querySelectorAll("[aria-label=Result]")]
        .filter((result) => getComputedStyle(result, "::before").content.includes("Scroll sideways")).length"""
    tab.driver.get(f"{origin}/08_your_own_data.html")
    assert tab.errors() == []
    before = tab.run(hints)
    # Neither browser's window can be as narrow as a phone, so the results are narrowed in its place.
    tab.run("for (const result of document.querySelectorAll('[aria-label=Result]')) result.style.maxWidth = '200px'")
    tab.wait(lambda: tab.run(hints) > before, "the hint")
    assert tab.errors() == []


def test_the_lecture_on_the_site(tab, origin):
    tab.driver.get(f"{origin}/lecture.html")
    walk_the_lecture(tab)


def test_the_lectures_keys_work_with_what_an_older_iphone_has(tab, origin):
    """No iPhone can put an element on the full screen, and checkVisibility came with Safari 17.4."""
    tab.driver.get(f"{origin}/lecture.html#scene=The+question")
    tab.run("delete Element.prototype.requestFullscreen; delete Element.prototype.checkVisibility")
    for key in ("f", Keys.SPACE):
        tab.press(key)
    assert tab.errors() == []
    tab.find("//*[starts-with(@aria-label, 'Stage 2 of')]")


def test_the_presenters_window_keeps_in_step(tab, origin):
    driver = tab.driver
    driver.get(f"{origin}/lecture.html#scene=The+question")
    lecture, before = driver.current_window_handle, set(driver.window_handles)
    tab.click(tab.find("//button[contains(., 'Presenter')]"))
    (presenter,) = tab.wait(lambda: set(driver.window_handles) - before, "a second window")
    try:
        driver.switch_to.window(presenter)
        tab.find("//*[@id='notes'][contains(., 'Ask for a show of hands')]")
        tab.find("//button[contains(., 'Next')]").click()
        driver.switch_to.window(lecture)
        tab.find("//*[starts-with(@aria-label, 'Stage 2 of')]")
        tab.find("//button[contains(., 'Next')]").click()
        driver.switch_to.window(presenter)
        tab.find("//*[@id='place'][contains(., 'stage 3 of')]")
    finally:
        driver.switch_to.window(presenter)
        driver.close()
        driver.switch_to.window(lecture)


def test_the_lecture_in_voila(tab, voila):
    tab.driver.get(voila.origin)
    tab.run(RECORD_ERRORS)
    tab.wait(lambda: "scene=" in tab.driver.current_url, "the lecture to take the keys")
    walk_the_lecture(tab, scenes=3)  # The later scenes keep the kernel busy for a minute.


def test_every_style_is_understood(tab):
    """A property counts as understood if its rule also gives the same value to a prefixed form that is."""
    unknown = set()
    for sheet in Path(hw.__file__).parent.rglob("*.css"):
        for rule in re.findall(r"\{([^{}]*)\}", re.sub(r"(?s)/\*.*?\*/", "", sheet.read_text(encoding="utf-8"))):
            styles = re.findall(r"([\w-]+):\s+([^;]+);", rule.replace(" !important", ""))
            known = tab.run("return arguments[0].filter((style) => CSS.supports(...style))", styles)
            unknown |= {(name.removeprefix("-webkit-"), value) for name, value in styles} - {
                (name.removeprefix("-webkit-"), value) for name, value in known
            }
    # Only a phone's browser has a use for this one.
    assert {name for name, _ in unknown} <= {"text-size-adjust"}


def test_python_on_the_site_equals_cpython_and_answers_a_drag(tab, origin):
    for address, view in explorer_positions(seed=1):
        tab.driver.get(f"{origin}/{address}")
        expected, read = as_read(view), f"return ({READ_FIGURE})(document.body)"
        tab.wait(lambda read=read, expected=expected: tab.run(read) == expected, f"CPython's figure at {address}")
    assert tab.errors() == []
    tab.driver.get(f"{origin}/01_more_factors.html")
    drag_a_loading(tab)


def test_every_exercise_accepts_its_answer_and_diagnoses_a_mistake(tab, origin):
    paste = """arguments[0].focus();
        document.execCommand("selectAll");
        document.execCommand("insertText", false, arguments[1]);"""
    for attempt in ATTEMPTS:
        if not tab.driver.current_url.endswith(attempt.page):
            tab.driver.get(f"{origin}/{attempt.page}")
        exercise = f"//*[@data-exercise='{attempt.name}']"
        tab.centre(tab.find(exercise))
        for code, status in ((attempt.mistaken, "wrong"), (attempt.answer, "right")):
            tab.run(paste, tab.find(f"{exercise}//*[@role='textbox']"), code)
            tab.click(tab.find(f"{exercise}//*[@data-part='check']"))
            words = tab.find(f"{exercise}//*[@data-status='{status}']//*[@data-part='words']")
            assert words.get_property("textContent") == notebook_message(attempt.name, code).replace("`", "")
        assert tab.errors() == []
