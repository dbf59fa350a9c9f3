"""Panels as plain data, with no pen."""

import base64
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_rgb

import hbic_widgets as hw
from hbic_widgets.core.choosing.criteria import STANDARD
from hbic_widgets.core.choosing.increments import increments
from hbic_widgets.figures.axes import round_ticks, short_number
from hbic_widgets.figures.marks import to_jsonable
from hbic_widgets.figures.names import short_names
from hbic_widgets.figures.panels.curves import curves_panel
from hbic_widgets.figures.panels.decision import decision_panel
from hbic_widgets.figures.panels.gain import gain_panel
from hbic_widgets.figures.panels.holes import holes_panel
from hbic_widgets.figures.panels.loadings import loadings_panel
from hbic_widgets.figures.panels.penalty import penalty_panel
from hbic_widgets.figures.style import STYLES, roles_for


def test_every_panel_is_json_with_a_text_alternative_and_exact_values(gallery):
    for panel in (panel for panels in gallery.values() for panel in panels):
        data = json.loads(json.dumps(to_jsonable(panel), allow_nan=False))
        assert any(character.isdigit() for character in data["alt"])
        for plot in data["plots"]:
            assert len(plot["readout"]["texts"]) == len(plot["readout"]["at"]) > 0
            assert len({mark["key"] for mark in plot["marks"]}) == len(plot["marks"])
            assert {mark.get("role", "ink") for mark in plot["marks"]} <= set(STYLES)


@given(st.lists(st.floats(-1e300, 1e300) | st.sampled_from([np.nan, np.inf, -np.inf]), max_size=8))
def test_an_array_is_rounded_as_its_numbers_are_one_by_one(values):
    assert to_jsonable(np.array(values, dtype=float)) == [to_jsonable(value) for value in values]


@given(st.integers(1, 40), st.integers(1, 12), st.integers(0, 99))
def test_the_holes_are_the_datas_own(rows, d, seed):
    seen = np.random.default_rng(seed).random((rows, d)) < 0.6
    cells = holes_panel(hw.Dataset(np.where(seen, 1.0, np.nan))).mark("observed")
    bits = "".join(f"{byte:08b}" for byte in base64.b64decode(cells.bits))
    assert [[bits[i * cells.rows + row] == "1" for i in range(d)] for row in range(rows)] == seen.tolist()


def test_the_two_sums_are_the_penalties_at_no_factors():
    data = hw.simulate()
    panel, sums = penalty_panel(data, 4), {"BIC": 10 * np.log(250), "HBIC": np.log(data.counts).sum()}
    bars, gap = panel.mark("bars"), panel.mark("gap")
    blue, orange = (((box.x1 - box.x0) * (box.y1 - box.y0)).sum() for box in (bars, gap))
    assert [blue + orange, blue] == pytest.approx(list(sums.values()))
    none = hw.select(data, [0])
    for key, (name, total) in zip(("log N label", "log N_i label"), sums.items(), strict=True):
        assert none.penalty[name][0] == pytest.approx(total) and panel.mark(key).words[0].endswith(f"= {total:.1f}")
    assert "k = 0" in panel.caption and "smaller" in panel.title
    assert "equal" in penalty_panel(hw.Dataset(np.eye(5)), 1).title


def fitted(ks=range(1, 5), **sample):
    selection = hw.select(hw.simulate(**sample), ks, starts=1)
    return selection, increments(selection.data, selection.fits, STANDARD)


def test_with_no_prices_a_bar_is_in_proportion_to_its_gain_at_any_n():
    (small, small_steps), (large, large_steps) = fitted(m=0, n=250), fitted(m=0, n=4000)
    before, after = gain_panel(small, small_steps, []), gain_panel(large, large_steps, [])
    assert before.plots[0].y == after.plots[0].y and len(after.plots[0].y.stops) == 2
    growth = np.diff(large.loglik)[1] / np.diff(small.loglik)[1]
    assert after.mark("gains").y1[1] / before.mark("gains").y1[1] == pytest.approx(growth) and growth > 10


def test_a_bar_that_is_taller_than_the_axis_is_broken_and_numbered():
    selection, steps = fitted(seed=5)
    panel, gains = gain_panel(selection, steps, ["BIC"]), np.diff(selection.loglik)
    top = panel.plots[0].y.stops[-1]
    assert gains[0] > top > panel.mark("gains").y1[0] > panel.mark("price BIC").y0[0]
    assert panel.mark("gains").y1[1:] == pytest.approx(gains[1:])
    assert np.isfinite(panel.mark("tips").y1).tolist() == np.isfinite(panel.mark("tall").y).tolist() == [1, 0, 0]
    assert panel.mark("tall").words[0] == f"{gains[0]:.0f}"


def test_the_band_between_the_prices_is_wide_and_named_and_holds_the_opening_gain():
    selection, steps = fitted(seed=5)
    panel = decision_panel(selection, steps)
    (low, high), band = panel.plots[0].x.stops, panel.mark("band")
    assert [band.x0, band.x1] == pytest.approx([np.diff(selection.penalty[name])[1] for name in ("HBIC", "BIC")])
    assert band.x0 < panel.mark("gain").x < band.x1 and band.x1 - band.x0 > 0.3 * (high - low)
    assert panel.mark("band label").words == ["only HBIC keeps it"]


@pytest.mark.parametrize(("k", "side", "worth"), [(2, 1, "above both prices"), (4, 0, "below both prices")])
def test_a_gain_outside_the_window_is_an_arrow_to_that_side(k, side, worth):
    selection, steps = fitted(seed=5)
    panel = decision_panel(selection, steps, k)
    assert panel.mark("beyond").x1 == panel.plots[0].x.stops[side] and panel.title.endswith(worth)
    assert "gain" not in [mark.key for mark in panel.plots[0].marks] and "off this scale" in panel.plots[0].x.label
    assert panel.mark("gain label").words[0].strip() == f"gain {np.diff(selection.loglik)[k - 2]:.1f}"


def test_the_zoomed_axes_hold_still_as_m_moves():
    axes = set()
    for m in (0, 0.5, 0.9, 1, 1.1):
        selection, steps = fitted(range(1, 7), m=m, seed=5)
        curves, decision = curves_panel(selection, ["HBIC", "BIC"]), decision_panel(selection, steps, 3)
        axes.add((*curves.plots[0].y.stops, *np.round(decision.plots[0].x.stops, 6)))
    assert len(axes) == 1


def test_criteria_that_agree_share_one_marker_at_their_k():
    selection = hw.select(hw.simulate(seed=5), range(1, 7), criteria=["HQ", "SABIC"])
    panel = curves_panel(selection, selection.score)
    markers = [mark.x for mark in panel.plots[0].marks if mark.key.startswith("choice")]
    assert sorted(markers) == sorted(set(selection.best.values())) and len(markers) < len(selection.best)
    assert panel.mark("chosen by BIC").words == ["BIC and CAIC choose 2"]


def test_a_loading_is_printed_and_shaded_in_its_own_cell(awkward_selection):
    rotation = awkward_selection.fits[3].rotate()
    panel = loadings_panel(rotation)
    labels, shade = panel.mark("values"), panel.mark("positive").opacity - panel.mark("negative").opacity
    true = rotation.loadings[labels.x, labels.y]
    assert [float(words.replace("−", "-")) for words in labels.words] == pytest.approx(true, abs=0.005)
    assert np.corrcoef(shade, true)[0, 1] > 0.999


@given(st.floats(-1e6, 1e6), st.floats(0.5, 1e6))
def test_ticks_are_few_and_in_range(low, width):
    ticks = list(round_ticks(low, low + width))
    assert 1 <= len(ticks) <= 5 and low - 1e-3 <= ticks[0] and ticks[-1] <= low + width + 1e-3


def test_compact_numbers():
    assert list(map(short_number, (-0.2, 999.4, 999.6, -30_000, 1e6))) == ["0", "999", "1k", "−30k", "1M"]


def test_no_two_criteria_share_a_colour_or_a_marker():
    names = ["HBIC", "BIC", "AIC", "CAIC", "HQ", "SABIC", "listwise BIC", "mean-imputed BIC", "Kaiser", "ink", "b", "c"]
    for part in zip(*(STYLES[role] for role in roles_for(names).values()), strict=True):
        assert len(set(part)) == len(names)


def test_words_in_any_role_have_the_contrast_that_wcag_asks():
    def luminance(colour):
        rgb = np.array(to_rgb(colour))
        return np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722] + 0.05

    for role, style in STYLES.items():
        assert luminance("white") / luminance(style.text) >= 4.5, role
        if role not in ("strong", "soft", "wash", "gap"):  # These are only ever fills.
            assert luminance(style.on_dark) / luminance("#111111") >= 4.5, role


def test_long_names_keep_what_tells_them_apart():
    assert short_names([f"How much do you agree? [{item}]" for item in ("calm", "tense")], 8) == ["calm", "tense"]
    assert short_names(["wellbeing_scale_a1", "wellbeing_scale_a2"], 8) == ["a1", "a2"]
    assert len(set(short_names(["first of many things", "first of most things", "z"], 8))) == 3
