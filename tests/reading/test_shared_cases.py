"""The faults that real files showed. The other tests build each kind for themselves."""

import re

import numpy as np
import pytest

import hbic_widgets as hw


@pytest.mark.parametrize(
    ("name", "check", "options", "k"),
    [
        ("split_ballot.csv", None, {}, 1),
        ("dont_know_label.sav", "Don't know", {"missing": "Don't know"}, 1),
        ("zero_is_missing.csv", "173 cells hold 0", {"missing": 0}, 1),
        ("worded_answers.csv", "Age and Household size", {"columns": "q*"}, 2),
        ("page_timers.csv", None, {}, 1),
        ("constant_column.csv", None, {}, 2),
        ("plain.rds", None, {}, 2),
        ("correlation_matrix.csv", None, {"n": 2000}, 3),
        ("repeated_id.csv", "hold 6, in row 11.*rater and product", {"exclude": "rater,product"}, 2),
        ("uncomputed_formulas.xlsx", "20 cells .* never computed: C2", {}, 0),
        ("merged_cells.xlsx", "9 cells .* merged cells: B4", {}, 0),
        ("spill_error.xlsx", "#SPILL!: B3", {}, 0),
        ("error_cell.ods", "#DIV/0!: B3", {}, 0),
    ],
)
def test_each_case_gets_its_check_and_its_k(shared, checks, name, check, options, k):
    path = shared / "cases" / name
    data = hw.read_table(path, **options)
    assert re.search(check, checks(hw.read_table(path))) if check else not checks(data)
    assert hw.select(data, range(k + 2)).best["HBIC"] == k


def test_the_other_cases(shared):
    cases = shared / "cases"
    np.testing.assert_array_equal(hw.read_table(cases / "plain.rds").values, hw.read_table(cases / "plain.csv").values)
    assert "Left out as dates or times: born." in hw.read_table(cases / "custom_date.dta").notes
    indices = hw.select(hw.read_table(cases / "rmsea_missing.csv"), [1]).fit_indices()
    assert [*indices.rmsea, *indices.rmsea_robust, *indices.cfi_robust] == pytest.approx(
        [0.099, 0.166, 0.778], abs=5e-4
    )
