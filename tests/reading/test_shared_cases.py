"""The faults that real files showed. The other tests build each kind for themselves."""

import re

import numpy as np
import pandas as pd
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
        ("top_is_an_answer.csv", None, {}, 5),
        ("percent_columns.csv", None, {}, 3),
        ("currency_columns.csv", None, {}, 3),
        ("worded_ends.csv", None, {}, 2),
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


@pytest.mark.parametrize(
    ("name", "kind", "option", "k"),
    [
        ("codes_7_8_9.csv", "missing-code", {"missing": [7, 8, 9]}, 2),
        ("codes_minus_1_to_5.csv", "missing-code", {"missing": [-5, -4, -3, -2, -1]}, 2),
        ("zero_among_1_and_2.csv", "missing-code", {"missing": [0]}, 2),
        ("two_negative_codes.csv", "missing-code", {"missing": [-4, -1]}, 2),
        ("codes_by_column.csv", "missing-code", {"missing": {"trust*": [77, 88, 99], "agree*": [7, 8, 9]}}, 2),
        ("stacked_imputations.csv", "imputations", {"rows": ".imp=1"}, 2),
        ("straight_liners.csv", "straight-lining", {"exclude_rows": "straight-lined"}, 1),
    ],
)
def test_the_one_check_suggests_what_gives_the_right_k(shared, checks, suggested, name, kind, option, k):
    path = shared / "cases" / name
    assert checks(data := hw.read_table(path)).count("Check") == 1 and suggested(data, kind) == option
    assert not checks(data := hw.read_table(path, **option)) and hw.select(data, range(k + 2)).best["HBIC"] == k


def test_the_cases_that_no_option_mends(shared, checks):
    cases = shared / "cases"
    with pytest.raises(hw.DataError, match=r"Cd \(<0.7.*Sb \(<0.6.*Ag \(<0.8.*not missing at random"):
        hw.read_table(cases / "below_detection.csv")
    with pytest.raises(hw.DataError, match="Row 53 of"):
        hw.read_table(cases / "typed_answer_row_number.csv")
    assert "sum to 36" in checks(hw.fit(hw.read_table(cases / "ranks_one_slip.csv"), 1))
    assert "DASS is computed" in checks(hw.fit(hw.read_table(cases / "total_not_named.csv"), 1))
    assert "long format" in hw.read_table(cases / "long_format.csv").notes[0]
    wide = pd.read_csv(cases / "long_format.csv").pivot(index="participant", columns="item", values="response")
    assert hw.select(wide, range(4)).best["HBIC"] == 2


def test_of_the_real_questionnaires_only_the_one_with_zeros_gets_a_check(shared, checks):
    found = {path.stem: checks(hw.read_table(path)) for path in (shared / "data/questionnaires").glob("*.csv")}
    assert len(found) == 6 and "41 cells hold 0" in found.pop("grips") and not any(found.values())
