"""`BoundExplorer`: the paper's two theorems as a widget."""

from typing import Any

from ..views.bounds import BoundsView
from .adapter import ViewWidget


class BoundExplorer(ViewWidget):
    """The gap from HBIC and from BIC to the variational bound, as N or m grows; and HBIC − BIC beside its limit.

    Parameters
    ----------
    design : as in `simulate`
    seed : for the sample, which only gains rows as N grows, and only loses values as m does
    """

    def __init__(self, design: Any = "low", seed: int = 0) -> None:
        super().__init__(BoundsView(design, seed))
