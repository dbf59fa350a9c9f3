"""Work the site's exercises, with the real editor and the real Python."""

import json
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tools.browser import WINDOW, static_host
from tools.exercise_attempts import ATTEMPTS, notebook_message

pytestmark = pytest.mark.thorough
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True, "color_scheme": "dark"}
LESSON = "01_more_factors.html"
DEF = "def parameter_count(d, k):\n    "
STUB, RIGHT = f"{DEF}return ...", f"{DEF}return d * (k + 2) - k * (k - 1) / 2"


@pytest.fixture(scope="module")
def home(hosted):
    return f"{hosted}/"


@pytest.fixture
def learner(browser):
    """Make a browser with nothing stored, and fail afterwards on any error in its pages."""
    contexts, errors = [], []
    expect.set_options(timeout=60_000)

    def new(**device):
        contexts.append(browser.new_context(**{"viewport": WINDOW, "reduced_motion": "reduce", **device}))
        contexts[-1].on("weberror", lambda error: errors.append(error.error))
        return contexts[-1]

    yield new
    for context in contexts:
        context.close()
    assert errors == []


def opened(context, address):
    page = context.new_page()
    page.goto(address)
    return page


class Exercise:
    def __init__(self, page, name="parameter_count"):
        self.page, self.root = page, page.locator(f"[data-exercise={name}]")
        self.editor, self.message, self.solved = (
            self.root.get_by_role("textbox"),
            *map(self.part, ("message", "solved")),
        )
        self.root.scroll_into_view_if_needed()

    def part(self, name):
        return self.root.locator(f"[data-part={name}]")

    def press(self, label):
        self.root.get_by_role("button", name=label).click()

    def write(self, code):
        self.editor.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)

    def holds(self, code):
        expect(self.editor.locator(".cm-line")).to_have_text(code.split("\n"))
        return "\n".join(self.editor.locator(".cm-line").all_text_contents()) == code

    def check(self, code):
        """The status and the words."""
        self.write(code)
        self.press("Check")
        expect(self.message).to_have_attribute("data-status", re.compile("right|wrong|unanswered|unchecked"))
        return self.message.get_attribute("data-status"), self.part("words").text_content()


def test_every_exercise_accepts_its_worked_answer_and_diagnoses_a_mistake_as_cpython_does(learner, home):
    page = learner().new_page()
    for address, name, answer, mistaken in ATTEMPTS:
        if not page.url.endswith(address):
            page.goto(home + address)
        exercise = Exercise(page, name)
        assert exercise.root.locator("details code").text_content().strip() == answer.strip()
        for code, status in ((mistaken, "wrong"), (answer, "right")):
            assert exercise.check(code) == (status, notebook_message(name, code).replace("`", ""))
        if name == "factor_price":
            difference = "return hbic_penalty(k, counts, 0) - hbic_penalty(k - 1, counts, 0)"
            assert exercise.check(f"def factor_price(k, counts):\n    {difference}")[0] == "right"
    expect(page.locator(".site-menu [data-exercises]")).to_have_text(["✓ solved"] * 9)


def test_code_that_misbehaves_is_explained_and_the_next_check_works(learner, home, faults):
    page = opened(learner(), home + LESSON)
    page.clock.install()
    exercise, markup = Exercise(page), "<img src=x onerror=alert(1)>"
    assert exercise.check(STUB)[0] == "unanswered"
    for code, says in {
        f"import scipy.stats\n{RIGHT}": "cannot import scipy. It has only NumPy",
        f"{DEF}import pandas": "cannot import pandas",
        f"{DEF}return (d": "Python cannot read line 2",
        f"{DEF}return input()": "nobody can type",
        f"{DEF}exit()": "Remove exit()",
        f"{DEF}import os; os._exit(0)": "Python could not finish",
        f"{DEF}return parameter_count(d, k)": "keeps calling itself",
        f"{DEF}return sum(parameter_count(d, i) for i in [k])": "keeps calling itself",
        f"{DEF}print('{markup}')\n    raise ValueError('{markup}')": markup,
    }.items():
        assert says in exercise.check(code)[1]
    assert exercise.part("printed").inner_text().strip() == markup and not exercise.root.locator("img[src]").count()
    assert faults(page, ".hbic-output", audited=".site-exercise") == []

    exercise.write(f"{DEF}while True:\n        print(d)")
    exercise.press("Check")
    expect(exercise.message).to_contain_text("Running your code")
    page.clock.run_for(15_000)
    expect(exercise.message).to_contain_text("a loop that never ends")
    exercise.press("Check")
    page.clock.run_for(30_000)  # Python is loading again, which does not count.
    expect(exercise.message).to_contain_text("Running your code")
    exercise.press("Stop")
    expect(exercise.message).to_contain_text("You stopped the check")
    expect(exercise.root.get_by_role("button", name="Check")).to_be_focused()
    assert exercise.check(f"{RIGHT}\ncourse.check(parameter_count)")[0] == "right"
    expect(exercise.message).to_contain_text("You do not need course.check")


def test_the_keyboard_writes_indented_code_and_is_never_trapped(learner, home):
    page = opened(learner(), home + LESSON)
    exercise = Exercise(page)
    check = exercise.root.get_by_role("button", name="Check")
    exercise.editor.focus()
    page.keyboard.press("Tab")
    expect(check).to_be_focused()
    page.keyboard.press("Shift+Tab")
    page.keyboard.type("“d”")
    assert exercise.holds(f'{DEF}return "d"')
    page.keyboard.press("ControlOrMeta+z")
    assert exercise.holds(STUB)
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("def f():\nif d:\nreturn 1")
    assert exercise.holds("def f():\n    if d:\n        return 1")
    for key, spaces in (("Shift+Tab", 4), ("Tab", 8)):
        page.keyboard.press(key)
        assert exercise.holds(f"def f():\n    if d:\n{' ' * spaces}return 1")
    expect(exercise.editor.locator(".tok-keyword")).to_have_text(["def", "if", "return"])
    page.keyboard.press("Shift+Enter")
    expect(exercise.part("stop")).to_be_visible()
    for key in ("Escape", "Tab"):
        page.keyboard.press(key)
    expect(check).to_be_focused()


def test_every_answer_that_a_released_site_stored_is_shown(learner, home, site):
    stored = json.loads((Path(__file__).parents[1] / "released/69ec936/local-storage.json").read_bytes())
    page = opened(learner(), home + LESSON)
    moved = {key.replace("/hbic/", urlsplit(home).path): value for key, value in stored.items()}
    page.evaluate("entries => Object.assign(localStorage, entries) && null", moved)
    unseen = {tuple(key.split()[-2:]): value for key, value in stored.items()}
    for lesson in sorted(site.glob("0[1-9]*.html")):
        page.goto(home + lesson.name)
        for question in page.locator(".site-question:not([data-kind=verdict])").all():
            if choice := unseen.pop(("choice", question.get_attribute("name")), None):
                expect(question.get_by_role("radio").nth(int(choice) - 1)).to_be_checked()
        for name in page.locator("[data-exercise]").evaluate_all("all => all.map(each => each.dataset.exercise)"):
            if unseen.pop(("solved", name), None):
                exercise = Exercise(page, name)
                assert exercise.holds(unseen.pop(("code", name)))
                expect(exercise.solved).to_contain_text("Solved")
    assert unseen == {}


def test_on_a_phone_answers_outlast_the_page_and_can_be_cleared_and_brought_back(learner, home, faults):
    context, asked = learner(**PHONE), []
    context.on("request", lambda request: asked.append(request.url.removeprefix(home)))
    page = opened(context, home + LESSON)
    editor = json.loads(page.locator("#site-data").text_content())["python"]["editor"]
    page.locator("[data-kind=predict]").get_by_text("twenty times as much").tap()
    page.get_by_role("button", name="Lock it in").tap()
    assert editor not in asked
    page.get_by_role("radio", name="differ by a rotation").tap()
    exercise = Exercise(page)
    expect(exercise.editor).to_have_css("font-size", "16px")
    for name, value in {"autocorrect": "off", "autocapitalize": "off", "spellcheck": "false"}.items():
        expect(exercise.editor).to_have_attribute(name, value)
    assert editor in asked and not page.workers
    assert exercise.check(RIGHT)[0] == "right"
    assert faults(page, ".hbic-output", audited="html") == []
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.close()

    page = opened(context, home + LESSON)
    exercise, chosen = Exercise(page), page.get_by_role("radio", checked=True)

    def has_everything():
        expect(exercise.solved).to_have_text("✓ Solved")
        expect(page.locator(".site-menu [data-exercises]").first).to_have_text("1 of 2 solved")
        expect(chosen).to_have_count(2)
        return exercise.holds(RIGHT)

    assert has_everything()
    expect(exercise.message).to_have_attribute("data-status", "")  # Stored code waits for Check.
    page.get_by_role("button", name="Judge my prediction").tap()
    expect(page.locator("[data-kind=verdict]")).to_contain_text("You said")
    exercise.press("Start again")
    assert exercise.holds(STUB) and exercise.solved.inner_text() == ""
    exercise.press("Undo")
    assert has_everything()

    clear = page.get_by_role("button", name="Clear all my answers")
    page.once("dialog", lambda dialog: dialog.dismiss())
    clear.tap()
    assert has_everything()
    page.on("dialog", lambda dialog: dialog.accept())
    clear.tap()
    assert exercise.holds(STUB) and not chosen.count() and page.evaluate("localStorage.length") == 0
    expect(page.locator("[data-kind=predict] input").first).to_be_enabled()
    expect(page.locator("[data-kind=verdict]")).not_to_contain_text("You said")
    page.get_by_role("button", name="Bring them back").tap()
    assert has_everything()


def test_two_tabs_share_their_answers_and_two_sites_do_not(learner, site, tmp_path):
    for name in ("a", "b"):
        (tmp_path / name).symlink_to(site)
    context = learner()
    with static_host(tmp_path) as origin:
        first, second, elsewhere = (opened(context, f"{origin}/{name}/{LESSON}") for name in "aab")
        Exercise(first).write("# first")
        Exercise(second, "implied_covariance").write("# second")
        assert Exercise(second).holds("# first") and Exercise(elsewhere).holds(STUB)
        Exercise(elsewhere).write("# elsewhere")
        elsewhere.on("dialog", lambda dialog: dialog.accept())
        elsewhere.get_by_role("button", name="Clear all my answers").click()
        first.reload()
        assert Exercise(first).holds("# first") and Exercise(first, "implied_covariance").holds("# second")


def test_storage_that_is_damaged_or_turned_off_leaves_the_page_working(learner, home):
    page = opened(learner(), home + LESSON)
    for damage in ("{", "99", "-1", "1.5"):
        page.get_by_role("radio", name="differ by a rotation").check()
        page.evaluate("damage => Object.keys(localStorage).forEach(key => localStorage[key] = damage)", damage)
        page.reload()
        expect(page.get_by_role("radio", checked=True)).to_have_count(0)

    page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw new Error('Denied'); }})")
    page.reload()
    page.get_by_role("radio", name="differ by a rotation").check()
    expect(page.locator("[data-kind=quiz]").first).to_contain_text("✓")
    exercise = Exercise(page)
    exercise.write(RIGHT)
    assert exercise.holds(RIGHT)
    expect(exercise.root.get_by_text("cannot keep your answers")).to_be_visible()


def test_after_a_failed_download_the_code_is_kept_and_check_tries_again(learner, home):
    context = learner()
    page = opened(context, home + LESSON)
    context.set_offline(True)
    exercise = Exercise(page)
    expect(exercise.message).to_contain_text("The editor could not be loaded")
    context.set_offline(False)
    exercise.press("Check")
    expect(exercise.editor).to_be_visible()
    context.set_offline(True)
    status, words = exercise.check(RIGHT)
    assert status == "unchecked" and "Your code is still here" in words and exercise.holds(RIGHT)
    expect(exercise.root.get_by_role("link", name="download the notebook")).to_be_visible()
    context.set_offline(False)
    assert exercise.check(RIGHT)[0] == "right"


def test_from_a_file_an_exercise_is_read_only_and_says_why(learner, site):
    exercise = Exercise(opened(learner(), f"{site.as_uri()}/{LESSON}"))
    expect(exercise.part("obstacle")).to_contain_text("opened from a file")
    expect(exercise.root.get_by_role("link", name="download the notebook")).to_be_visible()
    assert exercise.part("code").inner_text().strip() == STUB
    assert not exercise.editor.count() and not exercise.root.get_by_role("button").count()
