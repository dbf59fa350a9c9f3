"""The fits of recent slider positions: exactly `select`'s, with a quick first answer to show meanwhile."""

from collections import OrderedDict
from collections.abc import Generator
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

from ..common.steps import scale_progress
from ..core.fitting.counting import max_factors
from ..core.fitting.fit import fit_steps
from ..core.fitting.fit_result import Fit
from ..data.dataset import Dataset
from ..data.designs import Recipe
from .settings import Sample

Fits: TypeAlias = dict[int, Fit]

CAPACITY = 256  # positions of each design; one of `low` takes about 15 kB

# Shared by all widgets, because each rerun of a cell leaves one open. A design's fits go when it does.
_FINISHED: "WeakKeyDictionary[Recipe, OrderedDict[tuple[Any, range], Fits]]" = WeakKeyDictionary()


class FitCache:
    """Fits a sample, or recalls its fits.

    Each result holds the ks asked for, and the one below, from which the first factor's gain is measured.
    """

    def __init__(self) -> None:
        # The latest unfinished fit is kept, so ticking a criterion or reaching a prefetched position loses nothing.
        self._unfinished: tuple[tuple[Sample, range], Generator[float, None, Fits]] | None = None
        self._rough: tuple[tuple[Sample, range], Fits] | None = None

    def get(self, sample: Sample, ks: range) -> Fits | None:
        known, key = _FINISHED.get(sample.recipe), (sample[1:], ks)
        if known is None or key not in known:
            return None
        known.move_to_end(key)
        return known[key]

    def first_answer(self, sample: Sample, data: Dataset, ks: range) -> Generator[float, None, Fits]:
        """Quick fits to show meanwhile: from another range of k, or a few steps from one start. `fit` ignores them."""
        wanted = range(max(ks[0] - 1, 0), ks[-1] + 1)
        for (settings, _), fits in _FINISHED.get(sample.recipe, OrderedDict()).items():
            if settings == sample[1:] and all(k in fits for k in wanted):
                return {k: fits[k] for k in wanted}
        if self._rough is None or self._rough[0] != (sample, ks):
            self._rough = (sample, ks), (yield from fit_steps(data, wanted, rough=True))
        return self._rough[1]

    def fit(self, sample: Sample, data: Dataset, ks: range) -> Generator[float, None, Fits]:
        """Fit as `select` would, and keep the result. Work that was dropped on this position is taken up again."""
        if self._unfinished is None or self._unfinished[0] != (sample, ks):
            self._unfinished = (sample, ks), _as_select_would(data, ks)
        paused = self._unfinished
        while True:
            self._unfinished = None  # It stays so if the step fails.
            try:
                progress = next(paused[1])
            except StopIteration as stop:
                known = _FINISHED.setdefault(sample.recipe, OrderedDict())
                known[sample[1:], ks] = stop.value
                while len(known) > CAPACITY:
                    known.popitem(last=False)
                return stop.value
            self._unfinished = paused
            yield progress


class WidestFitCache(FitCache):
    """Cuts every range of k from one search over all of them, for a host that will ask for each range in turn."""

    def get(self, sample: Sample, ks: range) -> Fits | None:
        fits = super().get(sample, _every_k(sample))
        return fits and _cut(fits, ks)

    def fit(self, sample: Sample, data: Dataset, ks: range) -> Generator[float, None, Fits]:
        return _cut((yield from super().fit(sample, data, _every_k(sample))), ks)


def _every_k(sample: Sample) -> range:
    return range(max_factors(len(sample.recipe.columns)) + 1)


def _cut(fits: Fits, ks: range) -> Fits:
    return {k: fit for k, fit in fits.items() if ks[0] - 1 <= k <= ks[-1]}


def _as_select_would(data: Dataset, ks: range) -> Generator[float, None, Fits]:
    """The search's batches depend on the range, and rounding on them. Only k = 0, a closed form, joins unnoticed."""
    if ks[0] <= 1:
        return (yield from fit_steps(data, range(ks[-1] + 1)))
    fits = yield from scale_progress(fit_steps(data, ks), 0.0, 0.85)
    return (yield from scale_progress(fit_steps(data, [ks[0] - 1]), 0.85, 0.15)) | fits
