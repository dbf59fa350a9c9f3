"""Each position that lesson 5 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.core.choosing.criteria import aic, bic, caic
from hbic_widgets.course.practice.answers import standard_error
from hbic_widgets.data.designs import as_recipe
from hbic_widgets.studies.paper import paper_rates, success_rates
from hbic_widgets.studies.school_choices import MS, recorded_choices
from hbic_widgets.views.demos.samples import sample
from tests.course.helpers import move
from tools.copy_measured_rates import TABLES


@pytest.mark.thorough
def test_lesson_5_the_three_groups_of_bricks():
    panel = move(course.playground("samples"), samples=100)._state.panels["histogram"]
    assert [panel.mark(f"count {kind}").brief for kind in range(3)] == [["10"], ["7"], ["83"]]
    assert round(panel.mark("BIC").x0 - panel.mark("HBIC").x0) == 2


def test_lesson_5_how_much_is_missing():
    assert [round(100 * as_recipe("school").rates_at(m).mean()) for m in (0.7, 1.2)] == [31, 53]
    assert 0.4 < np.isnan(sample(1.0, 0).values).mean() < 0.45
    for name, sizes in {"low": (10, 3, 250), "high": (40, 6, 400), "cereal": (10, 3, 235)}.items():
        design = as_recipe(name)
        assert (len(design.columns), design.true_k, design.n) == sizes
        assert (design.rates > 0).mean() == 0.5 and design.rates_at(0).any()


def test_lesson_5_success_against_m(control):
    widget = course.playground("success by m")
    hbic, bic = (dict(zip(MS, widget._state.panels["success by m"].mark(n).y, strict=True)) for n in ("HBIC", "BIC"))
    assert hbic[0.7] == hbic[0.8] == bic[0.7] == bic[0.8] == 100
    assert (hbic[1.1], bic[1.1], hbic[1.2]) == (62, 46, 31) and hbic[1.2] > bic[1.2]
    assert max(map(max, recorded_choices().values())) == 3
    control(widget, "Restart").click()
    assert set(widget._state.panels["success by m"].mark("HBIC").y) == {0, 100}
    assert not control(widget, "Simulate 5 more").disabled


def test_lesson_5_the_worked_numbers():
    counts = np.full(10, 250)
    for_one = [rule(0, counts, 250) / aic(0, counts, 250) for rule in (bic, caic)]
    assert np.round(for_one, 2).tolist() == [2.76, 3.26]
    assert paper_rates("low").query("m == 1.05").set_index("criterion").success[["HBIC", "BIC"]].tolist() == [81, 71]
    errors = [standard_error(*study) for study in ((81, 100), (71, 100), (74, 400), (50, 100))]
    assert np.round(errors, 1).tolist() == [3.9, 4.5, 2.2, 5.0]
    assert round(np.hypot(errors[0], errors[1])) == 6 and round(np.hypot(errors[0], errors[2]), 1) == 4.5


def test_lesson_5_the_papers_results_beside_ours():
    for design, (least, most) in {"low": (9.5, 10.5), "high": (21.5, 22.5), "cereal": (10.5, 13)}.items():
        for rates in success_rates(design):
            m = max(rates["HBIC"])
            assert least < rates["HBIC"][m] - rates["BIC"][m] < most and min(rates["HBIC"][0], rates["BIC"][0]) > 99
    paper, ours = success_rates("low")
    assert all(ours[name][m] < paper[name][m] for name in ours for m in (0.95, 1, 1.05))
    cereal = TABLES.read_text(encoding="utf-8").split("## cereal")[1]
    assert "| 0 | HBIC | 0.0 | 99.8 ± 0.2 | 0.2 |" in cereal and "| 0 | BIC | 0.0 | 100.0" in cereal


@pytest.mark.thorough
def test_lesson_5_twenty_replications_settle_nothing():
    gaps = hw.study("low", [0, 0.95, 1, 1.05], 20, n_jobs=1, progress=False).difference()
    assert (gaps.low < 0).all() and (gaps.high > 0).all()


@pytest.mark.thorough
def test_lesson_5_the_pattern_after_a_hundred_replications():
    widget = hw.StudyExplorer(hw.study("low", [0, 1.05], 20, n_jobs=1, progress=False), replications=80)
    widget.add()
    easy, hard = (cell.set_index("criterion") for _, cell in widget.study.rates().groupby("m"))
    assert set(hard.replications) == {100}
    assert easy.success.drop("AIC").min() >= 98 and min(easy.over["AIC"], hard.over["AIC"]) > 5
    assert hard.under["CAIC"] > hard.under["BIC"] > hard.under["HBIC"] > hard.over["HBIC"] == 0
    gap = widget.study.difference().iloc[1]
    assert (gap.wins, gap.losses, round(gap.low), round(gap.high)) == (10, 0, 4, 16)
    assert (hard.success["HBIC"], hard.success["BIC"], hard.success["AIC"]) == (71, 61, 71)
    assert hard.low["HBIC"] < hard.high["BIC"]
    assert "m = 0," in move(widget, bars_at_m=0.0).sentence
