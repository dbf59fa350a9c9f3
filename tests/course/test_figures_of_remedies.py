"""The figures of the remedies for missing values, each against a computation of its own."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.core.explaining.remedies import remedies
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.view import last_picture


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
