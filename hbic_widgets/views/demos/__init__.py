"""The figures that the lessons and the lecture teach with, on the running example of ten school tests."""

from ..view import Demo
from .erasing import Erasing
from .ghosts import Ghosts
from .model import Model, Residuals, Rotating
from .peaks import OnePeak, TwoPeaks
from .samples import ManySamples
from .survey import People, Traits

DEMOS: dict[str, type[Demo]] = {
    "model": Model,
    "rotation": Rotating,
    "residuals": Residuals,
    "erasing": Erasing,
    "ghosts": Ghosts,
    "peak": OnePeak,
    "two peaks": TwoPeaks,
    "samples": ManySamples,
    "people": People,
    "traits": Traits,
}
