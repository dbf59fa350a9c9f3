"""The simulated gains that stand behind the gain panel's bars, and the button that asks for them."""

import time
from collections.abc import Callable, Sequence

from ..common.steps import scale_progress
from ..core.choosing.chance import chance_gain_steps
from .controls import Control
from .fit_cache import Fits
from .sample_state import SampleState
from .settings import Sample
from .view import FLUSH, Frames, Picture

SAMPLES = 40  # for each factor
REDRAW_SECONDS = 0.5
_LABELS = {"hidden": "By chance?", "running": "Stop", "shown": "Hide chance"}


class Chance:
    """What a spare factor gains on samples like the present one.

    It belongs to one sample. Stopping or hiding keeps what has been drawn, and asking again goes on from there.
    """

    def __init__(self) -> None:
        self.state = "hidden"  # or "running" or "shown"
        self.stopped_at: int | None = None  # the number of gains, if Stop was pressed before they were all drawn
        self._sample: Sample | None = None
        self._ks: Sequence[int] = ()
        self._gains: dict[int, list[float]] = {}

    @property
    def gains(self) -> dict[int, Sequence[float]]:
        return {k: tuple(each) for k, each in self._gains.items() if each and self.state != "hidden"}

    @property
    def _count(self) -> int:
        return sum(map(len, self._gains.values()))

    def button(self) -> Control:
        tooltip = "Simulate how much a factor that is not real would gain by chance"
        return Control("by-chance", "button", _LABELS[self.state], value=self.state != "hidden", tooltip=tooltip)

    def press(self) -> None:
        self.stopped_at = None
        if self.state == "hidden":
            self.state = "running"
        elif self.state == "running" and any(self._gains.values()):
            self.state, self.stopped_at = "shown", self._count
        else:
            self.state = "hidden"

    def follow(self, sample: Sample, ks: Sequence[int]) -> None:
        """Hide the gains if they no longer belong to what is on show."""
        if sample != self._sample:
            self._sample, self._gains, self.state = sample, {}, "hidden"
        elif self.state == "shown" and set(ks) - set(self._ks):  # A new bar would seem to gain nothing by chance.
            self.state = "hidden"
        self._ks = ks
        if self.state == "hidden":
            self.stopped_at = None

    def frames(self, at: SampleState, fits: Fits, picture: Callable[[], Picture]) -> Frames:
        """Simulate in rounds, so that every bar fills at the same pace."""
        ks, due = [k for k in at.position.ks if k], 0.0
        for number in range(SAMPLES):
            for place, k in enumerate(ks):
                if len(self._gains.setdefault(k, [])) == number and self._count != self.stopped_at:
                    steps = chance_gain_steps(at.data, fits[k - 1], at.sample.seed, number)
                    self._gains[k].append((yield from scale_progress(steps, (number + place / len(ks)) / SAMPLES, 0.0)))
                    if time.perf_counter() > due:
                        yield picture()
                        due = time.perf_counter() + REDRAW_SECONDS
                        yield FLUSH
        self.state = "shown"
        yield picture()
