"""The factor model: arrows to drag, factors to turn, and correlations to explain."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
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
    "no abilities": np.zeros((6, 0)),
    "one ability": np.full((6, 1), 0.7),
    "two abilities": LOADINGS,
    "opposites": np.repeat([[0.7], [-0.7]], 3, axis=0),
}
# Both are by the number of factors.
FACTOR_NAMES = ((), ("Ability",), ABILITIES)
REMARKS = (
    "Each test has noise of its own, which has nothing to do with any other test's noise.",
    "To find a correlation, multiply the two tests' loadings.",
    "To find a correlation, multiply the two tests' loadings on each factor, and add the products.",
)


def _product(loadings: Array, pair: tuple[int, int], digits: int) -> str:
    """The two tests' correlation, worked out. Loadings with one digit are exact, and those with more are rounded."""
    first, second = loadings[list(pair)]
    tests = f"{SIX[pair[0]]} and {SIX[pair[1]]}"
    if not len(first):
        return f"{tests} share no factor, so their correlation is 0."
    terms = [
        " × ".join(f"({number(v, digits)})" if round(v, digits) < 0 else number(v, digits) for v in both)
        for both in zip(first, second, strict=True)
    ]
    total = f"{'=' if digits == 1 else '≈'} {number(first @ second)}"
    return f"The correlation of {tests} is {' + '.join(terms)} {total}."


class Model(View):
    """Drag the loadings, and watch the correlations follow."""

    style = "demo"
    panels = ("paths", "scatter", "correlations")
    declared_controls = (Control("preset", "buttons", "Model", (*PRESETS, BY_HAND), "two abilities"),)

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
        if gesture.topic != "arrow" or gesture.act == "pick" or major >= self.loadings.shape[1]:
            return False
        factor, loadings = major, self.loadings.copy()
        nudged = loadings[test, factor] + (STEP if gesture.act == "more" else -STEP)
        wanted = loading_at(gesture.x, factor) if gesture.act == "drag" else nudged
        # A test's variance is 1, and some of it must be left for its noise.
        most = int(np.sqrt(0.99 - (np.delete(loadings[test], factor) ** 2).sum()) / STEP)
        loadings[test, factor] = round(STEP * float(np.clip(round(wanted / STEP), -most, most)), 1)
        if np.array_equal(loadings, self.loadings):
            return False
        self._own, self.values["preset"] = loadings, BY_HAND
        if test not in self._pair:  # so that the scatterplot answers
            others = [i for i in range(len(SIX)) if i != test]
            self._pair = max(others, key=lambda i: abs(loadings[i, factor])), test
        return True

    def extra_state(self) -> dict[str, str]:
        """The loadings are in tenths, test by test."""
        tenths = "_".join(str(round(value / STEP)) for value in self._own.ravel())
        is_own = self.values["preset"] == BY_HAND
        return {"loadings": tenths if is_own else "", "pair": "{}_{}".format(*self._pair)}

    def restore(self, name: str, text: str) -> None:
        numbers = [int(each) for each in text.split("_") if text]
        if name == "pair":
            if len(set(numbers)) != 2 or len(numbers) != 2 or not set(numbers) <= set(range(len(SIX))):
                raise DataError("A pair is two different tests.")
            self._pair = numbers[0], numbers[1]
        elif numbers:
            loadings = np.round(STEP * np.clip(numbers, -1 / STEP, 1 / STEP).astype(float), 1).reshape(len(SIX), -1)
            if loadings.shape[1] > len(ABILITIES) or (loadings**2).sum(axis=1).max() >= 1:
                raise DataError("Each test has one or two loadings, whose squares add up to less than 1.")
            self._own = loadings

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan({"preset": tuple(PRESETS)})

    def frames(self) -> Frames:
        loadings, pair = self.loadings, self._pair
        noise = np.sqrt(1 - (loadings**2).sum(axis=1))
        k = loadings.shape[1]
        marks, correlations = self._draws[:, :k] @ loadings.T + self._draws[:, 2:] * noise, loadings @ loadings.T
        panels = {
            "paths": path_panel(SIX, FACTOR_NAMES[k], loadings, movable=True),
            "scatter": scatter_panel([SIX[i] for i in pair], marks[:, pair], correlations[pair]),
            "correlations": replace(
                correlation_panel("Correlations of all pairs", SIX, correlations, "", pair),
                hint="Click a pair to plot it.",
            ),
        }
        yield Picture(panels, Sentence.plain(_product(loadings, pair, 1), REMARKS[k]))


class Rotating(View):
    """Rotate the factors: the loadings change, and the correlations do not."""

    style = "demo"
    panels = ("paths", "dial", "correlations")
    declared_controls = (Control("angle", "slider", "Angle of rotation", range(-180, 181), 0, play_seconds=0.04),)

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
                "No correlation changes", SIX, loadings @ loadings.T, "These are recomputed at each angle.", (0, 1)
            ),
        }
        remark = "Rotating the factors changes the loadings in this sum, but it never changes the total."
        yield Picture(panels, Sentence.plain(_product(loadings, (0, 1), 2), remark))


class Residuals(View):
    """Add factors, and see which correlations are left unexplained."""

    style = "demo"
    panels = ("correlations", "residuals")
    declared_controls = (Control("k", "slider", "Number of factors, k", range(7), 0, play_seconds=1.5),)

    def frames(self) -> Frames:
        k, data = self.values["k"], simulate("school", m=0)
        fit = (yield from fit_steps(data, [k]))[k]
        observed = np.corrcoef(data.values.T)
        left = observed - correlations_of(fit.covariance)
        panels = {
            "correlations": correlation_panel(
                f"Correlations in the marks of {data.n} pupils",
                TESTS,
                observed,
                "A deeper colour is a stronger correlation.",
            ),
            "residuals": correlation_panel(
                f"Residuals: what is left unexplained by {counted(k, 'factor')}",
                TESTS,
                left,
                "A residual is the observed correlation minus the model's correlation.",
                quantity="residual",
            ),
        }
        sizes = np.abs(left[np.triu_indices(len(TESTS), 1)])
        large = int((sizes > 0.1).sum())
        words = f"With {counted(k, 'factor')}, {large or 'none'} of the {len(sizes)} residuals are beyond ±0.1."
        yield Picture(
            panels,
            Sentence.plain(words, f"The log-likelihood is {number(fit.loglik, 1)}. A higher value means a better fit."),
        )
