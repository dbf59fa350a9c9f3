"""Many samples: each drops its third gain into a histogram."""

from collections.abc import Generator, Mapping, Sequence
from typing import Any

import numpy as np

from ...common.steps import scale_progress
from ...common.text import counted
from ...core.choosing.criteria import bic, hbic
from ...core.choosing.increments import price
from ...core.fitting.fit import fit_steps
from ...data.dataset import Dataset
from ...data.designs import simulate
from ...figures.panels.demos.histogram import histogram_panel, verdicts
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, RecordingPlan, View

_GAINS: dict[float, list[float]] = {}  # by m; shared, so that a rerun cell or a revisited scene fits nothing twice


def sample(m: float, number: int) -> Dataset:
    """New pupils, with the first sample's missing values, so every sample faces the same two prices."""
    missing = np.isnan(simulate("school", m).values)
    return Dataset(np.where(missing, np.nan, simulate("school", 0, seed=number).values))


def _third_gain(data: Dataset) -> Generator[float, None, float]:
    fits = yield from fit_steps(data, [2, 3])
    return fits[3].loglik - fits[2].loglik


class ManySamples(View):
    """A histogram of the third factor's gain in new samples, against the two prices."""

    style = "demo"
    panels = ("histogram",)
    declared_controls = (
        Control("new-sample", "button", "New sample", is_primary=True, advances="samples"),
        Control("samples", "slider", "Samples", range(1, 201), 1, play_seconds=0.25),
        Control("m", "slider", "Missing rate × m", (0.8, 0.9, 1.0, 1.1, 1.2), 1.0),
    )

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan({"samples": range(1, 101)})  # Each one is a fit.

    def saved_work(self, recorded: Mapping[str, Sequence[Any]]) -> Any:
        most = max(recorded.get("samples", [self.values["samples"]]))
        return [[m, _GAINS.get(m, [])[:most]] for m in recorded.get("m", [self.values["m"]])]

    def load_work(self, work: Any) -> None:
        for m, gains in work:
            _GAINS.setdefault(m, [])[: len(gains)] = gains

    def frames(self) -> Frames:
        m, wanted = self.values["m"], self.values["samples"]
        gains, first = _GAINS.setdefault(m, []), sample(m, 0)
        light, heavy = (price(rule, 3, first.counts, first.n) for rule in (hbic, bic))
        while (number := len(gains)) < wanted:
            if number:
                yield _picture(gains, light, heavy)
            gain = yield from scale_progress(_third_gain(sample(m, number)), number / wanted, 1 / wanted)
            gains[number : number + 1] = [gain]  # Another widget may have got there first.
        yield _picture(gains[:wanted], light, heavy)


def _picture(gains: list[float], light: float, heavy: float) -> Picture:
    beaten = verdicts(gains, light, heavy)
    keeps = ("neither criterion keeps it", "only HBIC keeps it", "both criteria keep it")[beaten[-1]]
    schools = counted(len(gains), "school")
    sentence = Sentence.coloured(
        f"HBIC keeps the third factor in {len(gains) - beaten.count(0)} of {schools}, "
        f"and BIC keeps it in {beaten.count(2)} of {schools}.",
        f"The third factor is real in every school. In the newest school it gains {gains[-1]:.1f}, so {keeps}.",
    )
    return Picture({"histogram": histogram_panel(gains, light, heavy)}, sentence)
