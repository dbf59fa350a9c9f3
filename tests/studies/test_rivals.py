"""The published rules that only the contest uses, against R on complete data and against the truth with holes."""

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.choosing.partial_correlations import map_choice
from hbic_widgets.data.families import with_holes
from hbic_widgets.studies.nest import is_sufficient, nest_choice
from hbic_widgets.studies.stopping_rules import (
    chi_square_steps,
    common_eigenvalues,
    empirical_kaiser,
    factor_parallel_steps,
)
from tests.core.test_second_opinions import blocks


@pytest.mark.parametrize("row", range(12))
def test_ekc_map_and_nest_choose_as_in_r(shared, row):
    known = pd.read_csv(shared / "reference/rules.csv").iloc[row]
    values = pd.read_csv(shared / "data" / known.file).dropna().head(known.first_complete_rows).to_numpy(float)
    data = hw.Dataset(values)  # R took them as they are, with any codes.
    selection, scree = hw.select(data, range(known.NEST_highest + 2), starts=1), hw.scree(data, samples=0)
    assert (empirical_kaiser(selection.data, scree), map_choice(scree.correlations)) == (known.EKC, known.MAP)
    nest = np.median([nest_choice(selection.data, selection.fits, seed) for seed in range(3)])
    assert known.NEST_lowest <= nest <= known.NEST_highest


@pytest.mark.thorough
@pytest.mark.parametrize("rows", [80, 200, 600])
def test_the_chi_square_tests_and_factor_parallel_analysis_choose_as_in_r(in_r, rows):
    values = blocks(3, 4, rows, 0.65, 0.6)
    script = "set.seed(1);"
    script += "sink(tempfile()); found <- fa.parallel(d, fa='fa', n.iter=100, plot=FALSE); sink();"
    script += "p <- sapply(suppressWarnings(efa(d, nfactors=1:3))[1:3], fitMeasures, 'pvalue');"
    script += "cat(which(p > 0.05)[1], found$nfact, found$fa.values)"
    tested, parallel, *eigenvalues = in_r("lavaan psych", hw.Dataset(values), script)
    selection, scree = hw.select(values, range(5)), hw.scree(values, samples=0)
    assert run_steps(chi_square_steps(selection.data, selection.fits)) == tested
    assert common_eigenvalues(scree.correlations - np.eye(12)) == pytest.approx(eigenvalues, abs=1e-4)
    assert run_steps(factor_parallel_steps(selection.data, scree, 0)) == parallel


@pytest.mark.parametrize("kind", ["none", "uneven", "MAR"])
def test_nest_seldom_rejects_the_true_model_and_rejects_a_smaller_one(kind):
    rejected = []
    for seed in range(25):
        rng = np.random.default_rng([seed, 1])
        values = with_holes(rng.permutation(blocks(2, 5, 400, 0.75, 0.4, seed), axis=1), kind, rng)
        rejected.append([not is_sufficient(values, hw.fit(values, k, starts=1), rng) for k in (1, 2)])
    smaller, true = np.sum(rejected, axis=0)
    assert smaller == 25 and true <= 4  # Five or more of 25 has a chance of under 1% at the level of 5%.


@pytest.mark.parametrize("kind", ["uneven", "planned", "MAR"])
def test_every_rule_finds_clear_factors_through_the_holes(kind):
    right = []
    for seed in range(8):
        rng = np.random.default_rng([seed, 1])
        selection = hw.select(
            with_holes(rng.permutation(blocks(3, 5, 800, 0.7, 0.3, seed), axis=1), kind, rng), range(6), 1
        )
        data, scree = selection.data, hw.scree(selection.data, samples=0)
        steps = chi_square_steps(data, selection.fits), factor_parallel_steps(data, scree, seed)
        right.append([empirical_kaiser(data, scree), map_choice(scree.correlations), *map(run_steps, steps)])
    assert (np.equal(right, 3).sum(axis=0) >= 6).all()
