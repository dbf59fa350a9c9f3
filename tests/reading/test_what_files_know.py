"""Labels, formats and cell types that a file declares, and the formats beyond text."""

import gzip
import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt

import hbic_widgets as hw
from hbic_widgets.figures.panels.holes import holes_panel
from hbic_widgets.figures.panels.loadings import loadings_panel

WRITERS = {
    "sav": pyreadstat.write_sav,
    "dta": pyreadstat.write_dta,
    "por": pyreadstat.write_por,
    "xpt": pyreadstat.write_xport,
}


@pytest.mark.parametrize("ending", ["sav", "dta"])
@pytest.mark.parametrize("label", ["Don't know", "REFUSED", "Not applicable", "Prefer not to say", "Not sure"])
def test_a_label_that_means_no_answer_makes_its_value_missing(ratings, undoing, tmp_path, ending, label):
    frame = ratings()
    frame.iloc[::6, 4:] = 6
    midpoint = "Not sure" if label != "Not sure" else "So-so"
    labels = {name: {1: "Never", 3: midpoint, 6: label, 9: "Missing"} for name in frame}
    WRITERS[ending](frame, path := tmp_path / f"d.{ending}", variable_value_labels=labels)
    np.testing.assert_array_equal((data := hw.read_table(path)).values, frame.replace(6, np.nan))
    np.testing.assert_array_equal(hw.read_table(path, **undoing(data, "missing-code")).values, frame)
    np.testing.assert_array_equal(hw.read_table(path, missing=label.lower()).values, frame.replace(6, np.nan))


def test_labels_neither_hide_a_code_nor_invent_one(ratings, asked, tmp_path):
    frame, path = ratings(600), tmp_path / "d.sav"
    change = {1: "Declined a lot", 2: "Declined", 5: "Improved a lot", 6: "Never saw it"}
    pyreadstat.write_sav(frame, path, variable_value_labels=dict.fromkeys(frame, change))
    assert not hw.read_table(path).notes
    frame.iloc[::8, 4:] = 6
    pyreadstat.write_sav(frame, path, variable_value_labels=dict.fromkeys(frame, change))
    assert asked(path)["missing-code"][0] == {"missing": [6]}


@pytest.mark.parametrize("ending", WRITERS)
def test_values_and_variable_labels_arrive(ratings, tmp_path, ending):
    frame = ratings().rename(columns=str.upper).replace(2, np.nan)
    WRITERS[ending](frame, path := tmp_path / f"d.{ending}", column_labels={"Q1": "I <b>worry</b>"})
    data = hw.read_table(path)
    np.testing.assert_array_equal(data.values, frame)
    assert data.labels == {"Q1": "I <b>worry</b>"}
    for panel in (holes_panel(hw.simulate(data, m=0.1)), loadings_panel(hw.fit(data, 1).rotate())):
        assert panel.plots[0].readout.texts[0].startswith("Q1\nI <b>worry</b>\n")


@pytest.mark.parametrize(
    ("ending", "declared"),
    [
        *(("dta", each) for each in ("%tdnn/dd/CCYY", "%td", "%tm", "%tq", "%tw", "%ty", "%-tcHH:MM", "%dD_m_Y")),
        *(("sav", each) for each in ("MOYR8", "QYR8", "WKYR10", "ADATE10", "DATETIME20", "WKDAY9")),
        *(("xpt", each) for each in ("DATE9.", "MONYY7.", "YYQ6.", "E8601DA10.")),
    ],
)
def test_a_declared_date_is_left_out(ratings, tmp_path, ending, declared):
    frame = ratings().assign(born=np.arange(300) * 7 % 40 + 1.0)
    WRITERS[ending](frame, path := tmp_path / f"d.{ending}", variable_format={"born": declared})
    assert "born was left out as a date" in hw.read_table(path).notes[0]


R_TABLE = """
d <- data.frame(a=c(1.5, NA, 3, 2), b=c(2L, 9L, NA, 4L), ok=c(TRUE, NA, FALSE, TRUE), who=c("é", NA, "x", "y"),
  f=factor(c("u", "v", "u", NA)), o=ordered(c("hi", "lo", NA, "mid"), c("lo", "mid", "hi")),
  day=as.Date("2024-01-01") + c(3, 1, 7, 2), s=2:5 * 1L)
attr(d$a, "label") <- "How old?"
d$h <- structure(c(1, 8, 7, 2), labels=c(Refused=7, Absent=8), na_values=8, class=c("haven_labelled", "double"))
d$m <- matrix(c(4, 1, 2, 2), 4); d$l <- list(1, 2, 3, 4); other <- cor(mtcars); note <- "text"; fn <- function(x) x
"""


def test_r_files(run_r, checks, tmp_path):
    saves = {
        "gz.rds": "saveRDS(d, %s)",
        "bz.rds": "saveRDS(d, %s, compress='bzip2', version=2)",
        "xz.rds": "saveRDS(d, %s, compress='xz')",
        "raw.rds": "saveRDS(d, %s, compress=FALSE)",
        "text.rds": "saveRDS(d, %s, ascii=TRUE)",
        "all.RData": "save(note, fn, d, other, file=%s)",
        "model.rds": "saveRDS(lm(mpg ~ wt, mtcars), %s)",
    }
    run_r(
        "stats",
        R_TABLE.replace("\n", " ; ").replace(", ;", ",").strip(" ;")
        + ";"
        + ";".join(call % f'"{(tmp_path / name).as_posix()}"' for name, call in saves.items()),
    )
    nan = np.nan
    expected = [
        [1.5, nan, 3, 2],
        [2, 9, nan, 4],
        [1, nan, 0, 1],
        [3, 1, nan, 2],
        [2, 3, 4, 5],
        [1, nan, nan, 2],
        [4, 1, 2, 2],
    ]
    for name in list(saves)[:-1]:
        data = hw.read_table(tmp_path / name)
        assert data.columns == ("a", "b", "ok", "o", "s", "h", "m") and data.labels == {"a": "How old?"}
        np.testing.assert_array_equal(data.values.T, expected)
        notes = " ".join(data.notes)
        assert all(words in notes for words in ("who and f were", "day was", "l was", "7 ('Refused')"))
    assert "another: 'other'" in notes
    assert hw.read_table(tmp_path / "all.RData", sheet="other", n=32).columns[:2] == ("mpg", "cyl")
    with pytest.raises(hw.DataError, match="no data frame"):
        hw.read_table(tmp_path / "model.rds")
    with pytest.raises(hw.DataError, match="R file cannot be read"):
        hw.read_table((tmp_path / "raw.rds").read_bytes()[:200])


def test_a_sas_dataset(run_r, ratings, tmp_path):
    frame = ratings().replace(2, np.nan)
    frame.to_csv(source := tmp_path / "d.csv", index=False)
    path = tmp_path / "d.sas7bdat"
    run_r("haven", f'suppressWarnings(write_sas(read.csv("{source.as_posix()}"), "{path.as_posix()}"))')
    np.testing.assert_array_equal(hw.read_table(path).values, frame)


def zipped(*names):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped("META-INF/MANIFEST.MF", "metadata.json", "xdata.json", "data.bin"), "jamovi.*Export"),
        (zipped("manifest.json", "analyses.json", "internal.sqlite"), "JASP.*Export Data"),
        (zipped("META-INF/MANIFEST.MF", "xdata.json", "data.bin", "analyses.json"), "JASP"),
        (zipped("outputViewer0000000000.xml"), r"SPSS output.*\.sav"),
        (zipped("Index/Document.iwa"), "Numbers.*CSV"),
        (zipped("word/document.xml"), "Word"),
        (zipped("export/survey.csv"), "zip archive.*Unpack"),
        (gzip.compress(b"a,b\n1,2\n"), "compressed.*Unpack"),
        (gzip.compress(b"a,b\n1,2\n")[:12], "damaged"),
        (b"%PDF-1.7", "PDF"),
        (b"PAR1\x15\x04", "Parquet"),
        (b'[{"a": 1, "b": 2},\n{"a": 2, "b": 3}]', "JSON"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_with_the_way_out(content, words):
    with pytest.raises(hw.DataError, match=words):
        hw.read_table(content)


@pytest.mark.parametrize("first", ["PAR1", "BZh", "FEA1", "A", "X", "RDX2"])
def test_a_name_is_not_a_signature(first):
    assert hw.read_table(f"{first}\tb\n1\t2\n3\t1\n".encode()).columns == (first, "b")


def test_excel_cells_that_only_look_blank(ratings, checks, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "#REF!"
    sheet = book.create_sheet("R&D")
    for row in [["Wave 2"], list("abcd"), *ratings(n=20, d=4).to_numpy().tolist()]:
        sheet.append(row)
    sheet.merge_cells("A1:D1")
    sheet.merge_cells("A4:A6")
    sheet["B3"], sheet["B4"], sheet["B5"], sheet["B6"], sheet["C9"] = "#DIV/0!", "#N/A", "#SPILL!", None, "=A9+1"
    sheet["B5"].data_type = "e"
    sheet["E2"], sheet["E3"], sheet["A23"] = "e", "=A3", "=A3"
    book.save(path := tmp_path / "b.xlsx")
    found = checks(data := hw.read_table(path))
    assert data.counts.tolist() == [18, 16, 19, 20] and found.count("Check") == 4
    for words in ("merged cells: A5 and A6.", "#DIV/0!: B3.", "#SPILL!: B5.", "computed: E3, C9 and A23."):
        assert words in found
    assert not checks(hw.read_table(path, "d"))


def test_ods_and_xls_cells_that_only_look_blank(checks, tmp_path):
    pd.DataFrame({"a": [1, 71, 3, 4], "b": [2, 2, 72, 1], "c": [73, 74, 1, 5]}).to_excel(
        tmp_path / "a.ods", index=False, engine="odf"
    )
    cells = {
        71: 'table-cell table:formula="of:=1/0" office:value-type="string" '
        'office:string-value=""><text:p>#DIV/0!</text:p>',
        72: 'table-cell table:formula="of:=1+1">',
        73: 'table-cell table:number-rows-spanned="2" office:value-type="float" office:value="3">',
        74: "covered-table-cell>",
    }
    with zipfile.ZipFile(tmp_path / "a.ods") as plain, zipfile.ZipFile(tmp_path / "b.ods", "w") as changed:
        for name in plain.namelist():
            text = plain.read(name).decode()
            for value, cell in cells.items():
                pattern = f'<table:table-cell[^>]*"{value}".*?</table:table-cell>'
                text = re.sub(pattern, f"<table:{cell}</table:{re.match('[a-z-]+', cell)[0]}>", text)
            changed.writestr(name, text)
    found = checks(hw.read_table(tmp_path / "b.ods"))
    for words in ("#DIV/0!: A3.", "computed: B4.", "merged cells: C3."):
        assert words in found

    book = xlwt.Workbook()
    sheet = book.add_sheet("s", cell_overwrite_ok=True)
    for row, column in np.ndindex(5, 3):
        sheet.write(row, column, (row * column + row) % 5 if row else "abc"[column])
    sheet.row(2).set_cell_error(0, "#DIV/0!")
    sheet.write_merge(1, 2, 2, 2, 3)
    book.save(tmp_path / "b.xls")
    found = checks(hw.read_table(tmp_path / "b.xls"))
    assert "#DIV/0!: A3." in found and "merged cells: C3." in found
