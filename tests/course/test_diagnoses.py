"""What the checker says of attempts that it has no list of."""

import linecache
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from hbic_widgets import course
from hbic_widgets.course.practice.cases import cases_for
from hbic_widgets.course.practice.exercises import EXERCISES

MISTAKES = tomllib.loads(Path(__file__).with_name("mistakes.toml").read_text(encoding="utf-8"))["mistake"]


def check(code, with_source=True):
    """As a notebook runs a cell, which lets `inspect` find its source."""
    name, namespace = f"<cell {hash((code, with_source))}>", {"np": np, "multivariate_normal": multivariate_normal}
    if with_source:
        linecache.cache[name] = len(code), None, code.splitlines(keepends=True), name
    exec(compile(code, name, "exec"), namespace)
    return course.check(namespace[re.findall(r"^def (\w+)", code, re.M)[-1]])


@pytest.mark.parametrize("mistake", MISTAKES, ids=lambda each: each["slip"][:40])
def test_a_natural_mistake_is_diagnosed(mistake):
    feedback = check(mistake["code"])
    assert feedback.status == "wrong" and mistake["says"] in feedback.message


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("def standard_error(p, r): return round((p * (100 - p) / r) ** 0.5, 2)", "right but rounded"),
        ("def standard_error(p, r): return (p * (100 - p) / r) ^ 0.5", "^ is not a power"),
        ("def mean_penalty(counts, n): return np.log2(counts).sum() / 2", "base 2"),
        ("def mean_penalty(counts, n): return np.log(counts) / 2", "should be one number"),
        ("def mean_penalty(counts, n): return np.log(counts).sum", "not its result"),
        ("def observed_counts(values): return (values / values).sum(axis=0)", "NaN has spread"),
        ("def singular_price(k, d, n): return (d - k) / 4 * np.log(n) + np.log(2)", "off by one"),
        ("def singular_price(k, d, n): return (d - k + 1) / 4 * np.log(n) + 0.69", "too small"),
        ("def parameter_count(d, k): return {10: 47, 25: 165, 6: 18}[d]", "looks the answer up"),
        ("def factor_price(k, counts): counts.sort(); return np.log(counts[k - 1:]).sum() / 2", "changed counts"),
    ],
)
def test_a_general_slip_is_recognised_without_the_source(code, says):
    feedback = check(code, with_source=False)
    assert feedback.status == "wrong" and says in feedback.message


@pytest.mark.parametrize(
    "code",
    [
        "def parameter_count(d, k): return sum(min(i, k) + 2 for i in range(1, d + 1))",
        "def false_alarms(gains, price): return 100 * sum(gain >= price for gain in gains) / len(gains)",
        "def observed_counts(values): return [int(np.isfinite(column).sum()) for column in values.T]",
        "import pandas as pd\ndef observed_counts(values): return pd.DataFrame(values).count()",
        "def recode_missing(v, codes):\n v = v.copy()\n for code in codes: v[v == code] = np.nan\n return v",
    ],
)
def test_another_right_answer_passes(code):
    assert check(code).status == "right"


@pytest.mark.parametrize("name", EXERCISES)
def test_the_inputs_vary_and_the_right_answers_with_them(name):
    solution = EXERCISES[name].solution
    assert len({repr(solution(*case)) for case in cases_for(solution)}) >= 15


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ("return np.sum(~np.isnan(v), axis=0, keepdims=True)", "a 1 × 4 array"),
        ("total = 0\n for row in v:\n  total = 1 * ~np.isnan(row)\n return total", "write +="),
    ],
)
def test_an_edit_is_named_for_what_it_is(body, says):
    assert says in check(f"def observed_counts(v):\n {body}").message


D = "(len(counts) * (k + 2) - k * (k - 1) / 2)"
HANNAN_QUINN = "def hannan_quinn(k, counts, n):\n return "


@pytest.mark.parametrize(
    ("code", "says"),
    [
        (f"{HANNAN_QUINN}{D} * np.log10(np.log10(n))", "wrong logarithm"),
        (f"from math import log10\n{HANNAN_QUINN}{D} * log10(log10(n))", "wrong logarithm"),
        (f"import math\n{HANNAN_QUINN}{D} * math.log(math.log(n, 10), 10)", "wrong logarithm"),
        ("def singular_price(k, d, n): return (d - k + 1) / 4 * np.log2(n) + np.log10(2)", "wrong logarithm"),
        ("def kl_from_prior(c): return (1 / c + 1 - 1 - np.log(1 / c + 1)) / 2", "Brackets are missing"),
        ("def parameter_count(d, k): return d * k - d - d - k * (k - 1) / 2", "the formula adds"),
        ("def standard_error(p, r): return np.sqrt(r * (100 - r) / r)", "uses `r` here, but it should be `p`"),
    ],
)
def test_one_slip_in_two_places_is_named_and_counted(code, says):
    message = check(code).message
    assert says in message and "occurs in 2 places" in message


IMPORT = "from hbic_widgets.course import normal_logpdf\n"


@pytest.mark.parametrize(
    ("above", "answer", "says"),
    [
        (IMPORT, "normal_logpdf(row[seen], mean[seen], covariance[seen, seen])", "gives only the diagonal"),
        (IMPORT, "normal_logpdf(row[seen], mean, covariance)", "same variables"),
        (IMPORT, "normal_logpdf(row, mean, covariance)", "NaN has spread"),
        ("", "normal_logpdf(row[seen], mean[seen], covariance[seen][:, seen])", IMPORT.strip()),
        # The released notebooks use SciPy's density.
        ("", "multivariate_normal(mean[seen], covariance[seen][:, seen]).logpdf(row[seen])", "Right."),
        ("", "multivariate_normal(mean[seen], covariance[seen][:, seen]).pdf(row[seen])", "Use logpdf"),
    ],
)
def test_a_rows_loglik_is_diagnosed_with_either_density(above, answer, says):
    code = f"{above}def row_loglik(row, mean, covariance):\n seen = ~np.isnan(row)\n return {answer}"
    assert says in check(code).message


def test_a_wrong_logarithm_is_named_even_beside_another_slip():
    message = check(f"{HANNAN_QUINN}({D} + k) * np.log10(np.log10(n))").message
    assert "wrong logarithm" in message and "places" not in message


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ("d * (k + 2) - k * (k - 1) / 2 + d", "Your code adds `d` here, but the formula does not. Remove that step."),
        ("d * (k + 2) - d * k * (k - 1) / 2", "Look at `d * k`. Your code multiplies by `d` here"),
        ("d * (k + 2) - k * (k - 1) / 2 / np.pi", "Your code divides by `np.pi` here"),
        ("d * (k + 2) - k * (k - 1) / 3", "Look at `3`. The number 3 is wrong"),
        (
            "d * (k + 2) - d * (k - 1) / 2",
            "Look at `d` in `d * (k - 1)`. Your code uses `d` here, but it should be `k`",
        ),
    ],
)
def test_a_message_says_where_the_slip_is_and_what_the_code_does_there(body, says):
    assert says in check(f"def parameter_count(d, k): return {body}").message


def test_a_learners_print_shows_once_and_their_code_stays_text(capsys):
    feedback = check('def parameter_count(d, k):\n    print("<b>")\n    return len("<b>") ^ d')
    assert capsys.readouterr().out == "<b>\n"
    assert "<code>len(&quot;&lt;b&gt;&quot;) ^ d</code>" in feedback._repr_html_()


def test_a_loop_that_an_edit_could_make_endless_is_not_edited():
    assert check("def parameter_count(d, k):\n    while d > k:\n        d = d - 1\n    return d").status == "wrong"
