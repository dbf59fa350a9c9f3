"""Real data: the bfi survey's choice of k as people are added, and its loadings."""

from collections.abc import Generator
from functools import cache

from ...core.choosing.criteria import STANDARD
from ...core.choosing.selection import Selection, score_fits
from ...core.explaining.factor_matching import solution_steps
from ...core.fitting.fit import fit_steps
from ...core.fitting.rotation import Rotation
from ...data.designs import simulate
from ...data.examples import bfi
from ...figures.panels.curves import curves_panel
from ...figures.panels.loadings import loadings_panel
from ..bfi_items import with_topics
from ..controls import Control
from ..sentence import about_loadings, choices
from ..view import FLUSH, Frames, Picture, View

PEOPLE = (300, 600, 1200, 2800)
_SELECTIONS: dict[int, Selection] = {}
_ROTATIONS: dict[int, Rotation] = {}
_survey = cache(bfi)


def _selection(people: int) -> Generator[float, None, Selection]:
    if people not in _SELECTIONS:
        data = simulate(_survey(), m=0, n=people)
        _SELECTIONS[people] = score_fits(data, (yield from fit_steps(data, range(3, 11))), STANDARD)
    return _SELECTIONS[people]


class People(View):
    """The chosen k grows with the number of people."""

    style = "demo"
    panels = ("people",)
    declared_controls = (Control("n", "slider", "People, N", PEOPLE, PEOPLE[0]),)

    def frames(self) -> Frames:
        selection, shown = (yield from _selection(self.values["n"])), ("HBIC", "BIC")
        remark = (
            f"{selection.data.missing_share:.1%} of the answers are missing. The data are bfi, from W. Revelle's psych."
        )
        yield Picture({"people": curves_panel(selection, shown)}, choices(selection, shown, remark=remark))


class Traits(View):
    """The rotated loadings of all the people, at each k."""

    style = "demo"
    panels = ("loadings",)
    declared_controls = (Control("k", "slider", "Factors, k", range(3, 11), 5),)

    def frames(self) -> Frames:
        yield FLUSH  # A rotation is one long step, so first show that the map is behind.
        k, selection = self.values["k"], (yield from _selection(PEOPLE[-1]))
        rotation = (yield from solution_steps(selection, {k: selection.fits[k]}, "oblimin", False, kept=_ROTATIONS))[k]
        yield Picture({"loadings": loadings_panel(with_topics(rotation))}, about_loadings(rotation))
