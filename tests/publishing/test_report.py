import re

import numpy as np

import hbic_widgets as hw
from hbic_widgets.common.markup import csv_text


def test_names_cannot_run_as_formulas_in_csv():
    assert csv_text(["=1+1", "年齢"], [["@x", -1.5], ["-2+3", np.nan]]) == "'=1+1,年齢\r\n'@x,-1.5\r\n'-2+3,\r\n"


def test_the_report_is_one_page_with_names_as_text(awkward_selection, tmp_path):
    selection = awkward_selection
    hw.write_report(selection, tmp_path / "r.html", title="<i>t</i>")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="([^,"]*)', page)) == {"data:image/png;base64"}
    assert page.count("<img") == 4 and "年齢" in page and "&lt;script&gt;" in page
    assert not re.search("<script|<b>x|<i>t", page)
    assert f"It chose {selection.best['HBIC']}" in page
    assert f"{selection.fit_indices().rmsea[0]:.3f}" in page
