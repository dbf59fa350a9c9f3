"""Turns any view into ipywidgets: its controls, above its sentence and its panels."""

import base64
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import ipywidgets as widgets

from ..common.validation import one_of
from ..figures.browser.source import browser_file, renderer_css
from ..figures.marks import Gesture, Panel
from ..views.sentence import Sentence
from ..views.state import ViewState
from ..views.view import View
from .controls import ControlWidgets
from .delivery import Delivery
from .layout import WithFallback, parts_of, row
from .outputs import WORDS, PictureOutput, SvgOutput

RENDERERS = ("browser", "matplotlib")
STILL_DPI = 82  # two panels across 1,116 pixels


class ViewWidget(WithFallback):
    """A view as a widget. A subclass may arrange its controls, and add its own, in `_above` and `_below`."""

    def __init__(self, view: View, *, renderer: str = "browser", possible_panels: Sequence[str] = ()) -> None:
        """`possible_panels` are all that may ever be shown, if the view does not open with them."""
        names, state = possible_panels or view.panels, ViewState(view)
        is_svg = one_of("pen", renderer, RENDERERS) == "browser"
        self._output = SvgOutput(names, self._handle) if is_svg else PictureOutput(names)
        self._state, self._controls = state, ControlWidgets(state)
        self._sent: dict[str, Panel] = {}
        sheet = widgets.HTML(_stylesheet()).add_class("hbic-sheet")
        super().__init__([sheet, *self._above(), self._output, *self._below()])
        self.add_class("hbic")
        if view.style:
            self.add_class(f"hbic-{view.style}")
        self._delivery = Delivery(self, self._output, self._is_working) if isinstance(self._output, SvgOutput) else None
        if not is_svg and "google.colab" in sys.modules:
            # Plain pictures have no script to ask for the rest, so all must be done within the request.
            state.on_refresh.append(state.scheduler.settle)
        state.on_update.append(self._update)
        state.refresh()

    @property
    def sentence(self) -> str:
        """What the widget says of its picture."""
        self._state.scheduler.settle()
        return self._state.sentence.text()

    def close(self) -> None:
        if hasattr(self, "_state") and self.comm is not None:
            if self._state.scheduler.busy:
                self._state.sentence = Sentence.problem("The widget was closed before it had finished.")
            self._state.scheduler.cancel()
            for part in parts_of(self):  # ipywidgets keeps every open widget alive.
                part.close()
        super().close()

    def _above(self) -> Iterable[widgets.Widget]:
        return [self._row_of(*(control.id for control in self._state.view.controls()))]

    def _below(self) -> Iterable[widgets.Widget]:
        return []

    def _row_of(self, *ids: str) -> widgets.HBox:
        return row(*(self._controls[id] for id in ids))

    def _button(self, label: str, work: Callable[[], object], **options: Any) -> widgets.Button:
        """A button that is the widget's own, and not the view's. Its errors show in place of the sentence."""

        def clicked(_: widgets.Button) -> None:
            try:
                work()
            except Exception as error:
                self._state.fail(error)

        button = widgets.Button(description=label, **options)
        button.on_click(clicked)
        return button

    def _handle(self, gesture: Gesture) -> None:
        self._state.change(lambda: self._state.view.handle(gesture))

    def _update(self) -> None:
        """Send the browser what has changed."""
        state = self._state
        changed = {name: panel for name, panel in state.panels.items() if panel is not self._sent.get(name)}
        self._sent |= changed
        with self._output.hold_sync():
            self._output.show(changed, state.sentence, state.status)
            self._stamp()
        self._controls.sync()

    def _is_working(self) -> bool:
        """Whether the widget will change again by itself."""
        return self._state.scheduler.busy or self._controls.is_playing

    def _stamp(self) -> None:
        if self._delivery:
            self._delivery.stamp()

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """A small still picture, for viewers that cannot run a widget, such as GitHub."""
        from ..figures.printing.sheet import Paragraph, sheet_bytes, small_png

        text, state = self._still_text(), self._state
        if self._delivery:  # A browser that is not yet showing the widget cannot notice what it has missed.
            self._delivery.resend()
        heading = [Paragraph(text, 1.4), Paragraph(f"{state.sentence.setting} {WORDS['still']}".strip(), role="muted")]
        still = small_png(sheet_bytes(state.current_panels, heading, dpi=STILL_DPI))
        # On Colab, anywidget's metadata is what loads the manager that can show it.
        bundle = self._output._repr_mimebundle_() if isinstance(self._output, SvgOutput) else None
        return {"text/plain": text, "image/png": base64.b64encode(still).decode()}, bundle[1] if bundle else {}

    def _still_text(self) -> str:
        return self.sentence

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


@cache
def _stylesheet() -> str:
    return f"<style>{browser_file('widgets', 'style.css')}{renderer_css()}</style>"
