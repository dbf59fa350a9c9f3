import asyncio

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.core.choosing import chance as core
from hbic_widgets.views import chance


def gain_panel(explorer):
    return explorer._state.panels["decision"]


def dots(explorer):
    marks = gain_panel(explorer).plots[0].marks
    return {int(mark.key.split()[1]): list(mark.y) for mark in marks if mark.key.startswith("chance")}


@pytest.mark.parametrize("k_range", [(0, 4), (1, 6), (3, 5), (4, 4)])
def test_sbic_is_selects_in_any_range(control, k_range):
    explorer = hw.Explorer(k_range=k_range)
    control(explorer, " sBIC").value = True
    expected = hw.select(explorer.data, range(k_range[0], k_range[1] + 1), criteria=["sBIC"])
    assert explorer.selection.score["sBIC"].tolist() == expected.score["sBIC"].tolist()
    gains, prices = (gain_panel(explorer).mark(key).y1 for key in ("gains", "price sBIC"))
    rises = np.diff(hw.select(explorer.data, range(7), criteria=["sBIC"]).score["sBIC"])
    assert ((gains > prices) == (rises > 0)[max(k_range[0], 1) - 1 : k_range[1]]).all()
    assert "criteria=['sBIC']" in explorer.code


def test_chance_gains_come_from_the_fit_below_with_the_same_holes(control, monkeypatch):
    drawn, genuine = [], core.fit_steps
    monkeypatch.setattr(chance, "SAMPLES", 2)
    monkeypatch.setattr(core, "fit_steps", lambda data, ks: drawn.append(data) or genuine(data, ks))
    explorer = hw.Explorer(k_range=(2, 3), n=5000)
    control(explorer, "By chance?").click()
    assert list(dots(explorer)) == [2, 3] and len(drawn) == 4
    for data, k, gain in zip(drawn, (2, 3), (dots(explorer)[k][0] for k in (2, 3)), strict=False):
        assert (np.isnan(data.values) == np.isnan(explorer.data.values)).all()
        selection = hw.select(data, range(4))
        assert selection.best["BIC"] == k - 1 and gain == pytest.approx(np.diff(selection.loglik)[k - 1], abs=1e-3)
    assert "HBIC's price in 0 of 2" in gain_panel(explorer).alt
    explorer.m = 0.5
    assert dots(explorer) == {} and control(explorer, "By chance?")


def test_chance_shows_progress_stops_and_goes_on_to_the_same_end(control, monkeypatch):
    monkeypatch.setattr(chance, "SAMPLES", 12)
    monkeypatch.setattr(chance, "REDRAW_SECONDS", 0)
    monkeypatch.setattr("hbic_widgets.views.state.PROGRESS_SECONDS", 0)
    explorer, twin = (hw.Explorer(k_range=(3, 4), prefetch=False) for _ in range(2))
    control(twin, "By chance?").click()

    async def scenario():
        control(explorer, "By chance?").click()
        while len(dots(explorer).get(4, ())) < 2:
            await asyncio.sleep(0)
        assert 0 < explorer._output.status["progress"] < 100
        explorer.shown = ("HBIC", "AIC")  # This redraws, but must not end the run.
        control(explorer, "Stop").click()
        stopped = dots(explorer)
        await asyncio.sleep(0.1)
        assert dots(explorer) == stopped and len(stopped[4]) < 12 and not explorer._state.scheduler.busy

    asyncio.run(scenario())
    control(explorer, "Hide chance").click()
    assert dots(explorer) == {}
    control(explorer, "By chance?").click()
    assert dots(explorer) == dots(twin)


def test_no_bar_is_shown_without_its_chance_gains(control, monkeypatch):
    monkeypatch.setattr(chance, "SAMPLES", 1)
    explorer = hw.Explorer(k_range=(3, 4))
    control(explorer, "By chance?").click()
    explorer.k_range = 2, 4
    assert dots(explorer) == {}
    control(explorer, "By chance?").click()
    assert sorted(dots(explorer)) == [2, 3, 4]
