import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.cli.main import main
from hbic_widgets.data.families import FAMILIES, HOLES, RANDOM_FAMILIES, family_sample
from hbic_widgets.data.published_designs import PUBLISHED_MODELS
from hbic_widgets.report.contest_page import contest_tables
from hbic_widgets.studies import contest as contest_module
from hbic_widgets.studies.baselines import FIRST_RIVALS, OWN_RULE, SUGGESTED
from hbic_widgets.studies.contest import published

RELEASED_RECORD = Path(__file__).parents[1] / "released/bd3d711/contest.jsonl"
PUBLISHED_RECORD = Path(contest_module.__file__).with_suffix(".jsonl")


def run(replications, families=("exact", "ratings"), **options):
    return hw.compare(replications, n_jobs=1, families=families, progress=False, **options)


@pytest.fixture(scope="module")
def judged():
    return published()


def test_the_families_are_as_described():
    samples = [family_sample(family, number, number) for family in RANDOM_FAMILIES for number in range(40)]
    assert {len(one.columns) for one in samples} == {9, 12, 16, 20} and {one.true_k for one in samples} == {
        *range(1, 6)
    }
    for place, one in enumerate(samples):
        seen, kind = ~np.isnan(one.values), HOLES[place % 4]
        assert len(one.columns) >= 3 * one.true_k and (len(np.unique(one.values[seen])) <= 5) == (place >= 80)
        assert (seen.mean(axis=0).min() > 0.7) == (kind == "light")
        assert kind != "planned" or not seen.all(axis=1).any()


def test_the_range_of_k_says_nothing_of_the_truth(judged):
    ranges = {(one.family, len(one.counts), one.k) for one in judged.replications}
    assert len(ranges) == len({each[:2] for each in ranges}) and {ks[0] for *_, ks in ranges} == {0}


@pytest.mark.parametrize("family", [family for family in FAMILIES if family != "high"])
def test_the_published_choices_are_todays(judged, family):
    fresh, kept = run(2, family), judged.choices().query("family == @family and number < 2")
    pd.testing.assert_frame_equal(fresh.choices(), kept.reset_index(drop=True))
    row = kept.iloc[1]
    selection = hw.select(family_sample(family, 1, row.seed), fresh.replications[1].k, criteria=["HQ", "sBIC"])
    opinion = selection.second_opinion(seed=int(row.seed))
    expected = selection.best | {"parallel analysis": opinion.parallel, OWN_RULE: opinion.blend}
    expected[SUGGESTED] = opinion.suggested
    assert {name: row[name] for name in expected} == expected


def test_the_own_rule_leads_on_the_families_that_it_was_tuned_on(judged):
    rates = judged.rates()
    assert rates[rates.group.isin(FAMILIES)].replications.min() >= 400
    for rival in set(rates.criterion) - {OWN_RULE}:
        lead = judged.difference(OWN_RULE, rival).set_index("group").loc["average"]
        assert lead.difference > 0 and (lead.low > 0) == (rival != "factor parallel"), rival


def test_the_page_gives_the_published_samples_figures(judged):
    page = (Path(__file__).parents[2] / "docs/contest.md").read_text(encoding="utf-8")
    page = page[page.index("## Simulated data") : page.index("## The samples")]
    known = {line for table in contest_tables(judged).values() for line in table.markdown().splitlines()}
    quoted = re.findall(r"^\| [\w ()-]+ \| [-+\d].*$", page, re.M)
    assert len(quoted) > 10 and set(quoted) <= known


def test_a_record_resumes_even_from_a_line_cut_short(tmp_path, monkeypatch):
    record, whole = tmp_path / "c.jsonl", run(2)
    run(1, record=record)
    record.write_bytes(record.read_bytes()[:-9])
    assert run(2, record=record).choices().equals(whole.choices())
    monkeypatch.setattr(contest_module, "fit_entry", lambda *_: pytest.fail("A kept sample was drawn again."))
    again = run(2, record=record, criteria={"dear": lambda k, counts, n: 1e6 * k})
    assert again.choices().drop(columns="dear").equals(whole.choices()) and set(again.choices().dear) == {0}
    assert set(run(1, record=record).rates().query("group == 'exact'").replications) == {1}


def test_a_long_damaged_tail_is_drawn_again(tmp_path):
    record, whole = tmp_path / "c.jsonl", tmp_path / "whole.jsonl"
    run(2, "low", record=whole)
    run(1, "low", record=record)
    record.write_bytes(record.read_bytes() + bytes(20_000))
    run(2, "low", record=record)
    assert record.read_bytes() == whole.read_bytes()


@pytest.mark.parametrize(("version", "field"), [*((1, field) for field in range(9)), (2, 9), (2, 10)])
def test_a_wrong_type_in_any_field_names_its_line(tmp_path, version, field):
    header, line, *_ = {1: RELEASED_RECORD, 2: PUBLISHED_RECORD}[version].read_text().splitlines()
    for wrong in (None, -1, 1.5, {}, [], [None] * 6, [None] * 7, [["a"]], 10**30, "3"):
        sample = json.loads(line)
        sample[field] = wrong
        is_possible = (field, wrong) in [(1, 10**30), (2, 10**30), (3, 10**30), (6, "3"), (8, [None] * 6)]
        is_possible |= (field, wrong) in [(9, [None] * 6), (10, []), (10, {})]
        (tmp_path / "c.jsonl").write_text(f"{header}\n{json.dumps(sample)}\n")
        if not is_possible:
            with pytest.raises(hw.DataError, match=r"Line 2 of .* is damaged"):
                run(1, record=tmp_path / "c.jsonl")


def test_the_released_versions_record_resumes(tmp_path, monkeypatch):
    record, drawn, genuine = shutil.copy(RELEASED_RECORD, tmp_path), [], contest_module.fit_entry
    monkeypatch.setattr(contest_module, "fit_entry", lambda *sample: drawn.append(sample[1:]) or genuine(*sample))
    released = [json.loads(line) for line in RELEASED_RECORD.read_text().splitlines()[1:]]
    families = list(dict.fromkeys(line[0] for line in released))
    resumed = run(2, families, record=record)
    assert len(resumed.replications) == 12 and drawn == []
    found = {(one.family, one.number): one for one in resumed.replications}
    for family, number, *_, loglik, _, choices in released:
        assert found[family, number].loglik.tolist() == loglik
        assert [found[family, number].baselines[name] for name in FIRST_RIVALS] == choices
    assert len(run(3, "low", record=record).replications) == 3 and drawn == [("low", 2)]
    assert run(2, "low", record=record).choices().equals(run(2, "low").choices())
    completed = Path(record).read_bytes()
    assert completed.startswith(RELEASED_RECORD.read_bytes())
    assert (
        run(2, families, record=record).choices().equals(resumed.choices()) and Path(record).read_bytes() == completed
    )


def test_a_released_record_of_version_2_resumes_with_no_sample_fitted_again(tmp_path, monkeypatch):
    original = RELEASED_RECORD.parents[1] / "69ec936/contest.jsonl"
    record = Path(shutil.copy(original, tmp_path))
    header, *lines = map(json.loads, original.read_text().splitlines())
    with monkeypatch.context() as patch:
        patch.setattr(contest_module, "fit_entry", lambda *_: pytest.fail("A kept sample was drawn again."))
        resumed = run(2, [line[0] for line in lines], record=record)
    found = {(one.family, one.number): one for one in resumed.replications}
    for family, number, *_, loglik, _, first, later, worth_reading in lines:
        one = found[family, number]
        assert (one.loglik.tolist(), list(one.worth_reading)) == (loglik, worth_reading)
        assert [one.baselines[name] for name in header["rules"]] == first + later
    assert len(run(3, "low", record=record).replications) == 3
    assert record.read_bytes().startswith(original.read_bytes())


def test_a_remark_at_the_end_of_a_record_is_not_cut_off(tmp_path):
    record = tmp_path / "c.jsonl"
    run(1, "low", record=record)
    record.write_bytes(edited := record.read_bytes() + b"My remark")
    with pytest.raises(hw.DataError, match="Line 3"):
        run(2, "low", record=record)
    assert record.read_bytes() == edited


def test_a_users_criterion_may_be_named_after_a_newer_rival():
    assert run(1, "low", criteria={"MAP": lambda k, counts, n: 1e6 * k}).choices().MAP.tolist() == [0]


def test_the_published_families_are_as_described():
    shapes = {}
    for family, draw in PUBLISHED_MODELS.items():
        models = [draw(np.random.default_rng(seed)) for seed in range(300)]
        shapes[family] = {each.true_k for each in models}, {each.n for each in models}
        for each in models:
            assert np.linalg.matrix_rank(each.common, tol=1e-6) == each.true_k and each.common.diagonal().max() < 1
    assert shapes == {
        "de-winter": ({3, 6}, {180, 450}),
        "caron": ({1, 2, 3, 4, 6, 8}, {120, 240, 480, 960}),
        "auerswald": ({1, 3, 5}, {100, 200, 500, 1000}),
    }
    assert [family_sample("caron", number, 0).missing_share > 0 for number in range(5)] == [False, *[True] * 4]


@pytest.mark.parametrize("content", [b"a,b\n1,2\n", b"no line end"])
def test_another_file_is_left_alone(tmp_path, content):
    (path := tmp_path / "c.jsonl").write_bytes(content)
    with pytest.raises(hw.DataError, match="not a contest's record"):
        run(1, record=path)
    assert path.read_bytes() == content


def test_the_command_enters_a_penalty_and_keeps_seeds_apart(tmp_path, capsys):
    (tmp_path / "rules.py").write_text("def mine(k, counts, n):\n    return 1e6 * k\n")
    command = ["compare", "--replications", "1", "--families", "low", "--jobs", "1", "--out", str(tmp_path)]
    assert main([*command, "--penalty", f"{tmp_path / 'rules.py'}:mine"]) == 0
    assert re.search(r"mine +0\.0", capsys.readouterr().out)
    assert (tmp_path / "contest.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(hw.DataError, match="from seed 0"):
        run(1, record=tmp_path / "contest.jsonl", seed=1)
    assert main([*command, "--penalty", f"{tmp_path / 'rules.py'}:other"]) == 2
    assert "no function named other. It has mine" in capsys.readouterr().err
