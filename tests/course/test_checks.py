import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import multivariate_normal

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.core.choosing.criteria import hbic
from hbic_widgets.course.practice import answers
from hbic_widgets.course.practice.cases import cases_for
from hbic_widgets.course.practice.exercises import EXERCISES
from hbic_widgets.course.quizzes import questions
from hbic_widgets.data.designs import as_recipe
from hbic_widgets.studies.theorems import limiting_difference

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("0[1-9]*.ipynb"))


def check_as(name, function):
    def answer(*arguments):
        return function(*arguments)

    answer.__name__ = name
    return course.check(answer)


@pytest.mark.parametrize("name", EXERCISES)
def test_the_answer_shown_passes_and_each_mistake_has_its_own_diagnosis(name):
    exercise, namespace = EXERCISES[name], {"np": np, "normal_logpdf": course.normal_logpdf}
    blank = check_as(name, lambda *_: ...)
    assert blank.status == "unanswered"
    exec(blank.answer, namespace)
    assert course.check(namespace[name]).status == "right"
    assert len(exercise.mistakes) >= 3
    for diagnosis, mistaken in exercise.mistakes.items():
        feedback = check_as(name, mistaken)
        assert (feedback.status, feedback.message) == ("wrong", diagnosis)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda k, counts, n: (len(counts) * (k + 2) - k * (k - 1) / 2) * np.log(n) / 2, "N in place of Nᵢ"),
        (lambda k, counts, n: sum((min(i, k) + 2) * np.log(c) / 2 for i, c in enumerate(counts, 1)), "not sorted"),
        (lambda k, counts, n: (k + 2) / 2 * sum(np.log(counts)), "rotation correction"),
        (lambda *case: 2 * hbic(*case), "twice"),
        (lambda *case: -hbic(*case), "wrong sign"),
        (lambda *case: None, "return"),
        (lambda *case: 1 / 0, "ZeroDivisionError"),
        (lambda *case: "<b>", "yours is '<b>'"),
    ],
)
def test_a_diagnosis_comes_before_the_hint_and_the_hint_before_the_answer(attempt, words):
    feedback = check_as("hbic_penalty", attempt)
    assert feedback.status == "wrong" and words in feedback.message
    assert re.search("A hint.*<details><summary>The worked answer", feedback._repr_html_())


def test_the_numbers_that_the_checker_quotes():
    assert f"price is {answers.singular_price(3, 10, 250):.1f}." in EXERCISES["singular_price"].moral
    assert f"is {answers.factor_price(3, np.full(10, 250)):.1f}." in EXERCISES["singular_price"].moral
    error = answers.standard_error(81, 100)
    assert f"{81 - 2 * error:.0f}% to {81 + 2 * error:.0f}%" in EXERCISES["standard_error"].moral
    assert f"use {answers.parameter_count(10, 6)} parameters" in EXERCISES["parameter_count"].moral


def test_the_ready_made_density_is_scipys_and_refuses_shapes_that_would_broadcast():
    for row, mean, covariance in cases_for(answers.row_loglik):
        x = np.nan_to_num(row)
        assert course.normal_logpdf(x, mean, covariance) == pytest.approx(
            multivariate_normal(mean, covariance).logpdf(x)
        )
    with pytest.raises(ValueError, match=r"they have \(1,\), \(2,\) and \(2, 2\)"):
        course.normal_logpdf([1], [0, 0], np.eye(2))


def test_the_worked_answers_agree_with_the_package():
    data = hw.simulate(n=60)
    fit, low = hw.fit(data, 2), as_recipe("low")
    assert answers.hbic_penalty(3, data.counts, data.n) == pytest.approx(hbic(3, data.counts, data.n))
    assert answers.factor_price(3, data.counts) == pytest.approx(hbic(3, data.counts, 60) - hbic(2, data.counts, 60))
    assert sum(answers.row_loglik(row, fit.mean, fit.covariance) for row in data.values) == pytest.approx(fit.loglik)
    assert answers.limiting_gap(3, low.rates_at(1)) == pytest.approx(limiting_difference(low, 1, 3))
    assert answers.hannan_quinn(3, data.counts, 60) == pytest.approx(hw.hannan_quinn(3, data.counts, 60))


@pytest.mark.parametrize("name", questions())
def test_each_option_gets_its_own_reply(name):
    quiz, replies = course.quiz(name), []
    for index in range(len(quiz._choices.options)):
        quiz._choices.index = index
        replies.append(quiz._reply.value)
    assert len(set(replies)) == len(replies) >= 3
    assert sum("✓" in reply for reply in replies) == 1


def test_a_prediction_is_locked_in_unjudged_and_judged_on_request(control):
    prediction, verdict = course.predict("spare_gain"), course.verdict("spare_gain")
    control(prediction, "Lock it in").click()
    control(verdict, "Judge my prediction").click()
    assert "Choose one first" in prediction._reply.value and "No prediction yet" in verdict._reply.value
    prediction._choices.index = 0
    control(prediction, "Lock it in").click()
    assert prediction._choices.disabled and not re.search("[✓✗]", prediction._reply.value + verdict._reply.value)
    assert "Answer" not in prediction._fallback()[0]["text/html"]
    control(verdict, "Judge my prediction").click()
    question = questions()["spare_gain"]
    wrong, right = question.options[0][0], question.options[question.right - 1][0]
    assert re.search(f"You said.*{wrong}.*✗.*The right answer is: {right}", verdict._reply.value)


def test_set_up_code_is_folded_and_exercises_are_not():
    for cell in (cell for path in LESSONS for cell in json.loads(path.read_bytes())["cells"]):
        source, folded = "".join(cell["source"]), cell["metadata"].get("jupyter", {}).get("source_hidden", False)
        if "import course" in source or source.startswith("course.") or "def " in source[:60]:
            assert folded == ("def " not in source), source


def test_every_lesson_has_its_parts_and_nothing_is_unused():
    assert len(LESSONS) == 9
    asked, set_ = [], []
    for path in LESSONS:
        text = "\n".join("".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"])
        parts = (
            "The puzzle",
            "By the end",
            "## Predict",
            "## Try",
            "## Explain",
            "## Check",
            "## Summary",
            "Next:",
        )
        assert re.search(".*".join(parts), text, re.S), path.name
        assert re.search(r'predict\(("\w+")\).*(playground|Explorer)\(.*verdict\(\1\).*## Explain', text, re.S), (
            path.name
        )
        quizzes, checks = re.findall(r'(?:quiz|predict)\("(\w+)"', text), re.findall(r"course.check\((\w+)", text)
        assert len(quizzes) >= 3 and len(checks) >= 2
        asked, set_ = asked + quizzes, set_ + checks
    assert sorted(asked) == sorted(questions()) and sorted(set_) == sorted(EXERCISES)
