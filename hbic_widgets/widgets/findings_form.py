"""The part of the data widget that shows the reader's questions and notes, with buttons to answer or undo them.

Every widget here is made in advance. The form is filled during a job, and Colab can lose a widget that is made then.
"""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html
from ..common.notes import note_html, notes_html
from ..reading.findings import MOST_CHOICES
from ..reading.options import Options
from ..views.table_reader import TableReader
from .layout import NOT_MARKUP, row, show, text_area, unlabelled

# Any further questions appear as these are answered, and any further changes are listed without a button.
QUESTIONS, CHANGES = 4, 8


class FindingsForm(widgets.VBox):
    """Shows what a `TableReader` found, and calls `on_change` when the table must be read again."""

    def __init__(self, reader: TableReader, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._words = unlabelled(widgets.Select(description="Answers, lowest first", layout={"min_width": "14em"}))
        self._words.observe(lambda change: setattr(self._reader.ordering, "place", change["new"] or 0), "index")
        moves = [
            _button("Move up", partial(self._move, -1)),
            _button("Move down", partial(self._move, 1)),
            _button("This one means missing", lambda: self._decide(self._reader.ordering.drop())),
        ]
        self._ordering = row(self._words, widgets.VBox(moves))
        self._questions = [
            widgets.VBox([text_area(), row(*(_button("", partial(self._answer, i, j)) for j in range(MOST_CHOICES)))])
            for i in range(QUESTIONS)
        ]
        for question in self._questions:
            for button in question.children[-1].children:
                button.button_style = "primary"
        self._changes = [widgets.HBox([text_area(), _button("Undo", partial(self._undo, i))]) for i in range(CHANGES)]
        for boxes, style in ((self._questions, "hbic-question"), (self._changes, "hbic-change")):
            for box in boxes:
                box.add_class(style)
        self._notes, self._back = text_area(), row(_button("Take back my answers", self._take_back))
        self._notes.add_class("hbic-findings")
        super().__init__([*self._questions, *self._changes, self._notes, self._back])
        self.fill(reader)

    def fill(self, reader: TableReader) -> None:
        self._reader = reader
        for box, question in zip_longest(self._questions, reader.questions[:QUESTIONS]):
            text, buttons = box.children[0], box.children[-1]
            show(box, question is not None)
            text.value = _question_html(question.text) if question else ""
            is_ordered = question is not None and question == reader.ordering.question
            box.children = [text, *[self._ordering] * is_ordered, buttons]
            for button, answer in zip_longest(buttons.children, question.answers if question else ()):
                show(button, answer is not None)
                button.description = answer.label.translate(NOT_MARKUP) if answer else ""
        self._undoable = [note for note in reader.notes if note in reader.undoing][:CHANGES]
        for box, note in zip_longest(self._changes, self._undoable):
            show(box, note is not None)
            box.children[0].value = note_html(note) if note else ""
        self._notes.value = notes_html(note for note in reader.notes if note not in self._undoable)
        show(self._back, reader.has_decisions)
        self._move(0)

    def _move(self, step: int) -> None:
        ordering = self._reader.ordering
        ordering.move(step)
        place, self._words.rows = ordering.place, min(len(ordering.order), 9)
        self._words.options = [(f"{number}   {word}", word) for number, word in enumerate(ordering.order, start=1)]
        if ordering.order:
            self._words.index = ordering.place = place  # New options have moved the selection.

    def _answer(self, question: int, answer: int) -> None:
        self._decide(self._reader.answer(question, answer))

    def _undo(self, change: int) -> None:
        self._decide(self._reader.undoing.get(self._undoable[change]) if change < len(self._undoable) else None)

    def _decide(self, options: Options | None) -> None:
        if options is not None:
            self._reader.decide(options)
            self._on_change()

    def _take_back(self) -> None:
        self._reader.take_back()
        self._on_change()


def _question_html(text: str) -> str:
    """Only the question itself is stressed, and not the evidence that follows it."""
    end = text.find("? ") + 1
    return f"<b>{escape_html(text[:end])}</b>{escape_html(text[end:])}"


def _button(label: str, action: Callable[[], Any]) -> widgets.Button:
    button = widgets.Button(description=label, layout={"width": "auto", "flex": "none"})
    button.on_click(lambda _: action())
    return button
