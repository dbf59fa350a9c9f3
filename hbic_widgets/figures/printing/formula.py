"""LaTeX formulas as outlines, typeset by matplotlib, so that they need no network and no fonts."""

import re
from functools import lru_cache
from html import escape

from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from ...common.errors import DataError

LONGEST = 400  # characters
EM = 100  # the outline's units in one line of type
ENLARGED = 1.2  # Its letters are smaller than the text's at one size.
# Everyday LaTeX that mathtext lacks, and what it takes in its place.
_SUBSTITUTES = {
    r"\\(le|ge)(?![a-zA-Z])": r"\\\1q",
    r"\\tfrac": r"\\frac",
    r"\\top(?![a-zA-Z])": r"{\\mathrm{T}}",
    r"\\!": "",  # It has no loose spaces to tighten.
    r"\\bm(?![a-zA-Z])": r"\\boldsymbol",
    r"\\([Bb]igg?[lr]?|displaystyle|textstyle|limits)(?![a-zA-Z])": " ",
    r"\\frac(?![a-zA-Z]) *(\w) *(\w)": r"\\frac{\1}{\2}",
    r"\\(math[a-z]+|boldsymbol|sqrt)(?: +(\w)| *(\\[a-zA-Z]+))": r"\\\1{\2\3}",
    r"(?<!\\log)(?<=[\w)}]) *(?=\\log(?![a-zA-Z]))": r"\\,",  # the thin space that TeX adds
}
_NO_GLYPH = r"[\u0530-\u1fff\u2c00-\uffff]"  # scripts that the mathematical font lacks
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


@lru_cache(maxsize=256)
def outline(formula: str) -> Path:
    """A LaTeX formula as a path. Raises DataError if matplotlib's mathtext cannot typeset it."""
    if re.search(r"\$|\\[\[(\\]", formula) or len(formula) > LONGEST:
        raise DataError(f"write it with no dollar signs, \\[ or \\\\, as one line of at most {LONGEST} characters.")
    if foreign := re.search(_NO_GLYPH, formula):
        raise DataError(f"the mathematical font has no {foreign[0]!r}. Put those words in the text.")
    source, font = f"${' '.join(formula.split())}$", FontProperties(math_fontfamily="stix")
    for pattern, substitute in _SUBSTITUTES.items():
        source = re.sub(pattern, substitute, source)
    try:
        path = TextPath((0, 0), source, size=EM, prop=font, usetex=False)
        if not len(path):
            raise ValueError("it is empty")
    except (ValueError, RecursionError, AttributeError, TypeError) as error:
        cause = " ".join(str(error).strip().splitlines()[-1:]).split("Exception: ")[-1]
        cause = "a brace is unmatched, or a % lacks its backslash" if "found '$'" in cause else cause
        raise DataError(f"it cannot be typeset ({cause}). Use the LaTeX that matplotlib's mathtext knows.") from None
    return path


@lru_cache(maxsize=256)
def formula_svg(formula: str) -> str:
    """A LaTeX formula as inline SVG, which takes the size, the colour and the baseline of the text around it."""
    path = outline(formula)
    steps = (
        _COMMANDS[code] + " ".join(f"{value:.1f}" for value in points) if code in _COMMANDS else "Z"
        for points, code in path.iter_segments(simplify=False)
    )
    left, bottom, width, height = path.get_extents().padded(2).bounds
    size = f"width:{ENLARGED * width / EM:.2f}em;height:{ENLARGED * height / EM:.2f}em"
    size += f";vertical-align:{ENLARGED * bottom / EM:.2f}em"
    return (
        f'<svg role="img" aria-label="{escape(formula)}" style="{size}" '
        f'viewBox="{left:.1f} {-bottom - height:.1f} {width:.1f} {height:.1f}">'
        f'<path transform="scale(1,-1)" fill="currentColor" d="{"".join(steps)}"/></svg>'
    )
