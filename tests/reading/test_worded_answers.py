import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw

AGREE = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"]
SEVEN = [*AGREE[:2], "Somewhat disagree", AGREE[2], "Somewhat agree", *AGREE[3:]]
DUTCH = ["nooit", "zelden", "af en toe", "vaak", "altijd"]  # which the vocabulary lacks


def worded(frame, words):
    return frame.map(lambda number: words[number - 1])


@pytest.mark.parametrize(
    "words",
    [
        AGREE,
        SEVEN,
        ["Strongly Disagree", "Disagree", "Agree", "Strongly Agree"],
        ["Disagree strongly", "Disagree a little", "Neutral", "Agree a little", "Agree strongly"],
        ["Never", "Rarely", "Sometimes", "Often", "Always"],
        ["Never", "Sometimes", "About half the time", "Most of the time", "Always"],
        ["Very dissatisfied", "Somewhat dissatisfied", "Neutral", "Somewhat satisfied", "Very satisfied"],
        ["Not at all satisfied", "Slightly satisfied", "Moderately satisfied", "Very satisfied", "Extremely satisfied"],
        ["Extremely unlikely", "Unlikely", "Neither likely nor unlikely", "Likely", "Extremely likely"],
        ["Not at all likely", "Not so likely", "Somewhat likely", "Very likely", "Extremely likely"],
        ["Not at all", "Several days", "More than half the days", "Nearly every day"],
        ["StronglyDisagree", "Disagree", "Agree", "StronglyAgree"],
        ["Not important", "Slightly important", "Moderately important", "Important", "Very important"],
        ["Definitely not", "Probably not", "Might or might not", "Probably yes", "Definitely yes"],
        ["None", "Mild", "Moderate", "Severe"],
        ["1, Never", "2, Sometimes", "3, Always"],
        ["Poor", "Fair", "Good", "Very good", "Excellent"],
        [f"{number} - {word}" for number, word in enumerate(DUTCH, start=1)],
        [f"{word} ({number})" for number, word in enumerate(AGREE, start=1)],
        [f"{number} {word}" for number, word in enumerate(AGREE, start=1)],
        ["1 = not me", "2", "3", "4", "5 = just like me"],
    ],
    ids=lambda words: words[1],
)
def test_common_scales_read_as_their_numbers(ratings, read_csv, checks, words):
    numbers = ratings(high=len(words))
    data = read_csv(worded(numbers, words))
    np.testing.assert_array_equal(data.values, numbers)
    assert f"1 = {words[0]!r}" in data.notes[0] and f"{len(words)} = {words[-1]!r}" in data.notes[0]
    assert not checks(data)


def test_case_spacing_and_blanks_change_nothing(ratings, read_csv):
    numbers, rng = ratings(), np.random.default_rng(0)
    styles = [
        str.upper,
        str.lower,
        str.title,
        lambda word: f" {word.replace(' ', '  ')} ",
        lambda w: w.replace(" ", "\xa0"),
    ]
    blank = rng.random(numbers.shape) < 0.2
    messy = worded(numbers, AGREE).map(lambda word: styles[rng.integers(5)](word)).mask(blank)
    np.testing.assert_array_equal(read_csv(messy).values, numbers.mask(blank))


def test_an_answer_is_the_same_in_every_unicode_form(ratings, read_csv):
    numbers, words = ratings(high=3), ["jamás", "a veces", "siempre"]
    worded = numbers.map(lambda number: words[number - 1])
    worded.iloc[:5] = worded.iloc[:5].replace({"jamás": "jama\u0301s", "siempre": "ｓｉｅｍｐｒｅ"})
    np.testing.assert_array_equal(read_csv(worded, scale=words).values, numbers)


def test_an_answer_that_nobody_chose_keeps_its_place(ratings, read_csv):
    numbers = ratings(n=40).assign(q1=[1, 3, 5, 5] * 10, q2=[4, 5] * 20)
    np.testing.assert_array_equal(read_csv(worded(numbers, AGREE)).values, numbers)
    nowhere = ratings().replace(2, 3)
    np.testing.assert_array_equal(read_csv(worded(nowhere, AGREE)).values, nowhere)


def test_five_points_and_seven_are_coded_apart(ratings, read_csv):
    five, seven = ratings(d=4), ratings(d=4, high=7).add_prefix("s")
    np.testing.assert_array_equal(read_csv(worded(five, AGREE).join(worded(seven, SEVEN))).values, five.join(seven))


def test_yes_and_no_are_items_in_a_block_but_not_alone(ratings, read_csv):
    numbers = ratings(high=2, shift=1.4)
    np.testing.assert_array_equal(read_csv(worded(numbers, ["No", "YES"])).values, numbers - 1)
    frame = ratings().assign(smoker=["Yes", "No"] * 150, area=["1 - North", "2 - South", "3 - West"] * 100)
    assert read_csv(frame).columns == tuple(numbers)
    assert read_csv(frame, columns="smoker").values[:2, 0].tolist() == [1, 0]


@pytest.mark.parametrize(
    "words",
    [
        DUTCH,
        ["Never", "Occasionally", "Sometimes", "Often", "Always"],
        ["Not at all satisfied", "Slightly satisfied", "Neutral", "Very satisfied", "Extremely satisfied"],
        ["1 year", "2 years", "5 years", "a", "b"],
    ],
)
def test_an_order_is_never_guessed(ratings, read_csv, asked, words):
    numbers = ratings()
    frame = worded(numbers, words)
    proposed, without = asked(frame.assign(z=numbers.q1))["unordered-answers"]
    assert proposed["scale"][0] in (words, words[::-1]) and read_csv(frame.assign(z=numbers.q1), **without).columns == (
        "z",
    )
    for scale in (words, ",".join(words).upper(), [words, ["x", "y"]]):
        np.testing.assert_array_equal(read_csv(frame, scale=scale).values, numbers)


def test_a_given_scale_outranks_the_vocabulary_and_may_hold_numbers(ratings, read_csv, checks):
    numbers, ends = ratings(), ["Hate it", "2", "3", "4", "Love it"]
    np.testing.assert_array_equal(read_csv(worded(numbers, AGREE), scale=AGREE[::-1]).values, 6 - numbers)
    np.testing.assert_array_equal(read_csv(worded(numbers, ends), scale=ends).values, numbers)
    assert "no item has the answers" in checks(read_csv(numbers, scale=DUTCH))


@pytest.mark.parametrize("scale", [["a"], ["a", "A"], {"a", "b"}, "a,,b"])
def test_a_scale_must_be_an_order(ratings, read_csv, scale):
    with pytest.raises(hw.DataError, match="scale"):
        read_csv(ratings(), scale=scale)


def test_a_word_that_may_be_an_answer_is_a_question(ratings, read_csv, asked):
    numbers = ratings().mask(ratings(seed=1) == 5)
    frame = numbers.map(lambda number: "Not sure" if np.isnan(number) else AGREE[int(number) - 1])
    placed, missing = asked(frame)["unordered-answers"]
    np.testing.assert_array_equal(read_csv(frame, **missing).values, numbers)
    assert read_csv(frame, **placed).missing_share == 0 and [w for w in placed["scale"][0] if w != "Not sure"] == AGREE


def test_remarks_are_not_a_scale(ratings, read_csv):
    remarks = {name: ["None"] * 290 + [f"{name} {letter}" for letter in "abcdefghij"] for name in "xyz"}
    assert read_csv(ratings().assign(**remarks)).columns == tuple(ratings())


def test_an_item_is_not_lost_among_the_text(ratings, read_csv, asked):
    frame = worded(ratings(), AGREE)
    assert read_csv(frame.assign(q8=frame.q8.where(frame.index % 10 > 6, "Not applicable"))).counts[7] == 90
    unclear = worded(ratings(), ["Never", "Occasionally", "Sometimes", "Often", "Always"]).q1
    assert "unordered-answers" in asked(frame.assign(z=unclear))


def test_numbered_categories_are_items_only_if_nothing_else_is(ratings, read_csv):
    items = worded(ratings(), [f"{number} - {word}" for number, word in enumerate(DUTCH, start=1)])
    places = ratings(d=3, seed=1).add_prefix("b")
    places = places.apply(lambda column: column.map(lambda n: f"{n} - {column.name}{'abcde'[n - 1]}"))
    assert read_csv(items.join(places)).columns == tuple(items) and read_csv(places).columns == tuple(places)


def test_a_surveymonkey_export_with_one_long_question(ratings, checks):
    numbers = ratings(d=25)
    top = (
        "Respondent ID,Collector ID,IP Address,First Name,How are you?" + "," * 24 + "\n,,,," + ",".join(numbers) + "\n"
    )
    body = pd.DataFrame({"r": range(900, 600, -1), "c": 77, "ip": "", "f": ""}).join(worded(numbers, AGREE))
    data = hw.read_table((top + body.to_csv(index=False, header=False)).encode())
    assert data.columns == tuple(numbers) and "Collector ID" in " ".join(data.notes) and not checks(data)


def test_a_numbered_non_answer_is_missing(ratings, read_csv):
    frame = worded(ratings(high=6), [*(f"{i} - {word}" for i, word in enumerate(AGREE, start=1)), "6 - Refused"])
    for missing in (None, 6, "refused", "6 - Refused"):
        assert np.nanmax(read_csv(frame, missing=missing).values) == 5


def test_ordered_categoricals_keep_their_order(ratings):
    numbers = ratings()
    np.testing.assert_array_equal(
        hw.read_table(worded(numbers, DUTCH).astype(pd.CategoricalDtype(DUTCH, True))).values, numbers
    )
    with pytest.raises(hw.DataError, match="In which order"):
        hw.read_table(worded(numbers, DUTCH).astype("category"))
    alphabetical = worded(numbers, AGREE).astype(pd.CategoricalDtype(sorted(AGREE), True))
    with pytest.raises(hw.DataError, match="In which order") as caught:
        hw.read_table(alphabetical)
    by_meaning, as_declared = (answer.options.given for answer in caught.value.questions[0].answers)
    np.testing.assert_array_equal(hw.read_table(alphabetical, **by_meaning).values, numbers)
    np.testing.assert_array_equal(
        hw.read_table(alphabetical, **as_declared).values, alphabetical.apply(lambda c: c.cat.codes + 1)
    )


@pytest.mark.parametrize(
    ("top", "names"),
    [
        ("", "x1 x2 x3 x4"),
        ("a,b,c,d\nI am calm,I am tense,I sleep well,I worry\n", "a b c d"),
        ("How are you?,,,d\na,b,c,Response\n", "a b c d"),
        ("a,b,c,d\nResponse,Response,Response,Response\n", "a b c d"),
        ("1. a,2. b,3. c,4. d\n", "1. a 2. b 3. c 4. d"),
    ],
)
@pytest.mark.parametrize("words", [AGREE, DUTCH])
def test_headers_are_told_from_worded_rows(ratings, top, names, words):
    numbers = ratings(d=4)
    text = top + worded(numbers, words).to_csv(index=False, header=False)
    data = hw.read_table(text.encode(), scale=words)
    assert " ".join(data.columns) == names
    np.testing.assert_array_equal(data.values, numbers)


@pytest.mark.parametrize(
    "words",
    [
        "Stimme überhaupt nicht zu|Stimme eher nicht zu|Teils/teils|Stimme eher zu|Stimme voll und ganz zu",
        "trifft gar nicht zu|trifft eher nicht zu|weder noch|trifft eher zu|trifft völlig zu",
        "Stimme gar nicht zu|Stimme nicht zu|Stimme zu|Stimme voll zu",
        "Nie|Selten|Manchmal|Häufig|Sehr häufig",
        "Pas du tout d’accord|Plutôt pas d’accord|Ni d’accord, ni pas d’accord|Plutôt d’accord|Tout à fait d’accord",
        "Fortement en désaccord|En désaccord|Neutre|D'accord|Fortement d'accord",
        "Jamais|Rarement|Parfois|Souvent|Toujours",
        "Totalmente en desacuerdo|En desacuerdo|Ni de acuerdo ni en desacuerdo|De acuerdo|Totalmente de acuerdo",
        "Nada de acuerdo|Poco de acuerdo|Bastante de acuerdo|Muy de acuerdo",
        "Nunca|Casi nunca|A veces|Casi siempre|Siempre",
        "Discordo totalmente|Discordo|Não concordo nem discordo|Concordo|Concordo totalmente",
        "Nunca|Raramente|Às vezes|Frequentemente|Sempre",
        "Fortemente in disaccordo|In disaccordo|Né d'accordo né in disaccordo|D'accordo|Fortemente d'accordo",
        "Per niente d'accordo|Poco d'accordo|Abbastanza d'accordo|Molto d'accordo",
        "Mai|Raramente|Qualche volta|Spesso|Sempre",
        "trifft gar nicht zu|trifft etwas zu|trifft ziemlich zu|trifft stark zu",
        "stimmt nicht|stimmt kaum|stimmt eher|stimmt genau",
        "Nada|Poco|Algo|Bastante|Mucho",
        "jamais|presque jamais|de temps en temps|tres souvent",
    ],
)
def test_common_scales_in_other_languages(ratings, read_csv, checks, words):
    numbers = ratings(high=words.count("|") + 1)
    data = read_csv(worded(numbers, words.split("|")))
    np.testing.assert_array_equal(data.values, numbers)
    assert not checks(data)


@pytest.mark.parametrize(
    ("low", "high", "words"),
    [
        (1, 5, {1: "Strongly disagree", 5: "Strongly agree"}),
        (1, 7, {1: "Strongly disagree", 4: "Neutral", 7: "Strongly agree"}),
        (1, 5, {1: "Strongly agree", 5: "Strongly disagree"}),
        (1, 7, {1: "Very much", 7: "Not at all"}),
        (1, 5, {1: "Strongly disagree (1)", 2: "(2)", 3: "(3)", 4: "(4)", 5: "Strongly agree (5)"}),
        (1, 3, {1: "Never", 3: "Always"}),
        (0, 10, {0: "Not at all likely", 10: "Extremely likely"}),
        (1, 10, {1: "Very poor", 10: "Excellent"}),
        (-3, 3, {-3: "Disagree", 3: "Agree"}),
        (1, 6, {1: "Not at all like me", 6: "Just like me"}),
        (1, 5, {1: "trifft gar nicht zu", 5: "trifft voll zu"}),
    ],
)
def test_a_scale_with_only_its_ends_worded(ratings, read_csv, checks, low, high, words):
    numbers = ratings(low=low, high=high)
    numbers["q2"] = numbers.q2.clip(low + 1)  # Nobody chose one of its ends.
    data = read_csv(numbers.replace(words))
    np.testing.assert_array_equal(data.values, numbers)
    assert not checks(data)


def test_worded_ends_on_scales_of_two_lengths_and_beside_codes(ratings, read_csv):
    five, seven = ratings(d=4), ratings(d=4, high=7).add_prefix("s")
    five.iloc[::10, 0] = 99
    frame = five.replace({1: AGREE[0], 5: AGREE[4]}).join(seven.replace({1: AGREE[0], 7: AGREE[4]}))
    data = read_csv(frame)
    np.testing.assert_array_equal(data.values, five.replace(99, np.nan).join(seven))


@pytest.mark.parametrize("words", [{1: "Hate it", 5: "Love it"}, {1: "Don't know", 5: "Strongly agree"}])
def test_worded_ends_are_not_guessed(ratings, read_csv, words):
    with pytest.raises(hw.DataError, match=words[5]):
        read_csv(ratings().replace(words))


def test_words_typed_in_place_of_some_numbers_are_not_further_ends(ratings, read_csv):
    frame = ratings().astype(object)
    frame.iloc[:2] = [[AGREE[0]] * 8, [AGREE[4]] * 8]
    np.testing.assert_array_equal(read_csv(frame).values, ratings().mask(ratings().index.to_series() < 2, axis=0))


def test_each_items_ends_follow_its_own_numbers(ratings, read_csv):
    numbers = ratings(600)
    frame = numbers.replace({1: AGREE[0], 5: AGREE[4]}).assign(q3=numbers.q3.replace({1: AGREE[4], 5: AGREE[0]}))
    np.testing.assert_array_equal(read_csv(frame).values, numbers)


def test_ends_whose_direction_nothing_shows_get_a_note(read_csv):
    noise = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (200, 4))).add_prefix("q")
    assert read_csv(noise.replace({1: AGREE[0], 5: AGREE[4]})).notes[-1].kind == "answer-order"


def test_a_minus_sign_is_an_answer_beside_a_plus_sign(ratings, read_csv, asked):
    frame = worded(ratings(), ["--", "-", "0", "+", "++"])
    np.testing.assert_array_equal(read_csv(frame, **asked(frame)["unordered-answers"][0]).values, ratings())


def test_two_items_that_share_unknown_words_are_a_question(ratings, read_csv, asked):
    frame = ratings().assign(**worded(ratings()[["q7", "q8"]], DUTCH))
    assert "unordered-answers" in asked(frame)


def test_items_that_each_have_their_own_answers_are_a_question(ratings, read_csv, asked):
    scales = {
        f"q{i}": [f"I am {how} {mood}" for how in DUTCH] for i, mood in enumerate(["sad", "dull", "ill", "low"], 5)
    }
    frame = ratings().assign(**{name: worded(ratings()[name], words) for name, words in scales.items()})
    assert read_csv(frame, **asked(frame)["own-answers"][0]).columns == tuple(frame)[:4]
    np.testing.assert_array_equal(read_csv(frame, scale=list(scales.values())).values, ratings())
