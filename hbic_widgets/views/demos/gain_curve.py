"""What "gain by n" and "gain by m" share: a curve of gains that fills in, and a marker that follows a slider."""

from abc import abstractmethod
from collections.abc import Generator, Mapping, Sequence
from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.steps import scale_progress
from ...common.validation import one_of
from ...core.fitting.fit import fit_steps
from ...figures.marks import Gesture
from ...figures.panels.demos.gain_curves import Window
from ..settings import PICKED_SCHOOL, Sample
from ..view import FLUSH, Frames, Picture, View

# Shared, so that a rerun cell or a revisited scene fits nothing twice.
_GAINS: dict[tuple[Sample, range], Array] = {}


class GainCurve(View):
    """The gains of some factors in the picked school, at each stop of one slider."""

    style = "tall"
    slider: str  # the id of a control, which is also the field of the Sample that it sets
    factors: range  # those whose gains are wanted
    windows: Sequence[Window]  # from the narrowest to the widest
    sample = PICKED_SCHOOL

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.window = self._narrowest_window()

    @abstractmethod
    def picture(self) -> Picture:
        """The figure, with the gains that are known so far."""

    def assign(self, changes: Mapping[str, Any]) -> bool:
        super().assign(changes)
        self.window = self._narrowest_window()
        return True

    def handle(self, gesture: Gesture) -> bool:
        if gesture.topic != self.slider:
            return False
        before = self.values[self.slider]
        if gesture.act in ("more", "less"):
            self.assign({self.slider: self.control(self.slider).option_after(1 if gesture.act == "more" else -1)})
        elif np.isfinite(gesture.x):
            # The window stays as it is, or the axes would move under the pointer.
            self.values[self.slider] = min(self.stops(), key=lambda stop: abs(stop - gesture.x))
        return self.values[self.slider] != before

    def extra_state(self) -> dict[str, str]:
        """A drag can leave the marker in a wider window than it needs."""
        return {"window": "" if self.window == self._narrowest_window() else str(self.windows.index(self.window))}

    def restore(self, name: str, text: str) -> None:
        wide_enough = {str(i): each for i, each in enumerate(self.windows) if each.holds(self.values[self.slider])}
        self.window = wide_enough[one_of(name, text, wide_enough)] if text else self._narrowest_window()

    def frames(self) -> Frames:
        now = self.values[self.slider]
        waiting = [stop for stop in sorted(self.stops(), key=lambda stop: stop != now) if not self._is_known(stop)]
        for place, stop in enumerate(waiting):
            yield self.picture()
            yield FLUSH
            yield from scale_progress(self._fit(stop), place / len(waiting), 1 / len(waiting))
        yield self.picture()

    def idle_steps(self) -> Generator[float, None, None]:
        for stop in self.control(self.slider).options:
            if not self._is_known(stop):
                yield from self._fit(stop)

    def stops(self) -> list[Any]:
        """The slider's stops that are in the window."""
        return [stop for stop in self.control(self.slider).options if self.window.holds(stop)]

    def sample_at(self, stop: Any) -> Sample:
        return self.sample._replace(**{self.slider: stop})

    def gains_at(self, stop: Any) -> Array:
        """The gain of each of the factors, or NaN until it has been fitted."""
        return _GAINS.get((self.sample_at(stop), self.factors), np.full(len(self.factors), np.nan))

    def _is_known(self, stop: Any) -> bool:
        return (self.sample_at(stop), self.factors) in _GAINS

    def _fit(self, stop: Any) -> Generator[float, None, None]:
        sample = self.sample_at(stop)
        fits = yield from fit_steps(sample.draw(), range(self.factors.start - 1, self.factors.stop))
        _GAINS[sample, self.factors] = np.diff([fit.loglik for fit in fits.values()])

    def _narrowest_window(self) -> Window:
        return next(window for window in self.windows if window.holds(self.values[self.slider]))
