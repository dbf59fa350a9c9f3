import pickle

import joblib
import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest

import hbic_widgets as hw
from hbic_widgets.studies import study as study_module
from hbic_widgets.studies.baselines import pairwise_correlations
from hbic_widgets.studies.intervals import paired_interval, wilson
from hbic_widgets.studies.paper import beside_paper, matching_table, paper_rates


def run(replications=6, n_jobs=1, design="low", **options):
    return hw.study(
        design, **{"m": [0, 1.05], "k": [2, 3, 4], **options}, replications=replications, n_jobs=n_jobs, progress=False
    )


@pytest.fixture(scope="module")
def serial():
    return run(baselines=True)


def logliks(study):
    return [one.loglik.tolist() for one in study.replications]


def test_choices_are_those_of_select_on_the_same_samples(serial):
    for row in serial.choices().to_dict("records")[::3]:
        data = hw.simulate("low", row["m"], row["n"], row["seed"])
        frame = data.to_frame()
        assert {name: row[name] for name in ("AIC", "BIC", "CAIC", "HBIC")} == hw.select(data, [2, 3, 4]).best
        assert row["mean-imputed BIC"] == hw.select(frame.fillna(frame.mean()), [2, 3, 4]).best["BIC"]
        assert row["Kaiser"] == (np.linalg.eigvalsh(frame.corr()) > 1).sum()
        assert row["parallel analysis"] == hw.scree(data, seed=row["seed"]).parallel
        if row["m"] == 0:
            assert row["listwise BIC"] == hw.select(frame.dropna(), [2, 3, 4]).best["BIC"]
        else:
            assert pd.isna(row["listwise BIC"])


def test_rates_and_differences_count_the_choices(serial):
    rates, hard = serial.rates(), serial.choices().query("m > 0")
    assert rates[["under", "success", "over", "failed"]].sum(axis=1).tolist() == pytest.approx([100] * 16)
    row = rates.query("m > 0 and criterion == 'CAIC'").iloc[0]
    assert (row.under, row.success) == pytest.approx((100 * (hard.CAIC < 3).mean(), 100 * (hard.CAIC == 3).mean()))
    gap = serial.difference("AIC", "CAIC").iloc[1]
    assert gap.difference == pytest.approx(100 * ((hard.AIC == 3).mean() - (hard.CAIC == 3).mean()))
    assert gap.wins == ((hard.AIC == 3) & (hard.CAIC != 3)).sum() > 0


def test_one_seed_gives_one_result_on_any_number_of_workers(serial):
    assert logliks(run(n_jobs=2)) == logliks(serial)
    assert logliks(run(2).run(6, n_jobs=1, progress=False)) == logliks(serial)
    assert logliks(run(1, seed=1))[0] != logliks(serial)[0]


def test_the_same_call_runs_on_a_dask_cluster(serial):
    import distributed

    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            assert logliks(run(n_jobs=-1)) == logliks(serial)
            spread = hw.compare(2, families="low", progress=False)
        assert spread.choices().equals(hw.compare(2, n_jobs=1, families="low", progress=False).choices())
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 0


def test_an_interrupted_study_keeps_its_work_and_can_go_on(serial, monkeypatch):
    genuine = study_module.replicate

    def interrupted_at_the_third_round(plan, cell, number):
        if number == 2:
            raise KeyboardInterrupt
        return genuine(plan, cell, number)

    with monkeypatch.context() as patch, pytest.warns(hw.HbicWarning, match="Interrupted"):
        patch.setattr(study_module, "replicate", interrupted_at_the_third_round)
        study = run()
    assert study.interrupted and set(study.rates().replications) == {2}
    assert logliks(study.run(6, n_jobs=1, progress=False)) == logliks(serial)


def test_failures_are_counted_and_shown():
    study = run(8, m=1.3, n=20)
    failed = sum(one.counts.min() < 2 for one in study.replications)
    assert failed > 0
    assert set(study.rates().failed) == {100 * failed / 8}
    assert f"{failed} replications failed" in repr(study)


def test_another_penalty_is_scored_without_refitting(serial, monkeypatch):
    monkeypatch.setattr(study_module, "replicate", None)
    rates = serial.rates(criteria={"free": lambda k, counts, n: 0, "dear": lambda k, counts, n: 1e6 * k})
    assert set(rates.query("criterion == 'free'").over) == set(rates.query("criterion == 'dear'").under) == {100}


def test_sbic_is_selects_whether_it_is_asked_for_before_or_after():
    before, after = run(2, criteria=["sBIC"]).choices(), run(2).choices(criteria=["sBIC"])
    samples = (hw.simulate("low", row.m, row.n, row.seed) for row in before.itertuples())
    expected = [hw.select(data, [2, 3, 4], criteria="sBIC").best["sBIC"] for data in samples]
    assert before.sBIC.tolist() == after.sBIC.tolist() == expected


def test_a_users_design_over_a_grid_of_n():
    design = hw.Design(np.full((6, 1), 0.7), 0.5, 100, 0.3)
    rates = run(4, design=design, m=1, n=[40, 2000], k=None, strength=0.4).rates().query("criterion == 'HBIC'")
    assert rates.n.tolist() == [40, 2000] and rates.under.iloc[0] > 50 and rates.success.iloc[1] == 100


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": [1, 2]}, "true k is 3"),
        ({"m": []}, "at least one"),
        ({"criteria": lambda k: k}, "must take"),
        ({"criteria": {"Kaiser": lambda *_: 0}, "baselines": True}, "names a baseline"),
        ({"design": hw.simulate()}, "would be one sample"),
        ({"design": hw.Dataset(np.eye(10), true_k=9)}, "past the maximum"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"design": np.eye(9)}, "true k"),
    ],
)
def test_bad_options_fail_before_any_work(options, message):
    with pytest.raises(hw.DataError, match=message):
        run(**options)


def test_intervals():
    for hits in (0, 7, 20):
        expected = binomtest(hits, 20).proportion_ci(method="wilson")
        assert wilson(hits, 20) == pytest.approx((100 * expected.low, 100 * expected.high))
    draws = np.random.default_rng(0).multinomial(100, [0.10, 0.02, 0.88], 2000)
    intervals = np.array([paired_interval(wins, losses, 100) for wins, losses, _ in draws])
    assert 0.93 < ((intervals[:, 0] < 8) & (intervals[:, 1] > 8)).mean() < 0.98


def test_the_papers_figures_appear_only_where_they_apply(serial, shared):
    published = pd.read_csv(shared / "reference/paper_tables.csv").query("design == 'low'")
    assert paper_rates("low").success.tolist() == published.success.tolist()
    assert matching_table(serial._plan) is not None
    assert matching_table(pickle.loads(pickle.dumps(serial))._plan) is not None
    assert matching_table(run(1, k=[3])._plan) is None
    assert matching_table(run(1, n=100)._plan) is None
    assert matching_table(run(1, mechanism="mnar")._plan) is None
    row = beside_paper(serial, "low").query("m > 0 and criterion == 'BIC'").iloc[0]
    pooled = (row.success * 6 / 100 + 71) / 106
    assert row.z == pytest.approx((row.success - 71) / 100 / np.sqrt(pooled * (1 - pooled) * (1 / 6 + 1 / 100)))


def test_the_bootstrap_is_sure_of_a_clear_case_and_not_of_a_close_one():
    clear = hw.bootstrap(hw.simulate(m=0), [2, 3], 8, n_jobs=1, progress=False)
    close, again = (hw.bootstrap(hw.simulate(seed=5), [2, 3], 16, n_jobs=jobs, progress=False) for jobs in (1, 2))
    assert clear.wins.loc[3, "HBIC"] == 100
    assert 0 < close.wins.loc[3, "BIC"] < 100
    assert close.wins.equals(again.wins) and set(close.wins.sum()) == {100}


@pytest.mark.parametrize("rows", [4, 12, 200])
def test_kaisers_correlations_are_those_of_pandas(rows):
    for seed in range(20):
        values = hw.simulate("cereal", 1.1, rows, seed).values.round() + 1000.1
        expected = pd.DataFrame(values).corr().to_numpy()
        np.testing.assert_allclose(pairwise_correlations(values), expected, atol=1e-9)
