import json
import os
import subprocess
import sys

import pytest

import hbic_widgets as hw
from hbic_widgets.cli import jupyter, lab
from hbic_widgets.cli.main import main


@pytest.fixture
def survey(tmp_path):
    hw.simulate(m=0.3).to_frame().fillna(-99).assign(who="p").to_csv(tmp_path / "s.csv", index=False)
    return str(tmp_path / "s.csv")


@pytest.mark.parametrize("missing", [["-99"], ["-98,-99"], ["-98", "-99"]])
def test_json_is_alone_on_standard_output(survey, capsys, missing):
    assert main(["select", survey, "--k", "2:4", "--missing", *missing, "--json"]) == 0
    out, err = capsys.readouterr()
    result, expected = json.loads(out), hw.select(hw.simulate(m=0.3), [2, 3, 4])
    assert result["loglik"] == pytest.approx(expected.loglik.tolist()) and result["best"] == expected.best
    assert (result["n"], result["k"], result["counts"]) == (250, [2, 3, 4], expected.data.counts.tolist())
    assert "who was left out" in err


def test_the_table_the_bootstrap_and_the_report(survey, capsys, tmp_path):
    options = ["--k", "1:3", "--columns", "x3:x10", "--missing", "-99", "--bootstrap", "2"]
    assert main(["select", survey, *options, "--report", str(tmp_path / "r.html")]) == 0
    out = capsys.readouterr().out
    assert "8 variables" in out and "choose 2 factors" in out and "Wins in 2 resamples" in out
    assert "Wins in 2 resamples" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["select", "absent.csv"], "Cannot open"),
        (["select", "{}", "--k", "1:9"], "past the maximum"),
        (["select", "{}", "--k", "six"], "such as 1:6"),
        (["select", "{}", "--columns", "who"], "not a number"),
        (["select", "{}", "--report", "{}"], "would overwrite"),
        (["select", "{}", "--report", "absent/r.html"], "folder that exists"),
        (["reproduce", "cereal", "{}"], "not the cereal survey"),
        (["reproduce", "low", "{}"], "Only cereal"),
        (["selcet", "{}"], "no command 'selcet'"),
    ],
)
def test_bad_input_exits_non_zero_with_one_message(survey, capsys, arguments, message):
    try:
        status = main([argument.replace("{}", survey) for argument in arguments])
    except SystemExit as stop:
        status = stop.code
    out, err = capsys.readouterr()
    assert status == 2 and not out and message in err
    assert sum(not line.startswith(" ") for line in err.splitlines()) == 1


def test_scales_exclusions_and_matrices(ratings, tmp_path, capsys):
    frame, words = ratings(factors=2, high=3), ["no, never", "so-so", "yes"]
    frame.map(lambda number: words[number - 1]).to_csv(tmp_path / "words.csv", index=False)
    frame.cov().to_csv(tmp_path / "matrix.csv")
    expected = hw.fit(frame.iloc[:, :7], 2).loglik
    for name, *options in (
        ("words", "--scale", *words),
        ("words", "--scale", ";".join(words)),
        ("matrix", "--n", "300"),
    ):
        assert main(["select", str(tmp_path / f"{name}.csv"), *options, "--exclude", "*8", "--k", "2", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["loglik"] == pytest.approx([expected])


@pytest.mark.parametrize(("encoding", "name"), [("ascii", "Grosse e - \\u5e74"), ("cp1252", "Größe é – \\u5e74")])
def test_redirected_output_stays_readable(ratings, tmp_path, encoding, name):
    ratings().assign(**{"Größe é – 年": "x"}).to_csv(path := tmp_path / "s.csv", index=False)
    command = [sys.executable, "-m", "hbic_widgets", "select", path, "--k", "1:2"]
    run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}, check=True)
    assert run.stdout.isascii() and f"{name} was left out" in run.stderr.decode(encoding)


@pytest.mark.thorough
def test_reproduce_sets_its_rates_beside_the_papers(capsys, tmp_path):
    options = ["--replications", "1", "--jobs", "1", "--out", str(tmp_path)]
    assert main(["reproduce", "cereal", "--paper-protocol", *options]) == 0
    out = capsys.readouterr().out
    assert "cereal (simulated)" in out and "31 / 69 / 0" in out and "default solver chooses differently" in out
    assert (tmp_path / "cereal-paper-protocol.png").read_bytes().startswith(b"\x89PNG")


def test_reproduce_takes_the_real_ratings(shared, capsys, tmp_path):
    options = ["--replications", "1", "--jobs", "1", "--out", str(tmp_path)]
    assert main(["reproduce", "cereal", str(shared / "data/cereal.csv"), *options]) == 0
    out = capsys.readouterr().out
    assert "cereal ratings" in out and "simulated" not in out


def test_options_reach_jupyter_and_its_defaults_are_left_alone(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(lab, "launch", lambda *call: started.append(jupyter.command_line(*call[:3])) or 0)
    assert main(["--port", "9", "--folder", str(tmp_path), "--LabApp.default_url=/lab"]) == 0
    (command,) = started
    assert command[-3:] == ["--port", "9", "--LabApp.default_url=/lab"]
    assert not [word for word in command[1:] if "token" in word or "ip=" in word or lab.EXPLORER in word]


def test_widget_packages_that_do_not_match_are_named_before_jupyter_starts(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(lab, "version", {"ipywidgets": "7.7.1", "jupyterlab_widgets": "3.0.15"}.get)
    assert main(["--folder", str(tmp_path)]) == 2 and "jupyterlab_widgets<2" in capsys.readouterr().err
