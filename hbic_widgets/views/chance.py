"""The simulated gains that stand behind the gain panel's bars, and the button that asks for them."""

import time
from collections.abc import Callable, Sequence

import ipywidgets as widgets

from ..common.steps import scale_progress
from ..core.choosing.chance import chance_gain_steps
from .fit_cache import Fits
from .sample_state import SampleState
from .scheduler import FLUSH, LOCK, Job
from .settings import Sample
from .state import ViewState

SAMPLES = 40  # for each factor
REDRAW_SECONDS = 0.5
LABELS = {"hidden": "By chance?", "running": "Stop", "shown": "Hide chance"}


class Chance:
    """It belongs to one sample. Stopping or hiding keeps what has been drawn, and asking again goes on from there."""

    def __init__(self, stage: ViewState, refresh: Callable[[], None]) -> None:
        self._stage, self._refresh = stage, refresh
        self._sample: Sample | None = None
        self._ks: Sequence[int] = ()
        self._gains: dict[int, list[float]] = {}
        self._state = "hidden"
        self._button: widgets.Button | None = None

    @property
    def gains(self) -> dict[int, Sequence[float]]:
        return {k: tuple(each) for k, each in self._gains.items() if each and self._state != "hidden"}

    def button(self) -> widgets.Button:
        tooltip = "Simulate what a useless factor would gain, and draw it behind each bar"
        self._button = self._stage.action(LABELS[self._state], self._pressed, tooltip=tooltip)
        return self._button

    def stop(self) -> None:
        if self._state == "running":
            self._pressed()

    def follow(self, sample: Sample, ks: Sequence[int]) -> None:
        if sample != self._sample:
            self._sample, self._gains = sample, {}
            self._enter("hidden")
        elif self._state == "shown" and set(ks) - set(self._ks):  # A new bar would seem to gain nothing by chance.
            self._enter("hidden")
        self._ks = ks

    def give_up(self) -> None:
        self._enter("hidden")

    def simulate(self, at: SampleState, fits: Fits, redraw: Callable[[], object]) -> Job:
        """In rounds, so that every bar fills at the same pace."""
        if self._state != "running":
            return
        ks, due = [k for k in at.position.ks if k], 0.0
        for number in range(SAMPLES):
            for place, k in enumerate(ks):
                if len(self._gains.setdefault(k, [])) == number:
                    steps = chance_gain_steps(at.data, fits[k - 1], at.sample.seed, number)
                    done = (number + place / len(ks)) / SAMPLES
                    self._gains[k].append((yield from self._stage.with_progress(scale_progress(steps, done, 0.0))))
                    if self._stage.scheduler.live and time.perf_counter() > due:
                        redraw()
                        due = time.perf_counter() + REDRAW_SECONDS
                        yield FLUSH
        self._enter("shown")
        redraw()

    def _pressed(self) -> None:
        with LOCK:
            after_a_stop = "shown" if any(self._gains.values()) else "hidden"
            self._enter({"hidden": "running", "running": after_a_stop, "shown": "hidden"}[self._state])
            self._refresh()

    def _enter(self, state: str) -> None:
        self._state = state
        if self._button:
            self._button.description = LABELS[state]
