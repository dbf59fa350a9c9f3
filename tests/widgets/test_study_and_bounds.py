import asyncio
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import hbic_widgets as hw


def test_run_and_add_draw_what_study_computes(control):
    widget = hw.StudyExplorer("low", m=[0, 1.05], replications=2, k=[2, 3, 4])
    assert widget.sentence.startswith("Press Run")
    control(widget, "Run").click()
    control(widget, "Add 2 more").click()
    rates = hw.study("low", [0, 1.05], 4, n_jobs=1, k=[2, 3, 4], progress=False).rates()
    assert widget.study.rates().equals(rates)
    bars, success = widget._state.panels.values()
    for name, own in rates.groupby("criterion"):
        drawn = bars.mark(f"bars {name}")
        assert (drawn.x1 - drawn.x0).tolist() == own[["under", "success", "over"]].iloc[1].tolist()
        if name in ("HBIC", "BIC"):
            assert success.mark(f"success {name}").y.tolist() == own.success.tolist()
            assert success.mark(f"interval {name}").y0.tolist() == own.low.tolist()
    assert {mark.role for mark in success.plots[0].marks} == {"HBIC", "BIC"} and "paper" not in success.caption

    control(widget, "Mark the paper's rates").value = True
    bars, success = widget._state.panels.values()
    assert (bars.mark("paper").x0 - bars.mark("bars BIC").x0[1]).tolist() == [81, 71, 82, 47]
    assert success.mark("paper HBIC").y.tolist() == [100, 81]

    control(widget, "Include baselines").value = True
    control(widget, "Run").click()
    bars = widget._state.panels["bars"]
    assert bars.mark("shares Kaiser").words[1] == "100%" and bars.mark("outcomes").words[-1] == "no answer"
    control(widget, "Include baselines").value = False
    assert widget.study.rates().equals(rates)


def test_stop_keeps_what_has_finished(control):
    widget = hw.StudyExplorer("cereal", replications=500)

    async def scenario():
        control(widget, "Run").click()
        while len(widget.study.replications) < 4:
            await asyncio.sleep(0.001)
        assert widget._output.status["notice"] == "updating"
        control(widget, "Stop").click()
        assert not widget._output.status["notice"]
        kept = len(widget.study.replications)
        await asyncio.sleep(0.3)
        assert len(widget.study.replications) == kept < 100

    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, asyncio.wait_for(scenario(), 60)).result()
    assert "HBIC is right" in widget.sentence and not control(widget, "Run").disabled
    assert "Simulated" in widget._state.sentence.remark


def test_the_bound_widget_draws_the_measured_gaps_and_names_what_it_cannot_fit(control):
    design = hw.Design(np.full((5, 1), 0.8), 0.4, 100, [0.76, 0.5, 0, 0, 0])
    widget = hw.BoundExplorer(design)
    data = hw.simulate(design, 1.0, 100)
    bound, score = hw.fit_variational(data, 1).bound, hw.select(data, [1]).score
    drawn, limit = widget._state.panels.values()
    for name in ("HBIC", "BIC"):
        assert drawn.mark(name).y[1] == pytest.approx(bound - score[name][0])
    assert limit.mark("limit").y == pytest.approx(-1.5 * np.log(0.24 * 0.5))
    assert limit.mark("difference").y[1] == pytest.approx((score["HBIC"] - score["BIC"])[0])

    control(widget, "Missing rate × m").value = 1.3
    assert "Too few observations to fit at N = 50" in widget._state.sentence.remark
    control(widget, "Horizontal axis").value, control(widget, "Rows, N, typed").value = "m", "77"
    assert widget._state.panels["bound"].plots[0].x.label.endswith("m, with N = 77")


def test_a_design_that_cannot_run_is_explained_and_not_switched_to(control):
    widget = hw.StudyExplorer("low", m=[0], replications=1, n=8)
    control(widget, "Design").value = "high"
    assert "Too few rows" in widget.sentence and control(widget, "Design").value == "low"
