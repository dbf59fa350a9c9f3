"""The concept questions, and the replies to each choice."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..common.markup import escape_html
from ..common.validation import one_of

LOCK_IN, JUDGE = "Lock it in", "Judge my prediction"


class Question(NamedTuple):
    ask: str
    options: list[list[str]]  # each is [choice, reply]
    right: int  # counting from 1


@cache
def questions() -> dict[str, Question]:
    lessons = sorted(files(__package__).joinpath("questions").iterdir(), key=lambda file: file.name)
    text = "\n".join(file.read_text(encoding="utf-8") for file in lessons if file.name.endswith(".toml"))
    return {name: Question(**fields) for name, fields in tomllib.loads(text).items()}


def question_named(name: str) -> Question:
    return questions()[one_of("The question", name, questions())]


def reply(question: Question, choice: int) -> str:
    """HTML that says whether a choice is right, and why. Choices count from 0."""
    right = choice + 1 == question.right
    return _aside("✓ Yes." if right else "✗ Not quite.", question.options[choice][1], "#009E73" if right else "#D55E00")


def acknowledgement(choice: int | None) -> str:
    """HTML for a prediction that has been locked in, and gives nothing away."""
    if choice is None:
        return _aside("Choose one first.", "Select one of the answers above. It is fine to guess.")
    return _aside("Locked in.", "Read on. Further down, you can find out whether you were right.")


def judgement(question: Question, choice: int | None) -> str:
    """HTML that judges a prediction, and gives the right answer if it was wrong."""
    if choice is None:
        return _aside(
            "No prediction yet.", "Go back to this question above and lock in an answer. Then press this button again."
        )
    words = _aside("You said:", f"{question.options[choice][0]}.") + reply(question, choice)
    if choice + 1 != question.right:
        right, why = question.options[question.right - 1]
        words += _aside(f"The right answer is: {right}.", why, "#009E73")
    return words


def _aside(lead: str, words: str, colour: str = "#8b96a3") -> str:
    style = f"border-left: 4px solid {colour}; padding: 2px 10px; line-height: 1.4"
    return f'<div role="status" style="{style}"><b>{escape_html(lead)}</b> {escape_html(words)}</div>'
