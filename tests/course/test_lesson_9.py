"""Each position that lesson 9 asks for is on its control, and gives what the lesson says."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import chi2

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.course.practice import answers
from hbic_widgets.data.families import PUBLISHED_FAMILIES
from tests.course.helpers import move, printed

ROOT = Path(__file__).parents[2]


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
    move(widget, n=1000)
    _, more_dots, more_prices = pressed()
    third_gain = printed(widget._state.panels["gain"], "tall")[0]  # Its bar is now taller than the axis.
    assert third_gain > 2 * gains[0] and more_prices["HBIC"] > prices["HBIC"] + 3
    assert more_dots[1].mean() < dots[1].mean() + 1


def test_lesson_9_who_wins_where():
    widget = course.playground("contest")
    assert "sBIC in 76.5%" in move(widget, data="minor").sentence
    bic, sbic, hq = (
        widget._state.view._contest.difference("HBIC", name).set_index("group") for name in ("BIC", "sBIC", "HQ")
    )
    assert bic.difference.min() >= 0 and bic.difference["average"] < 2
    assert bic.difference[["low", "high", "cereal"]].min() >= 10
    assert max(each.high[["exact", "ratings"]].max() for each in (sbic, hq)) < 0 < sbic.low["minor"]
    kaiser = widget._state.view._rates.query("criterion == 'Kaiser'").set_index("group").success
    assert kaiser["low"] == 100 and kaiser["high"] < 5
    assert round(bic.difference["average"]) == 1 and bic.difference["light"] == 0
    rates = widget._state.view._rates.set_index(["group", "criterion"])
    assert [round(rates.success["exact", name]) for name in ("HBIC", "sBIC")] == [85, 91]
    assert rates.over["minor", "sBIC"] == pytest.approx(20, abs=1)
    assert rates.replications["average", "HBIC"] == 1200 and rates.replications["low", "HBIC"] == 400
    assert len(rates.loc["average"]) == 19 and rates.success["average"].idxmax() == "blend (ours)"
    assert round(rates.success["average"].max()) == 94


def test_lesson_9_the_published_designs_and_the_real_data():
    widget = course.playground("published designs")
    assert "HBIC is right in 58.8%" in widget.sentence and "Caron" in str(move(widget, data="caron")._state.panels)
    rates = widget._state.view._rates.set_index(["group", "criterion"])
    assert rates.over["published", "HBIC"] == 0 and rates.replications["published", "HBIC"] == 1200
    assert rates.success["published"].round().between(73, 75).sum() == 5
    assert len({rates.success[family].idxmax() for family in PUBLISHED_FAMILIES}) == 3

    lesson = (ROOT / "notebooks/09_second_opinions.ipynb").read_text(encoding="utf-8")
    manual = (ROOT / "docs/contest.md").read_text(encoding="utf-8")
    quoted = re.findall(r"\| ([\w ()]+) \| (\d+) \| (\d+) \|", lesson)
    assert len(quoted) == 7
    for rule, simulated, real in quoted:
        assert int(simulated) == round(rates.success["published", rule]) and f"| {rule} | {real} | " in manual
    assert "| too many, by HBIC | 46 |" in manual and "| suggested (ours) | 74 | 56 | 55 |" in manual
    assert "| MAP | 68 | 58 |" in manual


def test_lesson_9_the_worked_price():
    assert round(8 / 2 * np.log(250), 1) == 22.1 and round(answers.singular_price(3, 10, 250), 1) == 11.7


@pytest.mark.thorough
def test_lesson_9_a_spare_factor_gains_more_than_chi_square_predicts():
    study = hw.study("low", m=0, k=[3, 4], replications=100, n_jobs=1, progress=False)
    spare = np.array([one.loglik[1] - one.loglik[0] for one in study.replications])
    assert (round(spare.mean(), 1), (spare > 7).sum(), round(100 * chi2.sf(14, 7))) == (5.5, 19, 5)


@pytest.mark.thorough
def test_lesson_9_the_second_opinion_on_many_cereal_rows():
    selection = hw.select(hw.simulate("cereal", n=5000))
    opinion = selection.second_opinion()
    assert (selection.best["HBIC"], opinion.parallel, opinion.suggested) == (4, 3, 3)
    assert opinion.notes[-1].kind == "heywood" and selection.fits[4].on_floor


def test_lesson_9_parallel_analysis_counts_strongly_correlated_factors_as_one():
    correlations = np.full((3, 3), 0.8) + 0.2 * np.eye(3)
    loadings = np.kron(np.eye(3), np.full((3, 1), 0.7)) @ np.linalg.cholesky(correlations)
    selection = hw.select(hw.simulate(hw.Design(loadings, 0.51, 3000, rates=0.0)), k=range(1, 5))
    assert (selection.best["HBIC"], selection.second_opinion().parallel) == (3, 1)


def test_lesson_9_a_slip_in_a_penalty_shows_in_the_widget():
    widget = course.playground("contest", {"mine": lambda k, counts, n: k * np.log(counts)})
    assert "mine" in widget.sentence and "sBIC in 76.5%" in move(widget, data="minor").sentence
