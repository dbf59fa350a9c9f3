"""A demo whose panels a lesson can introduce one at a time."""

from collections.abc import Sequence
from typing import Any

from ...common.validation import one_of, one_or_many
from ..view import View


class ChosenPanelsView(View):
    """`panels` names those to show. Without it, all are shown."""

    style = "demo"

    def __init__(self, panels: str | Sequence[str] = (), **settings: Any) -> None:
        super().__init__(**settings)
        if chosen := [one_of("A panel", name, self.panels) for name in one_or_many(panels)]:
            self.panels = tuple(name for name in self.panels if name in chosen)
