"""Columns and values that would change k without being answers."""

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw

RNG = np.random.default_rng(0)
SECONDS = RNG.lognormal(2, 1, 300).round(2)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("high", [4, 5, 6, 7])
def test_zero_for_missing_gets_a_check(ratings, read_csv, checks, seed, high):
    frame = ratings(high=high, seed=seed)
    skipped = np.random.default_rng(seed + 100).random(frame.shape) < 0.1
    assert f"{skipped.sum()} cells hold 0." in checks(read_csv(frame.mask(skipped, 0)))


@pytest.mark.parametrize("columns", [3, 8])
@pytest.mark.parametrize("high", [4, 5, 7])
def test_a_code_one_past_the_top_gets_a_check(ratings, read_csv, checks, high, columns):
    frame = ratings(600, high=high)
    unsure = np.random.default_rng(1).random(frame.shape) < 0.1 * (np.arange(8) < columns)
    assert f"{unsure.sum()} cells hold {high + 1}." in checks(read_csv(frame.mask(unsure, high + 1)))


@pytest.mark.parametrize("low", [0, 1])
@pytest.mark.parametrize("n", [50, 300])
def test_weakly_related_items_raise_no_alarm(read_csv, checks, low, n):
    for seed in range(10):
        noise = np.random.default_rng(seed).integers(low, low + 5, (n, 25))
        assert not checks(read_csv(pd.DataFrame(noise).add_prefix("q")))


def test_zeros_for_a_skipped_page_make_a_false_factor_until_declared(ratings, read_csv, checks):
    frame = ratings()
    frame.iloc[::6, 4:] = 0
    assert "cells hold 0." in checks(data := read_csv(frame)) and hw.select(data, [1, 2]).best["HBIC"] == 2
    assert hw.select(read_csv(frame, missing=0), [1, 2]).best["HBIC"] == 1


@pytest.mark.parametrize("shift", [-1, 0, 1.5])
@pytest.mark.parametrize(("n", "high"), [(30, 4), (100, 3), (2000, 4), (400, 5), (300, 6), (300, 10)])
def test_an_honest_scale_from_zero_raises_no_alarm(ratings, read_csv, n, high, shift):
    for seed in range(5):
        notes = read_csv(ratings(n, low=0, high=high, factors=2, seed=seed, shift=shift)).notes
        assert not [note for note in notes if note.kind == "missing-code"]


@pytest.mark.parametrize(
    "name",
    ["t_First Click", "Q3_Page.Submit", "Q3_Click_Count", "interviewtime", "TIME003", "q1_time", "q2E", "testelapse"],
)
def test_timers_are_left_out_unless_asked_for(ratings, read_csv, checks, name):
    frame = ratings().assign(**{name: SECONDS})
    assert read_csv(frame).notes == (f"Left out as page timers: {name}.",)
    asked = read_csv(frame, columns=list(frame))
    assert asked.columns[-1] == name and f"kept {name} as asked" in checks(asked)


def test_a_constant_column_is_left_out_unless_asked_for(ratings, read_csv):
    frame = ratings().assign(scale_complete=2)
    assert read_csv(frame).notes == ("Left out as constant: scale_complete.",)
    with pytest.raises(hw.DataError, match="'scale_complete' is constant"):
        hw.fit(read_csv(frame, columns="*"), 1)


@pytest.mark.parametrize("measured", [False, True])
@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("rater", np.arange(300) // 2 + 101, "an identifier"),
        ("product", RNG.integers(1, 26, 300), "an identifier"),
        ("school_id", RNG.integers(1, 9, 300), "an identifier"),
        ("v", np.arange(300) // 10, "an identifier"),
        ("weight", RNG.lognormal(0, 0.3, 300), "a sampling weight"),
        ("WTSSALL", RNG.lognormal(5, 0.3, 300), "a sampling weight"),
        ("phq_total", RNG.integers(0, 28, 300), "a scale's total"),
        ("AnxMean", RNG.uniform(1, 5, 300), "a scale's total or mean"),
        ("attention_check", RNG.integers(1, 6, 300), "an attention check"),
        ("Age group", RNG.integers(1, 6, 300), "a background question"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_plainly_no_item_is_kept_with_a_check(ratings, read_csv, checks, name, values, words, measured):
    frame = (ratings() + measured * np.random.default_rng(1).random((300, 8))).assign(**{name: values})
    assert f"{name} looks like {words}" in checks(data := read_csv(frame)) and name in data.columns
    assert not checks(read_csv(frame, exclude=name))


def test_columns_off_the_items_scale_get_a_check_whatever_their_names(ratings, read_csv, checks):
    frame = ratings()
    frame = frame.assign(a=frame.iloc[:, :4].mean(axis=1), b=frame.sum(axis=1), c=frame.q1 % 2, d=SECONDS)
    assert "Most ratings run from 1 to 5, but a, b, c and d do not" in checks(read_csv(frame))


def test_completion_flags_and_two_valued_columns(ratings, read_csv, checks):
    frame = ratings(low=0, high=3).assign(phq_complete=[2, 2, 0] * 100, lastpage=[1, 2, 3] * 100, done=[2, 0, 2] * 100)
    assert (data := read_csv(frame)).columns[8:] == ("done",) and "but done does not" in checks(data)


def test_a_jump_in_the_codes_gets_a_check(ratings, read_csv, checks):
    assert "jump: 1, 2, 3, 11 and 12" in checks(read_csv(ratings().replace({4: 11, 5: 12})))
    assert not checks(read_csv(ratings() * 25))


def test_items_raise_no_alarm(ratings, read_csv, checks):
    named = ratings().set_axis(["mean", "kind", "group_pride", "product", "total", "weight", "Family", "w"], axis=1)
    two_scales = ratings().join(ratings(d=4, high=7).add_prefix("s"))
    skewed = ratings(d=4, shift=2).join(ratings(d=4, shift=-2).add_prefix("s"))
    body = (ratings() * 10.5 + 40).rename(columns={"q1": "weight"})
    assert [checks(read_csv(frame)) for frame in (named, two_scales, skewed, body)] == [""] * 4


@pytest.mark.parametrize("columns", [3, 8])
def test_stray_sixes_are_found_beside_identifiers(ratings, read_csv, checks, columns):
    frame = ratings().assign(rater=np.arange(300) // 2, product=RNG.integers(1, 26, 300))
    frame.iloc[10, :columns] = 6
    assert "cells hold 6, in row 12" in checks(read_csv(frame))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"columns": "Q*A"}, "Q1A Q2A Q10A"),
        ({"columns": "Q?A, Q[1]"}, "Q1A Q2A Q[1]"),
        ({"columns": "Q[*"}, "Q[1]"),
        ({"exclude": np.arange(8) > 1}, "Q1A Q1I"),
        ({"columns": [False] * 7 + [True]}, "Whys"),
        ({"columns": "Why?"}, "Why?"),
        ({"exclude": ["Q*I", "W*"]}, "Q1A Q2A Q10A Q[1]"),
        ({"columns": "Q1A:Q10A", "exclude": "*I"}, "Q1A Q2A Q10A"),
    ],
)
def test_wildcards_and_exclusion(ratings, read_csv, options, expected):
    frame = ratings().set_axis(["Q1A", "Q1I", "Q2A", "Q2I", "Q10A", "Q[1]", "Why?", "Whys"], axis=1)
    np.testing.assert_array_equal((data := read_csv(frame, **options)).values, frame[expected.split()])
    assert data.columns == tuple(expected.split())


@pytest.mark.parametrize(
    ("exclude", "message"), [("z*", "No column matches"), ("q9", "no column 'q9'"), ("*", "No columns")]
)
def test_a_mistaken_exclusion_is_refused(ratings, read_csv, exclude, message):
    with pytest.raises(hw.DataError, match=message):
        read_csv(ratings(), exclude=exclude)


def test_the_cereal_surveys_sixes_do_not_hide_another_slip(ratings, tmp_path, checks):
    frame = ratings(d=10).set_axis(hw.simulate("cereal").columns, axis=1)
    frame.iloc[0, 0] = 6
    frame.to_csv(path := tmp_path / "c.csv", index=False)
    assert hw.cereal(path).notes == ()
    frame.iloc[1, 1] = 44
    frame.to_csv(path, index=False)
    assert "1 cell holds 44, in row 3" in checks(hw.cereal(path)) and " 6 " not in checks(hw.cereal(path))


def test_full_width_digits_are_numbers_everywhere():
    data = hw.read_table("４,１．５,２\n３,５,１\n１,１,４\n".encode())
    assert data.columns == ("x1", "x2", "x3") and data.values[0].tolist() == [4, 1.5, 2]
