"""A small still picture of a widget, for viewers that cannot run it, such as GitHub."""

import io
import textwrap
from collections.abc import Sequence

from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from ..figures.style import INK, MUTED

_PANEL = (560, 219)
_LINE = 24
_CAPTION = "A still picture. Run the notebook to use the controls."


def still_png(panels: Sequence[Image.Image], sentence: str) -> bytes:
    columns = 2 if len(panels) > 1 else 1
    lines = textwrap.wrap(sentence, 60 * columns)
    top = _LINE * len(lines) + 10
    rows = -(-len(panels) // columns)
    sheet = Image.new("RGB", (_PANEL[0] * columns, top + _PANEL[1] * rows + _LINE), "white")
    for place, panel in enumerate(panels):
        corner = _PANEL[0] * (place % columns), top + _PANEL[1] * (place // columns)
        sheet.paste(panel.resize(_PANEL, Image.Resampling.BOX), corner)
    pen, font = ImageDraw.Draw(sheet), font_manager.findfont("DejaVu Sans")
    for place, line in enumerate(lines):
        pen.text((8, 4 + _LINE * place), line, INK, ImageFont.truetype(font, 17))
    pen.text((8, sheet.height - _LINE + 4), _CAPTION, MUTED, ImageFont.truetype(font, 13))
    out = io.BytesIO()
    sheet.quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(out, "png", optimize=True)
    return out.getvalue()
