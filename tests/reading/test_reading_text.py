import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.reading import limits

CLEAN = "âge,b,c\n1.5,2,1234.5\n-3.25,,6\n7,8,0.125\n4,1,2\n"
VALUES = [[1.5, 2, 1234.5], [-3.25, np.nan, 6], [7, 8, 0.125], [4, 1, 2]]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def read(text, **options):
    return hw.read_table(text.encode() if isinstance(text, str) else text, **options)


SPELLINGS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "padded with zero bytes": CLEAN + "\0" * 500,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": EUROPEAN,
    "decimal commas with tabs": EUROPEAN.replace(";", "\t"),
    "point for thousands": EUROPEAN.replace("1234", "1.234"),
    "space for thousands": EUROPEAN.replace("1234", "1\u00a0234"),
    "comma for thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "padding": CLEAN.replace(",", " , "),
    "title": "Wave 2\n\n" + CLEAN,
    "title with a comma": "Survey, wave 2\n" + CLEAN,
    "title from a spreadsheet": "Wave 2,,\n,,\n" + CLEAN,
    "footer": CLEAN + "\nSource: the survey\n",
    "totals": CLEAN + "Total,11,1242.625\n",
    "full-width digits": CLEAN.replace("7", "７"),
    "blank lines": CLEAN.replace("\n", "\n\n"),
    "blank rows at the end": CLEAN + ",,\n,,\n",
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator on data only": "âge,b,c\n" + CLEAN[8:].replace("\n", ",\n"),
    "separator hint": "sep=;\n" + EUROPEAN,
    "typographic minus": CLEAN.replace("-", "−"),
    "row of labels": CLEAN.replace("c\n", "c\nHow old?,How big?,How far?\n"),
    "aligned": "  âge  b       c\n  1.5  2  1234.5\n-3.25 NA       6\n    7  8   0.125\n    4  1       2\n",
    "aligned with a gap": "  âge  b       c\n  1.5  2  1234.5\n-3.25          6\n    7  8   0.125\n    4  1       2\n",
    "row names from R": '"âge" "b" "c"\n"1" 1.5 2 1234.5\n"2" -3.25 NA 6\n"3" 7 8 0.125\n"4" 4 1 2\n',
    **{word: CLEAN.replace(",,", f",{word},") for word in ("NA", "n/a", "nan", "NaN", ".", "#N/A", "#null!", " ")},
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_an_ordinary_file_reads_like_a_clean_one(name):
    data = read(SPELLINGS[name])
    assert data.columns == ("âge", "b", "c")
    np.testing.assert_array_equal(data.values, VALUES)


@given(
    st.lists(st.lists(st.floats(-1e9, 1e9) | st.just(np.nan), min_size=3, max_size=3), min_size=2, max_size=8),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", ".")]),
)
def test_numbers_survive_the_trip(rows, style):
    rows, (sep, decimal) = [[0.5, 0.25, 0.75], *rows], style
    lines = [sep.join("abc"), *(sep.join(repr(x).replace(".", decimal) for x in row) for row in rows)]
    np.testing.assert_array_equal(read("\n".join(lines)).values, rows)


@pytest.mark.parametrize(("names", "encoding"), [("年齢,性別,満足度", "cp932"), ("возраст,доход,оценка", "cp1251")])
def test_the_machines_own_code_page_is_tried_before_the_western_one(monkeypatch, names, encoding):
    content = f"{names}\n1,5,3\n2,2,9\n".encode(encoding)
    elsewhere = read(content)
    assert elsewhere.values.tolist() == [[1, 5, 3], [2, 2, 9]] and elsewhere.notes[0].kind == "encoding"
    assert ",".join(read(content, encoding=encoding).columns) == names
    monkeypatch.setattr("locale.getencoding", lambda: encoding)
    assert ",".join(read(content).columns) == names and encoding in read(content).notes[0]


def test_an_empty_row_stays_so_that_scores_line_up():
    data = read("a,b\n1,2\n,\n3,1\n")
    assert (len(data.values), data.n) == (3, 2)


def test_a_file_with_no_header():
    data = read("4 1 2\n3 5 1\n")
    assert data.columns == ("x1", "x2", "x3") and len(data.values) == 2 and "No header" in data.notes[0]
    years = "2019,2020,2021\n3,5,1\n2,2,4\n"
    assert read(years).columns == ("2019", "2020", "2021") and read(years).notes[0].kind == "header"
    assert len(read(years, header=False).values) == 3


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a;b\n1,234;5\n2,500;6\n", {}, "decimal mark.* 1,234 "),
        ("a;b\n1.234;5\n2.500;6\n", {}, "decimal mark"),
        ("a,b\n1,2\n\n3,refused\n4,5\n6,1\n", {"as_is": True}, "not a number: b in row 4"),
        ("a,b\n1,2\n3,inf\n", {}, "infinite: b in row 3"),
        ("a,b\n1,2\n3,4,5\n6,7\n", {}, "Row 3 has 3 cells"),
        ("a b c\n1 2 3\n44 5\n6 7 8\n", {}, "Row 3 has 2 cells.*Write NA"),
        ('a,b,c\n1,2,"x\n3,4,y\n5,6,z\n', {}, "quote in line 2"),
        (CLEAN.encode() + b"1,2,\xff\n", {"encoding": "utf-8"}, "not valid utf-8"),
        ("", {}, "empty"),
        ("a,b\n", {}, "no rows"),
        ("a,b\nx,y\nx,z\n", {}, "No column of numbers"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", {}, "not a table of text"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
        (b"$FL2 cut short", {}, "SPSS file cannot be read"),
        (CLEAN, {"columns": "age"}, "no column 'age'. Did you mean 'âge'"),
        (CLEAN, {"columns": "c:b"}, "backwards"),
        (CLEAN, {"missing": {"z": 9}}, "names 'z'"),
        (CLEAN, {"encoding": "klingon"}, "no text encoding"),
    ],
)
def test_trouble_is_named_with_its_remedy(text, options, message):
    with pytest.raises(hw.DataError, match=message):
        read(text, **options)


def test_options_settle_what_was_refused():
    assert read("a;b\n1,234;5\n", decimal=",").values[0, 0] == 1.234
    assert read("a;b\n1,234;5\n", decimal=".").values[0, 0] == 1234
    data = read("a,b\n1,-99.0\n3,Refused\n4,5\n-99,1\n", missing=[-99, "refused"])
    assert data.counts.tolist() == [3, 2] and "3 cells" in data.notes[0]
    assert read("a,b\n9,9\n1,2\n", missing={"a": 9}).counts.tolist() == [1, 2]


def with_scale(scale, extra):
    return "a,b\n" + "".join(f"{x},{x % 3}\n" for x in [*scale] * 5) + f"{extra},1\n"


@pytest.mark.parametrize("code", [-99, 999, 99, -9999])
def test_a_likely_code_is_missing_even_in_one_cell_of_one_column(code):
    data = read(with_scale([3, 1, 5, 2, 4], code))
    assert np.isnan(data.values[-1, 0]) and "row 27" in data.notes[0]


@pytest.mark.parametrize(
    ("scale", "value"), [(range(1, 9), 9), (range(-3, 4), -1), (range(40, 96, 5), 99), ([0, 1], -1)]
)
def test_a_value_on_its_scale_raises_no_alarm(scale, value):
    assert read(with_scale(scale, value)).notes == ()


TYPED = "id,name,when,q1,q2,a:b\n" + "".join(
    f"{7 * i},p{i},2024-01-{i:02},{i % 5},{i % 3},{i % 4}\n" for i in range(1, 25)
)


def test_columns_that_are_not_items_are_left_out_with_notes():
    data = read(TYPED)
    assert data.columns == ("q1", "q2", "a:b")
    assert [note.split()[2] for note in data.notes] == ["id", "when", "name"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (["q2", "id"], ("q2", "id")),
        ("q1:q2", ("q1", "q2")),
        ("q2:a:b", ("q2", "a:b")),
        ("id,q1:", ("id", "q1", "q2", "a:b")),
        ("4:5", ("q1", "q2")),
        (range(3, 5), ("q1", "q2")),
    ],
)
def test_columns_can_be_chosen(columns, expected):
    assert read(TYPED, columns=columns).columns == expected


@pytest.mark.parametrize("row", ["24,21", "3.43,3"])
def test_an_unlabelled_summary_row_is_left_out(row):
    data = read(f"a,b\n1,2\n5,4\n3,3\n4,1\n2,5\n5,2\n4,4\n{row}\n")
    assert data.n == 7 and "row 9" in data.notes[0]


def test_a_date_that_lost_its_format_is_left_out():
    assert read("a,start date,income\n1,45356,45000\n2,45359,52000\n").columns == ("a", "income")


def test_repeated_names_are_both_kept():
    assert read("a,a,b\n1,2,3\n3,1,1\n").columns == ("a", "a (2)", "b")


def test_limits(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 10**6)
    with pytest.raises(hw.DataError, match="101 MB, over the limit of 100 MB"):
        hw.read_table(tmp_path / "big.csv")
    with pytest.raises(hw.DataError, match="limit of 1,000,000"):
        read("a,b\n" + "1,2\n" * 1_000_200)
    wide = ",".join(f"q{i}" for i in range(401)) + ("\n" + ",".join(["1.5"] * 401)) * 3
    with pytest.raises(hw.DataError, match="401 columns"):
        read(wide)
    assert len(read(wide, columns="q1:q400").columns) == 400
    with pytest.raises(hw.DataError, match="Cannot open"):
        hw.read_table(tmp_path / "absent.csv")
