"""The part of the data widget in which worded answers are put in order."""

from collections.abc import Callable

import ipywidgets as widgets

from ..common.markup import escape_html
from ..common.text import listed
from ..reading.scale_notes import Unordered
from .layout import row, show, text_area, unlabelled


class ScaleForm(widgets.VBox):
    """Offers one set of answers at a time. Nothing counts until the order is confirmed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.scales: list[list[str]] = []
        self.no_answers: list[tuple[str, list[str]]] = []  # each with its columns: elsewhere it may be an answer
        self._on_change = on_change
        self._offered: Unordered | None = None
        self._question = text_area()
        self.answers = unlabelled(widgets.Select(description="Answers, lowest first", layout={"min_width": "14em"}))
        actions = {
            "Move up": lambda: self._move(-1),
            "Move down": lambda: self._move(1),
            "It means missing": self._drop,
            "Use this order": self._confirm,
        }
        buttons = [widgets.Button(description=label) for label in actions]
        for button, action in zip(buttons, actions.values(), strict=True):
            button.on_click(lambda _, action=action: action())
        buttons[-1].button_style = "primary"
        self._undo = widgets.Button(description="Undo the ordering")
        self._undo.on_click(self._start_again)
        self._asking = widgets.VBox([self._question, row(self.answers, *buttons)])
        super().__init__([self._asking, row(self._undo)])
        self.offer(None)

    @property
    def is_asking(self) -> bool:
        return self._offered is not None

    def offer(self, block: Unordered | None) -> None:
        """Ask for the order of these answers, or with None, ask nothing."""
        show(self._asking, block is not None)
        show(self._undo, bool(self.scales or self.no_answers))
        if block and block != self._offered:
            self._question.value = (
                f"<p><b>Put the answers of {escape_html(listed(block.names, 3))} in order.</b> "
                "Click one and move it, until the lowest is at the top.</p>"
            )
            self.answers.rows = min(len(block.answers), 9)
            self._list(block.answers, 0)
        self._offered = block

    def clear(self) -> None:
        self.scales, self.no_answers = [], []
        self.offer(None)

    def _list(self, answers: list[str], place: int) -> None:
        self.answers.options = [(f"{number}   {answer}", answer) for number, answer in enumerate(answers, start=1)]
        self.answers.index = place

    def _order(self) -> list[str]:
        return [answer for _, answer in self.answers.options]

    def _move(self, step: int) -> None:
        order, place = self._order(), self.answers.index
        if place is not None and 0 <= place + step < len(order):
            order.insert(place + step, order.pop(place))
            self._list(order, place + step)

    def _drop(self) -> None:
        """Treat the selected answer as missing in its columns."""
        if self.answers.value is not None and self._offered and len(self._offered.answers) > 1:
            self.no_answers.append((self.answers.value, self._offered.names))
            # The order made so far stays, if the other answers still need one.
            left = [answer for answer in self._offered.answers if answer != self.answers.value]
            self._offered = self._offered._replace(answers=left)
            self._list([answer for answer in self._order() if answer in left], 0)
            self._on_change()

    def _confirm(self) -> None:
        if len(self._order()) > 1:
            self.scales.append(self._order())
            self._on_change()

    def _start_again(self, _: widgets.Button) -> None:
        self.clear()
        self._on_change()
