"""The reader finds the items, and leaves out the other columns."""

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw

RNG = np.random.default_rng(0)
SECONDS = RNG.lognormal(2, 1, 300).round(2)
ITEMS = tuple(f"q{number}" for number in range(1, 9))


@pytest.mark.parametrize("low", [0, 1])
@pytest.mark.parametrize("n", [50, 300])
def test_weakly_related_items_raise_no_alarm(read_csv, low, n):
    for seed in range(10):
        noise = np.random.default_rng(seed).integers(low, low + 5, (n, 25))
        np.testing.assert_array_equal(read_csv(pd.DataFrame(noise).add_prefix("q")).values, noise)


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
    assert read_csv(frame).columns == ITEMS and "timer" in read_csv(frame).notes[0]
    asked = read_csv(frame, columns=list(frame))
    assert asked.columns[-1] == name and name in checks(asked)


def test_a_constant_column_is_left_out_unless_asked_for(ratings, read_csv):
    frame = ratings().assign(scale_complete=2)
    assert read_csv(frame).columns == ITEMS and "scale_complete" in read_csv(frame).notes[0]
    with pytest.raises(hw.DataError, match="'scale_complete' is constant"):
        hw.fit(read_csv(frame, columns="*"), 1)


@pytest.mark.parametrize("measured", [False, True])
@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("rater", np.arange(300) // 2 + 101, "an identifier"),
        ("product", RNG.integers(1, 26, 300), "an identifier"),
        ("school_id", RNG.integers(1, 9, 300), "an identifier"),
        ("IDSCHOOL", np.arange(300) // 10, "an identifier"),
        ("v", np.arange(300) // 10, "unlike the items"),
        ("weight", RNG.lognormal(0, 0.3, 300), "a sampling weight"),
        ("WTSSALL", RNG.lognormal(5, 0.3, 300), "a sampling weight"),
        ("phq_total", RNG.integers(0, 28, 300), "a total"),
        ("AnxMean", RNG.uniform(1, 5, 300), "a total or a mean"),
        ("attention_check", RNG.integers(1, 6, 300), "an attention check"),
        ("Age group", RNG.integers(1, 6, 300), "a background question"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_plainly_no_item_is_left_out_until_that_is_undone(
    ratings, read_csv, undoing, name, values, words, measured
):
    frame = (ratings() + measured * np.random.default_rng(1).random((300, 8))).assign(**{name: values})
    data = read_csv(frame, keep_rows="repeated")
    assert data.columns == ITEMS and name in data.notes[0] and words in data.notes[0]
    for options in (undoing(data, "left-out"), {"as_is": True}, {"columns": "*"}):
        assert read_csv(frame, keep_rows="repeated", **options).columns == (*ITEMS, name)


@pytest.mark.parametrize("names", [ITEMS, ["calm", "tense", "sad", "glad", "shy", "bold", "warm", "cold"]])
def test_columns_off_the_items_scale_are_left_out_whatever_their_names(ratings, read_csv, names):
    items = ratings().set_axis(names, axis=1)
    others = {"a": items.iloc[:, :4].mean(axis=1), "b": items.sum(axis=1), "c": RNG.integers(1, 3, 300), "d": SECONDS}
    assert read_csv(items.assign(**others, done=[2, 0, 2] * 100)).columns == tuple(names)


@pytest.mark.parametrize("names", [ITEMS, ["calm", "tense", "sad", "glad", "shy", "bold", "warm", "cold"]])
def test_an_infinite_cell_does_not_make_an_item_into_something_else(ratings, read_csv, names):
    items = ratings().set_axis(names, axis=1).astype(float)
    items.iloc[3, 0] = np.inf
    with pytest.raises(hw.DataError) as caught:
        read_csv(items)
    assert [question.kind for question in caught.value.questions] == ["infinite"]


def test_a_control_character_in_a_comment_cannot_stop_a_run(ratings):
    items = ratings()
    text = items.assign(comment=["pasted @ text", *["fine"] * 299]).to_csv(index=False).replace("@", "\0\x02")
    np.testing.assert_array_equal(hw.read_table(text.encode()).values, items)


def test_what_is_typed_in_other_columns_cannot_stop_a_run(ratings, read_csv):
    typed = {
        "how old": ["twenty", "<18", "41 years", "inf", "1,500", *map(str, RNG.integers(18, 80, 295))],
        "when": [43900, "03/23/2020", 43902] * 100,
        "pay": [f"{'$€'[number % 2]}{number}" for number in RNG.integers(900, 5000, 300)],
    }
    data = read_csv(ratings().assign(**typed))
    assert data.columns == ITEMS and all(name in " ".join(data.notes) for name in typed)


@pytest.mark.parametrize("measured", [False, True])
@pytest.mark.parametrize(
    "computed",
    [lambda f: f.sum(axis=1), lambda f: f.iloc[:, :3].mean(axis=1).round(2), lambda f: 6 - f.q2, lambda f: f.q5],
)
def test_a_computed_column_is_left_out_although_it_is_named_like_the_items(ratings, read_csv, computed, measured):
    items = ratings() + measured * np.random.default_rng(1).random((300, 8)).round(2)
    data = read_csv(items.assign(q9=computed(items)).mask(ratings(d=9, high=40, seed=1) == 20))
    assert data.columns == ITEMS and "q9" in data.notes[0]


def test_each_survey_tools_own_columns_are_left_out(ratings, read_csv):
    measured, flags = ratings() + RNG.random((300, 8)), RNG.integers(0, 3, (5, 300))
    tools = [
        {"CASE": np.arange(300) + 100, "STARTED": "2020-01-01 10:00", "FINISHED": flags[0], "MISSING": flags[1]},
        {"StartDate": "2020-01-01", "EndDate": "2020-01-01", "Progress": flags[2] * 50, "phq_complete": flags[3]},
    ]
    assert [read_csv(measured.assign(**columns)).columns for columns in tools] == [ITEMS] * 2
    places = pd.DataFrame(RNG.random((300, 8)).argsort(axis=1) + 1, columns=ITEMS).add_suffix("I")
    assert read_csv(ratings().add_suffix("A").join(places)).columns == tuple(ratings().add_suffix("A"))
    lettered = ratings(d=9).set_axis([f"Q1{letter}" for letter in "ABCDEFGHI"], axis=1)
    assert read_csv(lettered).columns == tuple(lettered)


def test_among_measurements_a_background_question_that_is_related_is_a_question(read_csv, asked):
    size = RNG.normal(size=(300, 1)) + RNG.normal(size=(300, 5))
    frame = pd.DataFrame(40 + 10 * size, columns=["height", "reach", "grip", "pace", "age"]).round(1)
    without, kept = asked(frame)["not-an-item"]
    assert read_csv(frame, **without).columns == tuple(frame)[:4] and read_csv(frame, **kept).columns == tuple(frame)


def test_ranks_are_a_question(ratings, read_csv, asked, checks):
    ranks = pd.DataFrame(RNG.random((300, 6)).argsort(axis=1) + 1).add_prefix("rank")
    without, kept = asked(frame := ratings().join(ranks))["constant-sum"]
    assert read_csv(frame, **without).columns == ITEMS
    assert "add up to 21" in checks(hw.fit(read_csv(frame, **kept), 1))


def test_a_jump_in_the_codes_is_a_question(ratings, read_csv, asked):
    frame = ratings().replace({4: 11, 5: 12})
    even, as_they_are = asked(frame)["uneven-codes"]
    np.testing.assert_array_equal(read_csv(frame, **even).values, ratings())
    np.testing.assert_array_equal(read_csv(frame, **as_they_are).values, frame)
    assert not read_csv(ratings() * 25).notes


def test_items_are_never_taken_for_something_else(ratings, read_csv):
    named = ratings().set_axis(["mean", "kind", "group_pride", "product", "total", "weight", "income", "w"], axis=1)
    two_scales = ratings().join(ratings(d=4, high=7).add_prefix("s"))
    skewed = ratings(d=4, shift=2).join(ratings(d=4, shift=-2).add_prefix("s"))
    body = (ratings() * 10.5 + 40).set_axis(["weight", *"abcdefg"], axis=1)
    two_binary = ratings(d=10).assign(q9=lambda f: f.q9 // 4, q10=lambda f: (f.q10 > 3).map({True: "Yes", False: "No"}))
    sliders = ratings().join((ratings(d=4, high=101, seed=2) - 1).set_axis(["q9", "q10", "q11", "q12"], axis=1))
    for frame in (named, two_scales, skewed, body, two_binary, sliders):
        assert read_csv(frame).columns == tuple(frame)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"columns": "Q*A"}, "Q1A Q2A Q10A"),
        ({"columns": "Q?A, Q[1]"}, "Q1A Q2A Q[1]"),
        ({"columns": "Q[*"}, "Q[1]"),
        ({"exclude": np.arange(8) > 1}, "Q1A Q1J"),
        ({"columns": [False] * 7 + [True]}, "Whys"),
        ({"columns": "Why?"}, "Why?"),
        ({"exclude": ["Q*J", "W*"]}, "Q1A Q2A Q10A Q[1]"),
        ({"columns": "Q1A:Q10A", "exclude": "*J"}, "Q1A Q2A Q10A"),
    ],
)
def test_wildcards_and_exclusion(ratings, read_csv, options, expected):
    frame = ratings().set_axis(["Q1A", "Q1J", "Q2A", "Q2J", "Q10A", "Q[1]", "Why?", "Whys"], axis=1)
    np.testing.assert_array_equal((data := read_csv(frame, **options)).values, frame[expected.split()])
    assert data.columns == tuple(expected.split())


@pytest.mark.parametrize(
    ("exclude", "message"), [("z*", "No column matches"), ("q9", "no column 'q9'"), ("*", "No columns")]
)
def test_a_mistaken_exclusion_is_refused(ratings, read_csv, exclude, message):
    with pytest.raises(hw.DataError, match=message):
        read_csv(ratings(), exclude=exclude)


def test_the_cereal_surveys_sixes_do_not_hide_another_slip(ratings, tmp_path):
    frame = ratings(d=10).set_axis(hw.simulate("cereal").columns, axis=1)
    frame.iloc[0, 0] = 6
    frame.to_csv(path := tmp_path / "c.csv", index=False)
    assert hw.cereal(path).notes == ()
    frame.iloc[1, 1] = 44
    frame.to_csv(path, index=False)
    (note,) = hw.cereal(path).notes
    assert "44" in note and "row 3" in note


def test_full_width_digits_are_numbers_everywhere():
    data = hw.read_table("４,１．５,２\n３,５,１\n１,１,４\n".encode())
    assert data.columns == ("x1", "x2", "x3") and data.values[0].tolist() == [4, 1.5, 2]


def test_redcaps_boxes_are_items_only_if_there_are_no_others(ratings, read_csv):
    boxes = ratings(d=6, low=0, high=1, seed=1).rename(columns=lambda name: f"illness___{name[1]}")
    assert read_csv(ratings().join(boxes)).columns == ITEMS and read_csv(boxes).columns == tuple(boxes)


def test_a_question_that_asks_for_background_is_no_item_whatever_its_number(ratings):
    questions = [*(f"I worry about my age, {i}" for i in range(8)), "What is your age?", "What is your annual income?"]
    frame = ratings().join(ratings(d=2, seed=1).set_axis(["q9", "q10"], axis=1))
    text = pd.concat([pd.DataFrame([questions], columns=frame.columns), frame]).to_csv(index=False)
    assert hw.read_table(text.encode()).columns == ITEMS


def test_single_questions_beside_a_matrix_are_a_question_unless_they_are_related_to_it(ratings, read_csv, asked):
    names = [*(f"Q5_{i}" for i in range(1, 9)), "Q1", "Q2"]
    related = ratings(d=10).set_axis(names, axis=1)
    assert read_csv(related).columns == tuple(names)
    unrelated = related.assign(Q1=ratings(seed=1).q1, Q2=ratings(seed=1).q2)
    assert read_csv(unrelated, **asked(unrelated)["not-an-item"][0]).columns == tuple(names[:8])


def test_yes_no_items_beside_a_matrix_are_not_left_out_unasked(ratings, read_csv, asked):
    matrix = ratings(d=10).set_axis([f"Q5_{i}" for i in range(1, 11)], axis=1)
    frame = matrix.join(ratings(d=4, low=0, high=1, seed=1).set_axis(["Q6", "Q7", "Q8", "Q9"], axis=1))
    assert read_csv(frame, **asked(frame)["not-an-item"][1]).columns == tuple(frame)
