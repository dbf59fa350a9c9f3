"""The suggested k, the doubt that goes with an agreement, and the default range."""

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.core.choosing.partial_correlations import map_choice
from hbic_widgets.core.choosing.power import merging_correlation
from tests.core.test_second_opinions import blocks, skewed


def opinion_on(values, ks=None):
    return hw.select(values, ks, starts=1).second_opinion()


def test_factors_that_parallel_analysis_merges_are_suggested():
    opinion = opinion_on(blocks(4, 5, 3000, 0.7, 0.85))
    assert (opinion.parallel, opinion.suggested) == (1, 4) and "a model with 4 fits better" in opinion.sentences[1]


def test_a_pair_of_items_that_are_worded_alike_is_detected_but_not_suggested():
    values = blocks(3, 5, 3000, 0.6, 0.2)
    values[:, [0, 5]] += 0.7 * np.random.default_rng(1).standard_normal((3000, 1))
    selection = hw.select(values, starts=1)
    opinion = selection.second_opinion()
    assert (selection.best["HBIC"], opinion.suggested) == (4, 3) and 4 in opinion.worth_reading


def test_items_that_are_skewed_alike_make_no_suggested_factor():
    false, real = skewed(1), skewed(2)
    assert false.best["HBIC"] == 2 and (false.second_opinion().suggested, real.second_opinion().suggested) == (1, 2)


def test_unrelated_variables_get_no_factor():
    opinion = opinion_on(np.random.default_rng(0).standard_normal((300, 10)))
    assert opinion.suggested == 0 and opinion.sentences[0] == "Suggested: no factors."


@pytest.mark.parametrize("seed", [2, 12, 20, 21])  # picked because MAP or AIC keeps a factor
def test_a_small_sample_of_noise_gets_no_factor(seed):
    selection = hw.select(np.random.default_rng(seed).standard_normal((30, 20)), range(5))
    opinion = selection.second_opinion()
    assert opinion.suggested == 0 < max(selection.best["AIC"], map_choice(opinion.scree.correlations))


def test_a_range_that_hides_the_answer_says_so_and_a_lone_k_is_advised_from_the_default_range():
    values = blocks(3, 5, 3000, 0.7, 0.8)
    assert "Your range leaves out k = 2 and 3" in opinion_on(values, [4, 5, 6]).sentences[-1]
    lone = opinion_on(values, [2])
    assert lone.suggested == opinion_on(values).suggested == 3


def test_too_few_variables_are_not_called_unrelated():
    opinion = opinion_on(blocks(1, 2, 300, 0.9))
    assert opinion.suggested == 0 and "finds 1 factor" in repr(opinion) and "too few variables" in repr(opinion)
    assert "no factors" not in opinion.sentences[0]


@pytest.mark.parametrize("ks", [[1, 2], [5, 6], [1]])
def test_the_suggestion_may_lie_outside_a_range_that_stays_as_given(ks):
    selection = hw.select(blocks(3, 4, 500, 0.8), ks, starts=1)
    opinion = selection.second_opinion()
    assert selection.k.tolist() == ks and opinion.suggested == 3 and 3 in opinion.worth_reading


def test_a_matrix_gets_the_suggestion_of_its_rows():
    values = blocks(3, 4, 400, 0.7, 0.7)
    matrix = hw.read_table(pd.DataFrame(values).add_prefix("q").corr(), n=400)
    assert opinion_on(matrix).suggested == opinion_on(values).suggested == 3


def test_agreement_in_a_small_sample_does_not_reassure():
    few, many = opinion_on(blocks(2, 4, 80, 0.55, 0.7)), opinion_on(blocks(1, 8, 2000, 0.7))
    assert few.suggested == 1 and "also chooses 1" in repr(few) and 2 in few.worth_reading
    assert "two factors that correlate" in few.sentences[-1]
    assert many.suggested == 1 and "two factors that correlate" not in repr(many)


@pytest.mark.parametrize(("items", "rows", "missing"), [(4, 300, 0.0), (6, 300, 0.3), (8, 500, 0.0)])
def test_hbic_tells_two_factors_apart_below_the_merging_correlation_and_not_above(items, rows, missing):
    def fitted(between, seed):
        values = blocks(2, items, rows, 0.6, between, seed)
        values[np.random.default_rng([seed, 1]).random(values.shape) < missing] = np.nan
        return hw.select(values, [1, 2], starts=1)

    limit = np.median([merging_correlation(each.data, each.fits[1]) for each in (fitted(0.7, s) for s in range(5))])
    below, above = ([fitted(limit + gap, seed).best["HBIC"] for seed in range(10)] for gap in (-0.2, 0.1))
    assert below.count(2) >= 8 and above.count(1) >= 8


@pytest.mark.parametrize(("factors", "between", "rows"), [(12, 0.0, 400), (11, 0.7, 4000)])
def test_the_default_range_widens_to_hold_the_answer(factors, between, rows):
    values = blocks(factors, 3, rows, 0.8, between)
    selection = hw.select(values, starts=1)
    assert selection.k.tolist() == list(range(16))
    assert selection.best["HBIC"] == selection.second_opinion().suggested == factors
    assert hw.select(values, range(11), starts=1).best["HBIC"] == 10


def test_the_default_range_does_not_chase_minor_factors():
    selection = hw.select(hw.bfi(), starts=1)
    assert selection.best["AIC"] == selection.k[-1] == 10


@pytest.mark.parametrize(("name", "accepted"), [("grips", 1), ("spi30", 5)])
def test_a_questionnaires_accepted_number(shared, name, accepted):
    values = pd.read_csv(shared / f"data/questionnaires/{name}.csv").to_numpy(float)
    assert opinion_on(hw.Dataset(values)).suggested == accepted


@pytest.mark.parametrize("rows", [300, 1000])
def test_a_spare_factor_that_takes_half_of_a_skewed_scale_is_not_suggested(rows):
    for seed in range(4):
        latent = blocks(1, 12, rows, 0.85, seed=seed) + np.tile([1.6, -1.6], 6)
        assert opinion_on(np.digitize(latent, [-1.5, -0.5, 0.5, 1.5]), range(5)).suggested == 1
