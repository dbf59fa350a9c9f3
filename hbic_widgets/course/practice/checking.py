"""Check a learner's function, and say what went wrong before saying what is right."""

import copy
import inspect
import io
import math
import re
import textwrap
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from ...common.arrays import frozen
from ...common.errors import DataError
from ...common.markup import escape_html
from ...common.text import listed
from .advice import advice
from .cases import Case, cases_for
from .exercises import EXERCISES, Exercise
from .repairs import repair
from .slips import plain_slips, same, symptoms

_CHANGED = (
    "The result is right, but your function also changed {0}, which would damage the data that it was given. "
    "Work on {0}.copy() instead, because = alone does not make a copy."
)
_LOOKS = {"right": ("✓", "#009E73"), "wrong": ("✗", "#D55E00"), "unanswered": ("…", "#8b96a3")}


@dataclass(frozen=True, repr=False)
class Feedback:
    """What `check` shows: a diagnosis, with the hint and the worked answer folded away."""

    status: str  # "right", "wrong" or "unanswered"
    message: str
    hint: str
    answer: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        symbol, colour = _LOOKS[self.status]
        help_ = f"<details><summary>The worked answer</summary><pre>{escape_html(self.answer)}</pre></details>"
        if self.status != "right":
            help_ = f"<details><summary>A hint</summary><p>{escape_html(self.hint)}</p>{help_}</details>"
        message = re.sub("`([^`]+)`", r"<code>\1</code>", escape_html(self.message))
        return f'<div style="border-left: 4px solid {colour}; padding: 2px 10px"><b>{symbol}</b> {message}{help_}</div>'


def check(function: Callable[..., Any]) -> Feedback:
    """Try a function on many inputs. Its name says which exercise it answers."""
    name = getattr(function, "__name__", None)
    if name not in EXERCISES:
        raise DataError(
            "Give check the function itself, with no brackets after it, and keep the name that the exercise gave it. "
            f"The names are {listed(EXERCISES, 20)}."
        )
    exercise = EXERCISES[name]
    return Feedback(*diagnose(exercise, function), exercise.hint, inspect.getsource(exercise.solution))


def diagnose(exercise: Exercise, function: Callable[..., Any], seconds: float = math.inf) -> tuple[str, str]:
    """The status and the message for a learner's function. The most specific diagnosis that fits wins.

    After `seconds`, the search for an edit that mends the function gives way to a plainer diagnosis.
    """
    deadline = time.monotonic() + seconds
    cases = cases_for(exercise.solution)
    right, given = _run(exercise.solution, cases), copy.deepcopy(cases)

    def is_right(attempt: Callable[..., Any]) -> bool:
        def on_frozen(*case: Any) -> Any:  # so that one which changes its arguments fails
            return attempt(*(frozen(each) if isinstance(each, np.ndarray) else each for each in case))

        return _gives(on_frozen, cases, right)

    try:
        with _quietly():
            # Only the first call may print, or a learner's own print would fill the page.
            answers = [function(*given[0])]
            with redirect_stdout(io.StringIO()):
                answers += [function(*case) for case in given[1:]]
    except (RecursionError, MemoryError) as error:  # Every edit would be as slow to fail.
        return "wrong", advice(error, function)
    except Exception as error:
        return "wrong", repair(function, is_right, deadline) or advice(error, function)
    if all(answer is ... for answer in answers):
        return "unanswered", "Not answered yet. Replace the three dots with your answer, and run your code again."
    if all(answer is None for answer in answers):
        return "wrong", (
            "Your function does not return anything. End it with a return statement, because print only shows a value."
        )
    names = list(inspect.signature(exercise.solution).parameters)
    if same(answers, right):
        for name, before, after in zip(names, zip(*cases, strict=True), zip(*given, strict=True), strict=True):
            if not same(after, before):
                return "wrong", _CHANGED.format(name)
        return "right", f"Right. {exercise.moral}"
    known = (diagnosis for diagnosis, mistaken in exercise.mistakes.items() if _gives(mistaken, cases, answers))
    with _quietly():
        if cause := next(chain(known, plain_slips(answers, right)), None) or repair(function, is_right, deadline):
            return "wrong", cause
        symptom = next(symptoms(answers, right, exercise.solution, cases), "")
    case = next(i for i in range(len(right)) if not same([answers[i]], [right[i]]))
    if case and not symptom:
        symptom = "Your function is right for some inputs, but not for all of them."
    inputs = ", ".join(f"{name} = {_brief(value)}" for name, value in zip(names, cases[case], strict=True))
    digits = 6 if _brief(right[case]) == _brief(answers[case]) else 3
    expected, yours = _brief(right[case], digits), _brief(answers[case], digits)
    example = f"For {inputs}, the right answer is {expected}, but yours is {yours}."
    return "wrong", f"{symptom} {example}".strip()


def _quietly() -> warnings.catch_warnings:
    return warnings.catch_warnings(action="ignore")


def _run(function: Callable[..., Any], cases: Sequence[Case]) -> list[Any]:
    return [function(*copy.deepcopy(case)) for case in cases]


def _gives(function: Callable[..., Any], cases: Sequence[Case], expected: Sequence[Any]) -> bool:
    try:
        with _quietly(), redirect_stdout(io.StringIO()):
            return all(same(_run(function, [case]), [value]) for case, value in zip(cases, expected, strict=True))
    except Exception:
        return False


def _brief(value: Any, digits: int = 3) -> str:
    try:
        return textwrap.shorten(str(np.round(value, digits).tolist()), 160, placeholder=" …")
    except (TypeError, ValueError, AttributeError):
        return repr(value)[:160]
