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


def test_a_list_of_ticked_boxes_does_not_set_the_decimal_mark_for_others():
    data = read('a,rt,devices\n1,1.250,"1,2"\n2,2.431,3\n3,1.907,1\n')
    assert data.values[0, 1] == 1.25 and data.notes[0].kind == "decimal-mark"


def test_a_point_that_may_stand_for_thousands_is_a_question(asked):
    content = b"a\tincome\n1\t1.200\n2\t800\n3\t2.500\n"
    readings = [hw.read_table(content, **options).values[0, 1] for options in asked(content)["decimal-mark"]]
    assert readings == [1.2, 1200]
    assert read("a,rt\n1,512.250\n2,800.000\n3,2.500\n").values[:, 1].tolist() == [512.25, 800, 2.5]


@pytest.mark.parametrize("opening", ['"', '"too long', '"ok, fine'])
def test_rows_inside_a_stray_quote_are_a_question(asked, opening):
    remarks = ["ok"] * 60
    remarks[5], remarks[50] = opening, 'screen is 15"'
    lines = ITEMS.to_csv(index=False).splitlines()
    content = "\n".join(f"{line},{remark}" for line, remark in zip(lines, ["remark", *remarks], strict=True)).encode()
    rows, text = asked(content)["stray-quote"]
    np.testing.assert_array_equal(hw.read_table(content, **rows).values, ITEMS)
    assert hw.read_table(content, **text).n == 15


def test_a_comment_of_several_lines_is_no_stray_quote(read_csv):
    remark = "Well, yes, no, maybe, sort of, I suppose, fine,\nand, so, on, for, a, long, while"
    for place in (0, 6):
        frame = ITEMS.copy()
        frame.insert(place, "remark", [remark, "ok"] * 30)
        np.testing.assert_array_equal(read_csv(frame).values, ITEMS)


@pytest.mark.parametrize("header", ["2000,2005,2010,2015", "1,2,3,4"])
def test_rising_numbers_above_the_data_are_their_names(header):
    assert read(f"{header}\n3,1,2,2\n1,1,4,2\n").columns == tuple(header.split(","))


def test_short_rows_are_named():
    assert "rows 3 and 4" in read("a,b,c\n1,2,3\n2,3\n3,1\n").notes[0]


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
