"""Totals, means, ranks and shares."""

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.core.fitting.notes import notes_before_fitting

RNG = np.random.default_rng(0)


def checks_on(frame):
    return {
        note.kind: note for note in notes_before_fitting(hw.Dataset(frame.to_numpy(), frame.columns)) if note.is_check
    }


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize(
    "computed",
    [
        lambda f: f.sum(axis=1),
        lambda f: f.mean(axis=1).round(1),
        lambda f: f.q3 + f.q4,
        lambda f: f.iloc[:, :5].sum(axis=1) + (6 - f.iloc[:, 5:10]).sum(axis=1),
        lambda f: f.sum(axis=1).where(f.index % 100 > 0, 3),
    ],
)
def test_the_computed_column_is_the_one_that_is_named(ratings, computed, first):
    frame = ratings(d=20, factors=2)
    frame.insert(0 if first else 20, "DASS", computed(frame))
    note = checks_on(frame)["computed-column"]
    assert note.text.startswith("DASS is computed from q") and note.endswith("Leave out DASS.")


def test_subscales_and_their_total_are_all_named(ratings):
    items = ratings(d=12, factors=3)
    scales = {name: items.iloc[:, 4 * i : 4 * i + 4].sum(axis=1) for i, name in enumerate("DAS")}
    note = checks_on(items.assign(**scales, all=items.sum(axis=1)))["computed-column"]
    assert "A is computed from q5, q6, q7 and q8" in note and note.endswith("Leave out D, A, S and all.")


def test_a_difference_is_named_because_it_comes_last(ratings):
    frame = ratings()
    assert checks_on(frame.assign(change=frame.q2 - frame.q1))["computed-column"].endswith("Leave out change.")


@pytest.mark.parametrize("beside", [0, 6])
@pytest.mark.parametrize("slips", [0, 1, 6])
def test_ranks_sum_to_a_constant(ratings, slips, beside):
    ranks = pd.DataFrame(RNG.normal(size=(300, 6)).argsort(axis=1) + 1).add_prefix("r")
    ranks.iloc[:slips] = 1
    found = checks_on(ranks.join(ratings().iloc[:, :beside]))
    assert set(found) == {"constant-sum"} and "r0, r1, r2, r3, r4 and r5 add up to 21" in found["constant-sum"]


def test_rounded_shares_sum_to_a_constant():
    shares = pd.DataFrame((100 * RNG.dirichlet([1, 2, 3, 4, 5], 300)).round())
    assert "add up to 100" in checks_on(shares)["constant-sum"]


@pytest.mark.parametrize("noise", [0.05, 0.3])
def test_strong_correlation_and_rare_answers_are_no_relation(noise):
    close = RNG.normal(size=(300, 1)) + noise * RNG.normal(size=(300, 6))
    rare = RNG.random((300, 4)) < 0.02
    assert not checks_on(pd.DataFrame(np.c_[close, rare]))
