"""Holes that come from a survey's design."""

import numpy as np
import pytest

import hbic_widgets as hw
from tools.structured_holes import KINDS, climb_from, survey


def two_forms(size, seed=0):
    """One factor, and `size` items on each form."""
    values = hw.simulate(hw.Design(np.full((2 * size, 1), 0.75), 0.4, 200, 0.0), seed=seed).values.copy()
    complete = values.copy()
    values[:110, size:] = values[110:, :size] = np.nan
    return values, complete


def saturated_loglik(rows):
    n, d = rows.shape
    return -n / 2 * (np.linalg.slogdet(np.cov(rows.T, bias=True))[1] + d * (1 + np.log(2 * np.pi)))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.thorough
def test_the_default_is_not_beaten_by_a_climb_from_the_truth(kind, seed):
    values, loadings, psi = survey(kind, seed)
    assert hw.fit(values, loadings.shape[1]).loglik > climb_from(values, loadings, psi) - 0.01


@pytest.mark.parametrize("with_form_number", [False, True])
@pytest.mark.parametrize("starts", [None, 1])
@pytest.mark.parametrize("method", ["auto", "ecme", "ecm", "paper"])
def test_every_method_reaches_the_sum_of_the_forms_own_maxima(method, starts, with_form_number):
    """One factor on three items is saturated, so each form's maximum has a closed form."""
    values, _ = two_forms(3)
    expected = saturated_loglik(values[:110, :3]) + saturated_loglik(values[110:, 3:])
    if with_form_number:
        values = np.c_[values, np.isnan(values[:, 0])]
        expected -= 100 * (np.log(values[:, -1].var()) + 1 + np.log(2 * np.pi))
    for fit in hw.select(values, [1, 2, 3], starts, method=method).fits.values():
        assert fit.loglik == pytest.approx(expected, abs=0.02)
        assert fit.communalities[:6].min() > 0.3


@pytest.mark.parametrize("method", ["auto", "ecme", "ecm"])
@pytest.mark.parametrize("link", ["one row", "two rows", "an unrelated variable"])
def test_one_start_leaves_no_form_without_loadings(link, method):
    values, complete = two_forms(4)
    if link.endswith("variable"):
        values = np.c_[values, np.random.default_rng(1).normal(size=200)]
    else:
        rows = 1 + (link == "two rows")
        values[:rows] = complete[:rows]
    assert hw.fit(values, 1, method, starts=1).communalities[:8].min() > 0.3


def test_a_check_says_when_forms_are_unlinked_or_barely_linked():
    values, complete = two_forms(4)
    note = hw.select(values).notes[0]
    assert note.startswith("Check") and "cannot be linked: (x1, x2, x3 and x4) and (x5, x6, x7 and x8)" in note
    values[:3] = complete[:3]
    assert hw.fit(values, 1).notes[0].startswith("Check: fewer than 10 rows link")
    values[:30] = complete[:30]
    assert hw.fit(values, 1).notes == ()


def test_the_order_of_the_columns_does_not_change_a_fit_of_forms():
    values, _, _ = survey("bridging rows", 1)
    shuffled = values[:, np.random.default_rng(0).permutation(12)]
    assert hw.fit(shuffled, 2).loglik == pytest.approx(hw.fit(values, 2).loglik, abs=1e-3)
