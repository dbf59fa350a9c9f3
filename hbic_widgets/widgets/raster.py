"""Shortcuts for the two slow parts of redrawing a panel: setting text, and writing a PNG."""

import math
import struct
import zlib
from collections import OrderedDict
from collections.abc import Hashable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox
from PIL import Image

from ..common.arrays import Array

MOST_BYTES = 8_000_000  # of kept text, shared by every widget
_MARGIN = 0.03  # inches, for ink that overhangs the text's box


class Stamp(NamedTuple):
    left: int  # of the pixels, from the start of the text's baseline
    bottom: int
    pixels: Array


class Stamps:
    """Matplotlib takes about 2 ms to draw a label, and most labels come back, so their pixels are kept."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, Stamp] = OrderedDict()
        self._bytes = 0

    def get(self, words: str, font: FontProperties, colour: Any, angle: float, dpi: float) -> Stamp:
        key = words, font.copy(), colour, angle, dpi
        if key not in self._kept:
            self._kept[key] = _cut_stamp(*key)
            self._bytes += self._kept[key].pixels.nbytes
        self._kept.move_to_end(key)
        stamp = self._kept[key]
        while self._bytes > MOST_BYTES:
            self._bytes -= self._kept.popitem(last=False)[1].pixels.nbytes
        return stamp


_STAMPS = Stamps()


def _cut_stamp(words: str, font: FontProperties, colour: Any, angle: float, dpi: float) -> Stamp:
    width, height, descent = RendererAgg(1, 1, dpi).get_text_width_height_descent(words, font, ismath=False)
    box = Bbox.from_bounds(0, -descent, width, height).rotated(math.radians(angle)).padded(_MARGIN * dpi)
    left, bottom = math.floor(box.x0), math.floor(box.y0)
    scrap = RendererAgg(math.ceil(box.x1) - left, math.ceil(box.y1) - bottom, dpi)
    pen = scrap.new_gc()
    pen.set_foreground(colour)
    scrap.draw_text(pen, -left, scrap.height + bottom, words, font, angle)  # Text counts y from the top.
    return Stamp(left, bottom, np.asarray(scrap.buffer_rgba())[::-1].copy())


class _StampingRenderer(RendererAgg):
    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        left, bottom, pixels = _STAMPS.get(s, prop, gc.get_rgb(), angle, self.dpi)
        self.draw_image(gc, round(x) + left, round(self.height - y) + bottom, pixels)


@cache
def _shared_renderer(width: int, height: int, dpi: float) -> RendererAgg:
    return _StampingRenderer(width, height, dpi)


class QuickCanvas(FigureCanvasAgg):
    """For panels only: their text is never mathematics.

    Canvases of one size share their pixels, so read them straight after drawing.
    """

    def get_renderer(self) -> RendererAgg:
        return _shared_renderer(*self.get_width_height(physical=True), self.figure.dpi)

    def pixels(self) -> Image.Image:
        buffer = self.get_renderer().buffer_rgba()
        return Image.frombytes("RGB", (buffer.shape[1], buffer.shape[0]), buffer, "raw", "RGBX")


def quick_png(image: Image.Image) -> bytes:
    """An RGB image as PNG, with each row stored as its difference from the one above.

    Pillow tries every filter on every row, which takes three times as long for the same size.
    """
    rows = np.asarray(image).reshape(image.height, -1)
    filtered = np.full((image.height, rows.shape[1] + 1), 2, dtype=np.uint8)  # 2 names the "up" filter.
    filtered[0, 1:] = rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    header = struct.pack(">2I5B", image.width, image.height, 8, 2, 0, 0, 0)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(filtered.data, 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
