"""The widgets that ask a concept question: a quiz that answers back, and a prediction that is judged later."""

from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html
from ..course.quizzes import JUDGE, LOCK_IN, Question, acknowledgement, judgement, question_named, reply
from .layout import WithFallback
from .outputs import HOW_TO_WAKE

# It shows only once the quiz is marked as having lost its kernel, and takes the place of ipywidgets' red icons.
_STOPPED = (
    "<style>.hbic-quiz:not(.jupyter-widgets-disconnected) > :has(.hbic-stopped) { display: none; }"
    ".hbic-quiz.jupyter-widgets-disconnected::before, .hbic-quiz .jupyter-widgets-disconnected::before"
    " { content: none; }</style>"
    '<div class="hbic-stopped" role="status" style="padding: 4px 10px; line-height: 1.4; color: white; '
    f'background: #9a4200">The kernel has stopped, so this question cannot reply. {HOW_TO_WAKE}</div>'
)


def _folded_answer(question: Question) -> str:
    choice, reply = question.options[question.right - 1]
    return f"<details><summary>Answer</summary><b>{escape_html(choice)}.</b> {escape_html(reply)}</details>"


class _Card(WithFallback):
    """A question, the `parts` that take the answer, and room for the reply."""

    def __init__(self, question: Question, *parts: widgets.Widget) -> None:
        self._question = question
        self._reply = widgets.HTML(layout={"min_height": "3em"})
        ask = widgets.HTML(f'<div style="font-size: 15px; line-height: 1.4"><b>{escape_html(question.ask)}</b></div>')
        super().__init__([ask, *parts, widgets.HTML(_STOPPED), self._reply], layout={"max_width": "56em"})
        self.add_class("hbic-quiz")

    def _still(self, *, choices: bool, answer: bool) -> tuple[dict[str, Any], dict[str, Any]]:
        """The question as plain HTML, for where widgets cannot run."""
        ask, options, _ = self._question
        items = "".join(f"<li>{escape_html(choice)}</li>" for choice, _ in options)
        page = f"<p><b>{escape_html(ask)}</b></p>"
        if choices:
            page += f"<ol>{items}</ol>"
        if answer:
            page += _folded_answer(self._question)
        return {"text/plain": ask, "text/html": page}, {}


def _choices(question: Question) -> widgets.RadioButtons:
    return widgets.RadioButtons(
        options=[choice for choice, _ in question.options], value=None, layout={"width": "auto"}
    )


class Quiz(_Card):
    def __init__(self, question: Question) -> None:
        self._choices = _choices(question)
        self._choices.observe(self._answer, "index")
        super().__init__(question, self._choices)

    def _answer(self, change: dict[str, Any]) -> None:
        if change["new"] is not None:
            self._reply.value = reply(self._question, change["new"])

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._still(choices=True, answer=True)


_LOCKED: dict[str, int] = {}  # each question's prediction, for its verdict in another cell


class Prediction(_Card):
    def __init__(self, question: Question) -> None:
        _LOCKED.pop(question.ask, None)
        self._choices = _choices(question)
        self._button = widgets.Button(description=LOCK_IN)
        self._button.on_click(self._lock)
        super().__init__(question, self._choices, self._button)

    def _lock(self, _: widgets.Button) -> None:
        self._reply.value = acknowledgement(self._choices.index)
        if self._choices.index is not None:
            _LOCKED[self._question.ask] = self._choices.index
            self._choices.disabled = self._button.disabled = True

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._still(choices=True, answer=False)


class Verdict(_Card):
    def __init__(self, question: Question) -> None:
        self._button = widgets.Button(description=JUDGE, layout={"width": "14em"})
        self._button.on_click(self._judge)
        super().__init__(question, self._button)

    def _judge(self, _: widgets.Button) -> None:
        self._reply.value = judgement(self._question, _LOCKED.get(self._question.ask))

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._still(choices=False, answer=True)


def quiz(name: str) -> Quiz:
    """A question that replies at once."""
    return Quiz(question_named(name))


def predict(name: str) -> Prediction:
    """A question whose answer is locked in, and not judged."""
    return Prediction(question_named(name))


def verdict(name: str) -> Verdict:
    """The judgement of that prediction, on request."""
    return Verdict(question_named(name))
