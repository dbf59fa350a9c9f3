"""The fits of recent slider positions."""

from collections import OrderedDict
from collections.abc import Generator

from ..core.fitting.fit import fit_steps
from ..core.fitting.fit_result import Fit
from ..data.dataset import Dataset
from .settings import Sample

CAPACITY = 256  # positions; one of `low` takes about 15 kB


class FitCache:
    def __init__(self) -> None:
        self._fits: OrderedDict[Sample, dict[int, Fit]] = OrderedDict()
        # The latest unfinished fit is kept, so ticking a criterion or reaching a prefetched position loses nothing.
        self._unfinished: tuple[tuple[Sample, range], Generator[float, None, dict[int, Fit]]] | None = None

    def __len__(self) -> int:
        return len(self._fits)

    def get(self, sample: Sample, ks: range) -> dict[int, Fit] | None:
        known = self._fits.get(sample, {})
        if not all(k in known for k in ks):
            return None
        self._fits.move_to_end(sample)
        return {k: known[k] for k in ks}

    def fit(self, sample: Sample, data: Dataset, ks: range) -> Generator[float, None, dict[int, Fit]]:
        if self._unfinished is None or self._unfinished[0] != (sample, ks):
            self._unfinished = (sample, ks), fit_steps(data, ks)
        paused = self._unfinished
        while True:
            self._unfinished = None  # It stays so if the step fails.
            try:
                progress = next(paused[1])
            except StopIteration as stop:
                self._fits[sample] = stop.value
                self._fits.move_to_end(sample)
                while len(self._fits) > CAPACITY:
                    self._fits.popitem(last=False)
                return stop.value
            self._unfinished = paused
            yield progress
