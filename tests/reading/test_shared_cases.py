"""The faults that real files showed, each read with no options. The other tests build each kind for themselves."""

import re

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.cli.main import main


def suggested_k(data, k):
    return hw.select(data, range(k + 3), starts=1).second_opinion().suggested


@pytest.mark.parametrize(
    "name",
    [
        *("plus_total", "plus_subscale_means", "reverse_scored_copies", "plus_age_weight", "code_9", "code_99"),
        *("empty_column", "unlabelled_total_row"),
    ],
)
def test_these_give_the_clean_survey_as_a_file_and_as_a_frame(shared, name):
    path, clean = shared / f"cases/more/{name}.csv", pd.read_csv(shared / "cases/more/clean3.csv")
    for data in (hw.read_table(path), hw.read_table(pd.read_csv(path))):
        np.testing.assert_array_equal(data.values[:400], clean)
        assert data.n == 400 and data.notes


@pytest.mark.parametrize(
    ("name", "n", "d", "k"),
    [
        ("../data/bfi.csv", 2800, 25, 5),
        ("more/background_and_totals.csv", 300, 18, 3),
        ("more/weights_and_ids.csv", 400, 10, 1),
        ("total_not_named.csv", 300, 20, 2),
        ("more/sosci_metadata.csv", 240, 12, 2),
        ("more/display_order_columns.csv", 400, 6, 1),
        ("more/typed_age.csv", 200, 10, 2),
        ("more/mixed_dates.xlsx", 150, 10, 2),
        ("codes_7_8_9.csv", 999, 12, 2),
        ("codes_by_column.csv", 500, 10, 2),
        ("codes_minus_1_to_5.csv", 999, 12, 2),
        ("two_negative_codes.csv", 399, 10, 2),
        ("dont_know_label.sav", 300, 8, 1),
        ("more/scores_code99.csv", 300, 12, 3),
        ("more/code_missed_in_one_item.csv", 95, 22, 2),
        ("more/redcap_missing_codes.csv", 200, 10, 2),
        ("more/wjx_blank.csv", 150, 10, 2),
        ("more/dont_know_with_rows.csv", 500, 10, 2),
        ("more/typos_55_44.csv", 400, 12, 3),
        ("stacked_imputations.csv", 120, 12, 2),
        ("more/dup_rows_x3.csv", 100, 12, 2),
        ("more/unit_suffix.csv", 300, 12, 3),
        ("more/two_yes_no_items.csv", 400, 12, 3),
        ("more/matrix_N.csv", 400, 12, 3),
        ("long_format.csv", 150, 10, 2),
        ("top_is_an_answer.csv", 1000, 15, 5),
        ("percent_columns.csv", 200, 12, 3),
        ("currency_columns.csv", 200, 12, 3),
        ("worded_answers.csv", 200, 8, 2),
        ("worded_ends.csv", 200, 8, 2),
        ("split_ballot.csv", 200, 8, 1),
        ("page_timers.csv", 250, 6, 1),
        ("constant_column.csv", 120, 8, 2),
    ],
)
def test_a_clear_case_gives_its_k_with_no_check(shared, checks, name, n, d, k):
    data = hw.read_table(shared / "cases" / name)
    assert (data.n, len(data.columns), checks(data), suggested_k(data, k)) == (n, d, "", k)


@pytest.mark.parametrize(
    ("name", "kind", "k"),
    [
        ("more/code_0.csv", "missing-code", 3),
        ("zero_is_missing.csv", "missing-code", 1),
        ("zero_among_1_and_2.csv", "missing-code", 2),
        ("more/scores_code0.csv", "missing-code", 3),
        ("more/waves_x4.csv", "repeated-people", 2),
        ("repeated_id.csv", "repeated-people", 2),
        ("straight_liners.csv", "straight-lining", 1),
        ("more/unordered_words.csv", "unordered-answers", 3),
        ("more/long_headers.csv", "unordered-answers", 2),
        ("more/stray_quote.csv", "stray-quote", 3),
    ],
)
def test_an_ambiguous_case_is_one_question_whose_first_answer_gives_its_k(shared, asked, capsys, name, kind, k):
    path = shared / "cases" / name
    ((found, answers),) = asked(path).items()
    assert found == kind and suggested_k(hw.read_table(path, **answers[0]), k) == k
    assert main(["select", str(path)]) == 2 and len(capsys.readouterr().err) < 700


def test_the_cases_that_only_another_method_or_more_facts_can_mend(shared, asked):
    cases = shared / "cases"
    names = ("below_detection.csv", "ranks_one_slip.csv", "correlation_matrix.csv")
    assert [list(asked(cases / name)) for name in names] == [["censored"], ["constant-sum"], ["sample-size"]]
    assert suggested_k(hw.read_table(cases / "correlation_matrix.csv", n=2000), 3) == 3


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("uncomputed_formulas.xlsx", "20 cells .* never computed: C2"),
        ("merged_cells.xlsx", "9 cells .* merged cells: B4"),
        ("spill_error.xlsx", "#SPILL!: B3"),
        ("error_cell.ods", "#DIV/0!: B3"),
        ("typed_answer_row_number.csv", "row 53"),
        ("custom_date.dta", "born was left out as a date"),
    ],
)
def test_the_cells_and_the_cause_are_named(shared, name, words):
    assert re.search(words, " ".join(hw.read_table(shared / "cases" / name).notes))


def test_the_other_cases(shared):
    cases = shared / "cases"
    np.testing.assert_array_equal(hw.read_table(cases / "plain.rds").values, hw.read_table(cases / "plain.csv").values)
    assert [note.kind for note in hw.read_table(cases / "more/matrix_N.csv").notes] == ["matrix"]
    assert np.nanmax(hw.read_table(cases / "more/code_missed_in_one_item.csv").values) == 7
    indices = hw.select(hw.read_table(cases / "rmsea_missing.csv"), [1]).fit_indices()
    assert [*indices.rmsea, *indices.rmsea_robust, *indices.cfi_robust] == pytest.approx(
        [0.099, 0.166, 0.778], abs=5e-4
    )


def test_the_real_questionnaires_pass_untouched_except_the_one_with_zeros(shared, asked):
    paths = {path.stem: path for path in (shared / "data").glob("*questionnaires/*.csv")}
    assert len(paths) >= 16 and asked(paths.pop("grips")) == {"missing-code": [{"missing": [0]}, {"keep_values": [0]}]}
    for path in paths.values():
        np.testing.assert_array_equal(
            hw.read_table(path).to_frame().dropna(how="all"), pd.read_csv(path).dropna(how="all")
        )
