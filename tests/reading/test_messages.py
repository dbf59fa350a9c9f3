"""What the reader says: all of a file's questions at once, briefly, and never in a respondent's words."""

import re

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.reading.options import Options

PRIVATE = [
    "call me on 555 0134 221",
    "ann@example.org",
    "I live at Elm Road",
    "don't know, ask Jo Smith",
    "07700900123",
]


def all_that_is_said(frame, **options):
    try:
        return repr(hw.select(hw.read_table(frame.to_csv(index=False).encode(), **options), [1]))
    except hw.DataError as error:
        return str(error)


@pytest.mark.parametrize("options", [{}, {"columns": "*"}, {"as_is": True}, {"rows": "remark=x"}, {"rows": "remark>1"}])
@pytest.mark.parametrize("cells", [1, 60])
@pytest.mark.parametrize("is_worded", [False, True])
def test_no_message_quotes_what_a_respondent_typed(ratings, options, cells, is_worded):
    frame = ratings().astype(object).assign(remark=[*PRIVATE, *[""] * 295], age=[*PRIVATE, *range(295)])
    if is_worded:
        frame.iloc[:, :8] = ratings().map(lambda n: ["nooit", "zelden", "soms", "vaak", "altijd"][n - 1])
    for place, text in enumerate(PRIVATE):
        frame.iloc[10 : 10 + cells, place] = [text + "0" * (row > 0) + str(row or "") for row in range(cells)]
    said = all_that_is_said(frame, **options)
    assert said and not re.search(r"555|ann@|Elm|Smith|7700", said)


def test_all_the_questions_come_in_one_message_that_fits_a_screen(ratings, asked):
    words = ratings(d=4, high=3, seed=2).map(lambda number: ["nooit", "vaak", "altijd"][number - 1]).add_prefix("w")
    frame = (
        ratings().mask(ratings(seed=1) == 5, 0).join(words).assign(id=np.arange(300) % 150, wave=np.arange(300) // 150)
    )
    frame = frame.rename(columns=lambda name: f"{'How far do you agree? ' * 20}[{name}]" if "q" in name else name)
    answers = asked(frame)
    assert set(answers) == {"missing-code", "unordered-answers", "repeated-people"}
    lines = all_that_is_said(frame).splitlines()
    assert sum(1 + len(line) // 100 for line in lines) <= 24
    firsts = {name: value for first, *_ in answers.values() for name, value in first.items()}
    assert hw.read_table(frame, **firsts).counts[:8].tolist() == (ratings(seed=1) != 5)[:150].sum().tolist()


def test_long_names_are_shortened_in_every_note(ratings):
    frame = ratings(high=2, shift=1.4).assign(age=range(300)).add_prefix("How far do you agree? " * 20)
    assert 0 < max(map(len, all_that_is_said(frame).splitlines())) < 450


def test_a_cell_of_a_megabyte_is_only_a_long_comment(ratings, read_csv):
    for cell in ("word " * 200_000, "1" * 1_000_000, "a,\n" * 350_000):
        np.testing.assert_array_equal(read_csv(ratings().assign(remark=[cell, *["ok"] * 299])).values, ratings())


def test_options_write_themselves_as_python(ratings):
    first, second = Options(missing=9, exclude=np.arange(8) == 7), Options(missing={"q1": [1]}, exclude=["q2"])
    frame = ratings().replace(5, 9)
    data = hw.read_table(frame, **first.plus(second).given)
    np.testing.assert_array_equal(
        data.values, frame.replace(9, np.nan).replace({"q1": 1}, np.nan).drop(columns=["q2", "q8"])
    )
    assert second.as_python(Options(missing=9)) == "read_table(..., exclude=['q2'], missing={'*': [9], 'q1': [1]})"


def test_rows_cannot_be_both_kept_and_left_out(ratings):
    with pytest.raises(hw.DataError, match="both kept and left out"):
        hw.read_table(ratings(), keep_rows="repeated", exclude_rows="repeated")


@pytest.mark.parametrize("rows", [300, 20_000])
@pytest.mark.parametrize("fault", ["code", "one far code", "total"])
def test_an_array_is_never_altered_but_raises_the_question(ratings, asked, rows, fault):
    clean = ratings(rows).to_numpy(float)
    values = {
        "code": np.where(ratings(rows, seed=1) == 5, 9, clean),
        "one far code": np.where(np.arange(clean.size).reshape(clean.shape) == 1111, -999, clean),
        "total": np.c_[clean, clean.sum(axis=1)],
    }[fault]
    with pytest.raises(hw.DataError, match=r"Dataset\(array\)"):
        hw.fit(values, 1)
    ((mended, kept),) = asked(values).values()
    right = clean if fault == "total" else np.where(values == clean, clean, np.nan)
    np.testing.assert_array_equal(hw.read_table(values, **mended).values, right)
    for data in (hw.read_table(values, **kept), hw.select(hw.Dataset(values), [0]).data):
        np.testing.assert_array_equal(data.values, values)


def test_nothing_is_left_out_of_an_array(ratings):
    values = np.tile(np.c_[ratings(), np.arange(300)], (2, 1))
    np.testing.assert_array_equal(hw.select(values, [0]).data.values, values)


def test_scores_read_new_rows_as_the_fitted_ones_were_read(ratings):
    frame = ratings().mask(ratings(seed=1) == 5, 9)
    for options in ({}, {"keep_values": 9}, {"as_is": True}):
        data = hw.read_table(frame, **options)
        fit = hw.fit(data, 1)
        few = pd.concat([frame[:3]] * 9)
        assert fit.scores(few).to_numpy()[-3:] == pytest.approx(fit.scores(data).to_numpy()[:3])
