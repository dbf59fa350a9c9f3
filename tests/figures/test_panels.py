import io
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import hbic_widgets as hw
from hbic_widgets.common.markup import csv_text
from hbic_widgets.figures.panel import figure_bytes
from hbic_widgets.figures.style import STYLES, short_names

AWKWARD = ["<b>x</b>", "cost $ (US$)", "=1+1", "年齢", "$\\nope$", "<script>"]


@pytest.fixture(scope="module")
def selection():
    return hw.select(hw.Dataset(hw.simulate(m=0.3).values, [*AWKWARD, *"abcd"]), range(1, 5))


def test_plot_selection_draws_each_score_in_its_own_style(selection):
    ax = Figure().add_subplot()
    assert hw.plot_selection(selection, ax) is ax
    for name, score in selection.score.items():
        curve, choice = (line for line in ax.lines if line.get_color() == STYLES[name].colour)
        assert curve.get_ydata() == pytest.approx(score - score.max())
        assert curve.get_marker() == choice.get_marker() == STYLES[name].marker
        assert round(choice.get_xdata()[0]) == selection.best[name]


def test_no_two_criteria_share_a_colour_or_a_marker():
    assert len({style.colour for style in STYLES.values()}) == len({s.marker for s in STYLES.values()}) == len(STYLES)


@pytest.mark.filterwarnings("error")
def test_names_stay_text_in_plots(selection):
    figure = Figure(figsize=(9, 4))
    ax = hw.plot_loadings(selection.fits[3].rotate(), figure.add_subplot())
    assert [label.get_text() for label in ax.get_xticklabels()][:6] == AWKWARD
    assert Image.open(io.BytesIO(figure_bytes(figure))).size == (1350, 600)


def test_names_cannot_run_as_formulas_in_csv():
    assert csv_text(["=1+1", "年齢"], [["@x", -1.5], ["-2+3", np.nan]]) == "'=1+1,年齢\r\n'@x,-1.5\r\n'-2+3,\r\n"


def test_the_report_is_one_page_with_names_as_text(selection, tmp_path):
    hw.write_report(selection, tmp_path / "r.html", title="<i>t</i>")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="([^,"]*)', page)) == {"data:image/png;base64"}
    assert page.count("<img") == 4 and "年齢" in page and "&lt;script&gt;" in page
    assert not re.search("<script|<b>x|<i>t", page)
    assert f"It chose {selection.best['HBIC']}" in page
    assert f"{selection.fit_indices().rmsea[0]:.3f}" in page


def test_long_names_keep_what_tells_them_apart():
    assert short_names([f"How much do you agree? [{item}]" for item in ("calm", "tense")], 8) == ["calm", "tense"]
    assert short_names(["wellbeing_scale_a1", "wellbeing_scale_a2"], 8) == ["a1", "a2"]
    assert len(set(short_names(["first of many things", "first of most things", "z"], 8))) == 3


def test_a_choice_is_marked_at_its_own_k_however_many_criteria_agree():
    selection = hw.select(hw.simulate("high", m=0), range(1, 11), starts=1, criteria=["HQ", "SABIC"])
    assert list(selection.best.values()).count(6) >= 5
    ax = hw.plot_selection(selection, Figure().add_subplot())
    for name, k in selection.best.items():
        _, choice = (line for line in ax.lines if line.get_color() == STYLES[name].colour)
        assert round(choice.get_xdata()[0]) == k
