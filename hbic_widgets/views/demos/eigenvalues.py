"""Placeholder."""

from ...figures.marks import Panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View


class Eigenvalues(View):
    panels = ("eigenvalues",)
    declared_controls = (Control("x", "slider", "x", (0, 1), 0),)

    def frames(self) -> Frames:
        yield Picture({"eigenvalues": Panel("Placeholder", "Placeholder")}, Sentence.plain("Placeholder"))
