"""Each position that a lesson asks for is on its slider, and gives what the lesson says."""

import re

import ipywidgets as widgets
import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.course.practice import answers


def move(widget, **settings):
    """Set controls by the last word of their label, through positions that a hand can reach."""
    in_row = [getattr(each, "slider", each) for each in widget.children[1].children]
    controls = {each.description.split()[-1]: each for each in in_row if hasattr(each, "value")}
    for label, value in settings.items():
        control = controls[label]
        if isinstance(control, widgets.FloatSlider):
            steps = (value - control.min) / control.step
            assert steps == pytest.approx(round(steps))
        control.value = value
        assert control.value == value
    return widget


def picks(widget):
    return widget.selection.best["HBIC"], widget.selection.best["BIC"]


# With no design named, a playground is the one that released copies of the lessons describe.
@pytest.mark.parametrize("design", [["school"], []])
def test_lesson_1_real_gains_grow_and_spare_gains_do_not(design):
    widget = course.playground("more factors", *design)
    assert widget.data.missing_share == 0
    small, large = (np.diff(move(widget, N=n).selection.loglik) for n in (250, 5000))
    assert 15 < large[1] / small[1] < 25
    assert all(0 < gain < 10 for gain in [*small[2:], *large[2:]])


@pytest.mark.thorough
def test_lesson_1_a_spare_gain_is_about_30_with_forty_variables():
    gains = [np.diff(hw.select(hw.simulate("high", 0, seed=seed), [6, 7]).loglik) for seed in range(4)]
    assert 25 < np.mean(gains) < 35


def test_lesson_2_four_times_the_scores_halve_the_share():
    widget = course.playground("peak")
    assert [re.search(r"(\d+)%", move(widget, N=n).sentence)[1] for n in (25, 100, 400)] == ["19", "10", "5"]


def test_lesson_2_the_schools_counts():
    data = hw.simulate("school", seed=62)
    assert data.counts[-1] == 81 and data.counts[0] > 200 and data.to_frame().dropna().empty


def test_released_lesson_2_only_the_error_with_n_grows_and_rows_do_not_repair_it():
    widget = course.playground("evidence")

    def errors(**settings):
        bars = move(widget, **settings)._state.panels["evidence"]
        return [bars.mark(f"error {name}").x1 for name in ("HBIC", "BIC")]

    assert np.abs(errors(m=0.0)).max() < 0.5
    for by_variable, by_row in (errors(m=1.3), errors(N=5000)):
        assert abs(by_variable) < 0.5 and by_row < -4.5


def test_lesson_3_the_arts_loadings_recover():
    widget = course.playground("climb", "school")
    cells = (move(widget, Iteration=step)._state.panels["loadings"].mark("values").words for step in (1, 200))
    first, last = (np.reshape([float(words.lstrip("−")) for words in each], (3, 10)) for each in cells)
    assert first.argmax(axis=0).tolist() == last.argmax(axis=0).tolist()  # Each factor keeps its row.
    first, last = first.max(axis=0), last.max(axis=0)
    assert (last > first)[6:].all() and (last - first)[6:].mean() > 3 * (last - first)[:6].mean()


def test_released_lesson_3_ecme_leads_and_the_shrunken_loadings_recover():
    widget = course.playground("climb")
    shortfalls = [float(move(widget, Algorithm=name, Iteration=200).sentence.split()[5]) for name in ("ECME", "ECM")]
    assert shortfalls[0] < 0.01 < shortfalls[1]

    def strongest(step):
        cells = move(widget, Algorithm="ECME", Iteration=step)._state.panels["loadings"]
        printed = [float(words.lstrip("−")) for words in cells.mark("values").words]
        return np.reshape(printed, (3, 10)).max(axis=0)[:5]

    assert (strongest(200) > strongest(1) + 0.05).all()


def test_released_lesson_4_the_zeros_move():
    triangle = course.playground("triangle")

    def first_two():
        return {triangle._state.panels["triangle"].plots[0].x.ticks[place] for place in (0, 1)}

    assert first_two() <= {"x3", "x4", "x5"}
    move(triangle, m=0.0)
    assert first_two() <= {"x6", "x7", "x8", "x9", "x10"}


@pytest.mark.parametrize("design", [["school"], []])
def test_lesson_4_the_gain_crosses_the_prices(design):
    widget = course.playground("price", *design)
    gains, prices = (
        [move(widget, m=m)._state.panels["gain"].mark(key).y1[2] for m in (0.9, 1.1)] for key in ("gains", "price HBIC")
    )
    assert gains[0] - gains[1] > 5 * (prices[0] - prices[1]) > 0
    assert [picks(move(widget, m=m)) for m in (0.9, 1.0, 1.1)] == [(3, 3), (3, 2), (2, 2)]
    assert widget._state.panels["gain"].key[0].words == "Factor 3, in\xa0focus"


@pytest.mark.thorough
def test_lesson_5_the_pattern_after_a_hundred_replications():
    widget = hw.StudyExplorer(hw.study("low", [0, 1.05], 20, n_jobs=1, progress=False), replications=80)
    widget.add()
    easy, hard = (cell.set_index("criterion") for _, cell in widget.study.rates().groupby("m"))
    assert set(hard.replications) == {100}
    assert easy.success.drop("AIC").min() >= 98 and min(easy.over["AIC"], hard.over["AIC"]) > 5
    assert hard.under["CAIC"] > hard.under["BIC"] > hard.under["HBIC"] > hard.over["HBIC"] == 0
    gap = widget.study.difference().iloc[1]
    assert gap.low > 0 and gap.losses == 0 and 5 <= gap.wins <= 15
    assert (hard.success["HBIC"], hard.success["BIC"], hard.success["AIC"]) == (71, 61, 71)
    assert hard.low["HBIC"] < hard.high["BIC"]
    assert "m = 0," in move(widget, m=0.0).sentence


def test_lesson_6_flat_but_not_zero():
    widget = hw.BoundExplorer()

    def lines():
        return [widget._state.panels["bound"].mark(name).y for name in ("HBIC", "BIC")]

    to_hbic, to_bic = lines()
    assert max(np.ptp(to_hbic), np.ptp(to_bic)) < 4 and (to_hbic < to_bic).all() and to_bic.max() < -20
    move(widget, grow="m")
    to_hbic, to_bic = lines()
    assert np.ptp(to_hbic[:-1]) < 3 < np.ptp(to_hbic) < np.ptp(to_bic) / 2
    limits = [move(widget, k=k)._state.panels["limit"].mark("limit").y for k in (3, 2)]
    assert limits[0] > limits[1] + 1


@pytest.mark.thorough
def test_lesson_6_with_spare_factors_both_lines_climb():
    assert "HBIC varies by 14 and bound − BIC by 14" in move(hw.BoundExplorer(), k=6).sentence


@pytest.mark.thorough
def test_lesson_7_the_failures_in_order():
    widget = course.playground("failure")
    assert picks(move(widget, Strength=0.5)) == (2, 2)
    assert hw.select(widget.data, range(1, 7), criteria=["SABIC"]).best["SABIC"] == 3
    assert picks(move(widget, N=2000)) == (3, 3)
    assert picks(move(widget, Strength=1.0, N=5000, Missing="mar")) == (3, 3)
    assert picks(move(widget, Missing="mnar")) == (4, 4) and widget.selection.margin["HBIC"] > 10
    assert picks(move(widget, N=250, Missing="planned")) == (3, 3)
    assert widget.data.to_frame().dropna().empty
    race = hw.study("low", 1.05, 40, n_jobs=1, progress=False).difference(answers.average_bic, "HBIC")
    assert abs(race.difference[0]) <= 2.5
    wrong = course.playground("wrong model")
    assert [picks(move(wrong, N=n)) for n in (235, 5000)] == [(3, 3), (4, 4)]


@pytest.mark.thorough
def test_lesson_8_five_traits_and_eight_factors():
    selection = hw.select(hw.bfi(), range(1, 11))
    widget = course.playground("loadings", selection)
    assert (selection.best["HBIC"], selection.runner_up["HBIC"]) == (8, 9)
    assert "k = 5" in move(widget, k=5).sentence and "k = 8" in move(widget, k=8, Rotation="none").sentence
    for k, leaders in ((5, {"F3": "E2"}), (8, {"F1": "N1", "F3": "E1", "F6": "N4", "F7": "O5"})):
        panel = move(widget, k=k, Rotation="oblimin")._state.panels["loadings"]
        assert "N1 quick to anger" in panel.plots[0].y.ticks.values()
        assert all(re.search(f"{factor}: [^;]*{item}", panel.alt) for factor, item in leaders.items())
    by_trait = np.abs(selection.fits[5].rotate().loadings).reshape(5, 5, 5).mean(axis=1)
    assert sorted(by_trait.argmax(axis=1)) == [0, 1, 2, 3, 4]
    eight = dict(zip(selection.data.columns, np.abs(selection.fits[8].rotate().loadings), strict=True))
    assert eight["N1"].argmax() == eight["N2"].argmax() != eight["N4"].argmax() == eight["N5"].argmax()
    assert np.min([eight[item] for item in ("C4", "O2", "O5")], axis=0).max() > 0.3


@pytest.mark.thorough
def test_lesson_9_the_dots_stay_low_and_only_aic_runs_through_them(control):
    widget = course.playground("chance")
    widget.k_range = 3, 5  # The same dots as under the lesson's six bars, in half the time.

    def pressed():
        control(widget, "By chance?").click()
        bars = widget._state.panels["gain"]
        prices = {name: bars.mark(f"price {name}").y1[1] for name in ("HBIC", "sBIC", "AIC")}
        return bars.mark("gains").y1, [bars.mark(f"chance {k}").y for k in (3, 4, 5)], prices

    gains, dots, prices = pressed()
    assert gains[0] > 1.5 * dots[0].max() and 1 < gains[1] / dots[1].max() < 1.2 and gains[2] < dots[2].max()
    assert dots[1].min() < prices["AIC"] < dots[1].max() < prices["sBIC"] < prices["HBIC"]
    third = widget._state.panels["gain"].mark("price sBIC").y1[0]
    assert third == pytest.approx(answers.singular_price(3, 10, 250), abs=0.01)
    assert prices["sBIC"] > answers.singular_price(4, 10, 250) + 1
    move(widget, N=1000)
    more_gains, more_dots, more_prices = pressed()
    assert more_gains[0] > 2 * gains[0] and more_prices["HBIC"] > prices["HBIC"] + 3
    assert more_dots[1].mean() < dots[1].mean() + 1


def test_lesson_9_who_wins_where():
    widget = course.playground("contest")
    assert "sBIC in 76.5%" in move(widget, Data="minor").sentence
    bic, sbic, hq = (
        widget._state.view._contest.difference("HBIC", name).set_index("group") for name in ("BIC", "sBIC", "HQ")
    )
    assert bic.difference.min() >= 0 and bic.difference["average"] < 2
    assert bic.difference[["low", "high", "cereal"]].min() >= 10
    assert max(each.high[["exact", "ratings"]].max() for each in (sbic, hq)) < 0 < sbic.low["minor"]
    kaiser = widget._state.view._rates.query("criterion == 'Kaiser'").set_index("group").success
    assert kaiser["low"] == 100 and kaiser["high"] < 5


def test_lesson_9_a_slip_in_a_penalty_shows_in_the_widget():
    widget = course.playground("contest", {"mine": lambda k, counts, n: k * np.log(counts)})
    assert "mine" in widget.sentence and "sBIC in 76.5%" in move(widget, Data="minor").sentence
