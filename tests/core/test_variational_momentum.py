"""Momentum lets the variational fit finish where plain steps crawl, and does not change what it finds."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.core.choosing import variational


def test_a_fit_with_three_spare_factors_converges_and_its_bound_never_falls():
    fit = hw.fit_variational(hw.simulate("low", 1.0, 100), 6, max_iter=2000)
    assert fit.converged and np.diff(fit.history).min() > -1e-8


def test_it_reaches_the_bound_that_plain_steps_reach_in_fewer_steps(monkeypatch):
    data = hw.simulate("school", 1.0, 250, 1)
    quick = hw.fit_variational(data, 3)
    monkeypatch.setattr(variational, "PLAIN_ITERATIONS", variational.MAX_ITER)
    plain = hw.fit_variational(data, 3)
    assert quick.bound == pytest.approx(plain.bound, abs=0.01) and len(quick.history) < 0.6 * len(plain.history)
