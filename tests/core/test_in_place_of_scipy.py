"""The small routines that the site's pages need, where there is no SciPy."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.stats import wishart

from hbic_widgets.core.choosing.parallel import wishart_draw
from hbic_widgets.core.explaining.assignment import best_pairs


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (1, 1), (2, 5), (5, 2), (6, 6), (14, 15), (30, 22)])
def test_the_best_pairs_are_scipys(shape):
    for gains in np.random.default_rng(0).normal(size=(20, *shape)):
        np.testing.assert_array_equal(best_pairs(gains), linear_sum_assignment(gains, maximize=True))


def test_tied_gains_are_paired_as_well_as_by_scipy():
    for gains in np.random.default_rng(0).integers(0, 3, (100, 6, 7)).astype(float):
        rows, columns = best_pairs(gains)
        assert len(set(columns)) == 6
        assert gains[rows, columns].sum() == gains[linear_sum_assignment(gains, maximize=True)].sum()


@pytest.mark.parametrize(("freedom", "d"), [(5, 1), (4, 4), (299, 12)])
def test_a_seed_gives_scipys_wishart_draws(freedom, d):
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    for _ in range(3):
        expected = np.atleast_2d(wishart(freedom, np.eye(d)).rvs(random_state=theirs))
        assert wishart_draw(freedom, d, ours) == pytest.approx(expected)
