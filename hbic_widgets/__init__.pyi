# The public names. lazy_loader reads this list at run time, and type checkers read it too.
from .common.errors import DataError as DataError
from .common.errors import HbicWarning as HbicWarning
from .core.choosing.criteria import adjusted_bic as adjusted_bic
from .core.choosing.criteria import hannan_quinn as hannan_quinn
from .core.choosing.evidence import mean_model_evidence as mean_model_evidence
from .core.choosing.read_table import read_table as read_table
from .core.choosing.scree import scree as scree
from .core.choosing.selection import Selection as Selection
from .core.choosing.selection import select as select
from .core.choosing.variational import fit_variational as fit_variational
from .core.fitting.fit import fit as fit
from .core.fitting.fit_result import Fit as Fit
from .data.dataset import Dataset as Dataset
from .data.designs import Design as Design
from .data.designs import simulate as simulate
from .data.examples import bfi as bfi
from .data.examples import cereal as cereal
from .figures.printing.on_axes import plot_loadings as plot_loadings
from .figures.printing.on_axes import plot_scree as plot_scree
from .figures.printing.on_axes import plot_selection as plot_selection
from .report.report import write_report as write_report
from .studies.bootstrap import bootstrap as bootstrap
from .studies.contest import compare as compare
from .studies.study import Study as Study
from .studies.study import study as study
from .widgets.bounds import BoundExplorer as BoundExplorer
from .widgets.data_explorer import DataExplorer as DataExplorer
from .widgets.explorer import Explorer as Explorer
from .widgets.lecture import Lecture as Lecture
from .widgets.study import StudyExplorer as StudyExplorer

__version__: str
