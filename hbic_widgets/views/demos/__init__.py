"""The figures that the lessons and the lecture teach with, on the running example of ten school tests."""

from ..view import View
from .erasing import Erasing
from .ghosts import Mechanisms
from .model import Model, Residuals, Rotating
from .peaks import OnePeak, TwoPeaks
from .samples import ManySamples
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
}
