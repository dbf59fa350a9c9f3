"""Every interface shows the same analysis, whichever outputs are asked for."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.cli.main import main
from tests.core.test_second_opinions import blocks


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def answer(*arguments):
        assert main(["select", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return answer


@pytest.fixture
def frame(tmp_path):
    frame = pd.DataFrame(blocks(3, 4, 400, 0.7, 0.3)).add_prefix("q")
    frame.to_csv(tmp_path / "s.csv", index=False)
    return frame


@pytest.mark.parametrize("ks", [[], ["--k", "2"], ["--k", "1:4"]])
def test_no_output_option_changes_the_answer(run, frame, ks):
    plain = run("s.csv", *ks)
    assert plain["suggested"] == 3
    assert run("s.csv", *ks, "--report", "r.html", "--loadings", "l.csv", "--factors", "4") == plain


def test_the_files_python_and_the_widget_share_one_k_and_one_rotation(run, frame):
    run("s.csv", "--loadings", "l.csv", "--scores", "f.csv")
    fit = hw.fit(frame, 3)
    np.testing.assert_allclose(pd.read_csv("l.csv").filter(like="oblimin"), fit.rotate().loadings, atol=2e-3)
    np.testing.assert_allclose(pd.read_csv("f.csv").filter(like="oblimin"), fit.scores(frame), atol=5e-3)
    assert hw.select(frame).second_opinion().suggested == 3


@pytest.mark.thorough
def test_bfi_goes_to_its_report_with_no_options(run, shared, tmp_path):
    found = run(shared / "data/bfi.csv", "--report", "r.html", "--loadings", "l.csv")
    assert found["suggested"] == 5 < found["best"]["HBIC"] and len(found["columns"]) == 25
    assert [name[:2] for name in pd.read_csv("l.csv").filter(like="oblimin")] == ["F1", "F2", "F3", "F4", "F5"]
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    at_five = page.split("Loadings at k = 5")[1].split("</table>")[0]
    assert set(re.findall(r">F(\d+)<", at_five)) == set("12345")
    assert all(name in page.split("a paragraph for a paper")[1] for name in ("age", "gender", "education"))


def test_the_methods_paragraph_says_all_that_the_reader_did(run, ratings, tmp_path):
    frame = ratings(d=14, factors=2).assign(age=np.arange(300) * 7 % 60 + 18)
    frame.loc[::20, "q1"] = -99
    pd.concat([frame, frame[:40]]).to_csv("dirty.csv", index=False)
    run("dirty.csv", "--report", "r.html")
    methods = (tmp_path / "r.html").read_text(encoding="utf-8").split("a paragraph for a paper")[1]
    assert re.search(r"\bage\b", methods) and "99" in methods and "40 rows" in methods and "--keep" not in methods


def test_a_huge_range_is_refused_without_being_walked(frame):
    with pytest.raises(hw.DataError, match="maximum"):
        hw.select(frame, range(10**15))


def test_loadings_can_be_plotted_from_a_fit(frame):
    fit = hw.fit(frame, 3)
    pictures = [hw.plot_loadings(each).figure.canvas for each in (fit, fit.rotate())]
    for canvas in pictures:
        canvas.draw()
    np.testing.assert_array_equal(*(np.asarray(canvas.buffer_rgba()) for canvas in pictures))
