"""A matplotlib panel in an Image widget. Only the marks are drawn again; the frame is kept as pixels."""

import io
import time
from typing import Any, Generic, TypeVar

import ipywidgets as widgets
from PIL import Image

from ..figures.panel import Panel, bare_figure
from ..figures.style import missing_glyphs_allowed
from .raster import QuickCanvas, quick_png
from .scheduler import LOCK

SHARP_DPI = 192  # two device pixels to each CSS pixel, at the size that panels are shown
# A kernel sends from another thread, which on one core would otherwise wait for the next panel to be drawn.
HANDOVER_SECONDS = 0.001
MOST_WARM = 8  # pictures, at about 2 MB each
_WARM: dict["Picture[Any]", None] = {}
Shown = TypeVar("Shown", bound=Panel)


class Picture(widgets.Box, Generic[Shown]):
    def __init__(self, kind: type[Shown], name: str) -> None:
        self.figure = bare_figure(dpi=SHARP_DPI)
        self.canvas = QuickCanvas(self.figure)
        self.panel = kind.on(self.figure)
        self.image = widgets.Image(format="png")
        self._background: Any = None
        self._drawn_frame: object = None
        super().__init__([self.image], _dom_classes=["hbic-picture", f"hbic-{name}"])

    def publish(self) -> None:
        """Send the panel as it now stands."""
        marks = sorted((mark for mark in self.panel.marks.values() if mark.get_visible()), key=lambda m: m.zorder)
        with LOCK, missing_glyphs_allowed():
            if self._drawn_frame != (self.panel.frame_version, self.figure.dpi):
                for mark in marks:
                    mark.set_visible(False)
                self.canvas.draw()
                for mark in marks:
                    mark.set_visible(True)
                self._background = self.canvas.copy_from_bbox(self.figure.bbox)
                self._drawn_frame = self.panel.frame_version, self.figure.dpi
            else:
                self.canvas.restore_region(self._background)
            for mark in marks:
                self.figure.draw_artist(mark)
            self.image.value = quick_png(self.canvas.pixels())
            self._stay_warm()
        time.sleep(HANDOVER_SECONDS)

    def explain(self, words: str) -> None:
        self.panel.explain(words)
        self.publish()

    def pixels(self) -> Image.Image:
        return Image.open(io.BytesIO(self.image.value))

    def _stay_warm(self) -> None:
        """Each rerun of a cell leaves a widget open, so only the pictures drawn last keep their backgrounds."""
        _WARM[self] = _WARM.pop(self, None)
        while len(_WARM) > MOST_WARM:
            oldest = next(iter(_WARM))
            del _WARM[oldest]
            oldest._background = oldest._drawn_frame = None
