"""Lesson 3's view of the two EM algorithms."""

from collections.abc import Generator
from dataclasses import replace

from ..common.arrays import Array
from ..common.text import counted
from ..core.explaining.factor_matching import matched
from ..core.fitting.fit import Solver, fit_steps
from ..core.fitting.fit_result import Fit
from ..data.designs import simulate
from ..figures.panels.climb import climb_panel
from ..figures.panels.loadings import LONG_NAME, loadings_panel
from .controls import Control
from .sentence import Sentence
from .view import Frames, Picture, View

ALGORITHMS = ("ECME", "ECM")
ITERATIONS = (1, 2, 5, 10, 20, 50, 100, 200)


class IterationsView(View):
    """ECME and ECM from one start, stopped after a chosen number of iterations."""

    panels = ("climb", "loadings")
    declared_controls = (
        Control("algorithm", "buttons", "Algorithm", ALGORITHMS, "ECME"),
        Control("iteration", "slider", "Iteration", ITERATIONS, 1, play_seconds=0.9),
    )

    def __init__(self, design: str = "low") -> None:
        super().__init__()
        self._data = simulate(design, m=1.0, seed=0)
        self._histories: dict[str, Array] = {}

    def frames(self) -> Frames:
        if not self._histories:
            best = (yield from fit_steps(self._data, [3]))[3]
            self._maximum, self._final = best.loglik, best.rotate("varimax")
            ecme = yield from self._stopped("ECME", ITERATIONS[-1])
            ecm = yield from self._stopped("ECM", ITERATIONS[-1])
            self._histories = {"ECME": ecme.history, "ECM": ecm.history}
        algorithm, iteration = self.values["algorithm"], self.values["iteration"]
        fit = yield from self._stopped(algorithm, iteration)
        rotation = matched({0: self._final, 1: fit.rotate("varimax")}, 0)[1]  # so that each factor keeps its row
        panels = {
            "climb": climb_panel(self._histories, self._maximum, algorithm, iteration, ITERATIONS),
            "loadings": replace(loadings_panel(rotation, LONG_NAME), title="Loadings"),
        }
        shortfall = self._maximum - fit.loglik
        words = f"After {counted(iteration, 'iteration')}, {algorithm} is {shortfall:z.2f} below the maximum."
        yield Picture(panels, Sentence.plain(words))

    def _stopped(self, algorithm: str, iterations: int) -> Generator[float, None, Fit]:
        return (yield from fit_steps(self._data, [3], Solver(algorithm.lower(), starts=1, max_iter=iterations)))[3]
