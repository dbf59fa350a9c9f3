"""A view's controls as a page offers them: each has a name and a few values, which an address can hold."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from ...common.errors import DataError
from ...views.controls import Control
from ...views.view import View

SEEDS = 11  # The explorer's notebook asks for ten presses of New sample.


@dataclass
class PageControl:
    """A slider, menu or button on a page. It stands for one of the view's controls, or for one end of a range."""

    control: Control
    kind: Literal["slider", "buttons", "menu", "seed", "press"]
    values: list[Any]
    end: Literal["", "lowest", "highest"] = ""
    button: str = ""  # the label of one that moves it on by a place

    @property
    def name(self) -> str:
        """Its name in an address."""
        return f"{self.end}-{self.control.id.removesuffix('_range')}" if self.end else self.control.id

    @property
    def label(self) -> str:
        return self.name.replace("-", " ").capitalize() if self.end else self.control.label

    @property
    def is_choice(self) -> bool:
        """Whether it chooses among names."""
        return self.kind in ("buttons", "menu")

    @property
    def play_seconds(self) -> float:
        """A slider that has been thinned takes longer steps, so it rests longer at each, up to a second."""
        usual = self.control.play_seconds
        return round(min(usual * len(self.control.options) / len(self.values), max(usual, 1.0)), 3)

    def read(self, view: View) -> Any:
        value = view.control(self.control.id).value
        if self.end:
            return value[0] if self.end == "lowest" else value[1]
        return value

    def is_idle(self, view: View) -> bool:
        """Whether it has no effect where the other controls stand."""
        now = view.control(self.control.id)
        return not (now.enabled and now.visible)

    def move(self, view: View, value: Any) -> None:
        """The view may refuse the value, so `read` it back."""
        now = view.control(self.control.id)
        if not now.enabled or self.read(view) == value:
            return
        if self.kind == "press":
            view.press(now.id)
            return
        if self.end == "lowest":
            value = value, max(value, now.value[1])
        elif self.end == "highest":
            value = min(value, now.value[0]), value
        with suppress(DataError):
            view.assign({now.id: value})


def in_address(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def page_controls(view: View, ids: Sequence[str] | None = None) -> list[PageControl]:
    """The page's controls for those ids; by default, for those of the view's plan. A page has no checkboxes."""
    plan, by_id = view.recording_plan(), {control.id: control for control in view.controls()}
    buttons = {control.advances: control.label for control in by_id.values() if control.advances}
    if ids is None:
        ids = list(by_id) if plan.controls is None else plan.controls
    found = []
    for control in (by_id[id] for id in dict.fromkeys([*ids, *buttons])):
        if control.kind == "range":
            found += _two_ends(control)
        elif control.kind == "seed":
            seeds = [(control.value + place) % len(control.options) for place in range(SEEDS)]
            found.append(PageControl(control, "seed", seeds, button="New sample"))
        elif control.kind == "button" and not control.advances:
            found.append(PageControl(control, "press", [False, True]))
        elif control.options:
            values = [each for each in control.options if each in plan.options.get(control.id, control.options)]
            kind = control.kind if control.kind in ("buttons", "menu") else "slider"
            found.append(PageControl(control, kind, values, button=buttons.get(control.id, "")))
    return found


def _two_ends(control: Control) -> list[PageControl]:
    """Two sliders whose ranges only meet, so that they cannot cross."""
    meeting = min(control.value[0] + 1, control.value[1])
    return [
        PageControl(control, "slider", [k for k in control.options if k <= meeting], "lowest"),
        PageControl(control, "slider", [k for k in control.options if k >= meeting], "highest"),
    ]
