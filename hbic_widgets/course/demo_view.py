"""Puts a demo on a stage, with a slider for each of its dials."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..figures.marks import Gesture
from ..views.scheduler import LOCK, Job
from ..views.state import ViewState
from ..views.view import Demo, Dial, Picture
from ..widgets.adapter import LiveWidget
from ..widgets.layout import row
from ..widgets.sliders import slider


class DemoView:
    def __init__(self, demo: Demo, stage: ViewState) -> None:
        self.demo, self._stage, self._syncing = demo, stage, False
        self.sliders = {name: _slider(dial) for name, dial in demo.dials.items()}
        self.buttons = [
            stage.action(label, partial(self._step, name), button_style="primary")
            for label, name in demo.buttons.items()
        ]
        for name, control in self.sliders.items():
            control.observe(partial(self._turned, name), "value")

    def refresh(self) -> None:
        with LOCK:
            self._syncing = True
            try:
                for name, control in self.sliders.items():
                    control.value = self.demo.at[name]
            finally:
                self._syncing = False
            self._stage.run(self._redraw())

    def handle(self, gesture: Gesture) -> None:
        with LOCK:
            if self.demo.handle(gesture):
                self.refresh()

    def _turned(self, name: str, change: Mapping[str, Any]) -> None:
        if not self._syncing:
            self.demo.assign({name: change["new"]})
            self.refresh()

    def _step(self, name: str) -> None:
        self.demo.step(name)
        self.refresh()

    def _redraw(self) -> Job:
        for frame in self.demo.frames():
            if isinstance(frame, Picture):
                for name, panel in zip(self.demo.panels, frame.panels, strict=True):
                    self._stage.draw(name, panel)
                self._stage.say(frame.sentence._replace(setting=self.demo.in_words()))
            else:
                self._stage.advance(frame if isinstance(frame, float) else None)
                yield frame


class DemoWidget(LiveWidget):
    def __init__(self, kind: type[Demo], **settings: Any) -> None:
        stage = ViewState(kind.panels)
        self._view = DemoView(kind(settings), stage)
        stage.on_gesture = self._view.handle
        super().__init__(stage, [row(*self._view.buttons, *self._view.sliders.values())])
        self.add_class("hbic-demo")
        self._view.refresh()


def _slider(dial: Dial) -> widgets.ValueWidget:
    options = dial.options
    if isinstance(options, range):
        return slider(widgets.IntSlider, dial.label, min=options[0], max=options[-1], step=options.step)
    control = slider(widgets.SelectionSlider, dial.label, options=options)
    return control.add_class("hbic-worded") if max(len(str(option)) for option in options) > 4 else control
