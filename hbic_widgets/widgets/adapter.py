"""The box that puts a stage and its controls in a notebook."""

import base64
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from typing import Any

import ipywidgets as widgets

from ..figures.browser.source import renderer_css
from ..views.sentence import Sentence
from ..views.state import ViewState
from .layout import WithFallback
from .outputs import WORDS, SvgOutput

STILL_DPI = 82  # two panels across 1,116 pixels


@cache
def _stylesheet() -> str:
    return f"<style>{files(__package__).joinpath('browser', 'style.css').read_text(encoding='utf-8')}{renderer_css()}</style>"


class LiveWidget(WithFallback):
    def __init__(self, stage: ViewState, above: Iterable[widgets.Widget], below: Iterable[widgets.Widget] = ()) -> None:
        self._stage = stage
        super().__init__([widgets.HTML(_stylesheet()).add_class("hbic-sheet"), *above, stage.board, *below])
        self.add_class("hbic")

    @property
    def sentence(self) -> str:
        """What the widget says of its picture."""
        self._stage.scheduler.settle()
        return self._stage.sentence.text()

    def close(self) -> None:
        if hasattr(self, "_stage") and self.comm is not None:
            if self._stage.scheduler.busy:
                self._stage.say(Sentence.problem("The widget was closed before it had finished."))
            self._stage.scheduler.cancel()
            for part in _parts(self):  # ipywidgets keeps every open widget alive.
                part.close()
        super().close()

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """A small still picture, for viewers that cannot run a widget, such as GitHub."""
        from ..figures.printing.sheet import Paragraph, sheet_bytes, small_png

        text, stage = self._still_text(), self._stage
        heading = [Paragraph(text, 1.4), Paragraph(f"{stage.sentence.setting} {WORDS['still']}".strip(), role="muted")]
        still = small_png(sheet_bytes(stage.current_panels, heading, dpi=STILL_DPI))
        # On Colab, anywidget's metadata is what loads the manager that can show it.
        bundle = stage.board._repr_mimebundle_() if isinstance(stage.board, SvgOutput) else None
        return {"text/plain": text, "image/png": base64.b64encode(still).decode()}, bundle[1] if bundle else {}

    def _still_text(self) -> str:
        return self.sentence

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def _parts(widget: widgets.Widget) -> Iterator[widgets.Widget]:
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if isinstance(part, widgets.Widget):
            yield from _parts(part)
            yield part
