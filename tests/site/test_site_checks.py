"""What the page's Python says of the code in an exercise's editor."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from hbic_widgets.course.practice.exercises import EXERCISES
from hbic_widgets.site.worker.exercises import MOST_PRINTED, check
from tools.exercise_attempts import ATTEMPTS, notebook_message

ROOT = Path(__file__).parents[2]
DEF = "def parameter_count(d, k):\n    "
RIGHT = f"{DEF}return d * (k + 2) - k * (k - 1) / 2\n"
ANSWERS = {each.name: each.answer for each in ATTEMPTS}


def test_with_numpy_alone_every_exercise_gets_the_notebooks_diagnosis():
    script = """if True:
        import json, sys
        for name in "scipy pandas matplotlib ipywidgets traitlets IPython jinja2 pygments".split():
            sys.modules[name] = None
        from hbic_widgets.site.worker.exercises import check
        print(json.dumps([check(name, code) for name, code in json.load(sys.stdin)]))"""
    asked = [(each.name, code) for each in ATTEMPTS for code in (each.answer, each.mistaken)]
    output = subprocess.check_output([sys.executable, "-c", script], input=json.dumps(asked), text=True, cwd=ROOT)
    results = json.loads(output)
    assert [each["status"] for each in results] == ["right", "wrong"] * len(EXERCISES)
    assert [each["message"] for each in results] == [notebook_message(*each) for each in asked]


def test_the_table_of_attempts_has_every_exercise_on_its_page():
    assert [each.name for each in ATTEMPTS] == list(EXERCISES)
    for page, name, *_ in ATTEMPTS:
        assert f"course.check({name})" in (ROOT / "notebooks" / page).with_suffix(".ipynb").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("", "no function called parameter_count. Keep the line `def parameter_count(d, k):`"),
        ("def count(d, k):\n    return d", "no function called parameter_count"),
        (f"{RIGHT}parameter_count = 3", "do not use that name for anything else"),
        (f"{DEF}return d * (k + 2", "line 2, `return d * (k + 2`. Every opening bracket"),
        (f"{DEF}return k − 1", "copied from a formula"),
        (f"{DEF}return 2k", "write the * as well"),
        (f"{DEF}return d +", "missing bracket, comma or operator"),
        (f"{DEF}total = d\nreturn total", "line 3, `return total`. Check the spaces"),
        (DEF, "Check the spaces"),
        ("def parameter_count(d, k)\n    return d", "must end with a colon"),
        (f"{DEF}return d\0", "null bytes"),
        (
            f"{RIGHT}print(data)",
            "Before it could be checked, your code stopped with an error at `print(data)`. Nothing",
        ),
        (f"{DEF}return int(input('d?'))", "calls `input()`"),
        (f"d = input()\n{RIGHT}", "calls `input()`"),
        (f"{DEF}exit()", "Remove `exit()`"),
        (f"import sys\n{RIGHT}sys.exit(1)", "Remove `exit()`"),
        (f"{DEF}return parameter_count(d, k - 1) + d", "keeps calling itself"),
        (f"{DEF}return parameter_count(d, k)\nparameter_count(1, 2)", "keeps calling itself"),
        (f"{DEF}raise MemoryError", "used up the memory"),
        (f"{DEF}return course.homework_data", "not installed here"),
        (f"from scipy.stats import norm\n{RIGHT}", "cannot import scipy. It has only NumPy"),
        (f"{DEF}import pandas as pd", "cannot import pandas. It has only NumPy"),
    ],
)
def test_code_that_cannot_be_checked_gets_a_clear_sentence(code, says, monkeypatch):
    for name in ("scipy", "scipy.stats", "pandas"):
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.delitem(sys.modules, "hbic_widgets.course.homework", raising=False)
    result = check("parameter_count", code)
    assert result["status"] == "wrong" and says in result["message"]


@pytest.mark.parametrize(
    "code",
    [
        "parameter_count = lambda d, k: d * (k + 2) - k * (k - 1) / 2",
        f"import math\n{DEF}return d * (k + 2) - math.comb(k, 2)",
        f"{DEF}return 2 * d if k == 0 else parameter_count(d, k - 1) + d - k + 1",
        f"{RIGHT}assert hw.__version__ and course.check",
        f"try:\n    import no_such_package\nexcept ImportError:\n    pass\n{RIGHT}",
        RIGHT.replace("\n", "\r\n"),
    ],
)
def test_another_right_answer_passes(code):
    assert check("parameter_count", code)["status"] == "right"


def test_a_search_that_runs_out_of_time_gives_a_plainer_diagnosis(monkeypatch):
    code = f"{DEF}return d * (k + 2) - k * (k - 1) / 3"
    assert "The number 3 is wrong" in check("parameter_count", code)["message"]
    monkeypatch.setattr("hbic_widgets.site.worker.exercises.SEARCH_SECONDS", 0)
    assert "the right answer is 23, but yours is 23.333" in check("parameter_count", code)["message"]


def test_the_stub_is_unanswered():
    assert check("parameter_count", f"{DEF}return ...")["status"] == "unanswered"


def test_a_pasted_check_line_is_left_out_and_explained():
    result = check("parameter_count", f"{RIGHT}\ncourse.check(parameter_count)")
    assert (result["status"], result["printed"]) == ("right", "") and "do not need `course.check`" in result["note"]
    assert check("parameter_count", RIGHT)["note"] == ""


def test_what_a_cell_would_show_is_returned_up_to_a_limit():
    assert check("parameter_count", f"print('first')\n{RIGHT}parameter_count(10, 3)")["printed"] == "first\n47.0\n"
    assert check("parameter_count", f"{DEF}print(d, k)")["printed"] == "6 2\n"
    assert check("parameter_count", f"{DEF}return 2(d)")["printed"] == ""
    printed = check("parameter_count", "for i in range(100_000): print(i)")["printed"]
    assert len(printed) < MOST_PRINTED + 100 and printed.startswith("0\n1\n") and printed.endswith("printed so much.")


def test_one_check_leaves_nothing_for_the_next():
    log = np.log
    check("parameter_count", f"extra = 0\nnp.log = 2\nnp.seterr(all='raise')\n{RIGHT}")
    assert np.log is log and np.geterr()["divide"] == "warn"
    assert "Nothing here is called extra" in check("parameter_count", f"{DEF}return extra")["message"]


def test_an_answer_may_use_the_learners_answer_to_an_earlier_exercise():
    code = "def factor_price(k, counts):\n    return hbic_penalty(k, counts, 0) - hbic_penalty(k - 1, counts, 0)"
    result = check("factor_price", code, {"hbic_penalty": f"print('earlier')\n{ANSWERS['hbic_penalty']}"})
    assert (result["status"], result["printed"]) == ("right", "")
    for unfinished in ("def hbic_penalty(k, counts, n):\n    return ...", "def hbic_penalty(", ""):
        earlier = {"hbic_penalty": unfinished}
        assert "`hbic_penalty` from the exercise above" in check("factor_price", code, earlier)["message"]
        assert check("factor_price", ANSWERS["factor_price"], earlier)["status"] == "right"
        assert check("factor_price", f"{ANSWERS['hbic_penalty']}\n{code}", earlier)["status"] == "right"
