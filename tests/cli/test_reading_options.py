"""The command's options for reading, and the order in which it speaks."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

from hbic_widgets.cli import select
from hbic_widgets.cli.main import main


@pytest.fixture
def survey(tmp_path, monkeypatch, ratings):
    """Two blocks with different codes, in two waves, with a total and a background question."""
    agree = ratings(d=5).rename(columns=lambda name: f"agree {name} $(x)")
    trust = ratings(d=5, low=0, high=10, seed=1).add_prefix("trust")
    agree.iloc[::9, :4], trust.iloc[::11, 1:] = [7, 8, 9, 9], [77, 88, 99, 99]
    frame = agree.join(trust).assign(person=np.arange(300) % 150, wave=np.arange(300) // 150 + 1)
    frame.assign(age=np.arange(300) * 7 % 60 + 18).to_csv(tmp_path / "s.csv", index=False)
    monkeypatch.chdir(tmp_path)
    return frame


def test_a_question_stops_the_run_before_any_fitting_or_writing(survey, capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(select, "analysis_steps", lambda *_: pytest.fail("The data were fitted."))
    assert main(["select", "s.csv", "--report", "r.html", "--scores", "out.csv"]) == 2
    out, err = capsys.readouterr()
    assert not out and "--rows wave=1" in err and "--keep-rows repeated" in err
    assert [path.name for path in tmp_path.iterdir()] == ["s.csv"]


def test_what_was_done_is_printed_before_any_fitting(survey, capsys, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(select, "analysis_steps", interrupted)
    assert main(["select", "s.csv", "--keep-rows", "repeated"]) == 130
    err = capsys.readouterr().err
    assert err.startswith("Read s.csv: 300 rows and 10 variables") and "--keep age" in err and "--keep-values" in err


def test_pasting_an_answer_leaves_no_check_and_loses_no_answer(survey, capsys):
    assert main(["select", "s.csv"]) == 2
    answer = next(line for line in capsys.readouterr().err.splitlines() if line.startswith(" "))
    options = shlex.split(answer.partition(": ")[2])
    assert main(["select", "s.csv", "--k", "2", "--json", "--scores", "out.csv", *options]) == 0
    out, err = capsys.readouterr()
    first = survey[survey.wave == 1]
    answers = pd.concat([first.iloc[:, :5] <= 5, first.iloc[:, 5:10] <= 10], axis=1)
    assert "Check" not in err and json.loads(out)["counts"] == answers.sum().tolist()
    scores = pd.read_csv("out.csv")
    assert scores.iloc[:, -1].notna().tolist() == (survey.wave == 1).tolist()


def test_the_report_says_which_rows_were_used(survey, tmp_path):
    options = [
        "--rows",
        "wave=2",
        "age>20",
        "--exclude-rows",
        "repeated",
        "--missing",
        "agree*=7,8,9",
        "trust*=77,88,99",
    ]
    assert main(["select", "s.csv", "--k", "2", "--report", "r.html", *options]) == 0
    methods = (tmp_path / "r.html").read_text(encoding="utf-8").split("a paragraph for a paper")[1]
    assert "in which wave is 2 and age is above 20 were used" in methods


def test_rotation_and_the_report_show_progress(survey, monkeypatch):
    shown, with_progress = [], select._with_progress
    monkeypatch.setattr(select, "_with_progress", lambda what, steps: shown.append(what) or with_progress(what, steps))
    assert main(["select", "s.csv", "--rows", "wave=1", "--k", "1:2", "--report", "r.html", "--loadings", "l.csv"]) == 0
    assert {"Fitting", "Rotating", "Preparing the report"} <= set(shown)
