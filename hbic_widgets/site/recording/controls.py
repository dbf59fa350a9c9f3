"""A view's controls as a page offers them: each has a name and values, which an address can hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...common.errors import DataError
from ...views.controls import Control
from ...views.view import View

ENDS: tuple[Literal["lowest", "highest"], ...] = ("lowest", "highest")


@dataclass
class PageControl:
    """A slider, menu or button on a page. It stands for one of the view's controls, or for one end of a range."""

    control: Control
    kind: Literal["slider", "buttons", "menu", "seed", "checkbox", "press", "button"]  # A press stays in effect.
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
        return self.kind in ("buttons", "menu", "checkbox")

    @property
    def play_seconds(self) -> float:
        """A slider that has been thinned takes longer steps, so it rests longer at each, up to a second."""
        usual = self.control.play_seconds
        return usual and round(min(usual * len(self.control.options) / len(self.values), max(usual, 1.0)), 3)

    def read(self, view: View) -> Any:
        value = view.control(self.control.id).value
        if self.end:
            return value[0] if self.end == "lowest" else value[1]
        return value

    def is_idle(self, view: View) -> bool:
        """Whether it has no effect where the other controls stand."""
        now = view.control(self.control.id)
        return not (now.visible and (now.enabled or self.kind == "button"))

    def value_of(self, text: str) -> Any:
        """The value that an address means. Raises ValueError if there is none."""
        for value in self.values:
            if in_address(value) == text:
                return value
        if self.control.kind == "number":
            return float(text)
        if self.control.kind in ("count", "seed"):
            return int(text)
        raise DataError(f"{self.label} has no such value.")

    def move(self, view: View, value: Any) -> bool:
        """Says whether to redraw. Raises DataError if the view refuses the value."""
        now = view.control(self.control.id)
        if not now.enabled or self.read(view) == value:
            return False
        if self.kind == "press":
            view.press(now.id)
            if self.read(view) != value:  # The first press only stopped a simulation.
                view.press(now.id)
            return True
        if self.end == "lowest":
            value = value, max(value, now.value[1])
        elif self.end == "highest":
            value = min(value, now.value[0]), value
        return view.assign({now.id: value})

    def described(self) -> dict[str, Any]:
        """As a Control in browser/controls.js."""
        control = self.control
        return {
            "name": self.name,
            "label": self.label,
            "kind": self.kind,
            "values": list(map(in_address, self.values)),
            "shown": list(map(control.in_words, self.values)),
            "button": self.button,
            "playSeconds": self.play_seconds,
            "role": control.role,
            "tooltip": control.tooltip,
            "isDisabled": not control.enabled,
        }


def in_address(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def page_controls(view: View, ids: Sequence[str] | None = None) -> list[PageControl]:
    """The page's controls for those ids, or for all, with every value. A seed has too many to list."""
    by_id = {control.id: control for control in view.controls()}
    buttons = {control.advances: control.label for control in by_id.values() if control.advances}
    found = []
    for control in (by_id[id] for id in dict.fromkeys([*(by_id if ids is None else ids), *buttons])):
        if control.kind == "range":
            found += [PageControl(control, "slider", list(control.options), end) for end in ENDS]
        elif control.kind == "seed":
            found.append(PageControl(control, "seed", [], button="New sample"))
        elif control.kind == "checkbox":
            found.append(PageControl(control, "checkbox", [False, True]))
        elif control.kind != "button":
            kind = control.kind if control.kind in ("buttons", "menu") else "slider"
            found.append(PageControl(control, kind, list(control.options), button=buttons.get(control.id, "")))
        elif control.value is not None:
            found.append(PageControl(control, "press", [False, True]))
        elif not control.advances:
            found.append(PageControl(control, "button", []))
    return found


def page_state(view: View, ids: Sequence[str] | None) -> dict[str, Any]:
    """The view's controls and where everything stands, as a State in browser/position.js."""
    controls, main = page_controls(view, ids), view.recording_plan().controls
    position = {control.name: in_address(control.read(view)) for control in controls if control.kind != "button"}
    return {
        "controls": [control.described() for control in controls],
        # What is not worth recording is not worth a place on the first screen.
        "more": [each.name for each in controls if main and ids is None and each.control.id not in (*main, "reset")],
        "idle": [control.name for control in controls if control.is_idle(view)],
        "position": position | view.extra_state(),
    }
