"""LaTeX formulas as outlines, typeset by matplotlib, so that they need no network and no fonts."""

import re
from functools import lru_cache
from html import escape

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from ...common.errors import DataError
from ...common.text import listed
from ..style import STYLES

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
_COLOUR = re.compile(r"\{\\color\{([^{}]*)\}\{")  # This form means the same to MathJax 2, MathJax 3 and KaTeX.
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


def outline(formula: str) -> Path:
    """A LaTeX formula as one path, without its colours. Raises DataError if it cannot be typeset."""
    return _typeset("".join(latex for latex, _ in _terms(formula)))


@lru_cache(maxsize=256)
def coloured_outlines(formula: str) -> dict[str | None, Path]:
    """The formula's outlines, by role. A term takes a colour when it is written `{\\color{HBIC}{...}}`.

    Mathtext has no colours. So a stroke belongs to the first term that, with all before it, reaches past its middle.
    """
    terms, whole = _terms(formula), outline(formula)
    if len(terms) == 1:
        return {terms[0][1]: whole}
    try:
        beginnings = ["".join(latex for latex, _ in terms[:count]) for count in range(1, len(terms))]
        ends = [_typeset(beginning).get_extents().x1 for beginning in beginnings]
    except DataError:
        raise DataError("only a whole term can have a colour, and not one inside a fraction or brackets.") from None
    starts = np.flatnonzero(np.asarray(whole.codes) == Path.MOVETO)[1:]
    strokes: dict[str | None, list[Path]] = {}
    for vertices, codes in zip(
        np.split(whole.vertices, starts), np.split(np.asarray(whole.codes), starts), strict=True
    ):
        across = vertices[codes != Path.CLOSEPOLY, 0]
        _, role = terms[int(np.searchsorted(ends, (across.min() + across.max()) / 2))]
        strokes.setdefault(role, []).append(Path(vertices, codes))
    return {role: Path.make_compound_path(*paths) for role, paths in strokes.items()}


def _terms(formula: str) -> list[tuple[str, str | None]]:
    """The formula cut where its colour changes: each piece's LaTeX, and its role if it has one."""
    terms: list[tuple[str, str | None]] = []
    while found := _COLOUR.search(formula):
        depth, end = 2, found.end()
        while depth and end < len(formula):
            depth += {"{": 1, "}": -1}.get(formula[end], 0)
            end += 1
        if depth or formula[end - 2 : end] != "}}":
            raise DataError("write a coloured term as {\\color{HBIC}{term}}, with both closing braces.")
        terms += [(formula[: found.start()], None), (f" {formula[found.end() : end - 2]} ", _role(found[1]))]
        formula = formula[end:]
    return [term for term in [*terms, (formula, None)] if term[0].strip()] or [("", None)]


def _role(colour: str) -> str:
    """A notebook cannot name a role, since Jupyter typesets it. It gives the role's text colour."""
    by_colour = {style.text: role for role, style in reversed(STYLES.items())}
    if colour not in STYLES and colour not in by_colour:
        raise DataError(f"there is no colour {colour!r}. The colours are {listed(STYLES, 40)}.")
    return by_colour.get(colour, colour)


@lru_cache(maxsize=256)
def _typeset(formula: str) -> Path:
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
    left, bottom, width, height = outline(formula).get_extents().padded(2).bounds
    size = f"width:{ENLARGED * width / EM:.2f}em;height:{ENLARGED * height / EM:.2f}em"
    size += f";vertical-align:{ENLARGED * bottom / EM:.2f}em"
    label = escape("".join(latex for latex, _ in _terms(formula)))
    paths = "".join(_svg_path(path, role) for role, path in coloured_outlines(formula).items())
    return (
        f'<svg role="img" aria-label="{label}" style="{size}" '
        f'viewBox="{left:.1f} {-bottom - height:.1f} {width:.1f} {height:.1f}">{paths}</svg>'
    )


def _svg_path(path: Path, role: str | None) -> str:
    steps = (
        _COMMANDS[code] + " ".join(f"{value:.1f}" for value in points) if code in _COMMANDS else "Z"
        for points, code in path.iter_segments(simplify=False)
    )
    classes = f' class="hbic-inked hbic-role-{role}"' if role else ""
    return f'<path{classes} transform="scale(1,-1)" fill="currentColor" d="{"".join(steps)}"/>'
