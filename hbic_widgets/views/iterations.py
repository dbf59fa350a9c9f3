"""Lesson 3's view of the two EM algorithms."""

from collections.abc import Generator

import numpy as np

from ..common.arrays import Array
from ..common.text import counted
from ..core.fitting.fit import Solver, fit_steps
from ..core.fitting.fit_result import Fit
from ..data.designs import simulate
from ..figures.panels.climb import climb_panel, growth_panel
from .controls import Control
from .sentence import Sentence
from .view import Frames, Picture, View

ALGORITHMS = ("ECME", "ECM")
ITERATIONS = (1, 2, 5, 10, 20, 50, 100, 200)


class IterationsView(View):
    """ECME and ECM from one start, stopped after a chosen number of iterations."""

    style = "demo"
    panels = ("climb", "loadings")
    declared_controls = (
        Control("algorithm", "buttons", "Version of EM", ALGORITHMS, "ECME"),
        Control("iteration", "slider", "Iteration", ITERATIONS, 1, play_seconds=0.9),
    )

    def __init__(self, design: str = "low") -> None:
        super().__init__()
        self._data = simulate(design, m=1.0, seed=0)
        self._maximum: float | None = None
        self._fits: dict[tuple[str, int], Fit] = {}

    def frames(self) -> Frames:
        if self._maximum is None:
            self._maximum = (yield from fit_steps(self._data, [3]))[3].loglik
        algorithm, iteration = self.values["algorithm"], self.values["iteration"]
        firsts = {}
        for name in ALGORITHMS:
            firsts[name] = yield from self._stopped(name, 1)
        whole = yield from self._stopped(algorithm, ITERATIONS[-1])
        fit = yield from self._stopped(algorithm, iteration)
        lowest = min(first.loglik for first in firsts.values())
        loadings = _main_loadings(firsts[algorithm]), _main_loadings(fit)
        panels = {
            "climb": climb_panel(whole.history, lowest, self._maximum, iteration),
            "loadings": growth_panel(self._data.columns, self._data.counts, *loadings),
        }
        words = (
            f"After {counted(iteration, 'iteration')} of {algorithm}, "
            f"the log-likelihood is {self._maximum - fit.loglik:z.2f} below its maximum."
        )
        yield Picture(panels, Sentence.plain(words))

    def _stopped(self, algorithm: str, iterations: int) -> Generator[float, None, Fit]:
        if (algorithm, iterations) not in self._fits:
            solver = Solver(algorithm.lower(), starts=1, max_iter=iterations)
            self._fits[algorithm, iterations] = (yield from fit_steps(self._data, [3], solver))[3]
        return self._fits[algorithm, iterations]


def _main_loadings(fit: Fit) -> Array:
    """The size of each variable's largest standardised loading."""
    return np.abs(fit.rotate("varimax").loadings).max(axis=1)
