"""Codes for missing answers: the clear ones are removed, and one that adjoins the scale is a question."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from benchmarks.decisions import CLEAN, QUESTION, REMOVED, trial
from hbic_widgets.course import homework_data
from hbic_widgets.reading.codes.declared import codes_by_column, typed_codes
from hbic_widgets.reading.opening import open_table
from hbic_widgets.reading.options import Options
from hbic_widgets.reading.picking import patterns_for, positions_of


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
        (1, 5, [-5, -4, -3, -2, -1]),
        (1, 2, [-2, -1]),
        (1, 5, [-4, -1]),
        (0, 1, [9]),
        (0, 10, [77, 88, 99]),
        (-3, 3, [-9, 9]),
        (1, 4, [98, 99]),
        (1, 5, [55]),
    ],
)
def test_codes_beyond_a_gap_are_missing_until_that_is_undone(ratings, read_csv, undoing, low, high, codes):
    frame, expected = planted(ratings(600, 10, low, high, factors=2), codes, 0.04)
    np.testing.assert_array_equal((data := read_csv(frame)).values, expected)
    for options in (undoing(data, "missing-code"), {"as_is": True}):
        np.testing.assert_array_equal(read_csv(frame, **options).values, frame)


@pytest.mark.parametrize(
    ("low", "high", "codes"),
    [
        (1, 6, [7, 8, 9]),
        (1, 5, [6, 7, 8, 9]),
        (1, 7, [8, 9]),
        (0, 10, [-5, -4, -3, -2, -1]),
        (0, 3, [-1]),
        (1, 2, [0]),
        *((1, high, [code]) for high in (4, 5, 7) for code in (0, high + 1)),
    ],
)
def test_a_code_that_adjoins_the_scale_is_a_question(ratings, read_csv, asked, low, high, codes):
    frame, expected = planted(ratings(600, 10, low, high, factors=2), codes, 0.06)
    missing, valid = asked(frame)["missing-code"]
    np.testing.assert_array_equal(read_csv(frame, **missing).values, expected)
    np.testing.assert_array_equal(read_csv(frame, **valid).values, frame)


def test_the_answer_keeps_the_codes_that_were_declared(ratings, read_csv, asked):
    frame, right = planted(ratings(), [-99, 0, 9], 0.15)
    missing, _ = asked(frame, missing=-99)["missing-code"]
    assert missing == {"missing": [-99, 0]}
    np.testing.assert_array_equal(read_csv(frame, **missing).values, right)


@pytest.mark.parametrize("stems", [("agree", "trust"), ("v", "v1")])
def test_a_code_in_one_block_stays_an_answer_in_another(ratings, read_csv, stems):
    short, short_right = planted(named(ratings(d=5), stems[0]), [7, 8, 9])
    long, long_right = planted(named(ratings(d=5, low=0, high=10), stems[1]), [77, 88, 99])
    data = read_csv(short.join(long).assign(years=np.arange(300) * 7 % 100), keep="years")
    np.testing.assert_array_equal(data.values[:, :10], short_right.join(long_right))
    assert data.counts[10] == 300


def test_the_same_values_are_told_apart_by_the_items_names_and_answers(ratings, read_csv, asked):
    unsure, right = planted(named(ratings(1000, 6, high=4), "a"), [5], 0.1)
    frame = unsure.join(honest := named(ratings(1000, 6, seed=3), "b"))
    np.testing.assert_array_equal(read_csv(frame, **asked(frame)["missing-code"][0]).values, right.join(honest))


def test_a_value_beyond_the_labelled_ends_is_a_code(ratings, read_csv):
    frame, right = planted(ratings(high=7), [8], 0.02)
    np.testing.assert_array_equal(read_csv(frame.replace({1: "1 = Low", 7: "7 = High"})).values, right)


@pytest.mark.parametrize("word", ["Don't know", "refused", "NI", "UNK", "(空)", "-", "Weiß nicht", "6 - Refused"])
def test_words_that_mean_no_answer_are_missing_unless_they_are_put_on_the_scale(ratings, read_csv, word):
    frame, right = planted(ratings().astype(object), [word])
    np.testing.assert_array_equal(read_csv(frame).values, right.astype(float))
    on_scale = read_csv(frame, scale=[1, 2, 3, 4, 5, word])
    np.testing.assert_array_equal(on_scale.values, right.astype(float).fillna(6))


def test_an_answer_that_only_sounds_like_none_is_not_removed(ratings, asked):
    words = ["Does not apply", "Applies a little", "Applies mostly", "Applies fully"]
    order, _ = asked(ratings(high=4).map(lambda number: words[number - 1]))["unordered-answers"]
    assert order["scale"][0] in (words, words[::-1])


def test_typing_slips_are_named_and_missing(ratings, read_csv):
    frame = ratings()
    frame.iloc[7, 2], frame.iloc[20, 5] = 55, 44
    data = read_csv(frame)
    np.testing.assert_array_equal(data.values, frame.where(frame < 6))
    assert "rows 9 and 22" in data.notes[0]


def scores(seed=0):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(50 + 7 * rng.normal(size=(300, 1)) + 7 * rng.normal(size=(300, 8))).round(1).add_prefix("q")


def test_a_code_found_in_one_column_is_looked_for_in_its_neighbours(read_csv):
    frame, right = planted(scores(), [99])
    frame.loc[0, "q7"] = right.loc[0, "q7"] = 90.5  # This column cannot show by itself that 99 is far out.
    frame.loc[1:, "q7"] = scores().q7.mask(frame.index == 5, 99)
    right.loc[1:, "q7"] = scores().q7.mask(frame.index == 5)
    np.testing.assert_array_equal(read_csv(frame).values, right)


def test_zeros_far_below_the_scores_are_a_question_but_a_true_floor_is_not(read_csv, asked):
    frame, right = planted(scores(), [0])
    np.testing.assert_array_equal(read_csv(frame, **asked(frame)["missing-code"][0]).values, right)
    assert read_csv((scores() - 45).clip(0)).notes == ()


@pytest.mark.parametrize("points", [4, 5, 7])
@pytest.mark.parametrize("seed", range(4))
def test_an_end_that_some_people_favour_is_an_answer(read_csv, points, seed):
    rng = np.random.default_rng(seed)
    latent = 0.6 * rng.normal(size=(1000, 5))[:, np.arange(15) // 3] + 0.8 * rng.normal(size=(1000, 15))
    answers = 1 + np.digitize(latent * rng.lognormal(0, 0.7, (1000, 1)), np.linspace(-1.4, 1.4, points - 1))
    np.testing.assert_array_equal(read_csv(pd.DataFrame(answers).add_prefix("q")).values, answers)


@pytest.mark.parametrize("shift", [0, -0.7])
@pytest.mark.parametrize("values", [(-2, -1, 1, 2), (-3, -2, -1, 1, 2, 3), (1, 2, 4, 5), (1, 3, 5, 7, 9), (-1, 1)])
def test_a_scale_may_skip_numbers(ratings, read_csv, values, shift):
    assert not read_csv(ratings(high=len(values), shift=shift).map(lambda answer: values[answer - 1])).notes


@pytest.mark.parametrize("seed", range(5))
def test_counts_and_categories_are_not_taken_for_ratings_with_codes(read_csv, seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.negative_binomial(1, 0.35, (400, 4))).add_prefix("visits")
    frame = frame.assign(
        month=rng.integers(1, 13, 400), baths=rng.choice([1, 1.5, 2, 3], 400, p=[0.5, 0.02, 0.4, 0.08])
    )
    frame = frame.assign(change=rng.normal(6, 4, 400).round(), kind=rng.choice([1, 2, 3], 400, p=[0.7, 0.29, 0.01]))
    frame = frame.assign(cylinders=rng.choice([4, 5, 6, 8], 400, p=[0.5, 0.02, 0.28, 0.2]))
    assert read_csv(frame, columns="*").missing_share == 0


def test_codes_are_found_among_measurements(read_csv):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"kg": rng.normal(70, 9, 200).round(1), "years": rng.integers(18, 90, 200)})
    frame = frame.assign(warmth=rng.integers(0, 21, 200) * 5)
    frame.iloc[:9] = [[999.9, -9, 998], [999.9, -8, -9], [999.9, -9, -9]] * 3
    assert read_csv(frame).counts.tolist() == [191] * 3


def test_two_values_just_off_the_scale_get_a_note_and_are_kept(ratings, read_csv):
    frame = ratings(1000, 20, high=4)
    frame.iloc[3, 2] = frame.iloc[8, 5] = 0
    (note,) = (data := read_csv(frame)).notes
    assert data.missing_share == 0 and note.severity == "note" and "rows 5 and 10" in note


def test_a_declared_level_that_means_no_answer_takes_no_place_on_the_scale(ratings):
    levels, numbers = ["Don't know, refused", "laag", "midden", "hoog"], ratings(high=4)
    frame = numbers.map(lambda answer: levels[answer - 1]).astype(pd.CategoricalDtype(levels, True))
    np.testing.assert_array_equal(hw.read_table(frame).values, numbers.replace(1, np.nan) - 1)


def test_the_benchmark_holds_on_a_few_of_its_surveys():
    seeds = range(200_000, 200_100)
    clean, coded, stray = ([trial(kind, s)[0] for s in seeds] for kind in ("Clean", "Planted codes", "Stray columns"))
    assert clean.count(CLEAN) >= 99 and REMOVED not in clean
    assert min(each.count(CLEAN) + each.count(QUESTION) for each in (coded, stray)) >= 95
    assert coded.count(CLEAN) > 60 and stray.count(CLEAN) > 90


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


TABLE = open_table(b'a1,a2,x=y,note\n1,2,3,"Don\'t know, refused"\n2,3,4,DK=8\n3,1,1,<=0.5\n', Options())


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
    as_typed = Options(missing=expected).as_command()
    assert typed_codes([word.removeprefix("--missing=") for word in as_typed if word != "--missing"], TABLE) == expected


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
def test_a_code_for_questions_that_many_were_not_asked(ratings, asked, code):
    frame = ratings().join(named(ratings(d=5, seed=1), "job"))
    frame.iloc[:140, 8:] = code
    assert asked(frame)["missing-code"][0] == {"missing": [code]}


@pytest.mark.parametrize("ranks", [4, 6, 8])
def test_the_last_rank_is_not_a_code(ratings, asked, ranks):
    order = np.random.default_rng(0).normal(size=(300, ranks)).argsort(axis=1) + 1
    assert list(asked(ratings().join(pd.DataFrame(order).add_prefix("rank")))) == ["constant-sum"]


@pytest.mark.parametrize("seed", range(10))
def test_a_column_that_is_no_item_does_not_borrow_the_items_codes(ratings, read_csv, asked, seed):
    rng = np.random.default_rng(seed)
    frame, _ = planted(ratings(500, high=6, seed=seed), [7, 8, 9])
    frame = frame.assign(hhmmb=np.r_[8, 1 + rng.poisson(1.5, 499).clip(0, 5)])
    assert read_csv(frame, keep="hhmmb", **asked(frame, keep="hhmmb")["missing-code"][0]).counts[-1] == 500
    small = ratings(60, 10, seed=seed).assign(q11=rng.integers(1, 10, 60))
    assert read_csv(small).missing_share == 0


@pytest.mark.parametrize(
    ("name", "student"),
    [*(("hw1", f"ab{n}") for n in (369, 556, 1197, 1256, 2471)), ("hw2", "ab44"), ("hw2", "ab1900")],
)
def test_a_top_mark_that_looks_like_a_code_is_a_mark(name, student):
    marks = homework_data(name, student)
    marks = marks.where(marks > 0)
    np.testing.assert_array_equal(hw.read_table(marks).values, marks)


def test_a_slip_above_the_scale_is_not_asked_about_with_a_code_below_it(ratings):
    frame = ratings(n=1000).mask(np.random.default_rng(0).random((1000, 8)) < 0.05, 0)
    frame.iloc[0, 0] = 6
    with pytest.raises(hw.DataError) as caught:
        hw.read_table(frame)
    (question,) = caught.value.questions
    assert question.answers[0].options.missing == {"*": [0]}


@pytest.mark.parametrize("code", [0, 6])
def test_a_code_beside_the_scale_in_one_item_is_a_question_but_a_true_answer_is_not(ratings, read_csv, asked, code):
    frame, longer = ratings(1000), ratings(1000, low=min(1, code), high=max(5, code))
    coded = frame.assign(q1=frame.q1.mask(np.arange(1000) % 10 == 0, code))
    assert read_csv(coded, **asked(coded)["missing-code"][0]).counts[0] == 900
    assert read_csv(frame.assign(q1=longer.q1)).counts[0] == 1000


def test_numbers_that_were_renumbered_are_not_reported_as_codes(ratings, read_csv):
    data = read_csv(ratings().replace({4: 11, 5: 12}), scale=[1, 2, 3, 11, 12])
    np.testing.assert_array_equal(data.values, ratings())
    assert not {"missing-code", "slips"} & {note.kind for note in data.notes}
