"""Words and terms that take the colour of their marks."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.figures.printing.formula import coloured_outlines, formula_svg, outline
from hbic_widgets.figures.style import STYLES, coloured


def test_only_whole_words_are_coloured_and_the_longest_phrase_wins():
    words = "SABIC, BIC's price (high) and HBIC's."
    parts = coloured(words, {"BIC's price (high)": "muted"})
    assert "".join(part for part, _ in parts) == words
    assert [part for part in parts if part[1]] == [("BIC's price (high)", "muted"), ("HBIC", "HBIC")]


@pytest.mark.parametrize("colour", ["BIC", STYLES["BIC"].text])
def test_a_coloured_term_has_the_strokes_that_it_has_alone(colour):
    term = r"\frac{1}{2} D(k) \log N"
    paths = coloured_outlines(rf"{{\color{{HBIC}}{{\ell(k)}}}} - {{\color{{{colour}}}{{{term}}}}} + 8")
    assert list(paths) == ["HBIC", None, "BIC"]
    for role, alone in (("HBIC", outline(r"\ell(k)")), ("BIC", outline(term))):
        assert len(paths[role]) == len(alone)
        assert paths[role].get_extents().size == pytest.approx(alone.get_extents().size, abs=1)
    whole = outline(rf"\ell(k) - {term} + 8")
    assert np.sort(np.concatenate([path.vertices for path in paths.values()]), axis=0) == pytest.approx(
        np.sort(whole.vertices, axis=0)
    )


def test_a_screen_reader_hears_no_colours():
    svg = formula_svg(r"x + {\color{HBIC}{y}}")
    assert "hbic-role-HBIC" in svg and "color{" not in svg


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (r"{\color{red}{x}}", "no colour 'red'"),
        (r"{\color{BIC}{x}", "both closing braces"),
        (r"\frac{{\color{BIC}{x}}}{2}", "only a whole term"),
    ],
)
def test_a_mistake_in_a_colour_is_explained(formula, cause):
    with pytest.raises(hw.DataError, match=cause):
        formula_svg(formula)
