"""The factor model: arrows to drag, factors to turn, and correlations to explain."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.text import counted
from ...core.fitting.fit import fit_steps
from ...core.fitting.saturated import correlations_of
from ...data.designs import simulate
from ...figures.axes import number
from ...figures.marks import Gesture
from ...figures.panels.demos.model import correlation_panel, dial_panel, loading_at, path_panel, scatter_panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, RecordingPlan, View
from .school import ABILITIES, BY_HAND, LOADINGS, SIX, TESTS

PUPILS = 120
STEP = 0.1
PRESETS = {
    "no abilities": np.zeros((6, 2)),
    "one ability": np.tile([0.7, 0.0], (6, 1)),
    "two abilities": LOADINGS,
    "opposites": np.repeat([[0.7, 0.0], [-0.7, 0.0]], 3, axis=0),
}


def _product(loadings: Array, pair: tuple[int, int], digits: int) -> str:
    """The two tests' correlation, worked out. Loadings with one digit are exact, and those with more are rounded."""
    first, second = loadings[list(pair)]
    terms = [
        " × ".join(f"({number(v, digits)})" if round(v, digits) < 0 else number(v, digits) for v in both)
        for both in zip(first, second, strict=True)
    ]
    total = f"{'=' if digits == 1 else '≈'} {number(first @ second)}"
    return f"{SIX[pair[0]]} and {SIX[pair[1]]} correlate {' + '.join(terms)} {total}."


class Model(View):
    """Drag the loadings, and watch the correlations follow."""

    style = "demo"
    panels = ("paths", "scatter", "correlations")
    declared_controls = (Control("preset", "slider", "Model", (*PRESETS, BY_HAND), "two abilities"),)

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._own, self._pair = LOADINGS, (0, 1)
        self._draws = np.random.default_rng(0).standard_normal((PUPILS, 2 + len(SIX)))

    @property
    def loadings(self) -> Array:
        return PRESETS.get(self.values["preset"], self._own)

    def handle(self, gesture: Gesture) -> bool:
        major, test = divmod(gesture.id, len(SIX))
        if gesture.topic == "pair" and major != test:
            self._pair = test, major
            return True
        if gesture.topic != "arrow" or gesture.act == "pick":
            return False
        factor, loadings = major, self.loadings.copy()
        nudged = loadings[test, factor] + (STEP if gesture.act == "more" else -STEP)
        wanted = loading_at(gesture.x, factor) if gesture.act == "drag" else nudged
        # A test's variance is 1, and some of it must be left for its noise.
        most = int(np.sqrt(0.99 - loadings[test, 1 - factor] ** 2) / STEP)
        loadings[test, factor] = round(STEP * float(np.clip(round(wanted / STEP), -most, most)), 1)
        if np.array_equal(loadings, self.loadings):
            return False
        self._own, self.values["preset"] = loadings, BY_HAND
        if test not in self._pair:  # so that the scatterplot answers
            others = [i for i in range(len(SIX)) if i != test]
            self._pair = max(others, key=lambda i: abs(loadings[i, factor])), test
        return True

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan({"preset": tuple(PRESETS)})

    def frames(self) -> Frames:
        loadings, pair = self.loadings, self._pair
        noise = np.sqrt(1 - (loadings**2).sum(axis=1))
        scores, correlations = self._draws[:, :2] @ loadings.T + self._draws[:, 2:] * noise, loadings @ loadings.T
        panels = {
            "paths": path_panel(SIX, ABILITIES, loadings, movable=True),
            "scatter": scatter_panel([SIX[i] for i in pair], scores[:, pair], correlations[pair]),
            "correlations": replace(
                correlation_panel("Correlations", SIX, correlations, "", pair), hint="Click a pair to plot it."
            ),
        }
        remark = "For each ability, multiply the two tests' loadings. Then add."
        yield Picture(panels, Sentence.plain(_product(loadings, pair, 1), remark))


class Rotating(View):
    """Rotate the factors: the loadings change, and the correlations do not."""

    style = "demo"
    panels = ("paths", "dial", "correlations")
    declared_controls = (Control("angle", "slider", "Angle", range(-180, 181), 0),)

    def handle(self, gesture: Gesture) -> bool:
        before = self.values["angle"]
        if gesture.topic == "dial" and gesture.act == "drag":
            degrees = np.degrees(np.arctan2(gesture.y, gesture.x)) - 90 * gesture.id
            self.values["angle"] = round((degrees + 180) % 360 - 180)
        elif gesture.topic == "dial" and gesture.act != "pick":
            self.values["angle"] = self.control("angle").option_after(5 if gesture.act == "more" else -5)
        return self.values["angle"] != before

    def frames(self) -> Frames:
        degrees = self.values["angle"]
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        loadings = LOADINGS @ [[cos, -sin], [sin, cos]]
        panels = {
            "paths": path_panel(SIX, ("Factor 1", "Factor 2"), loadings, movable=False),
            "dial": dial_panel(LOADINGS, degrees, SIX[0]),
            "correlations": correlation_panel(
                "Correlations", SIX, loadings @ loadings.T, "Computed afresh at each angle.", (0, 1)
            ),
        }
        remark = "A loading is how far a test's dot lies along a factor's arrow."
        yield Picture(panels, Sentence.plain(_product(loadings, (0, 1), 2), remark))


class Residuals(View):
    """Add factors, and see which correlations are left unexplained."""

    style = "demo"
    panels = ("correlations", "residuals")
    declared_controls = (Control("k", "slider", "Factors, k", range(7), 0),)

    def frames(self) -> Frames:
        k, data = self.values["k"], simulate("school", m=0)
        fit = (yield from fit_steps(data, [k]))[k]
        observed = np.corrcoef(data.values.T)
        left = observed - correlations_of(fit.covariance)
        panels = {
            "correlations": correlation_panel(
                f"Correlations among {data.n} pupils", TESTS, observed, "More colour is more correlation."
            ),
            "residuals": correlation_panel(
                f"What {counted(k, 'factor')} cannot explain",
                TESTS,
                left,
                "A residual is the observed correlation less the model's.",
            ),
        }
        sizes = np.abs(left[np.triu_indices(len(TESTS), 1)])
        words = f"With k = {k}, {(sizes > 0.1).sum()} of the {len(sizes)} pairs have more than 0.1 left unexplained."
        yield Picture(
            panels, Sentence.plain(words, f"The log-likelihood, which measures fit, is {number(fit.loglik, 1)}.")
        )
