import asyncio
import base64
import gc
import io
import itertools
import json
import math
import re
import weakref
from types import SimpleNamespace

import ipywidgets as widgets
import numpy as np
import pytest
from PIL import Image

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.figures.marks import to_jsonable
from hbic_widgets.views import fit_cache, scheduler


@pytest.fixture
def explorer():
    explorer = hw.Explorer()
    yield explorer
    explorer.close()


@pytest.fixture
def fitted(monkeypatch):
    """Records each sample that is fitted to the end."""
    genuine, done = fit_cache._as_select_would, []

    def recording(data, ks):
        fits = yield from genuine(data, ks)
        done.append(data.counts.tolist())
        return fits

    monkeypatch.setattr(fit_cache, "_as_select_would", recording)
    monkeypatch.setattr(fit_cache, "_FINISHED", weakref.WeakKeyDictionary())
    return done


def assign(explorer, changes):
    explorer._state.change(lambda: explorer._sample.assign(changes))


def keys(explorer, panel):
    return {mark.key for plot in explorer._state.panels[panel].plots for mark in plot.marks}


def sent(explorer):
    """The panels as the browser has them."""
    return {name: json.loads(getattr(explorer._output, f"panel_{name}")) for name in explorer._state.view.panels}


def assert_draws(explorer, data, ks):
    expected, counts = hw.select(data, ks), data.counts
    assert explorer.selection.loglik.tolist() == expected.loglik.tolist() and explorer.selection.best == expected.best
    penalty, curves, holes, decision = explorer._state.panels.values()
    assert sent(explorer) == {name: to_jsonable(panel) for name, panel in explorer._state.panels.items()}
    assert list(holes.plots[0].top.ticks.values()) == list(map(str, counts))
    assert penalty.mark("log N_i").y0 == pytest.approx(np.log(counts))
    (k,) = decision.plots[0].readout.ids
    pair = hw.select(data, [k - 1, k], starts=1)
    for name in ("HBIC", "BIC"):
        assert f"{expected.penalty[name][-1]:.1f}" in penalty.caption
        assert curves.mark(f"score {name}").x == list(ks)
        assert curves.mark(f"score {name}").y == pytest.approx(expected.score[name] - expected.score[name].max())
        assert curves.mark(f"chosen by {name}").words == [f"{name} chooses {expected.best[name]}"]
        assert decision.mark(f"price {name}").x0 == pytest.approx(np.diff(pair.penalty[name])[0])
    below = expected.fits.get(k - 1) or pair.fits[k - 1]
    assert f"Factor {k} gains {expected.fits[k].loglik - below.loglik:z.1f}." in decision.alt


def test_it_opens_on_a_disagreement_and_says_it_was_picked(explorer, control, html):
    assert (explorer.selection.best["HBIC"], explorer.selection.best["BIC"]) == (3, 2)
    assert explorer.sentence == "These data have 3 factors. HBIC finds all 3, narrowly. BIC finds only 2."
    for words in ("was picked", "Bayesian information criterion", "hierarchical BIC", "m multiplies"):
        assert words in html(explorer)
    explorer.k_range = (1, 1)
    assert "was picked" in html(explorer) and "disagree" not in html(explorer)
    control(explorer, "New sample").click()
    assert explorer.seed == 6 and "was picked" not in html(explorer)


def test_the_notebooks_things_to_try(explorer):
    explorer.m = 0.9
    assert "HBIC and BIC find all 3" in explorer.sentence
    assert explorer._state.panels["decision"].title == "The gain of factor 3 is above both prices"
    explorer.m = 1.1
    assert "HBIC and BIC both find only 2" in explorer.sentence
    assert explorer._state.panels["decision"].title == "The gain of factor 3 is below both prices"
    explorer.m, explorer.n = 1.0, 1000
    assert explorer.sentence.endswith("HBIC and BIC find all 3.") and explorer.selection.margin["BIC"] > 15
    assert hw.simulate(m=1, n=100_000).counts / 100_000 == pytest.approx([0.4] * 2 + [0.3] * 3 + [0.9] * 5, abs=0.01)
    assert hw.simulate(m=0, n=100_000).counts / 100_000 == pytest.approx([1] * 5 + [0.9] * 5, abs=0.01)


def test_a_choice_is_judged_only_against_a_known_k_that_was_tried():
    assert hw.Explorer(k_range=(1, 2)).sentence == (
        "These data have 3 factors, but k = 3 was not tried. HBIC and BIC both choose 2 factors. No larger k was tried."
    )
    assert hw.Explorer("cereal").sentence == "The complete survey gives 3 factors. HBIC and BIC both choose 3 factors."


def test_three_forms_are_sorted_into_three_blocks_of_rows():
    cells = hw.Explorer(mechanism="planned", k_range=(1, 1))._state.panels["holes"].mark("observed")
    rows = np.unpackbits(np.frombuffer(base64.b64decode(cells.bits), np.uint8), count=2500).reshape(10, 250).T
    assert (rows[1:] != rows[:-1]).any(axis=1).sum() == 2
    assert rows.sum(axis=0).tolist() == hw.simulate(seed=5, mechanism="planned").counts.tolist()


@pytest.mark.parametrize(
    ("label", "value", "sample", "ks"),
    [
        ("Missing rate × m", 0.5, {"m": 0.5}, range(1, 7)),
        ("Rows, N", 1000, {"n": 1000}, range(1, 7)),
        ("Rows, N, typed", " 1,333", {"n": 1333}, range(1, 7)),
        ("Factors to try, k", (2, 4), {}, range(2, 5)),
        ("(seed)", 11, {"seed": 11}, range(1, 7)),
        ("Data", "cereal", {"design": "cereal"}, range(1, 7)),
        ("Data", "high", {"design": "high"}, range(1, 11)),
        ("Values go missing", "mnar", {"mechanism": "mnar"}, range(1, 7)),
        ("Factor strength", 0.5, {"strength": 0.5}, range(1, 7)),
    ],
)
def test_each_control_redraws_and_reset_undoes_it(explorer, control, label, value, sample, ks):
    opening = sent(explorer)
    control(explorer, label).value = value
    assert_draws(explorer, hw.simulate(**{"seed": 5, **sample}), ks)
    assert sent(explorer)["curves"] != opening["curves"]
    control(explorer, "Reset").click()
    assert sent(explorer) == opening


def test_traits_move_the_controls(explorer, control):
    explorer.m, explorer.n, explorer.k_range = 0.77, 333, range(2, 5)
    assert [control(explorer, label).value for label in ("Missing rate × m", "Rows, N", "Factors to try, k")] == [
        0.77,
        333,
        (2, 4),
    ]
    for name, value in (
        ("m", 2),
        ("m", None),
        ("shown", None),
        ("n", 10),
        ("k_range", (1, 7)),
        ("k_range", (4, 2)),
        ("design", "mid"),
    ):
        with pytest.raises(hw.DataError):
            setattr(explorer, name, value)
    assert_draws(explorer, hw.simulate("low", 0.77, 333, 5), range(2, 5))


def test_criteria_can_be_ticked_and_added(control):
    def lavish(k, counts, n):
        return 0.0

    explorer = hw.Explorer(criteria=[lavish])
    assert "lavish chooses 6" in explorer.sentence and "score HQ" not in keys(explorer, "curves")
    control(explorer, " HQ").value, control(explorer, " BIC").value = True, False
    assert "price HQ" in keys(explorer, "decision") and "score BIC" not in keys(explorer, "curves")
    explorer.shown = ()
    assert explorer.sentence.endswith("No criterion is ticked.")


def test_every_corner_gives_a_picture_or_an_explanation(explorer):
    for design, m, n, mechanism in itertools.product(
        ("low", "high", "cereal"), (0, 1.3), (50, 5000), ("mcar", "planned")
    ):
        top = 1 if n == 5000 or design == "high" else 6
        for k_range in ((0, 0), (top, top)):
            assign(explorer, {"design": design, "m": m, "n": n, "mechanism": mechanism, "k_range": k_range})
            assert re.search(
                "left, too few|" + ("Only k" if k_range[0] == k_range[1] else "HBIC"), explorer.sentence
            ), (design, m, n, k_range)


def test_a_variable_with_no_observations_is_explained_and_recovered_from(explorer):
    seed = next(seed for seed in range(999) if hw.simulate("low", 1.3, 50, seed).counts.min() == 0)
    explorer.seed, explorer.n, explorer.m = seed, 50, 1.3
    assert explorer.selection is None and "has no observations left" in explorer.sentence
    assert keys(explorer, "curves") == keys(explorer, "penalty") == set()
    assert explorer._figure("png")
    explorer.m = 0.5
    assert_draws(explorer, hw.simulate("low", 0.5, 50, seed), range(1, 7))


def test_a_panel_that_could_not_be_redrawn_stays_marked_as_behind():
    widget = course.playground("evidence")
    seed = next(seed for seed in range(999) if hw.simulate("low", 1.3, 50, seed).counts.min() == 0)
    widget.seed, widget.n, widget.m = seed, 50, 1.3
    assert "no observations left" in widget.sentence and widget._output.status["behind"] == ("evidence",)
    widget.m = 1.0
    assert widget._output.status["behind"] == ()


def test_a_broken_criterion_shows_in_the_widget(html):
    explorer = hw.Explorer(criteria={"<i>mine</i>": lambda k, counts, n: 1 / (n - 300)})
    explorer.n = 300
    assert "failed at k" in explorer.sentence and "<i>" not in html(explorer)
    explorer.n = 250
    assert "<i>mine</i> chooses 6" in explorer.sentence


def test_a_penalty_need_not_be_defined_below_the_range():
    explorer = hw.Explorer(criteria=lambda k, counts, n: 100 * math.log(k))
    assert explorer.selection.best["custom"] == 2
    assert np.isnan(explorer._state.panels["decision"].mark("price custom").y0).tolist() == [True] + [False] * 5


def test_noise_is_not_given_a_factor():
    assert (
        hw.Explorer(np.random.default_rng(3).normal(size=(200, 8))).sentence == "HBIC and BIC both choose no factors."
    )


def test_real_rows(control):
    data = hw.Dataset(hw.simulate(m=0.2).values, ["<b>x</b>", "cost $ (US$)", "=1+1", "年齢", *"abcdef"])
    explorer = hw.Explorer(data)
    assert_draws(explorer, data, range(7))
    assert "These data have" not in explorer.sentence and max(control(explorer, "Rows, N").options) == 250
    explorer.m, explorer.n = 0.5, 100
    assert explorer.data.n == 100 and explorer.data.missing_share > data.missing_share + 0.1


def test_the_cereal_survey(shared, html):
    path = shared / "data/cereal.csv"
    explorer = hw.Explorer(hw.cereal(path))
    assert_draws(explorer, hw.simulate(hw.cereal(path), seed=5), range(1, 7))
    assert set(np.unique(explorer.data.values)[:-1]) <= {1, 2, 3, 4, 5, 6} and "Simulated" not in html(explorer)
    assert "Simulated" in html(hw.Explorer("cereal")) and "Simulated" in html(hw.Explorer(hw.simulate("cereal")))


def test_the_python_shown_reproduces_the_state(explorer, monkeypatch, control, html):
    monkeypatch.setenv("MPLBACKEND", "agg")
    assign(explorer, {"m": 0.85, "n": 150, "k_range": (2, 5), "mechanism": "mar", "strength": 0.8, "shown": ["HQ"]})
    control(explorer, "Python").value = True
    assert "m=0.85, n=150" in html(explorer)
    namespace = {}
    exec(explorer.code, namespace)
    assert namespace["selection"].score["HQ"] == pytest.approx(explorer.selection.score["HQ"], abs=1e-3)


@pytest.mark.parametrize(("kind", "start"), [("PNG", b"\x89PNG"), ("SVG", b"<?xml"), ("PDF", b"%PDF")])
def test_saving(explorer, control, html, tmp_path, kind, start):
    control(explorer, kind).click()
    assert base64.b64decode(re.search(r'base64,([^"]+)', html(explorer))[1]).startswith(start)
    explorer.m = 0.5
    assert "base64" not in html(explorer)
    explorer.save(tmp_path / f"figure.{kind}")
    assert (tmp_path / f"figure.{kind}").read_bytes().startswith(start)


def test_the_still_picture(explorer):
    bundle, metadata = explorer._repr_mimebundle_()
    assert bundle["application/vnd.jupyter.widget-view+json"] == metadata["hbic_widgets"]["view"]
    assert bundle["text/plain"] == explorer.sentence
    assert Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))).width > 1000


def test_two_explorers_do_not_interfere(explorer):
    other = hw.Explorer("cereal", m=0.2)
    other.n = 100
    assert_draws(explorer, hw.simulate(seed=5), range(1, 7))
    assert_draws(other, hw.simulate("cereal", 0.2, 100, 5), range(1, 7))


def test_traits_can_be_observed_and_linked(explorer):
    seen, slider = [], widgets.FloatSlider(max=1.3)
    explorer.observe(lambda change: seen.append((change.name, change.old, change.new, explorer.data.n)), ["m", "n"])
    widgets.link((explorer, "m"), (slider, "value"))
    slider.value = 0.2
    explorer.design = "cereal"
    explorer.reset()
    assert seen[:2] == [("m", 1, 0.2, 250), ("n", 250, 235, 235)] and slider.value == explorer.m == 1
    with explorer.hold_trait_notifications():
        explorer.m, explorer.n = 0.5, 100
    assert_draws(explorer, hw.simulate("low", 0.5, 100, 5), range(1, 7))


@pytest.mark.parametrize("typed", ["7", "0", "127.5", "1e3", "0,250", "", "many"])
def test_a_typed_n_that_cannot_be_used_is_explained_and_undone(explorer, control, typed):
    control(explorer, "Rows, N, typed").value = typed
    assert "N must be a whole number from 50 to 5000" in explorer.sentence and typed in explorer.sentence
    assert (explorer.n, control(explorer, "Rows, N, typed").value, explorer.selection.best["HBIC"]) == (250, "250", 3)


@pytest.mark.parametrize("price", [-50.0, 0.0, 1e6, 1e20])
def test_any_price_of_a_users_stays_on_the_axis_and_leaves_the_bars_in_view(price, control):
    explorer = hw.Explorer(criteria={"<b>&": lambda k, counts, n: price * k})
    bars = explorer._state.panels["decision"]
    bottom, top = bars.plots[0].y.stops
    assert bars.mark("price <b>&").y0 == pytest.approx([np.nan if price > top else max(price, 0)] * 6, nan_ok=True)
    assert bottom == 0 and bars.mark("gains").y1[2] > 0.08 * top and explorer._figure("png")
    assert any(entry.words.endswith(f"{abs(price):.1f}") for entry in bars.key if "<b>&" in entry.words)
    assert control(explorer, "＜b＞＆").value  # ipywidgets 7 would take the name itself for HTML


def test_a_click_pins_a_factor_until_it_is_clicked_again(explorer):
    def click(topic, number):
        explorer._output._receive(None, {"pick": {"topic": topic, "id": number}}, [])
        panel = explorer._state.panels["decision"]
        return panel.title, [entry.words for entry in panel.key]

    opening = "Factor 3 decides: its gain is between the two prices", []
    assert [click("variable", 5), click("k", 5)] == [opening, ("The gain of factor 5 is below both prices", ["pinned"])]
    explorer.m = 0.5
    gain = np.diff(explorer.selection.loglik)[3]
    assert f"Factor 5 gains {gain:.1f}" in explorer._state.panels["decision"].alt
    explorer.shown = ("HBIC", "AIC")
    assert explorer._state.panels["decision"].key[0].words == "Factor 5, in\xa0focus"
    explorer.reset()
    assert [click("k", 5), click("k", 5), click("k", 0)][1:] == [opening, opening]


def test_the_matplotlib_pen_redraws_the_same_marks():
    plain_one, usual = hw.Explorer(pen="matplotlib"), hw.Explorer(m=0.5)
    before = {name: bytes(image.value) for name, image in plain_one._output.images.items()}
    plain_one.m = 0.5
    assert sent(usual) == {name: to_jsonable(panel) for name, panel in plain_one._state.panels.items()}
    for name, image in plain_one._output.images.items():
        assert bytes(image.value).startswith(b"\x89PNG") and bytes(image.value) != before[name]
    with pytest.raises(hw.DataError, match="pen must be one of"):
        hw.Explorer(pen="ink")


def test_closing_lets_go_of_the_rows():
    explorer = hw.Explorer(hw.simulate(m=0.1, n=60), k_range=(1, 1))
    rows = weakref.ref(explorer._sample.settings.recipe)
    explorer.close()
    del explorer
    gc.collect()
    assert rows() is None


def test_fits_are_cached_within_a_bound_and_shared(fitted, monkeypatch):
    monkeypatch.setattr(fit_cache, "CAPACITY", 3)
    explorer = hw.Explorer()
    explorer.m, explorer.m, explorer.shown = 0.5, 1.0, ["AIC"]
    hw.Explorer(m=0.5)
    assert len(fitted) == 2
    explorer.m, explorer.m, explorer.m = 0.1, 0.2, 0.3
    assert [len(known) for known in fit_cache._FINISHED.values()] == [3]


async def until(condition):
    for _ in range(20_000):
        if condition():
            return
        await asyncio.sleep(0.001)
    raise AssertionError("It never happened.")


def in_kernel(scenario):
    """Run on an event loop of its own, on a thread, since Playwright may hold this one's."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, scenario()).result()


def test_on_an_event_loop_the_penalty_leads_then_a_first_answer_and_the_newest_value_wins(fitted):
    explorer = hw.Explorer("high", prefetch=False, k_range=(5, 6))
    board = explorer._output
    fitted.clear()

    async def scenario():
        stale = board.panel_curves
        for m in (0.3, 0.6, 0.9):
            before = board.panel_penalty
            explorer.m = m
            assert board.panel_penalty != before and board.panel_curves == stale
            assert board.status["notice"] == "updating" and board.status["behind"] == ("curves", "decision", "sentence")
        await until(lambda: board.status["notice"] != "updating")
        assert board.status["notice"] == "provisional" and board.panel_curves != stale and not fitted
        assert explorer._sample.selection is None and "converge" not in board.sentence["remark"]
        await until(lambda: not board.status["notice"])
        assert fitted == [hw.simulate("high", 0.9, seed=5).counts.tolist()]
        explorer.m = 0.1
        assert explorer.selection.data.counts.tolist() == hw.simulate("high", 0.1, seed=5).counts.tolist()
        assert not board.status["notice"]

    in_kernel(scenario)


def test_a_first_answer_does_not_outlive_an_interrupted_fit(fitted, monkeypatch):
    def interrupted(data, ks):
        yield 0.0
        raise KeyboardInterrupt

    explorer = hw.Explorer(prefetch=False)
    monkeypatch.setattr(fit_cache, "_as_select_would", interrupted)

    async def scenario():
        explorer.m = 0.5
        while explorer._output.status["notice"] != "provisional":
            await asyncio.sleep(0)
        with pytest.raises(KeyboardInterrupt):
            explorer._state.scheduler.settle()

    in_kernel(scenario)
    assert explorer.selection is None and "interrupted" in explorer.sentence and not keys(explorer, "curves")


@pytest.mark.parametrize("seed", range(3))
def test_the_final_answer_is_selects_to_the_last_bit_whatever_the_path(seed):
    explorer, rng = hw.Explorer(seed=seed), np.random.default_rng(seed)

    async def scenario():
        for _ in range(5):
            for _move in range(3):
                name = rng.choice(["m", "n", "k_range", "k_range"])
                ends = tuple(sorted(rng.choice(7, 2, replace=False).tolist()))
                values = {"m": rng.choice([1.0, 1.05, 1.1]), "n": rng.choice([225, 250]), "k_range": ends}
                setattr(explorer, name, values[name])
                await asyncio.sleep(rng.choice([0, 0.02, 0.3]))
            await until(lambda: not explorer._output.status["notice"])
            ks = range(explorer.k_range[0], explorer.k_range[1] + 1)
            assert_draws(explorer, hw.simulate("low", explorer.m, explorer.n, seed), ks)

    in_kernel(scenario)


def test_idle_time_fits_the_four_neighbours_and_then_stops(explorer, fitted):
    async def scenario():
        explorer.m = 0.5
        await until(lambda: explorer._state.scheduler._idle is None)
        assert len(fitted) == 5
        explorer.m = 0.55
        assert explorer.selection is not None and len(fitted) == 5

    in_kernel(scenario)


@pytest.mark.parametrize("own_penalty", [False, True])
def test_a_picture_drawn_in_idle_time_is_the_one_for_its_position(own_penalty):
    price = {"now": 0.0}
    explorer = hw.Explorer(criteria={"mine": lambda k, counts, n: price["now"] * k} if own_penalty else None)

    async def scenario():
        explorer.k_range = 2, 4
        await until(lambda: explorer._state.scheduler._idle is None)
        assert len(explorer._sample._prepared) == (0 if own_penalty else 4)
        price["now"], explorer.n = 1e6, 275
        if own_penalty:
            assert explorer.selection.best["mine"] == 2  # At the earlier price it was 4.
        else:
            assert_draws(explorer, hw.simulate("low", 1.0, 275, 5), range(2, 5))

    in_kernel(scenario)


def test_idle_work_stands_aside_while_another_thread_is_busy(monkeypatch):
    clock, rests = {"others": 0.0}, []
    times = SimpleNamespace(perf_counter=lambda: 0.0, thread_time=lambda: 0.0, process_time=lambda: clock["others"])
    monkeypatch.setattr(scheduler, "time", times)
    waiting = scheduler.Scheduler(print, lambda: None)
    waiting._idle = (None for _ in range(9))
    for clock["others"] in (0.0, 0.002, 0.002):
        waiting._run_slice(SimpleNamespace(call_later=lambda rest, *_: rests.append(rest)), 0)
    assert rests == [0.0, scheduler.STAND_ASIDE_SECONDS, 0.0]


@pytest.mark.parametrize("seed", [45, 131, 171])  # In each, the gains do not fall steadily as k grows.
def test_the_deciding_factor_never_contradicts_the_choices(seed):
    explorer = hw.Explorer("cereal", m=1.2, n=60, k_range=(0, 4), seed=seed)
    assert explorer.selection is not None
    panel = explorer._state.panels["decision"]
    assert panel.title.endswith("alone does not decide the choice") and "keep" not in panel.json
