"""Views of results that have already been computed."""

from ..common.errors import DataError
from ..core.choosing.scree import Scree
from ..core.choosing.selection import Selection
from ..core.explaining.analysis import Analysis, analysis_steps
from ..core.fitting.rotation import ROTATIONS
from ..figures.panels.loadings import loadings_panel
from ..figures.panels.scree import scree_panel
from .bfi_items import is_bfi, items_picture
from .controls import Control
from .sentence import Sentence, about_loadings
from .view import FLUSH, Frames, Picture, View

ROTATION_CONTROL = Control("rotation", "buttons", "Rotation", ROTATIONS, "oblimin")


class LoadingsView(View):
    """The loadings at each k of a selection."""

    panels = ("loadings",)
    needs_outside_data = True

    def __init__(self, selection: Selection | None = None) -> None:
        if not isinstance(selection, Selection):
            raise DataError('This widget browses a result: playground("loadings", hw.select(data)).')
        k = Control("k", "slider", "Factors, k", tuple(selection.fits), selection.best["HBIC"])
        self.declared_controls = k, ROTATION_CONTROL
        super().__init__()
        self._selection = selection
        self._analysis: Analysis | None = None

    def frames(self) -> Frames:
        yield FLUSH  # Rotating can be slow, so first show that the map is behind.
        k, method = self.values["k"], self.values["rotation"]
        self._analysis = self._analysis or (yield from analysis_steps(self._selection))
        rotation = (yield from self._analysis.solution_steps([k], method))[k].rotation
        if k and is_bfi(rotation):
            yield items_picture(rotation)
        else:
            panel = loadings_panel(rotation, upright=bool(rotation.labels))
            yield Picture({"loadings": panel}, about_loadings(rotation))


class ScreeView(View):
    """A scree plot. It has no controls, but its exact values can be read by pointing."""

    style = "tall"
    panels = ("scree",)
    needs_outside_data = True

    def __init__(self, scree: Scree) -> None:
        super().__init__()
        self._panel = scree_panel(scree)

    def frames(self) -> Frames:
        yield Picture({"scree": self._panel}, Sentence.plain(self._panel.alt))
