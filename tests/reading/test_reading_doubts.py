"""Files that could be misread without anyone noticing."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import hbic_widgets as hw

ITEMS = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (60, 6)), columns=list("abcdef"))


def read(text, **options):
    return hw.read_table(text.encode(), **options)


def test_one_extra_cell_does_not_shift_the_names():
    with pytest.raises(hw.DataError, match="Row 3 has 4 cells"):
        read("a,b,c\n1,2,3,\n2,3,4,late\n3,1,2,\n4,4,1,\n")


def test_a_list_of_ticked_boxes_does_not_set_the_decimal_mark_for_others(checks):
    data = read('a,rt,devices\n1,1.250,"1,2"\n2,2.431,3\n3,1.907,1\n')
    assert data.values[0, 1] == 1.25 and "'1,2' in devices as 1.2" in checks(data)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\tincome\n1\t1.200\n2\t800\n3\t2.500\n", "'1.200' in income as 1.2"),
        ("a;rt\n1,5;1.250\n2,5;2.431\n", "'1.250' in rt as 1250"),
        (
            'a,b,c,group\n1,2,3,x\n2,3,4,"\n5,5,4,"\n1,2,1,y\n3,3,2,y\n',
            "line 4 of the text looks like data but lies inside quotes",
        ),
        ("2000,2005,2010,2015\n3,1,2,2\n1,1,4,2\n", "rises like a header"),
        ("a,b,c\n1,2,3\n2,3\n3,1\n", "too few cells in rows 3 and 4"),
        (ITEMS.to_csv(index=False) + "44,1,2,3,4,0\n", "2 cells hold 0 or 44, in row 62"),
    ],
)
def test_a_doubtful_reading_gets_a_prominent_note(checks, text, words):
    assert words in checks(read(text))


def test_answers_exported_as_labels_are_not_split_on_their_spaces():
    data = read("Wave 2\na,b,c\n1 - No,2 - So,3 - Yes\n2 - So,3 - Yes,1 - No\n3 - Yes,1 - No,1 - No\n")
    assert data.values.tolist() == [[1, 2, 3], [2, 3, 1], [3, 1, 1]]


@pytest.mark.parametrize(
    "text",
    [
        "Study:,Wellbeing,Date:,March,,\n" + ITEMS.to_csv(index=False),
        "Year,2024,,,,\n,,,,,\n" + ITEMS.to_csv(index=False),
        ITEMS.to_csv(index=False) + ",,,,,\nSource: the survey,,,,,\n",
        "Do you agree?,,,d,e,f\na,b,c,,Open-Ended,\n" + ITEMS.to_csv(index=False, header=False),
        "Wave 2\n" + ITEMS.to_string(index=False),
        ITEMS.assign(**{"filter_$": 1, "StudentNumber": np.arange(60)[::-1] * 7}).to_csv(index=False),
    ],
)
def test_what_surrounds_the_items_is_set_aside(checks, text):
    data = read(text)
    assert data.columns == tuple("abcdef") and not checks(data)
    np.testing.assert_array_equal(data.values, ITEMS)


def test_a_space_in_an_aligned_name():
    names = ["sad", "calm", "at ease", "tense", "happy", "tired"]
    data = read(ITEMS.set_axis(names, axis=1).to_string())
    assert list(data.columns) == names
    np.testing.assert_array_equal(data.values, ITEMS)


def test_a_first_person_with_few_answers_is_not_a_title():
    assert len(read("Ann,1,,,,\nBob,2,3,4,5,1\nCy,1,2,2,3,4\nDi,3,3,1,2,2\n").values) == 4


def test_items_named_like_metadata_are_kept():
    names = ["national_id", "Response", "V1", "V2", "Duration_sleep", "f"]
    frame = ITEMS.set_axis(names, axis=1).assign(StartDate="2024-01-01", EndDate="2024-01-02")
    assert list(read(frame.to_csv(index=False)).columns) == names


def test_hidden_sheets_and_cover_pages_are_passed_over(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["The codebook"])
    for title, rows in {"old": [["z"], [1], [5]], "answers": [["a", "b"], [1, 2], [4, 3]]}.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["old"].sheet_state = "hidden"
    book.save(tmp_path / "book.xlsx")
    assert hw.read_table(tmp_path / "book.xlsx").columns == ("a", "b")
