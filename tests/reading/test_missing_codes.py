"""Codes for missing answers: each block's scale, what lies off it, and the option that declares it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from benchmarks.missing_codes import outcome
from hbic_widgets.reading.codes.declared import codes_by_column, typed_codes
from hbic_widgets.reading.opening import open_table
from hbic_widgets.reading.picking import positions_of
from hbic_widgets.reading.remedies import as_typed, patterns_for


def planted(frame, codes, share=0.06, seed=1):
    """The frame with codes in it, and the frame as it should be read."""
    rng = np.random.default_rng(seed)
    where = rng.random(frame.shape) < share
    return frame.mask(where, rng.choice(codes, frame.shape)), frame.mask(where)


def named(frame, stem):
    return frame.rename(columns=lambda name: name.replace("q", stem))


@pytest.mark.parametrize(
    ("low", "high", "codes"),
    [
        (1, 5, [7, 8, 9]),
        (1, 6, [7, 8, 9]),
        (1, 5, [6, 7, 8, 9]),
        (1, 7, [8, 9]),
        (1, 5, [-5, -4, -3, -2, -1]),
        (0, 10, [-5, -4, -3, -2, -1]),
        (1, 2, [-2, -1]),
        (1, 5, [-4, -1]),
        (0, 3, [-1]),
        (1, 2, [0]),
        (0, 1, [9]),
        (1, 4, [0, 8, 9]),
        (0, 10, [77, 88, 99]),
        (-3, 3, [-9, 9]),
        (1, 4, [98, 99]),
        (1, 5, [55]),
    ],
)
def test_one_check_names_every_code_and_its_option_removes_only_those(
    ratings, read_csv, checks, suggested, low, high, codes
):
    frame, expected = planted(ratings(600, 10, low, high, factors=2), codes, 0.04)
    data = read_csv(frame)
    assert checks(data).count("Check") == 1 and f"the answers run from {low} to {high}" in checks(data)
    assert suggested(data, "missing-code") == {"missing": codes}
    declared = read_csv(frame, missing=codes)
    np.testing.assert_array_equal(declared.values, expected)
    assert not checks(declared)


@pytest.mark.parametrize("stems", [("agree", "trust"), ("v", "v1")])
def test_a_code_in_one_block_stays_an_answer_in_another(ratings, read_csv, checks, suggested, stems):
    short, short_right = planted(named(ratings(d=5), stems[0]), [7, 8, 9])
    long, long_right = planted(named(ratings(d=5, low=0, high=10), stems[1]), [77, 88, 99])
    others = {"id": np.arange(300), "years": np.arange(300) * 7 % 100}
    frame = short.join(long).assign(**others)
    declared = read_csv(frame, exclude="years", **suggested(read_csv(frame, exclude="years"), "missing-code"))
    np.testing.assert_array_equal(declared.values, short_right.join(long_right))
    assert not checks(declared)
    option = suggested(read_csv(frame, exclude="years"), "missing-code")
    assert read_csv(frame, columns=list(others), **option).missing_share == 0


def test_the_same_values_are_told_apart_by_the_items_names_and_answers(ratings, read_csv, suggested):
    unsure, right = planted(named(ratings(1000, 6, high=4), "a"), [5], 0.1)
    frame = unsure.join(honest := named(ratings(1000, 6, seed=3), "b"))
    option = suggested(read_csv(frame), "missing-code")
    np.testing.assert_array_equal(read_csv(frame, **option).values, right.join(honest))


def test_the_suggested_option_keeps_the_codes_that_were_declared(ratings, read_csv, suggested):
    frame, right = planted(ratings(), [-99, 9])
    option = suggested(read_csv(frame, missing=-99), "missing-code")
    np.testing.assert_array_equal(read_csv(frame, **option).values, right)


@pytest.mark.parametrize("points", [4, 5, 7])
@pytest.mark.parametrize("seed", range(4))
def test_an_end_that_some_people_favour_is_an_answer(read_csv, checks, points, seed):
    rng = np.random.default_rng(seed)
    latent = 0.6 * rng.normal(size=(1000, 5))[:, np.arange(15) // 3] + 0.8 * rng.normal(size=(1000, 15))
    answers = 1 + np.digitize(latent * rng.lognormal(0, 0.7, (1000, 1)), np.linspace(-1.4, 1.4, points - 1))
    assert not checks(read_csv(pd.DataFrame(answers).add_prefix("q")))


@pytest.mark.parametrize("shift", [0, -0.7])
@pytest.mark.parametrize("values", [(-2, -1, 1, 2), (-3, -2, -1, 1, 2, 3), (1, 2, 4, 5), (1, 3, 5, 7, 9), (-1, 1)])
def test_a_scale_may_skip_numbers(ratings, read_csv, checks, values, shift):
    assert not checks(read_csv(ratings(high=len(values), shift=shift).map(lambda answer: values[answer - 1])))


@pytest.mark.parametrize("seed", range(5))
def test_counts_and_categories_are_not_taken_for_ratings_with_codes(read_csv, seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.negative_binomial(1, 0.35, (400, 4))).add_prefix("visits")
    frame = frame.assign(
        month=rng.integers(1, 13, 400), baths=rng.choice([1, 1.5, 2, 3], 400, p=[0.5, 0.02, 0.4, 0.08])
    )
    frame = frame.assign(change=rng.normal(6, 4, 400).round(), kind=rng.choice([1, 2, 3], 400, p=[0.7, 0.29, 0.01]))
    assert "missing-code" not in [note.kind for note in read_csv(frame).notes]


def test_codes_are_found_among_measurements(read_csv, suggested):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"kg": rng.normal(70, 9, 200).round(1), "years": rng.integers(18, 90, 200)})
    frame = frame.assign(warmth=rng.integers(0, 21, 200) * 5)
    frame.iloc[:9] = [[999.9, -9, 998], [999.9, -8, -1], [999.9, -9, -1]] * 3
    assert read_csv(frame, **suggested(read_csv(frame), "missing-code")).counts.tolist() == [191] * 3


def test_two_values_just_off_the_scale_get_a_note_but_no_check(ratings, read_csv, checks):
    frame = ratings(1000, 20, high=4)
    frame.iloc[3, 2] = frame.iloc[8, 5] = 0
    data = read_csv(frame)
    assert not checks(data) and "2 cells hold 0, in rows 5 and 10" in data.notes[0]


def test_a_worded_answer_is_declared_by_its_words(ratings, suggested):
    levels = ["laag", "midden", "hoog", "Don't know, refused"]
    numbers = ratings(high=4)
    frame = numbers.map(lambda answer: levels[answer - 1]).astype(pd.CategoricalDtype(levels, True))
    declared = hw.read_table(frame, **suggested(hw.read_table(frame), "missing-code"))
    np.testing.assert_array_equal(declared.values, numbers.replace(4, np.nan))


def test_the_benchmark_holds_on_a_few_of_its_surveys():
    seeds = range(20_000, 20_100)
    named = [is_named for seed in seeds for _, is_named in outcome(seed, with_codes=True).named]
    assert len(named) > 200 and np.mean(named) > 0.93
    assert sum(bool(outcome(seed, with_codes=False).checks) for seed in seeds) <= 1


@pytest.mark.parametrize(
    ("missing", "counts"),
    [
        ({"a*": 9}, [1, 1, 2, 2]),
        ({"a2:b1": [9]}, [2, 1, 1, 2]),
        ({"a1,b1": 9, "*": 1}, [0, 1, 0, 1]),
        ({"3:4": 9}, [2, 2, 1, 1]),
        ({0: 9}, [1, 2, 2, 2]),
        ({"b?": 9}, [2, 2, 2, 1]),  # a name comes before a wildcard
    ],
)
def test_the_keys_of_the_missing_option_are_patterns(missing, counts):
    assert hw.read_table(b"a1,a2,b1,b?\n9,9,9,9\n1,1,1,1\n", "*", missing).counts.tolist() == counts


TABLE = open_table(b'a1,a2,x=y,note\n1,2,3,"Don\'t know, refused"\n2,3,4,DK=8\n3,1,1,<=0.5\n')


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["-99, -98", "no answer"], {"*": ["-99", "-98", "no answer"]}),
        (["a*=7,8,9", "note=77"], {"a*": ["7", "8", "9"], "note": ["77"]}),
        (["a*=7,8,9 note=77"], {"a*": ["7", "8", "9"], "note": ["77"]}),
        (["'a*=7,8' 'note=n a'"], {"a*": ["7", "8"], "note": ["n a"]}),
        (["-1; a1,a2 = 8 9"], {"*": ["-1"], "a1,a2": ["8", "9"]}),
        (["<=0.5"], {"*": ["<=0.5"]}),
        (["x=y=9"], {"x=y": ["9"]}),
        (["9 = Refused", "dk=8"], {"*": ["9 = Refused", "dk=8"]}),
        (["note=Don't know, refused"], {"note": ["Don't know, refused"]}),
    ],
)
def test_codes_as_they_are_typed(typed, expected):
    assert typed_codes(typed, TABLE) == expected
    assert typed_codes([as_typed(expected)], TABLE) == expected


@pytest.mark.parametrize(("typed", "message"), [("b*=7,8", "names 'b\\*'. No column matches"), ("a1=", "no codes")])
def test_a_mistyped_pattern_is_refused_and_never_applied_everywhere(typed, message):
    with pytest.raises(hw.DataError, match=message):
        codes_by_column(typed_codes([typed], TABLE), TABLE.names)


@given(st.lists(st.text("aq12*?:,;=- '", min_size=1, max_size=4), min_size=1, max_size=9, unique=True), st.data())
def test_patterns_match_exactly_the_columns_that_they_were_made_for(names, data):
    names = list(dict.fromkeys(name.strip() or "z" for name in names))
    wanted = data.draw(st.sets(st.sampled_from(range(len(names))), min_size=1))
    patterns = patterns_for(wanted, names)
    assert set(positions_of(patterns, names)) == wanted == set(positions_of(",".join(patterns), names))


@pytest.mark.parametrize("code", [0, 6])
def test_a_code_for_questions_that_many_were_not_asked(ratings, read_csv, suggested, code):
    frame = ratings().join(named(ratings(d=5, seed=1), "job"))
    frame.iloc[:140, 8:] = code
    assert suggested(read_csv(frame), "missing-code") == {"missing": [code]}


@pytest.mark.parametrize("ranks", [4, 6, 8])
def test_the_last_rank_is_not_a_code(ratings, read_csv, checks, ranks):
    order = np.random.default_rng(0).normal(size=(300, ranks)).argsort(axis=1) + 1
    assert not checks(read_csv(ratings().join(pd.DataFrame(order).add_prefix("rank"))))


@pytest.mark.parametrize("seed", range(10))
def test_a_column_that_is_no_item_does_not_borrow_the_items_codes(ratings, read_csv, suggested, seed):
    rng = np.random.default_rng(seed)
    frame, _ = planted(ratings(500, high=6, seed=seed), [7, 8, 9])
    frame = frame.assign(hhmmb=np.r_[8, 1 + rng.poisson(1.5, 499).clip(0, 5)])
    assert read_csv(frame, **suggested(read_csv(frame), "missing-code")).counts[-1] == 500
    small = ratings(60, 10, seed=seed).assign(q11=rng.integers(1, 10, 60))
    assert "missing-code" not in [note.kind for note in read_csv(small).notes]
