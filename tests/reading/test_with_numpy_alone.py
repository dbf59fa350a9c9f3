"""The site's pages have no pandas, SciPy or threads, and must still give the same Checks and results."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import xlwt

import hbic_widgets as hw
from tests.reading import own_data_outcomes


def compared(paths, *, is_fitted):
    """Each file's outcome, once it is known to be the same without those libraries."""
    command = [sys.executable, own_data_outcomes.__file__, "fit" if is_fitted else "read", *paths]
    plain = json.loads(
        subprocess.check_output(command, env={**os.environ, "PYTHONPATH": str(Path(hw.__file__).parents[1])})
    )
    for path, found in zip(paths, plain, strict=True):
        assert found == own_data_outcomes.outcome(path, is_fitted), path.name
    return {path.name: found for path, found in zip(paths, plain, strict=True)}


def text_and_workbooks(shared):
    return [path for path in sorted((shared / "cases").iterdir()) if path.suffix in (".csv", ".xlsx", ".ods")]


def test_each_format_is_fitted_and_explored(ratings, tmp_path):
    frame = ratings(d=6, factors=2)
    frame.mask(frame.cumsum() % 9 == 0).to_csv(tmp_path / "holes.csv", index=False)
    frame.add_prefix("Вопрос ").to_csv(tmp_path / "cyrillic.txt", sep="\t", encoding="cp1251", index=False)
    frame.corr().to_csv(tmp_path / "matrix.csv")
    frame.to_excel(tmp_path / "book.xlsx", index=False)
    frame.to_excel(tmp_path / "book.ods", index=False)
    book = xlwt.Workbook()
    sheet = book.add_sheet("answers")
    for row, cells in enumerate([list(frame), *frame.to_numpy().tolist()]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "book.xls")
    for name, found in compared(sorted(tmp_path.iterdir()), is_fitted=True).items():
        assert "Suggested: 2 factors" in found["sentence"] and len(found["panels"]) == 4, name
        assert ("explorer" in found) == (name != "matrix.csv")


def test_the_checks_on_rows_and_a_long_file(ratings, tmp_path):
    frame = ratings(d=12)
    pd.concat([frame] * 150).to_csv(tmp_path / "copies.csv", index=False)
    frame.assign(id=[*range(50)] * 6, school=[1] * 150 + [2] * 150).to_csv(tmp_path / "people.csv", index=False)
    frame.rename_axis("id").reset_index().melt("id").to_csv(tmp_path / "long.csv", index=False)
    found = compared(sorted(tmp_path.iterdir()), is_fitted=False)
    assert (
        "44,700 rows" in found["copies.csv"]["notes"][0]
        and "200 of the 300 rows" in found["people.csv"]["questions"][0]
    )
    assert "long format" in found["long.csv"]["notes"][0]


def test_the_shared_cases_get_the_same_checks(shared):
    assert len(compared(text_and_workbooks(shared), is_fitted=False)) > 30


@pytest.mark.thorough
def test_the_shared_cases_get_the_same_results(shared):
    assert sum("files" in found for found in compared(text_and_workbooks(shared), is_fitted=True).values()) > 20
