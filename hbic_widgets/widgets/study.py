"""`StudyExplorer`: a study as a widget."""

from typing import Any

import ipywidgets as widgets
from numpy.typing import ArrayLike

from ..core.choosing.criteria import Criteria
from ..studies.study import Study
from ..views.study import StudyView
from .adapter import ViewWidget
from .layout import row, spacer


class StudyExplorer(ViewWidget):
    """Run, stop and extend a study. It gives the same numbers as `study` with the same seed.

    Parameters
    ----------
    design : as in `simulate`, or a Study to carry on with
    m : the values to try; by default the paper's
    replications : how many Run asks for at each m, and how many more each Add does
    **options : `n`, `k`, `seed`, `mechanism`, `strength` and `baselines`, as in `study`
    """

    def __init__(
        self,
        design: Any = "low",
        m: ArrayLike | None = None,
        replications: int = 50,
        *,
        criteria: Criteria = None,
        **options: Any,
    ) -> None:
        self._view = StudyView(design, m, replications, criteria=criteria, **options)
        super().__init__(self._view)

    @property
    def study(self) -> Study:
        """The replications that have finished so far."""
        return self._view.study

    def run(self) -> None:
        self._state.change(lambda: self._view.press("run"))

    def stop(self) -> None:
        self._state.change(lambda: self._view.press("stop"))

    def add(self) -> None:
        self._state.change(lambda: self._view.press("add"))

    def _above(self) -> list[widgets.Widget]:
        run, stop, add, m, *choosers = (self._controls[control.id] for control in self._view.controls())
        return [row(run, stop, add, m, spacer(), *choosers)]

    def _still_text(self) -> str:
        return self._state.sentence.text()  # without waiting for a run to end
