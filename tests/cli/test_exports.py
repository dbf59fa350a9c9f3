import json
import re

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.cli.main import main
from hbic_widgets.reading.identifiers import row_identifiers
from hbic_widgets.reading.opening import open_table
from hbic_widgets.reading.options import Options
from hbic_widgets.reading.reading import Reading
from tests.core.test_second_opinions import blocks


@pytest.fixture
def folder(tmp_path, monkeypatch, ratings):
    frame = ratings(factors=2).astype(float)
    frame.iloc[4] = np.nan
    frame.insert(0, "id", [f"{3 * number:05}" for number in range(300)])
    frame.assign(site=np.arange(300) % 7).to_csv(tmp_path / "s.csv", index=False)
    monkeypatch.chdir(tmp_path)
    return frame


def select(*options):
    return main(["select", "s.csv", "--columns", "q*", *options])


def test_scores_and_loadings_are_those_of_the_fit_under_the_files_identifiers(folder, capsys):
    options = ["--k", "1:2", "--factors", "3", "--rotation", "promax", "--normalize", "--json"]
    for _ in range(2):  # A command may replace its own output.
        assert select("--scores", "scores.csv", "--loadings", "loadings.csv", *options) == 0
    result = json.loads(capsys.readouterr().out.splitlines()[0])
    assert (result["k"], result["parallel"], result["parallel_polychoric"]) == ([1, 2], 2, 2)
    fit = hw.fit(folder.drop(columns="id"), 3)
    rotation, scores = fit.rotate("promax", normalize=True), pd.read_csv("scores.csv", dtype={"id": str})
    assert scores.id.tolist() == folder.id.tolist() and scores.iloc[4, 1:].isna().all()
    np.testing.assert_allclose(scores.iloc[:, 1:], fit.scores(folder, rotation), atol=1e-5)
    np.testing.assert_allclose(pd.read_csv("loadings.csv").iloc[:, 1:4], rotation.loadings, atol=1e-9)


def test_a_named_identifier_is_not_analysed(folder, capsys):
    assert main(["select", "s.csv", "--k", "1", "--scores", "out.csv", "--id", "id", "site"]) == 0
    assert "8 variables" in capsys.readouterr().out
    assert pd.read_csv("out.csv").site.tolist() == (np.arange(300) % 7).tolist()
    assert main(["select", "s.csv", "--k", "1", "--scores", "out.csv", "--id", "site", "id"]) == 0


def test_a_later_export_numbers_the_factors_as_the_report_did(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hw.bfi().to_frame().dropna().to_csv("s.csv", index=False)
    assert main(["select", "s.csv", "--k", "5:8", "--report", "r.html"]) == 0
    assert main(["select", "s.csv", "--k", "5:8", "--factors", "5", "--loadings", "l.csv"]) == 0
    table = (tmp_path / "r.html").read_text(encoding="utf-8").partition("Pattern matrix, k = 5")[2]
    for name, *loadings, _ in pd.read_csv("l.csv").itertuples(index=False):
        cells = re.findall(r">(−?[\d.]+)</td>", table.partition(f"<th>{name}</th>")[2])[:5]
        assert [float(cell.replace("−", "-")) for cell in cells] == pytest.approx(loadings, abs=0.0051)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--scores", "s.csv"], "would overwrite"),
        (["--scores", "merged.csv"], "would overwrite"),
        (["--loadings", "merged.csv"], "would overwrite"),
        (["--scores", "a.csv", "--loadings", "./a.csv"], "one file"),
        (["--loadings", "a.csv", "--factors", "9"], "past the maximum"),
        (["--scores", "a.xlsx"], "written as CSV"),
        (["--factors", "2"], "use --k"),
        (["--id", "nobody"], "nobody"),
        (["--scores", "a.csv", "--id", "nobody"], "nobody"),
    ],
)
def test_nothing_is_written_after_a_mistake(folder, tmp_path, capsys, options, message):
    folder.assign(**{"F1 (oblimin)": 0.5}).to_csv("merged.csv", index=False)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert select(*options) == 2 and message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_signed_number_stays_a_number_and_a_formula_does_not_run(folder):
    names = ["-5", "+7", "-0.5", "-1e3", "-5+1", "=1", "-x", *map(str, range(293))]
    folder.assign(id=names).rename(columns={"id": "-id"}).to_csv("s.csv", index=False)
    for _ in range(2):
        assert select("--k", "1", "--scores", "out.csv", "--id=-id") == 0
    assert pd.read_csv("out.csv", dtype=str)["'-id"][:7].tolist() == [*names[:4], "'-5+1", "'=1", "'-x"]


def identifiers_of(source):
    return row_identifiers(Reading(open_table(source, Options()), Options()))


@pytest.mark.parametrize("rows", [50, 50_000])
@pytest.mark.parametrize("pattern", ["{:07}", "9007199254741{:06}", "R_{:x}", "{}"])
def test_identifiers_keep_every_character_in_a_file_of_any_length(ratings, rows, pattern):
    names = [pattern.format(7 * number + 1) for number in range(rows)]
    found = identifiers_of(ratings(rows).assign(ResponseId=names).to_csv(index=False).encode())
    assert list(found) == ["ResponseId"] and list(map(str, found["ResponseId"])) == names


def test_other_names_for_rows(ratings):
    frame, people = ratings(30), [f"p{number}" for number in range(30)]
    assert identifiers_of(frame) == identifiers_of(frame.assign(group="a")) == {"row": list(range(1, 31))}
    assert identifiers_of(frame.assign(group="a", who=people)) == {"who": people}
    assert identifiers_of(frame.set_axis(pd.Index(people, name="person"))) == {"person": people}


def test_with_no_factors_there_are_no_scores_so_nothing_is_written(folder, tmp_path, capsys):
    assert select("--k", "0", "--scores", "scores.csv", "--loadings", "loadings.csv") == 2
    assert "no factor scores" in capsys.readouterr().err
    assert {path.name for path in tmp_path.glob("*.csv")} == {"s.csv"}


def test_the_files_follow_the_suggested_k_unless_another_is_asked_for(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    hw.bfi().to_frame().to_csv("s.csv", index=False)
    command = ["select", "s.csv", "--k", "5:6", "--loadings", "loadings.csv"]
    assert main(command) == 0 and pd.read_csv("loadings.csv").filter(like="oblimin").shape == (25, 5)
    assert capsys.readouterr().out.startswith("Suggested: 5 factors.\n")
    assert main([*command, "--factors", "6", "--json"]) == 0
    assert pd.read_csv("loadings.csv").filter(like="oblimin").shape == (25, 6)
    assert json.loads(capsys.readouterr().out)["suggested"] == 5


def test_sixteen_factors_need_no_option(shared, tmp_path, capsys):
    assert main(["select", str(shared / "cases/sixteen_factors.csv"), "--loadings", str(tmp_path / "l.csv")]) == 0
    assert capsys.readouterr().out.startswith("Suggested: 16 factors.")
    assert pd.read_csv(tmp_path / "l.csv").filter(like="oblimin").shape == (48, 16)


def test_with_a_single_k_the_command_and_its_files_give_one_suggestion(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    hw.Dataset(blocks(3, 4, 3000, 0.7, 0.8)).to_frame().to_csv("s.csv", index=False)
    assert (
        main(["select", "s.csv", "--k", "2", "--report", "r.html", "--factors", "suggested", "--loadings", "l.csv"])
        == 0
    )
    assert capsys.readouterr().out.startswith("Suggested: 3 factors.")
    assert "Suggested: 3 factors." in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert pd.read_csv("l.csv").filter(like="oblimin").shape == (12, 3)
