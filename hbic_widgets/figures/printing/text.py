"""Type for the matplotlib renderer."""

import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from matplotlib import font_manager

SIZE = 10.0  # points: the line of type in which marks give their sizes
_WIDE_SCRIPT_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "Hiragino Sans", "PingFang SC", "Arial Unicode MS"),
    *("Yu Gothic", "Microsoft YaHei", "Malgun Gothic", "WenQuanYi Zen Hei"),
)


@cache
def plain_text() -> dict[str, Any]:
    """Text options under which dollars are not mathematics, and other scripts find a font."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fallbacks = [name for name in _WIDE_SCRIPT_FONTS if name in installed][:2]
    return {"parse_math": False, "usetex": False, "fontfamily": ["DejaVu Sans", *fallbacks]}


@contextmanager
def missing_glyphs_allowed() -> Iterator[None]:
    """A character that no installed font has is drawn as a box, without a warning for each."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def width_of(words: str, *, bold: bool = False) -> float:
    """An estimate in points, which is good enough to lay out with and needs no renderer."""
    ems = sum(0.35 if c in " .,:;ijlᵢ'" else 1.0 if unicodedata.east_asian_width(c) in "WF" else 0.67 for c in words)
    return SIZE * ems * (1.12 if bold else 1.0)
