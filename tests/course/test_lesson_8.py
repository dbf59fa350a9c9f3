"""Each position that lesson 8 asks for is on its control, and gives what the lesson says."""

import re

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from tests.course.helpers import move


@pytest.mark.thorough
def test_lesson_8_five_traits_and_eight_factors():
    selection = hw.select(hw.bfi(), range(1, 11))
    widget = course.playground("loadings", selection)
    assert (selection.best["HBIC"], selection.runner_up["HBIC"]) == (8, 9)
    assert "k = 5" in move(widget, k=5).sentence and "k = 8" in move(widget, k=8, rotation="none").sentence
    for k, leaders in ((5, {"F3": "E2"}), (8, {"F1": "N1", "F3": "E1", "F6": "N4", "F7": "O5"})):
        panel = move(widget, k=k, rotation="oblimin")._state.panels["loadings"]
        assert "N1 quick to anger" in panel.plots[0].y.ticks.values()
        assert all(re.search(f"{factor}: [^;]*{item}", panel.alt) for factor, item in leaders.items())
    by_trait = np.abs(selection.fits[5].rotate().loadings).reshape(5, 5, 5).mean(axis=1)
    assert sorted(by_trait.argmax(axis=1)) == [0, 1, 2, 3, 4]
    eight = dict(zip(selection.data.columns, np.abs(selection.fits[8].rotate().loadings), strict=True))
    assert eight["N1"].argmax() == eight["N2"].argmax() != eight["N4"].argmax() == eight["N5"].argmax()
    assert np.min([eight[item] for item in ("C4", "O2", "O5")], axis=0).max() > 0.3
