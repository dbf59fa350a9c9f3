"""Placeholder."""

from ...figures.marks import Panel
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, View


class GainByM(View):
    panels = ("gain by m",)
    declared_controls = (Control("x", "slider", "x", (0, 1), 0),)

    def frames(self) -> Frames:
        yield Picture({"gain by m": Panel("Placeholder", "Placeholder")}, Sentence.plain("Placeholder"))
