"""Sliders that a screen reader can read, one that can be played, and one for N that also takes a typed number."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from ..views.player import PAUSE, PLAY, RESTART, Player
from ..views.state import ViewState
from .layout import unlabelled


def slider(kind: type[widgets.DOMWidget], description: str, **options: Any) -> Any:
    """A slider of that kind, with its true ends in a CSS class, where browser/controls.js finds them."""
    control = kind(description=description, **options)
    announced = ""

    def announce(_: object = None) -> None:
        nonlocal announced
        ends = control.options if kind is widgets.SelectionSlider else (control.min, control.max)
        control.remove_class(announced)
        announced = "hbic-named" if isinstance(ends[0], str) else f"hbic-ends_{ends[0]}_{ends[-1]}"
        control.add_class(announced)

    control.observe(announce, ["options", "min", "max"])
    announce()
    return control


class PlayedSlider(widgets.HBox):
    """The slider of the control with that id, after buttons that play, pause and restart it."""

    def __init__(self, slider: widgets.DOMWidget, state: ViewState, id: str) -> None:
        self.slider, self.player = slider, Player(state, id, self._show_label)
        self._play = widgets.Button(description=PLAY, button_style="primary").add_class("hbic-play")
        restart = widgets.Button(description=RESTART)
        self._play.on_click(lambda _: self.player.play_or_pause())
        restart.on_click(lambda _: self.player.restart())
        super().__init__([self._play, restart, slider])
        self.add_class("hbic-played")

    def close(self) -> None:
        if hasattr(self, "player"):
            self.player.pause()
        super().close()

    def _show_label(self) -> None:
        self._play.description = PAUSE if self.player.is_playing else PLAY


class CountSlider(widgets.HBox):
    """A slider with a few stops, and a box for any other count. Its owner judges a choice, and calls `show`."""

    def __init__(self, label: str, stops: Sequence[int], count: int) -> None:
        self.on_choice: Callable[[int | str], None] = lambda choice: None
        self.slider = slider(widgets.SelectionSlider, label, options=sorted({*stops, count}), value=count)
        # Not an IntText, which would swallow the point in 12.7 and fit 127 rows.
        self.box = unlabelled(widgets.Text(str(count), description=f"{label}, typed", continuous_update=False))
        super().__init__([self.slider, self.box])
        self.add_class("hbic-rows")
        self._stops = list(stops)
        for control in self.children:
            control.observe(lambda change: self.on_choice(_as_count(change["new"])), "value")

    def show(self, stops: Sequence[int], count: int) -> None:
        with self.slider.hold_sync():
            # A typed count keeps its stop for now. Taking it away would shift the handle in mid-drag.
            if count not in self.slider.options or list(stops) != self._stops:
                self._stops, self.slider.options = list(stops), sorted({*stops, count})
            self.slider.value = count
        self.box.value = str(count)


def _as_count(choice: int | str) -> int | str:
    """Text that is no whole number stays as it is, to be quoted in the error."""
    if isinstance(choice, str) and re.fullmatch(r"\d{1,12}|[1-9]\d{0,2}([, ]\d{3}){1,3}", choice.strip()):
        return int(re.sub("[, ]", "", choice))
    return choice
