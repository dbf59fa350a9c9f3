"""Choose the number of factors when data are missing, and see why the criteria disagree."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from .common.errors import DataError as DataError
    from .common.errors import HbicWarning as HbicWarning
    from .core.choosing.criteria import adjusted_bic as adjusted_bic
    from .core.choosing.criteria import hannan_quinn as hannan_quinn
    from .core.choosing.evidence import mean_model_evidence as mean_model_evidence
    from .core.choosing.scree import scree as scree
    from .core.choosing.selection import Selection as Selection
    from .core.choosing.selection import select as select
    from .core.choosing.variational import fit_variational as fit_variational
    from .core.fitting.fit import fit as fit
    from .core.fitting.fit_result import Fit as Fit
    from .course.lecture import Lecture as Lecture
    from .data.dataset import Dataset as Dataset
    from .data.designs import Design as Design
    from .data.designs import simulate as simulate
    from .data.examples import bfi as bfi
    from .data.examples import cereal as cereal
    from .data.reading.table import read_table as read_table
    from .figures.curves import plot_selection as plot_selection
    from .figures.loadings import plot_loadings as plot_loadings
    from .figures.scree import plot_scree as plot_scree
    from .publishing.data_explorer import DataExplorer as DataExplorer
    from .publishing.report import write_report as write_report
    from .studies.bootstrap import bootstrap as bootstrap
    from .studies.study import Study as Study
    from .studies.study import study as study
    from .widgets.bounds import BoundExplorer as BoundExplorer
    from .widgets.explorer import Explorer as Explorer
    from .widgets.study import StudyExplorer as StudyExplorer

__version__ = "0.1.0"

# Each name loads on first use, so that fitting never imports pandas, matplotlib or ipywidgets.
_MODULES = {
    "adjusted_bic": "core.choosing.criteria",
    "hannan_quinn": "core.choosing.criteria",
    "mean_model_evidence": "core.choosing.evidence",
    "Fit": "core.fitting.fit_result",
    "fit": "core.fitting.fit",
    "select": "core.choosing.selection",
    "scree": "core.choosing.scree",
    "Selection": "core.choosing.selection",
    "fit_variational": "core.choosing.variational",
    "Dataset": "data.dataset",
    "Design": "data.designs",
    "simulate": "data.designs",
    "DataError": "common.errors",
    "HbicWarning": "common.errors",
    "bfi": "data.examples",
    "cereal": "data.examples",
    "read_table": "data.reading.table",
    "plot_selection": "figures.curves",
    "plot_loadings": "figures.loadings",
    "write_report": "publishing.report",
    "plot_scree": "figures.scree",
    "bootstrap": "studies.bootstrap",
    "Study": "studies.study",
    "study": "studies.study",
    "BoundExplorer": "widgets.bounds",
    "Explorer": "widgets.explorer",
    "Lecture": "course.lecture",
    "StudyExplorer": "widgets.study",
    "DataExplorer": "publishing.data_explorer",
}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> _typing.Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_importlib.import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
