import re

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.common.markup import csv_text
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.explaining.analysis import analysis_steps
from hbic_widgets.core.explaining.details import details_steps
from hbic_widgets.report.methods import methods_paragraph


def details_of(selection):
    return run_steps(details_steps(run_steps(analysis_steps(selection)), [], "oblimin"))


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


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [
        ({"k": [3]}, "3, was asked for, and no criterion chose it.*HBIC's choice among those is 2", "It chose"),
        ({"k": [0, 1]}, "It chose 1.*upper edge of the range", "asked for"),
        ({"k": [3, 4]}, "It chose 3.*lower edge of the range", "upper edge"),
        ({"k": [0, 2, 4]}, "with 0, 2 and 4 factors.*k = 1 and 3 was not tried", "edge"),
        ({}, "with 0 to 4 factors.*No value was missing.*several starts.*It chose 2", "edge|missing at random"),
        ({"starts": 1, "method": "ecme", "floor": 0.01}, "ECME from one start.*above 0.01", "several"),
    ],
)
def test_the_methods_paragraph_says_what_was_done(ratings, options, said, unsaid):
    details = details_of(hw.select(ratings(factors=2), **options))
    paragraph = methods_paragraph(details, details.fits[max(details.fits)].rotate(), None)
    assert re.search(said, paragraph) and not re.search(unsaid, paragraph)


def test_the_report_opens_with_the_suggestion_and_then_hbic(tmp_path):
    hw.write_report(hw.select(hw.bfi(), [5, 6], starts=1), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert re.search(
        'class="verdict"><p>Suggested: 5 factors.</p><div>Parallel.*?HBIC counts.*?chooses 6 or more', page
    )
    assert re.search("retained 5 on polychoric correlations .6 on ordinary.*suggested 5.*It chose 6", page)


def test_one_k_is_never_called_a_choice(ratings, tmp_path):
    selection = hw.select(ratings(factors=2), [3])
    assert "chooses" not in repr(selection) + hw.Explorer(k_range=(3, 3)).sentence and "*" not in repr(selection)
    hw.write_report(
        selection, tmp_path / "r.html", bootstrap=hw.bootstrap(selection.data, [3], 1, n_jobs=1, progress=False)
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "resample" not in page
    assert re.search(
        "Suggested: 2 factors.*You asked for k = 3. This advice comes from k = 0 to 4.*choose 2 factors", page
    )
    assert "Loadings at k = 3" in page


def test_the_report_shows_labels_as_text_and_takes_a_matrix(ratings, tmp_path):
    labels = ",".join(f"<i>Question {i}" for i in range(8))
    text = ratings().to_csv(index=False).replace("\n", f"\n{labels}\n", 1)
    for data, words in (
        (hw.read_table(text.encode()), 'q8 <span class="label">&lt;i&gt;Question 7'),
        (hw.read_table(ratings().corr(), n=300), "the correlation matrix of 8 variables on 300 cases"),
    ):
        hw.write_report(hw.select(data, [1, 2]), tmp_path / "r.html")
        assert words in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_the_methods_paragraph_says_when_parallel_analysis_leans_on_the_fit(ratings):
    values = ratings().to_numpy(float, copy=True)
    values[:150, 0] = values[150:, 1] = np.nan
    details = details_of(hw.select(values, range(3)))
    assert "not an independent opinion" in methods_paragraph(details, details.fits[1].rotate(), None)


def cells(page, heading):
    """The rows of the first table under a heading."""
    table = page.split(heading, 1)[1].split("</table>")[0]
    rows = (re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", row) for row in table.split("<tr")[1:])
    return {name: rest for name, *rest in rows}


def test_loadings_are_given_at_each_k_sorted_and_matched(tmp_path):
    selection = hw.select(hw.bfi(), range(5, 8))
    hw.write_report(selection, tmp_path / "r.html", k=[5, 2], rotation="promax", normalize=True)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert re.findall(r"Loadings at k = (\d)", page) == ["2", "4", "5", "6", "7"]
    assert page.index("Suggested: 5 factors") < page.index("7 factors") < page.index("<details")
    assert "<details open" not in page and "with Kaiser normalisation" in page and "also used at k = 2" in page

    rotation, table = selection.fits[5].rotate("promax", normalize=True), cells(page, "Loadings at k = 5")
    order = [selection.data.columns.index(name) for name in list(table)[1:26]]
    shown = np.array([[float(cell.replace("−", "-")) for cell in row] for row in list(table.values())[1:26]])
    shares = rotation.communalities
    matching = np.round(np.linalg.lstsq(rotation.loadings[order], shown[:, :5])[0])  # They are numbered at k = 7.
    loadings = rotation.loadings @ matching
    assert np.abs(matching).sum() == 5
    assert shown == pytest.approx(np.column_stack([loadings, shares, 1 - shares])[order], abs=0.0051)
    assert (np.diff(np.abs(loadings[order]).argmax(axis=1)) >= 0).all()
    assert table["Reliability, ω"] == [f"{each:.2f}" for each in rotation.omega @ np.abs(matching)]
    dimmed = re.findall(r'class="small">−?([\d.]+)', page)
    assert len(dimmed) > 100 and max(map(float, dimmed)) <= 0.3

    lineage = cells(page, "How the factors split")
    (agreeable,) = (row for row in lineage.values() if "A2, A3" in row[2])
    assert all("A2, A3" in cell for cell in agreeable[2:]) and sum("from F" in row[-1] for row in lineage.values()) == 1


@pytest.mark.parametrize("rotation", ["none", "promax", "geomin"])
@pytest.mark.parametrize("shape", [(40, 1), (40, 2), (60, 7), (5, 7)])
def test_a_report_on_noise_has_no_blanks(tmp_path, shape, rotation):
    selection = hw.select(np.random.default_rng(0).normal(size=shape))
    hw.write_report(selection, tmp_path / "r.html", rotation=rotation, k=selection.k)
    text = re.sub("<img.*?>", "", (tmp_path / "r.html").read_text(encoding="utf-8"))
    assert "no factors there are no loadings" in text and not re.search(r"\b(nan|inf|None)\b", text)
