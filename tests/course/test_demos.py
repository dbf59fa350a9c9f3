"""The demos' numbers, each against a computation of its own, and their gestures."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.core.explaining.remedies import remedies
from hbic_widgets.figures.marks import Gesture
from hbic_widgets.figures.panels.demos.histogram import histogram_panel
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.demos.samples import sample
from hbic_widgets.views.view import last_picture


def printed(panel, key="values"):
    return np.array([float(words.replace("−", "-") or "nan") for words in panel.mark(key).words])


def area(mark):
    x, y = np.array(mark.x), np.array(mark.y)
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


@pytest.mark.parametrize("name", ["model", "rotation", "erasing", "ghosts", "peak", "two peaks"])
def test_every_place_on_the_sliders_has_its_picture_and_its_own_words(name):
    kind = DEMOS[name]
    places = list(itertools.product(*(control.options for control in kind.declared_controls)))
    said = set()
    for place in places:
        panels, sentence = last_picture(kind(**dict(zip(kind().values, place, strict=True))))
        assert all(panel.plots for panel in panels.values()) and "nan" not in repr(sentence)
        said.add(sentence.text() + sentence.remark)
    assert len(said) > len(places) / 2


gestures = st.lists(
    st.tuples(st.integers(0, 11), st.sampled_from(["drag", "more", "less"]), st.floats(-2, 2)), max_size=30
)


@given(gestures)
def test_no_gesture_leaves_the_model_impossible(moves):
    demo = DEMOS["model"]()
    for arrow, act, x in moves:
        demo.handle(Gesture("arrow", arrow, act, x, 0))
    panels, _ = last_picture(demo)
    a, shown = demo.loadings, printed(panels["correlations"]).reshape(6, 6)
    assert (a**2).sum(axis=1).max() < 1
    for i, j in itertools.permutations(range(6), 2):
        assert shown[i, j] == pytest.approx(a[i, 0] * a[j, 0] + a[i, 1] * a[j, 1], abs=0.0051)


@pytest.mark.parametrize("arrow", [1, 10])
def test_a_handle_goes_where_it_is_dragged_and_the_scatterplot_follows(arrow):
    demo = DEMOS["model"]()
    demo.handle(Gesture("arrow", arrow, "drag", -0.58 if arrow == 1 else 0.58, 0))
    panels, sentence = last_picture(demo)
    assert abs(panels["paths"].mark("handles").x[arrow]) == pytest.approx(0.58, abs=0.01)
    assert demo.values["preset"] == "your own" and demo.loadings.T.ravel()[arrow] == -0.7
    dots = panels["scatter"].mark("pupils")
    assert np.corrcoef(dots.x, dots.y)[0, 1] == pytest.approx(-0.56, abs=0.15) and "= −0.56" in sentence.text()
    demo.assign({"preset": "opposites"})
    demo.assign({"preset": "your own"})
    assert demo.loadings.T.ravel()[arrow] == -0.7


def test_the_dial_moves_the_loadings_and_no_correlation():
    demo = DEMOS["rotation"]()
    before, _ = last_picture(demo)
    demo.handle(Gesture("dial", 1, "drag", -1.0, 1.0))
    after, _ = last_picture(demo)
    assert demo.values["angle"] == 45
    assert after["correlations"].mark("values").words == before["correlations"].mark("values").words
    assert after["paths"].mark("loading 0").words == [".6"]  # (0.8 + 0.1) / √2
    assert "+ 0.00 ×" in last_picture(DEMOS["rotation"](angle=7))[1].text()  # tan 7° is 0.1 / 0.8


def test_each_factor_clears_one_block_of_residuals():
    maps = (np.abs(printed(last_picture(DEMOS["residuals"](k=k))[0]["residuals"])).reshape(10, 10) for k in range(4))
    left = [[np.nanmax(each[a:b, a:b]) > 0.1 for a, b in ((6, 10), (0, 3), (3, 6))] for each in maps]
    assert left == [[block >= k for block in range(3)] for k in range(4)]


@given(st.lists(st.tuples(st.integers(0, 71), st.sampled_from(["pick", "sweep"])), max_size=40))
def test_the_counts_and_prices_are_those_of_the_marks_on_show(moves):
    demo = DEMOS["erasing"]()
    for cell, act in moves:
        demo.handle(Gesture("cell", cell, act))
    panels, sentence = last_picture(demo)
    data = hw.Dataset(np.array(panels["table"].mark("marks").x).reshape(12, 6))
    assert list(panels["table"].plots[0].top.ticks.values()) == [str(count) for count in data.counts]
    pairs = np.isfinite(data.values[:, :, None] + data.values[:, None, :]).sum(axis=0)
    assert printed(panels["pairs"]).tolist() == pairs.ravel().tolist()
    exact = hw.mean_model_evidence(data)
    assert (
        f"BIC charges {exact.loglik - exact.by_row:.1f} and HBIC {exact.loglik - exact.by_variable:.1f}"
        in sentence.text()
    )


def test_a_column_erased_altogether_says_how_to_go_on():
    demo = DEMOS["erasing"]()
    for cell in range(72):
        demo.handle(Gesture("cell", cell, "sweep" if cell else "pick"))
    assert "Click a hole" in last_picture(demo)[1].text()


@given(st.integers(0, 99))
def test_the_closed_form_for_full_information_is_the_solvers_maximum(seed):
    rng = np.random.default_rng(seed)
    rows = rng.multivariate_normal([1, -2], [[2, 0.8], [0.8, 1]], 60)
    lost = rows[:, 0] + rng.normal(size=60) > 1.5
    holed = np.where(lost[:, None] & [False, True], np.nan, rows)
    found = remedies(rows, lost)["full information"]
    spread = np.sqrt(found.covariance.diagonal())
    assert hw.scree(holed, samples=0).correlations == pytest.approx(
        found.covariance / np.outer(spread, spread), abs=0.02
    )
    slope, intercept = np.polyfit(*rows[~lost].T, 1)
    assert found.mean == pytest.approx([rows[:, 0].mean(), intercept + slope * rows[:, 0].mean()])


@pytest.mark.parametrize(("why", "sound"), [("MCAR", ["listwise", "full"]), ("MAR", ["full"]), ("MNAR", [])])
def test_which_remedies_recover_the_truth(why, sound):
    plots = last_picture(DEMOS["ghosts"](why=why, remedy="all three"))[0]["errors"].plots
    errors = {}
    for mark in (mark for plot in plots for mark in plot.marks if mark.key.startswith("error")):
        errors.setdefault(mark.key.split()[1], []).append(abs(mark.x1 - mark.x0))
    assert [way for way, both in errors.items() if max(both) < 0.1] == sound


@pytest.mark.parametrize("n", [1, 9, 400])
def test_the_shaded_area_is_the_share_that_the_sentence_gives(n):
    panels, sentence = last_picture(DEMOS["peak"](n=n))
    scores, means = hw.simulate("school", m=0, n=400).values[:n, 0], np.linspace(-8, 8, 8001)
    loglik = norm.logpdf(scores[:, None], means).sum(axis=0)
    share = np.trapezoid(np.exp(loglik - loglik.max()) * norm.pdf(means), means)
    assert area(panels["peak"].mark("product")) / area(panels["peak"].mark("prior")) == pytest.approx(share, rel=0.02)
    assert f"{share:.0%} of" in sentence.text() and panels["toll"].mark("now").y == pytest.approx(
        -np.log(share), abs=1e-3
    )


def test_two_peaks_cover_the_area_that_the_two_penalties_differ_by():
    above = last_picture(DEMOS["two peaks"](first=49, second=9))[0]["footprint"]
    assert np.log(area(above.mark("peak")) / area(above.mark("assumed"))) == pytest.approx(np.log(100) - np.log(7 * 3))


def test_the_band_holds_the_samples_on_which_hbic_alone_is_right():
    panel = last_picture(DEMOS["samples"](samples=16))[0]["histogram"]
    best = [hw.select(sample(1.0, number), range(2, 5)).best for number in range(16)]
    wins = sum(each["HBIC"] == 3 != each["BIC"] for each in best)
    assert wins > 0 and panel.key[1].words.endswith(f"only HBIC {wins}")


@given(st.lists(st.floats(0, 90), min_size=1, max_size=50))
def test_every_brick_lies_on_its_own_side_of_both_prices(gains):
    panel = histogram_panel([*gains, 0.0], 19.9, 22.1)
    for kind, (low, high) in enumerate([(-1, 19.9), (19.9, 22.1), (22.1, 99)]):
        bricks = panel.mark(f"beat {kind}")
        assert len(bricks.x0) == sum(low < gain <= high for gain in gains)
        assert (low < bricks.x0).all() and (bricks.x1 < high).all()


def test_a_widgets_slider_follows_a_gesture_and_its_button(control):
    model, samples = course.playground("model"), course.playground("samples")
    model._output._receive(None, {"pick": {"topic": "arrow", "id": 0, "act": "less"}}, [])
    assert control(model, "Model").value == "your own" and "0.7 × 0.7" in model.sentence
    control(samples, "New sample").click()
    assert control(samples, "Samples").value == 2 and "In 2 samples" in samples.sentence
    with pytest.raises(hw.DataError, match="why can be 'MCAR', 'MAR' and 'MNAR'"):
        course.playground("ghosts", why="mar")
