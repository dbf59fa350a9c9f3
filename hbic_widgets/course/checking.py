"""Check a learner's function, and say what went wrong before saying what is right."""

import copy
import inspect
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common.errors import DataError, listed
from ..common.markup import literal
from .exercises import EXERCISES, Exercise

_MULTIPLES = {
    2.0: "Your answer is twice the right one. Look for a missing factor of ½.",
    0.5: "Your answer is half the right one. Look for a factor of ½ that should not be there.",
    -1.0: "Your answer has the right size but the wrong sign.",
    -2.0: "Your answer is −2 times the right one, which is R's scale. Here nothing is doubled or negated.",
}
_LOOKS = {"right": ("✓", "#009E73"), "wrong": ("✗", "#D55E00"), "unanswered": ("…", "#8b96a3")}


@dataclass(frozen=True, repr=False)
class Feedback:
    status: str  # "right", "wrong" or "unanswered"
    message: str
    hint: str
    answer: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        symbol, colour = _LOOKS[self.status]
        help_ = f"<details><summary>The worked answer</summary><pre>{literal(self.answer)}</pre></details>"
        if self.status != "right":
            help_ = f"<details><summary>A hint</summary><p>{literal(self.hint)}</p>{help_}</details>"
        return (
            f'<div style="border-left: 4px solid {colour}; padding: 2px 10px">'
            f"<b>{symbol}</b> {literal(self.message)}{help_}</div>"
        )


def check(function: Callable[..., Any]) -> Feedback:
    """Try a function on a few inputs. Its name says which exercise it answers."""
    name = getattr(function, "__name__", None)
    if name not in EXERCISES:
        raise DataError(
            "Pass check the function itself, under the name the exercise gave it and without brackets. "
            f"The names are {listed(EXERCISES, 20)}."
        )
    exercise = EXERCISES[name]
    return Feedback(*_diagnose(exercise, function), exercise.hint, inspect.getsource(exercise.solution))


def _diagnose(exercise: Exercise, function: Callable[..., Any]) -> tuple[str, str]:
    try:
        answers = _run(function, exercise)
    except Exception as error:
        return "wrong", f"Your function raised an error; the hint shows a way round it. {type(error).__name__}: {error}"
    if all(answer is ... for answer in answers):
        return "unanswered", "Not answered yet. Replace the three dots, and run the cell again."
    if all(answer is None for answer in answers):
        return "wrong", "Your function gives nothing back. End it with a return."
    right = _run(exercise.solution, exercise)
    if _same(answers, right):
        return "right", f"Right. {exercise.moral}"
    for diagnosis, mistaken in exercise.mistakes.items():
        if _same(answers, _run(mistaken, exercise)):
            return "wrong", diagnosis
    for factor, diagnosis in _MULTIPLES.items():
        if _same(answers, [factor * np.asarray(value) for value in right]):
            return "wrong", diagnosis
    case = next(i for i in range(len(right)) if not _same([answers[i]], [right[i]]))
    names = inspect.signature(exercise.solution).parameters
    inputs = ", ".join(f"{name} = {_brief(value)}" for name, value in zip(names, exercise.cases[case], strict=True))
    return ("wrong", f"For {inputs}, the answer is {_brief(right[case])}, and yours is {_brief(answers[case])}.")


def _run(function: Callable[..., Any], exercise: Exercise) -> list[Any]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [function(*copy.deepcopy(case)) for case in exercise.cases]


def _same(answers: list[Any], expected: list[Any]) -> bool:
    try:
        return all(
            np.shape(one) == np.shape(other) and np.allclose(np.asarray(one, dtype=float), other, equal_nan=True)
            for one, other in zip(answers, expected, strict=True)
        )
    except (TypeError, ValueError):
        return False


def _brief(value: Any) -> str:
    try:
        return str(np.round(value, 3).tolist())[:160]
    except (TypeError, ValueError, AttributeError):
        return repr(value)[:160]
