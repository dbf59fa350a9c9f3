"""The view that the site shows for each call that gives a figure in a notebook."""

from collections.abc import Callable
from typing import Any

from ...data.examples import bfi
from ...studies.study import Study
from ...views.bounds import BoundsView
from ...views.explorer import ExplorerView
from ...views.fit_cache import WidestFitCache
from ...views.own_data import Loaded, OwnDataView
from ...views.playgrounds import playground_view
from ...views.results import ScreeView
from ...views.study import StudyView
from ...views.view import View, last_picture


def _finished_study(design: Any, **options: Any) -> View:
    """One that has begun can be extended on the page. An empty one is shown finished."""
    view = StudyView(design, **options)
    if not isinstance(design, Study):
        view.press("run")
    return view


def _worked_survey() -> View:
    """The lesson's page shows what Fit gives on bfi. Another page takes the reader's own file."""
    view, data = OwnDataView(), bfi()
    view.load(lambda: Loaded(data))
    last_picture(view)  # which reads the data
    view.press("fit")
    view.needs_outside_data = True
    return view


VIEW_FOR_CALL: dict[str, Callable[..., View]] = {
    "course.playground": playground_view,
    "hw.Explorer": lambda: ExplorerView(cache=WidestFitCache()),
    "hw.BoundExplorer": BoundsView,
    "hw.StudyExplorer": _finished_study,
    "hw.DataExplorer": _worked_survey,
    "hw.plot_scree": ScreeView,
}
# A reader does not ask for every range of k in turn, as the recorder does.
LIVE_VIEW_FOR_CALL = VIEW_FOR_CALL | {"hw.Explorer": ExplorerView}
