"""A concept question that answers back."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import ipywidgets as widgets

from ..common.errors import one_of
from ..common.markup import literal
from ..widgets.board import HOW_TO_WAKE
from ..widgets.layout import WithFallback

# It shows only once the quiz is marked as having lost its kernel, and takes the place of ipywidgets' red icons.
_STOPPED = (
    "<style>.hbic-quiz:not(.jupyter-widgets-disconnected) > :has(.hbic-stopped) { display: none; }"
    ".hbic-quiz.jupyter-widgets-disconnected::before, .hbic-quiz .jupyter-widgets-disconnected::before"
    " { content: none; }</style>"
    '<div class="hbic-stopped" role="status" style="padding: 4px 10px; line-height: 1.4; color: white; '
    f'background: #9a4200">The kernel has stopped, so this question cannot reply. {HOW_TO_WAKE}</div>'
)


class Question(NamedTuple):
    ask: str
    options: list[list[str]]  # each is [choice, reply]
    right: int  # counting from 1


@cache
def questions() -> dict[str, Question]:
    text = files(__package__).joinpath("questions.toml").read_text(encoding="utf-8")
    return {name: Question(**fields) for name, fields in tomllib.loads(text).items()}


class Quiz(WithFallback):
    def __init__(self, question: Question) -> None:
        self._question = question
        self._choices = widgets.RadioButtons(
            options=[choice for choice, _ in question.options], value=None, layout={"width": "auto"}
        )
        self._reply = widgets.HTML(layout={"min_height": "3em"})
        self._choices.observe(self._answer, "index")
        ask = widgets.HTML(f'<div style="font-size: 15px; line-height: 1.4"><b>{literal(question.ask)}</b></div>')
        super().__init__([ask, self._choices, widgets.HTML(_STOPPED), self._reply], layout={"max_width": "56em"})
        self.add_class("hbic-quiz")

    def _answer(self, change: dict[str, Any]) -> None:
        if change["new"] is None:
            return
        right = change["new"] + 1 == self._question.right
        verdict, colour = ("✓ Yes.", "#009E73") if right else ("✗ Not quite.", "#D55E00")
        self._reply.value = (
            f'<div role="status" style="border-left: 4px solid {colour}; padding: 2px 10px; line-height: 1.4">'
            f"<b>{verdict}</b> {literal(self._question.options[change['new']][1])}</div>"
        )

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Where widgets cannot run, the question is a list with its answer folded away."""
        ask, choices, right = self._question
        items = "".join(f"<li>{literal(choice)}</li>" for choice, _ in choices)
        answer = f"<details><summary>Answer</summary>{right}. {literal(choices[right - 1][1])}</details>"
        page = f"<p><b>{literal(ask)}</b></p><ol>{items}</ol>{answer}"
        return {"text/plain": ask, "text/html": page}, {}


def quiz(name: str) -> Quiz:
    return Quiz(questions()[one_of("The question", name, questions())])
