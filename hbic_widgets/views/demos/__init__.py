"""The figures that the lessons and the lecture teach with, on the running example of ten school tests."""

from ..view import View
from .bound_by_m import BoundByM
from .eigenvalues import Eigenvalues
from .erasing import Erasing
from .gain_by_m import GainByM
from .gain_by_n import GainByN
from .ghosts import Mechanisms
from .model import Model, Residuals, Rotating
from .paper_results import PaperResults
from .parameters import Parameters
from .patterns import MissingPatterns
from .peaks import OnePeak, TwoPeaks
from .r_squared import RSquared
from .real_missing_values import RealMissingValues
from .samples import ManySamples
from .success_by_m import SuccessByM
from .survey import People, Traits

# A view that is listed here can be opened by `course.playground`, and named as the `figure` of a scene.
DEMOS: dict[str, type[View]] = {
    "model": Model,
    "rotation": Rotating,
    "residuals": Residuals,
    "erasing": Erasing,
    "ghosts": Mechanisms,
    "peak": OnePeak,
    "two peaks": TwoPeaks,
    "samples": ManySamples,
    "people": People,
    "traits": Traits,
    "gain by n": GainByN,
    "gain by m": GainByM,
    "success by m": SuccessByM,
    "paper results": PaperResults,
    "bound by m": BoundByM,
    "real missing values": RealMissingValues,
    "mechanisms": MissingPatterns,
    "eigenvalues": Eigenvalues,
    "r squared": RSquared,
    "parameters": Parameters,
}
