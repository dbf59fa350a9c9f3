"""Cells that are not plain numbers, and the one message that lists a file's problems."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw

NUMBERS = pd.DataFrame(np.random.default_rng(0).normal(2000, 1500, (40, 4)).round(2), columns=list("abcd"))


def european(number):
    return f"{number:,.2f}".translate(str.maketrans(",.", ".,"))


@pytest.mark.parametrize(
    "written",
    [
        "{}%".format,
        "{} %".format,
        "${:,.2f}".format,
        lambda x: f"{'-' * (x < 0)}£{abs(x):,.2f}",
        "USD {}".format,
        lambda x: f"{european(x)}\xa0€",
        lambda x: f"R$ {european(x)}",
        lambda x: f"({-x})" if x < 0 else str(x),
        lambda x: f"(${-x:,.2f})" if x < 0 else f"${x:,.2f}",
        lambda x: f"{-x}-" if x < 0 else str(x),
    ],
)
@pytest.mark.parametrize("header", [True, False])
def test_percentages_money_and_accountants_negatives_are_read(checks, written, header):
    data = hw.read_table(NUMBERS.map(written).to_csv(index=False, header=header, sep="\t").encode())
    np.testing.assert_array_equal(data.values, NUMBERS)
    assert {"units", "negatives"} & {note.kind for note in data.notes} and not checks(data)


def test_a_comma_in_money_is_for_thousands():
    assert hw.read_table(b'a,b\n"$6,120",1\n"$4,790",2\n').values[:, 0].tolist() == [6120, 4790]


@pytest.mark.parametrize("written", ["{} kg", "{}mg", "{}/100", "{} anos"])
def test_a_unit_that_the_cells_share_is_dropped(read_csv, written):
    frame = NUMBERS.abs().assign(e=lambda own: own.a[::-1].to_numpy())
    np.testing.assert_array_equal(read_csv(frame.assign(e=frame.e.map(written.format))).values, frame)


@pytest.mark.parametrize(
    "cells",
    [
        [f"{'$€'[number % 2]}{number % 23}" for number in range(40)],
        [f"{number}%" for number in range(39)] + ["0.5"],
        [str(number % 9) if number % 20 < 9 else f"word {number}" for number in range(40)],
    ],
    ids=lambda cells: cells[1],
)
def test_a_variable_that_cannot_be_read_is_not_left_out_unasked(read_csv, asked, cells):
    ((without,),) = asked(frame := NUMBERS.assign(odd=cells)).values()
    assert read_csv(frame, **without).columns == tuple("abcd")


@pytest.mark.parametrize("cells", ["P{}", "{}A", "R_{}x", "Room {}", "{}-99"])
def test_names_with_digits_in_them_are_just_text(read_csv, cells):
    assert read_csv(NUMBERS.assign(odd=[cells.format(7 * number % 41) for number in range(40)])).columns == tuple(
        "abcd"
    )


def test_censored_values_are_reported_once_with_every_limit(read_csv, checks):
    frame = pd.DataFrame(np.random.default_rng(0).lognormal(size=(60, 12)).round(2)).add_prefix("m")
    limits = {f"m{i}": (i + 1) / 4 for i in range(5)}
    censored = frame.astype(object)
    for name, limit in limits.items():
        censored.loc[frame[name] < limit, name] = f"<{limit}"
    censored.loc[0, "m10"] = "> 9"
    with pytest.raises(hw.DataError) as caught:
        read_csv(censored)
    message = str(caught.value)
    for name, limit in limits.items():
        assert f"{name} (<{limit} in {(frame[name] < limit).sum()} cell" in message
    assert "m10 (>9 in 1 cell)" in message and "missing=" not in message
    assert "censored" in checks(read_csv(censored, columns="m0,m11", missing="<0.25"))


def test_bands_are_not_censored_values(read_csv):
    assert read_csv(NUMBERS.assign(band=["<50", ">=50"] * 20)).columns == tuple("abcd")


def test_all_of_a_files_problems_come_in_one_message():
    rows = NUMBERS.astype(str).to_numpy().tolist()
    rows[2][0], rows[5][1], rows[7][1], rows[9][2], rows[11][3] = "refused", "about 5", "Refused", "<3", "inf"
    rows[20] += ["7"]
    rows[30] += ["7", "8"]
    with pytest.raises(hw.DataError) as caught:
        hw.read_table("\n".join(map(",".join, [list("abcd"), *rows])).encode())
    uneven, censored, infinite = (question.text for question in caught.value.questions)
    assert "Row 22 has 5 cells" in uneven and "row 32" in uneven
    assert "c (<3 in 1 cell)" in censored and "d in row 13" in infinite
    assert all(text in str(caught.value) for text in (uneven, censored, infinite))


def test_a_few_typed_cells_are_missing_and_the_note_stays_short(ratings, read_csv):
    frame, where = ratings(d=60).astype(object), np.zeros((300, 60), dtype=bool)
    for place in range(240):
        frame.iloc[place, place % 60], where[place, place % 60] = f"word {place}", True
    (note,) = (data := read_csv(frame)).notes
    np.testing.assert_array_equal(data.values, ratings(d=60).mask(where))
    assert "240 cells" in note and len(note) < 400
    with pytest.raises(hw.DataError, match="not a number"):
        read_csv(frame, as_is=True)


@pytest.mark.parametrize("place", [1, 700, 1499])
def test_rows_are_numbered_as_a_spreadsheet_shows_them(ratings, place):
    frame = ratings(1500).astype(object).assign(remark=["", "two\nlines", "three\n\nlines"] * 500)
    frame.iloc[place, 2] = "oops"
    text = frame.rename(columns={"q1": "About you.\nAge?"}).to_csv(index=False).replace("\n1,", "\n\n1,")
    shown = next(number for number, cells in enumerate(csv.reader(io.StringIO(text)), start=1) if "oops" in cells)
    for first_line in ("", "sep=,\n"):
        assert f"q3 in row {shown}." in " ".join(hw.read_table((first_line + text).encode()).notes)


@pytest.mark.parametrize("header", [2, 4])
def test_the_header_option_takes_a_spreadsheets_number_or_an_editors(header):
    data = hw.read_table(b'"A\nlong\ntitle"\na,b\n1,2\n3,1\n2,2\n', header=header)
    assert data.columns == ("a", "b") and len(data.values) == 3


@pytest.mark.parametrize("units", ["ppm,ppm,ppm,ppm", "mg/L,%,°C,-", "[m],[m],(kg),", "-,-,-,-", "years,kg,1,m2"])
@pytest.mark.parametrize("labels", ["", "How far?,How big?,How old?,How many?\n"])
def test_a_row_of_units_is_skipped_with_a_note(units, labels):
    data = hw.read_table(f"a,b,c,d\n{labels}{units}\n{NUMBERS.to_csv(index=False, header=False)}".encode())
    np.testing.assert_array_equal(data.values, NUMBERS)
    assert f"Skipped row {3 if labels else 2}, which gives the units." in data.notes


def test_a_first_person_who_refused_everything_is_not_a_row_of_units():
    data = hw.read_table(f"a,b,c,d\n{'refused,' * 3}refused\n{NUMBERS.to_csv(index=False, header=False)}".encode())
    assert (len(data.values), data.n) == (41, 40)


def test_a_dash_in_accounts_is_zero():
    data = hw.read_table(b'a,b\n" $ 1,234.00 ",1\n $ (56.00),2\n $ -   ,3\n $ 7.50 ,1\n $ -   ,2\n')
    assert data.values[:, 0].tolist() == [1234, -56, 0, 7.5, 0]


def test_not_detected_is_censored_in_a_file_that_has_limits():
    with pytest.raises(hw.DataError, match=r"^Some values are censored.*b \(ND in 1 cell"):
        hw.read_table(b"a,b\n1,2\n<0.7,3\n4,ND\n2,2\n")


def test_a_header_that_is_said_to_exist_is_not_skipped_as_a_title():
    data = hw.read_table(f"Agree,,,\n{NUMBERS.to_csv(index=False, header=False)}".encode(), header=True)
    assert data.columns[0] == "Agree" and len(data.values) == len(NUMBERS)


def test_a_blank_line_among_the_rows_gets_a_note():
    assert "blank lines at row 4" in hw.read_table(b"a,b\n1,2\n2,1\n\n3,3\n4,1\n").notes[0]


def test_a_first_row_with_no_plain_number_is_still_data():
    body = NUMBERS.abs().to_csv(index=False, header=False)
    assert hw.read_table(f"a,b,c,d\n(1.5),(2),(3),4-\n{body}".encode()).values[0].tolist() == [-1.5, -2, -3, -4]
    with pytest.raises(hw.DataError, match="censored"):
        hw.read_table(f"a,b,c,d\n<1,<2,<3,<4\n{body}".encode())
