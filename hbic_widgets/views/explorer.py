"""The explorer: one sample, with every control and all four panels."""

from collections.abc import Mapping
from typing import Any

from ..core.choosing.criteria import Criteria
from .fit_cache import FitCache
from .sample import SampleView
from .settings import Settings
from .view import RecordingPlan

QUESTION = "How many hidden factors, when data are missing?"
PRIMER = (
    "A few unseen traits, called factors, can explain many variables. More factors always fit better, so BIC (the "
    "Bayesian information criterion) subtracts a penalty from the fit. HBIC (hierarchical BIC) subtracts less when "
    "values are missing. The slider m multiplies the rates at which values go missing."
)


class ExplorerView(SampleView):
    """It takes `Explorer`'s arguments, and a `cache` for a host that has a better way to get the fits."""

    def __init__(
        self,
        data: Any = None,
        criteria: Criteria = None,
        settings: Mapping[str, Any] | None = None,
        cache: FitCache | None = None,
    ) -> None:
        super().__init__(Settings(data, criteria, settings), ("penalty", "curves", "holes", "decision"))
        self.cache = cache or self.cache

    def recording_plan(self) -> RecordingPlan:
        options = {"m": (0, 0.3, 0.5, 0.7, 0.9, 1, 1.1, 1.2), "n": (100, 250, 500, 1000, 5000)}
        return RecordingPlan(options, controls=("m", "n", "k_range", "seed"))
