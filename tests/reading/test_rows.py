"""Rows that are not one person each, rows that are not honest answers, and choosing rows."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hbic_widgets as hw


@pytest.mark.parametrize(
    ("person", "item", "answer"),
    [("participant", "item", "response"), ("who", "variable", "value"), ("ID", "q", "score")],
)
def test_long_format_is_made_wide(ratings, read_csv, undoing, person, item, answer):
    frame = ratings(150).rename_axis(person).reset_index().melt(person, var_name=item, value_name=answer)
    frame = frame.sample(frac=0.95, random_state=0)
    wide = frame.pivot(index=person, columns=item, values=answer).loc[frame[person].unique(), frame[item].unique()]
    data = read_csv(frame)
    assert data.columns == tuple(wide)
    np.testing.assert_array_equal(data.values, wide)
    assert read_csv(frame, **undoing(data, "long-format")).n == len(frame)


def test_a_long_table_of_two_waves_is_a_question_until_one_is_chosen(ratings, read_csv, asked):
    waves = [ratings(60, seed=wave).assign(id=range(100, 160), wave=wave) for wave in (1, 2)]
    frame = pd.concat(waves).melt(["id", "wave"], var_name="item")
    assert "long-format" in asked(frame)
    np.testing.assert_array_equal(read_csv(frame, rows="wave=2").values, ratings(60, seed=2))


@pytest.mark.parametrize(
    ("copy", "person", "first"),
    [(".imp", ".id", 1), (".imp", ".id", 0), ("Imputation_", "nr", 0), ("_mi_m", "_mi_id", 0), ("_mj", "_mi", 0)],
)
def test_of_stacked_imputations_the_original_or_else_the_first_is_used(ratings, read_csv, undoing, copy, person, first):
    items = ratings(120)
    holes = np.random.default_rng(0).random(items.shape) < 0.1
    copies = [items.mask(holes, ratings(120, seed=number) if number else np.nan) for number in range(first, 5)]
    stacked = pd.concat(
        each.assign(**{copy: number, person: range(1, 121)}) for number, each in enumerate(copies, first)
    )
    one = read_csv(stacked, columns="q*")
    assert one.n == 120 and read_csv(stacked, columns="q*", **undoing(one, "imputations")).n == len(stacked)
    np.testing.assert_array_equal(one.values[:120], copies[0])
    np.testing.assert_array_equal(read_csv(stacked, columns="q*", rows=f"{copy}=4").values[-120:], copies[-1])


def test_several_waves_are_a_question(ratings, read_csv, asked):
    frame = pd.concat(ratings(100, seed=wave).assign(subject=range(100), wave=f"T{wave}") for wave in range(1, 6))
    *waves, everyone = asked(frame)["repeated-people"]
    for wave, options in enumerate(waves):
        np.testing.assert_array_equal(
            read_csv(frame, **options).values[100 * wave :][:100], ratings(100, seed=wave + 1)
        )
    assert [read_csv(frame, **options).n for options in (*waves, everyone)] == [*[100] * 5, 500]
    firsts, _ = asked(frame.drop(columns="wave"))["repeated-people"]
    np.testing.assert_array_equal(read_csv(frame, **firsts).values, read_csv(frame, **waves[0]).values)


def test_groups_and_long_identifiers_are_not_repeated_people(ratings, read_csv, checks):
    frame = ratings().assign(id=np.arange(300) % 30, participant=[f"p{number}" for number in range(300)])
    assert not checks(read_csv(frame, columns="q*"))
    assert not checks(read_csv(ratings().assign(id=[str(10**18 + number) for number in range(300)])))
    assert not checks(hw.read_table(ratings().assign(id=10**18 + np.arange(300)), "q*"))


@pytest.mark.parametrize(("n", "copies"), [(300, 30), (300, 300), (12_000, 600)])
def test_copied_rows_are_left_out(ratings, undoing, n, copies):
    frame = (
        ratings(n, 30, factors=3)
        .astype(float)
        .mask(ratings(n, 30, seed=1) == 5)
        .dropna(how="all")
        .drop_duplicates(ignore_index=True)
    )
    doubled = pd.concat([frame, frame.iloc[:copies]], ignore_index=True)
    data = hw.read_table(doubled.assign(id=range(len(doubled))))
    np.testing.assert_array_equal(data.values[: len(frame)], frame)
    assert data.n - len(frame) <= copies / 100  # A row that is nearly empty may agree by chance, and stays.
    assert hw.read_table(doubled, **undoing(data, "repeated-rows")).n == len(doubled)


def test_a_file_that_was_pasted_twice_keeps_the_people_who_are_truly_alike(ratings, read_csv):
    once = ratings(high=2, shift=1.4)
    np.testing.assert_array_equal(read_csv(pd.concat([once] * 2)).values[:300], once)


def test_rows_that_differ_in_another_column_are_not_copies(ratings, read_csv):
    pupils = ratings(100, 20).loc[np.arange(300) // 3].assign(age=[11, 12, 13] * 100)
    assert read_csv(pupils).n == 300


FOOTERS = [["mean", "std", "min", "max", "count"], ["count", "min", "max", "mean", "std"], ["sum", "median", "var"]]


@pytest.mark.parametrize("statistics", FOOTERS)
@pytest.mark.parametrize("labels", ["English", "unknown", "none"])
def test_a_footer_of_statistics_is_left_out(ratings, read_csv, statistics, labels):
    items = ratings().mask(ratings(high=20, seed=1) == 20)
    footer = items.agg(statistics).round(2)
    frame = pd.concat([items, footer.rename(lambda word: word[::-1]) if labels == "unknown" else footer])
    data = read_csv(frame if labels == "none" else frame.reset_index(names="id"))
    assert data.n == 300 and np.array_equal(data.values[:300], items, equal_nan=True)


def test_totals_that_no_longer_add_up_are_left_out(ratings, read_csv):
    assert read_csv(pd.concat([ratings(), ratings()[:250].sum().to_frame().T])).n == 300


@pytest.mark.parametrize("answer", ["N", "Average"])
def test_an_answer_above_a_total_is_not_the_name_of_a_statistic(ratings, read_csv, answer):
    frame = ratings().assign(said=["other", answer] * 150).iloc[:, ::-1]
    assert read_csv(pd.concat([frame, frame.sum().to_frame().T.assign(said="Total")])).n == 300


def test_the_last_people_are_not_taken_for_statistics(ratings, read_csv):
    named = ratings().assign(name=[f"p{i}" for i in range(299)] + ["Max"]).iloc[:, ::-1]
    halves = ratings(d=4) + 0.5 * (ratings(d=4, seed=1) == 5)
    halves.iloc[-1] = 3.5
    assert read_csv(named).n == read_csv(halves).n == 300


@pytest.mark.parametrize(("person", "wave"), [("study_id", "redcap_event_name"), ("Email Address", "wave")])
def test_waves_are_a_question_whatever_names_the_people(ratings, read_csv, asked, person, wave):
    people = [f"p{number}@example.org" for number in range(100)]
    waves = [ratings(100, seed=number).assign(**{person: people, wave: f"visit_{number}"}) for number in range(3)]
    assert read_csv(pd.concat(waves), **asked(pd.concat(waves))["repeated-people"][0]).n == 100
    # Visits at which the items were not asked repeat nobody's answers, and other people may fill each wave.
    assert read_csv(pd.concat([waves[0], waves[1][[person, wave]]])).n == 100
    assert read_csv(pd.concat(waves).assign(**{person: [f"p{number}" for number in range(300)]})).n == 300


@pytest.mark.parametrize("summary", [np.sum, np.mean])
def test_a_last_row_of_totals_or_means_is_left_out(ratings, read_csv, undoing, summary):
    frame = pd.concat([ratings(), summary(ratings(), axis=0).round(2).to_frame().T]).assign(
        age=[*range(20, 50)] * 10 + [None]
    )
    data = read_csv(frame)
    np.testing.assert_array_equal(data.values, ratings().reindex(range(301)))
    assert read_csv(frame, as_is=True).n == 301 and undoing(data, "summary-row") == {"keep_rows": ["summary"]}


@pytest.mark.parametrize("n", [100, 2000, 20_000])
@pytest.mark.parametrize(("d", "high", "shift"), [(4, 5, 0), (8, 2, 1.4), (6, 4, 2), (12, 3, 0), (20, 4, 2.5)])
def test_rows_that_agree_by_chance_are_kept(ratings, n, d, high, shift):
    assert hw.read_table(ratings(n, d, high=high, shift=shift)).n == n


def straight_lined(ratings, rows, **settings):
    frame = ratings(400, 12, **settings)
    frame.iloc[:, ::2] = 6 - frame.iloc[:, ::2]
    frame.iloc[:rows] = np.random.default_rng(0).integers(1, 6, (rows, 1)) * np.ones(12, int)
    return frame


def test_straight_lined_rows_are_a_question_if_they_change_the_suggestion(ratings, read_csv, asked):
    frame = straight_lined(ratings, 40)
    without, kept = (read_csv(frame, **options) for options in asked(frame)["straight-lining"])
    np.testing.assert_array_equal(without.values, frame.mask(frame.nunique(axis=1) == 1, axis=0))
    assert [hw.select(each).second_opinion().suggested for each in (without, kept)] == [1, 2]
    with pytest.raises(hw.DataError, match="straight-lined"):
        hw.select(frame)


def test_straight_lined_rows_that_change_nothing_get_a_note(ratings, read_csv):
    frame = ratings(400, 12, factors=3)
    frame.iloc[:24] = [[2], [4], [5]] * 8 * np.ones(12, int)
    (note,) = (data := read_csv(frame)).notes
    assert data.n == 400 and (note.kind, note.severity) == ("straight-lining", "note")


def test_many_straight_rows_at_one_end_do_not_pass_for_the_usual_answer(ratings, read_csv):
    frame = ratings(d=12, factors=2)
    frame.iloc[:100] = 5
    assert read_csv(frame).notes[0].kind == "straight-lining"
    with pytest.raises(hw.DataError, match="5 or more ratings"):
        read_csv(frame, columns="q1:q4", exclude_rows="straight-lined")


def test_a_value_that_is_a_code_for_the_items_can_still_choose_rows(ratings):
    assert hw.read_table(ratings().assign(arm=[0, 1, 2] * 100), "q*", missing=0, rows="arm=0").n == 100


def test_two_straight_rows_are_too_few_to_matter(ratings, read_csv, checks):
    frame = ratings(400, 20, factors=4)
    frame.iloc[:2] = 5
    assert not checks(read_csv(frame))


@pytest.fixture(scope="module")
def people(ratings):
    rng = np.random.default_rng(0)
    return ratings().assign(
        group=rng.choice([1, 2, 3, np.nan], 300),
        age=rng.integers(12, 70, 300),
        town=rng.choice(["Köln", "New York", "Paris, Texas"], 300),
        day=pd.date_range("2025-01-01", periods=300).astype(str),
        **{"a>b": rng.choice(["Yes", "No"], 300)},
    )


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ("group=2", lambda f: f.group == 2),
        (" group == 2.0 ", lambda f: f.group == 2),
        ("group=1,3", lambda f: f.group.isin([1, 3])),
        ("group!=2", lambda f: f.group.isin([1, 3])),
        ("group=NA", lambda f: f.group.isna()),
        ("group!=", lambda f: f.group.notna()),
        (["age>=18", "age<40"], lambda f: f.age.between(18, 39)),
        ("town=new york,KÖLN", lambda f: f.town != "Paris, Texas"),
        ("town=Paris, Texas", lambda f: f.town == "Paris, Texas"),
        ("town='Köln'", lambda f: f.town == "Köln"),
        ("day<=2025-03-31", lambda f: f.index < 90),
        ("a>b=yes", lambda f: f["a>b"] == "Yes"),
        ({"group": [1, 2], "town": "Köln"}, lambda f: (f.group < 3) & (f.town == "Köln")),
    ],
)
def test_the_row_filter_keeps_each_row_in_its_place(people, read_csv, rows, wanted):
    kept = np.asarray(wanted(people))
    for data in (read_csv(people, columns="q*", rows=rows), hw.read_table(people, "q*", rows=rows)):
        np.testing.assert_array_equal(data.values[kept], people[kept].filter(like="q"))
        assert np.isnan(data.values[~kept]).all() and data.n == kept.sum() == 300 - data.rows_left_out
        assert f"Dataset of {kept.sum()} rows" in repr(data)


def test_a_filtered_fit_equals_that_of_the_smaller_file(people, read_csv):
    frame = people.iloc[:, :9].astype(object)
    frame.loc[frame.group != 2, "q1"] = "not asked"  # What other rows hold does not matter.
    data, alone = read_csv(frame, rows="group=2"), frame[frame.group == 2].iloc[:, :8].astype(float)
    assert data.columns == tuple(alone)
    fit, expected = hw.fit(data, 1), hw.fit(alone, 1)
    assert fit.loglik == pytest.approx(expected.loglik) and "empty-rows" not in [note.kind for note in fit.notes]
    np.testing.assert_allclose(fit.scores(data), expected.scores(alone).reindex(frame.index), atol=1e-6)


def test_the_row_filter_takes_value_labels(people, tmp_path):
    labels = {"group": {1: "Control", 2: "Treated"}}
    pyreadstat.write_sav(people.iloc[:, :9], path := tmp_path / "d.sav", variable_value_labels=labels)
    assert hw.read_table(path, rows="group=treated").n == (people.group == 2).sum()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rows": "grp=2"}, "no column 'grp'"),
        ({"rows": "group"}, "a column, a sign and a value"),
        ({"rows": [True, False]}, "a column, a sign and a value"),
        ({"rows": "group=7"}, "No row has '7'.*1, 2 and 3"),
        ({"rows": "group=1,7"}, "No row has '7'"),
        ({"rows": "group=1+1"}, r"No row has '1\+1'"),
        ({"rows": "group=1 or group=2"}, "several conditions separately"),
        ({"rows": "18<=age<=30"}, "several conditions separately"),
        ({"rows": "age>len('abc')"}, "compares numbers"),
        ({"rows": "town>3"}, "compares numbers.*holds"),
        ({"rows": ["group=1", "group=2"]}, "no row in which group is 1 and group is 2"),
        ({"rows": "q*=1"}, "needs one column"),
        ({"exclude_rows": "odd"}, "must be one of 'straight-lined', 'repeated'"),
    ],
)
def test_a_mistaken_filter_is_refused(people, read_csv, options, message):
    with pytest.raises(hw.DataError, match=message):
        read_csv(people, **options)


def test_a_matrix_has_no_rows_to_leave_out(ratings):
    for options in ({"rows": "q1>0"}, {"exclude_rows": "repeated"}):
        with pytest.raises(hw.DataError, match="not people"):
            hw.read_table(ratings().corr(), n=300, **options)


def test_numbers_that_start_again_in_each_country_or_are_unknown_are_not_repeats(ratings, read_csv, checks):
    assert not checks(read_csv(ratings().assign(cntry=np.repeat(["DE", "FR", "IT"], 100), idno=np.arange(300) % 100)))
    assert not checks(read_csv(ratings().assign(id=np.r_[np.arange(240), [-99] * 60])))


def test_statas_imputed_copies_beside_the_items_are_left_out(ratings, read_csv):
    frame = ratings().join([ratings(seed=number).add_prefix(f"_{number}_") for number in (1, 2)])
    assert read_csv(frame).columns == tuple(ratings())


@pytest.mark.parametrize("kind", ["repeated", "straight-lined"])
def test_leaving_out_rows_that_honest_answers_explain_gets_a_check(ratings, read_csv, checks, kind):
    assert "honest answers would give" in checks(read_csv(ratings(1000, 6, high=4, shift=2), exclude_rows=kind))


def test_a_code_in_the_column_that_is_filtered_on_meets_no_condition(people, read_csv):
    frame = people.assign(age=people.age.mask(people.index < 10, -99))
    for options in ({}, {"missing": -99}):
        assert read_csv(frame, columns="q*", rows="age<18", **options).n == frame.age.between(0, 17).sum()


def test_choosing_rows_changes_no_coding_and_hides_no_answer(ratings, read_csv):
    words = ["Never", "Rarely", "Sometimes", "Often", "Always", "Don't know"]
    numbers = ratings().mask(ratings(seed=1) == 5, 6)
    data = read_csv(numbers.map(lambda number: words[number - 1]).assign(site=["UK", "FR"] * 150), rows="site=UK")
    np.testing.assert_array_equal(data.values[::2], numbers.replace(6, np.nan)[::2])
    assert all(word in " ".join(data.notes) for word in words)


CELLS = [
    *([1, 2, 3, 4, 5], [0, 1, ""], [1, 2, 3, 7, 8, 9], [-2, -1, 1, 2], [1], [""], ["inf", 1, 2], [1e300, -1e300, 0]),
    *(["Strongly agree", 2, 3, 4, "Strongly disagree"], ["$1", "(3)", "4-"], ["5%", 0.5], ["<1", 2, 3], list("abc")),
    ["inf", "-inf", ""],
]


@pytest.mark.filterwarnings("error")
@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_any_small_table_is_read_or_refused_with_a_message(seed):
    rng = np.random.default_rng(seed)
    names = rng.choice(["id", "item", "value", "wave", ".imp", "q1", "q2", "q3", "q4", "q5"], rng.integers(1, 9), False)
    kinds = np.where(rng.random(len(names)) < 0.7, rng.integers(len(CELLS)), rng.integers(len(CELLS), size=len(names)))
    rows = [[str(rng.choice(CELLS[kind])) for kind in kinds] for _ in range(rng.choice([1, 3, 25, 90]))]
    options = {"rows": f"{names[0]}={rows[0][0]}", "exclude_rows": ["repeated", "straight-lined"], "columns": "*"}
    options |= {"as_is": True} if seed % 9 == 0 else {}
    try:
        given_options = {name: value for name, value in options.items() if rng.random() < 0.3}
        data = hw.read_table("\n".join(map(",".join, [names, *rows])).encode(), **given_options)
    except hw.DataError as error:
        assert str(error).strip()
    else:
        assert data.n + data.rows_left_out <= len(data.values) <= len(rows) + 1
