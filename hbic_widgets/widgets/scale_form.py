"""The part of the data widget in which worded answers are put in order."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html
from ..common.text import listed
from ..views.ordering import Ordering
from .layout import row, show, text_area, unlabelled


class ScaleForm(widgets.VBox):
    """Shows an `Ordering`, and calls `on_change` when the table must be read again."""

    def __init__(self, ordering: Ordering, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._question = text_area()
        self.answers = unlabelled(widgets.Select(description="Answers, lowest first", layout={"min_width": "14em"}))
        buttons = [
            self._button("Move up", lambda ordering: ordering.move(-1)),
            self._button("Move down", lambda ordering: ordering.move(1)),
            self._button("It means missing", Ordering.drop),
            self._button("Use this order", Ordering.confirm),
        ]
        buttons[-1].button_style = "primary"
        self._undo = widgets.Button(description="Undo the ordering")
        self._undo.on_click(self._start_again)
        self._asking = widgets.VBox([self._question, row(self.answers, *buttons)])
        super().__init__([self._asking, row(self._undo)])
        self.answers.observe(self._selected, "index")
        self.fill(ordering)

    def fill(self, ordering: Ordering) -> None:
        self._ordering, place = ordering, ordering.place
        show(self._asking, ordering.offered is not None)
        show(self._undo, ordering.can_undo)
        if ordering.offered:
            self._question.value = (
                f"<p><b>Put the answers of {escape_html(listed(ordering.offered.names, 3))} in order.</b> "
                "Click one and move it, until the lowest is at the top.</p>"
            )
            self.answers.rows = min(len(ordering.order), 9)
            self.answers.options = [(f"{number}   {word}", word) for number, word in enumerate(ordering.order, start=1)]
            self.answers.index = ordering.place = place  # New options have moved the selection.

    def _button(self, label: str, action: Callable[[Ordering], bool | None]) -> widgets.Button:
        def pressed(_: widgets.Button) -> None:
            has_changed = action(self._ordering)
            self.fill(self._ordering)
            if has_changed:
                self._on_change()

        button = widgets.Button(description=label)
        button.on_click(pressed)
        return button

    def _selected(self, change: dict[str, Any]) -> None:
        self._ordering.place = change["new"] or 0

    def _start_again(self, _: widgets.Button) -> None:
        self._ordering.clear()
        self.fill(self._ordering)
        self._on_change()
