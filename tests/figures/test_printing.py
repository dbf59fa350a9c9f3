"""The matplotlib pen."""

import io
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text

import hbic_widgets as hw
from hbic_widgets.figures.axes import even_axis
from hbic_widgets.figures.marks import Labels, Panel, Plot
from hbic_widgets.figures.printing.plot import MARKERS
from hbic_widgets.figures.printing.sheet import sheet
from hbic_widgets.figures.printing.text import missing_glyphs_allowed
from hbic_widgets.figures.style import STYLES


def drawn(ax, key):
    (artist,) = (each for each in ax.get_children() if each.get_gid() == key)
    return artist


def test_plot_selection_draws_each_score_in_its_own_style_and_units(awkward_selection):
    ax = Figure().add_subplot()
    assert hw.plot_selection(awkward_selection, ax) is ax
    for name, score in awkward_selection.score.items():
        curve = drawn(ax, f"score {name}")
        assert curve.get_ydata() == pytest.approx(score - score.max())
        assert (to_hex(curve.get_color()), curve.get_marker()) == (STYLES[name].colour, MARKERS[STYLES[name].symbol])
    assert drawn(ax, "choice HBIC").get_xdata().tolist() == [awkward_selection.best["HBIC"]]
    assert ax.get_yscale() == "linear" and drawn(ax, "score BIC").get_clip_on()


@pytest.mark.filterwarnings("error")
def test_names_stay_text_in_plots(awkward_selection):
    figure = Figure(figsize=(9, 4))
    ax = hw.plot_loadings(awkward_selection.fits[3].rotate(), figure.add_subplot())
    assert tuple(label.get_text() for label in ax.get_xticklabels()) == awkward_selection.data.columns
    with missing_glyphs_allowed():
        figure.savefig(io.BytesIO())


def test_the_holes_are_drawn_where_they_are():
    explorer = hw.Explorer(n=50, k_range=(1, 1))
    boxes = drawn(sheet([explorer._state.panels["holes"]]).axes[0], "observed").get_paths()
    seen = [[any(box.contains_point((i, (row + 0.5) / 50)) for box in boxes) for i in range(10)] for row in range(50)]
    assert np.array_equal(seen, ~np.isnan(explorer.data.values))


def test_no_text_on_a_sheet_overlaps_or_leaves_it(gallery):
    for source, panels in gallery.items():
        figure = sheet(panels)
        with missing_glyphs_allowed():
            FigureCanvasAgg(figure).draw()
            texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]
            # A text's box is taller than its letters.
            boxes = [(text.get_text(), text.get_window_extent().padded(-1.5)) for text in texts]
        assert [words for words, box in boxes if not all(figure.bbox.contains(*xy) for xy in box.corners())] == [], (
            source
        )
        assert [(a[0], b[0]) for a, b in combinations(boxes, 2) if a[1].overlaps(b[1])] == [], source


def test_the_caller_can_zoom_and_add_a_legend_of_their_own(awkward_selection):
    figure = Figure(figsize=(7, 3), layout="constrained")
    ax = hw.plot_selection(awkward_selection, figure.add_subplot())
    ax.axvline(3, label="mine")
    ax.legend()
    ax.set(xlim=(2.5, 3.5), ylim=(-3, 1))
    FigureCanvasAgg(figure).draw()
    assert {"mine", "● HBIC"} <= {text.get_text() for text in figure.findobj(Text)}
    assert figure.get_tightbbox().width <= 7


def test_two_close_labels_do_not_keep_out_a_later_one():
    pair, later = Labels("pair", [0.5, 0.53], 0.5, ["x", "y"]), Labels("later", 0.1, 0.1, ["later"])
    figure = sheet([Panel("Title", "", [Plot(even_axis(0, 1), even_axis(0, 1), [pair, later])])])
    assert [text.get_text() for text in figure.axes[0].texts] == ["x", "y", "later"]
