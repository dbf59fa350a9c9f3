import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

import hbic_widgets as hw

FRAME = pd.DataFrame({"a": [1.5, np.nan, 3, 2], "b": [2.0, 9, 1, 4], "who": list("wxyz")})


def test_every_copy_of_bfi_gives_one_result(shared):
    expected = pd.read_csv(shared / "data/bfi.csv", index_col=0).iloc[:, :25]
    for name in ("bfi.csv", "formats/bfi_semicolon.csv", "formats/bfi_spss25.sav", "formats/bfi_libreoffice.xlsx"):
        data = hw.read_table(shared / "data" / name)
        assert list(data.columns) == list(expected.columns)
        np.testing.assert_array_equal(data.values, expected)
    np.testing.assert_array_equal(hw.bfi().values, expected)


def test_both_copies_of_the_cereal_ratings_give_one_result(shared):
    named, bare = (
        hw.read_table(shared / "data" / name, keep_rows="repeated")
        for name in ("cereal.csv", "formats/cereal_headerless.txt")
    )
    assert named.values.shape == (235, 25) and named.columns[1] == "Natural"
    np.testing.assert_array_equal(named.values, bare.values)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("haven_labelled-num-na.sav", {"VAR00002": 1}),
        ("haven_tagged-na-double.dta", {"x": 5}),
        ("pyreadstat_missing_test.dta", {"var9": 1}),
        ("pyreadstat_sample_missing.sav", {"mynum": 5, "mylabl": 5, "myord": 5}),
        ("qualtrics_sample_scrubbed.csv", {"Q1": 1}),
        ("qualtrics_sample_legacy_scrubbed.csv", {"Q1": 1}),
    ],
)
def test_files_from_other_programs(shared, name, counts):
    data = hw.read_table(shared / "data/formats" / name)
    assert dict(zip(data.columns, data.counts, strict=True)) == counts


def test_a_french_export(shared):
    data = hw.read_table(shared / "data/formats/semicolon_decimalcomma_Temp_Tunisie.csv")
    assert data.values.shape == (16, 14) and data.values[0, :2].tolist() == [12.3, 11.9]


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_workbook_with_a_title_a_margin_and_two_sheets(tmp_path, ending):
    path = tmp_path / f"book.{ending}"
    with pd.ExcelWriter(path, {"xlsx": "openpyxl", "ods": "odf"}[ending]) as writer:
        titled = pd.DataFrame([["Wave 2", None, None], [None] * 3, list(FRAME.columns), *FRAME.to_numpy().tolist()])
        titled.to_excel(writer, sheet_name="first", header=False, index=False, startcol=1)
        FRAME[["b"]].to_excel(writer, sheet_name="second", index=False)
    data = hw.read_table(path)
    np.testing.assert_array_equal(data.values, FRAME[["a", "b"]])
    assert "'second'" in " ".join(data.notes)
    assert hw.read_table(path, sheet="second").columns == ("b",)


def test_spss_and_stata_keep_their_declared_missing_values(tmp_path):
    pyreadstat.write_sav(FRAME, tmp_path / "d.sav", missing_ranges={"b": [{"lo": 8, "hi": 9}]})
    assert hw.read_table(tmp_path / "d.sav").counts.tolist() == [3, 3]
    for version in (114, 118):
        FRAME.to_stata(tmp_path / "d.dta", write_index=False, version=version)
        np.testing.assert_array_equal(hw.read_table(tmp_path / "d.dta").values, FRAME[["a", "b"]])


def test_small_files_that_unpack_to_vast_ones_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101_000_000))
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD900000"] = 1, 2
    book.save(tmp_path / "sparse.xlsx")
    with zipfile.ZipFile(tmp_path / "repeated.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="900000">'
            '<table:table-cell table:number-columns-repeated="900" office:value-type="float"/>',
        )
    for name in ("packed.xlsx", "sparse.xlsx", "repeated.ods"):
        with pytest.raises(hw.DataError, match=r"Unpacked.*over the limit"):
            hw.read_table(tmp_path / name)


def test_nullable_frames_and_masked_arrays_fit_like_plain_ones():
    values = np.round(hw.simulate(m=0.5).values * 2)
    expected = hw.fit(values, 2).loglik
    masked = np.ma.masked_equal(np.nan_to_num(values, nan=-99).astype(int), -99)
    for data in (masked, pd.DataFrame(values).astype("Int64"), pd.DataFrame(values).astype("Float64").astype(object)):
        assert hw.fit(data, 2).loglik == pytest.approx(expected)


def test_a_frames_text_column_is_not_dropped_silently():
    with pytest.warns(hw.HbicWarning, match="group was left out"):
        selection = hw.select(hw.simulate().to_frame().assign(group="a"), [1])
    assert "group" in selection.notes[0]
