"""One colour and one marker for each criterion, everywhere. The colours are Okabe and Ito's."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from matplotlib import font_manager
from matplotlib.axes import Axes

INK = "#1f2328"
MUTED = "#57606a"
RULE = "#c4cad1"
WASH = "#e9ecef"
SOLID = "#aab3bd"
DARK_SOLID = "#8b96a3"
GAP = "#b9dcf2"

TITLE_SIZE = 12.5
TEXT_SIZE = 11.5
SMALL_SIZE = 10.5

Look: TypeAlias = dict[str, Any]  # keyword options for an artist


class Style(NamedTuple):
    colour: str
    marker: str
    symbol: str  # the marker as a character, for text

    def line(self, size: float = 6.5, **more: Any) -> Look:
        return {"color": self.colour, "marker": self.marker, "markersize": size, "linewidth": 2.0, **more}


STYLES = {
    "HBIC": Style("#0072B2", "o", "●"),
    "BIC": Style("#D55E00", "s", "■"),
    "AIC": Style("#009E73", "^", "▲"),
    "CAIC": Style("#CC79A7", "D", "◆"),
    "HQ": Style("#E69F00", "v", "▼"),
    "SABIC": Style("#56B4E9", "P", "✚"),
    "listwise BIC": Style("#6e6e6e", "<", "◀"),
    "mean-imputed BIC": Style("#8c7a5b", ">", "▶"),
    "Kaiser": Style("#3d3d3d", "p", "⬟"),
}
USER_STYLES = (Style("#000000", "X", "✖"), Style("#882255", "*", "★"), Style("#332288", "h", "⬢"))
_WIDE_SCRIPT_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "Hiragino Sans", "PingFang SC", "Arial Unicode MS"),
    *("Yu Gothic", "Microsoft YaHei", "Malgun Gothic", "WenQuanYi Zen Hei"),
)


def styles_for(names: Iterable[str]) -> dict[str, Style]:
    """Pass every criterion, shown or not, so that a user's keeps its style when another is hidden."""
    names = list(names)
    own = [name for name in names if name not in STYLES]
    return {name: STYLES.get(name) or USER_STYLES[own.index(name) % len(USER_STYLES)] for name in names}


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


def shortened(name: str, most: int) -> str:
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 4]}…{name[-3:]}"


def short_names(names: Sequence[str], most: int) -> list[str]:
    """Labels that still differ. Survey tools repeat the question in each name, often with the item in brackets."""
    if max(map(len, names)) > most:
        names = [re.sub(r".+\[(.+)\]$", r"\1", name) for name in names]
        shared = len(re.sub(r"[^\W_]*$", "", os.path.commonprefix(names)))  # noqa: RUF071 (not paths)
        names = [name[shared:] or name for name in names]
    labels = [shortened(name, most) for name in names]
    if len(set(labels)) == len(labels):
        return labels
    return [f"{place} {' '.join(name.split())}"[: most - 1] + "…" for place, name in enumerate(names, start=1)]


def tidy(ax: Axes) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(RULE)
    ax.tick_params(colors=RULE, labelcolor=INK, labelsize=SMALL_SIZE, length=3, pad=2)
    ax.set_facecolor("none")
    ax.grid(False)
    ax.minorticks_off()
