"""Placeholder."""

from ...figures.marks import Panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View


class MissingPatterns(View):
    panels = ("mechanisms",)
    declared_controls = (Control("x", "slider", "x", (0, 1), 0),)

    def frames(self) -> Frames:
        yield Picture({"mechanisms": Panel("Placeholder", "Placeholder")}, Sentence.plain("Placeholder"))
