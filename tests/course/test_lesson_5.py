"""Each position that lesson 5 asks for is on its control, and gives what the lesson says."""

import pytest

import hbic_widgets as hw
from tests.course.helpers import move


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
    assert "m = 0," in move(widget, bars_at_m=0.0).sentence
