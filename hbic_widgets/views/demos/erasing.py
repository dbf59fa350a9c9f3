"""A mark book in which marks can be erased."""

from typing import Any

import numpy as np

from ...common.arrays import Array
from ...common.text import listed
from ...data.designs import simulate
from ...figures.marks import Gesture
from ...figures.panels.demos.erasing import pairs_panel, penalties_panel, table_panel
from ...figures.panels.demos.peaks import in_marks
from ..controls import Control
from ..sentence import Sentence
from ..view import Frames, Picture, RecordingPlan
from .chosen_panels import ChosenPanelsView
from .school import BY_HAND, SIX

PUPILS = 12
_ROW, _TEST = np.indices((PUPILS, len(SIX)))
PRESETS = {
    "none": np.ones((PUPILS, len(SIX)), dtype=bool),
    "one each": _ROW % len(SIX) != _TEST,
    "an elective": (SIX.index("Geometry") != _TEST) | (_ROW % 4 == 0),
    "ran out of time": _ROW < PUPILS - 2 * _TEST,
    "either, not both": (_TEST % 3 != 2) | (_ROW % 2 == _TEST // 3),
}


class Erasing(ChosenPanelsView):
    """Erase marks by hand, and watch each test's count and penalty."""

    panels = ("table", "pairs", "prices")
    declared_controls = (Control("preset", "buttons", "Missing marks", (*PRESETS, BY_HAND), "none"),)

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._own, self._is_restoring = PRESETS["none"], False
        self._marks = in_marks(simulate("school", m=0, n=PUPILS).values[:, : len(SIX)])

    @property
    def seen(self) -> Array:
        return PRESETS.get(self.values["preset"], self._own)

    def handle(self, gesture: Gesture) -> bool:
        if gesture.topic != "cell":
            return False
        seen, cell = self.seen.copy(), divmod(gesture.id, len(SIX))
        if gesture.act == "pick":  # A sweep goes on as it began, erasing or restoring.
            self._is_restoring = not seen[cell]
        seen[cell] = self._is_restoring
        self._own, self.values["preset"] = seen, BY_HAND
        return True

    def extra_state(self) -> dict[str, str]:
        """One bit for each mark, in hexadecimal."""
        return {"erased": np.packbits(~self._own).tobytes().hex() if self.values["preset"] == BY_HAND else ""}

    def restore(self, name: str, text: str) -> None:
        if text:
            self._own = np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8)).reshape(self._own.shape) == 0

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan({"preset": tuple(PRESETS)})

    def frames(self) -> Frames:
        seen = self.seen
        counts, n = seen.sum(axis=0), int(seen.any(axis=1).sum())
        panels = {
            "table": table_panel(SIX, self._marks, seen),
            "pairs": pairs_panel(SIX, seen),
            "prices": penalties_panel(SIX, counts, n, PUPILS),
        }
        remark = f"Pupils with at least one mark: N = {n}. Pupils with all six marks: {seen.all(axis=1).sum()}."
        if counts.min() == 0:
            words = f"Nobody took {listed(np.array(SIX)[counts == 0])}. Click an empty cell to restore its mark."
        else:
            heavy, light = len(SIX) * np.log(n) / 2, np.log(counts).sum() / 2
            words = f"For the six tests' means, HBIC's penalty is {light:.1f} and BIC's is {heavy:.1f}."
        yield Picture(panels, Sentence.coloured(words, remark))
