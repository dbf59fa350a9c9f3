"""An ipywidget for each of a view's controls, kept in step with it both ways."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..views.controls import Control
from ..views.state import ViewState
from .layout import NOT_MARKUP, show
from .sliders import CountSlider, PlayedSlider, slider

SHORT_WORD = 4  # characters; a slider with longer options gets more room for them


class ControlWidgets:
    """A view's controls as ipywidgets. `controls[id]` makes each when it is first asked for."""

    def __init__(self, state: ViewState) -> None:
        self.view, self._state = state.view, state
        self._widgets: dict[str, Any] = {}
        self._played: dict[str, PlayedSlider] = {}
        self._shown: dict[str, Control] = {}
        self._is_syncing = False

    def __getitem__(self, id: str) -> Any:
        if id not in self._widgets:
            control = self.view.control(id)
            widget = self._widgets[id] = _new_widget(control)
            widget.add_class("hbic-control-" + re.sub(r"[^\w-]", "-", id))
            if control.play_seconds:
                self._played[id] = PlayedSlider(widget, self._state, id)
            self._show(control)
            if control.kind == "button":
                widget.on_click(lambda _: self._change(partial(self.view.press, id)))
            elif control.kind == "count":
                widget.on_choice = partial(self._moved, id)
            else:
                widget.observe(lambda change: self._moved(id, change["new"]), "value")
        return self._played.get(id) or self._widgets[id]

    @property
    def is_playing(self) -> bool:
        return any(played.player.is_playing for played in self._played.values())

    def sync(self) -> None:
        """Make the widgets show the view's controls as they stand."""
        for control in self.view.controls():
            if control.id in self._widgets and control != self._shown.get(control.id):
                self._show(control)

    def _moved(self, id: str, value: Any) -> None:
        if not self._is_syncing:
            if id in self._played:
                self._played[id].player.pause()
            self._shown.pop(id, None)  # The view may refuse the value, and then the widget must go back.
            self._change(partial(self.view.assign, {id: value}))

    def _change(self, move: Callable[[], bool | None]) -> None:
        """Left alone, ipywidgets would only log an error."""
        try:
            self._state.change(move)
        except Exception as error:
            self._state.fail(error)
        self.sync()

    def _show(self, control: Control) -> None:
        """Make one widget match its control, without that counting as a move."""
        widget, self._shown[control.id] = self._widgets[control.id], control
        self._is_syncing = True
        try:
            show(self._played.get(control.id) or widget, control.visible)
            if control.kind == "count":
                widget.show(control.options, control.value)
                return
            widget.disabled = not control.enabled
            if control.kind == "button":
                widget.description = control.label
                return
            if control.kind == "range":
                widget.max = max(control.options[-1], 1)
            elif hasattr(widget, "options") and widget.options != _options(control):
                widget.options = _options(control)
            # Writing back 1.15 for a slider's 1.1500000000000001 would tug at a handle being dragged.
            if control.kind != "number" or not math.isclose(control.value, widget.value):
                widget.value = control.value
        finally:
            self._is_syncing = False


def _new_widget(control: Control) -> widgets.DOMWidget:
    """The kind of ipywidget that suits a control. It does not have its value yet."""
    label, options = control.label.translate(NOT_MARKUP), control.options
    match control.kind:
        case "button":
            style = "primary" if control.is_primary else ""
            return widgets.Button(description=label, tooltip=control.tooltip, button_style=style)
        case "checkbox":
            box = widgets.Checkbox(description=label, indent=False)
            return box.add_class("hbic-criterion").add_class(f"hbic-role-{control.role}") if control.role else box
        case "buttons":
            return widgets.ToggleButtons(options=_options(control), description=label)
        case "menu":
            return widgets.Dropdown(options=_options(control), description=label)
        case "seed":
            return widgets.BoundedIntText(min=options[0], max=options[-1], description=label)
        case "count":
            return CountSlider(label, options, control.value)
        case "range":
            return slider(widgets.IntRangeSlider, label, min=options[0])
        case "number":
            step = round(options[1] - options[0], 10)
            return slider(widgets.FloatSlider, label, min=options[0], max=options[-1], step=step)
    if isinstance(options, range):
        return slider(widgets.IntSlider, label, min=options[0], max=options[-1], step=options.step)
    widget = slider(widgets.SelectionSlider, label, options=options)
    if any(isinstance(option, str) and len(option) > SHORT_WORD for option in options):
        widget.add_class("hbic-worded")
    return widget


def _options(control: Control) -> tuple[Any, ...]:
    if control.kind not in ("menu", "buttons"):
        return tuple(control.options)
    return tuple((control.in_words(option).translate(NOT_MARKUP), option) for option in control.options)
