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
from ...figures.panels.demos.survey import FEWEST, MOST, people_panel
from ..bfi_items import TRAITS, leaders_picture
from ..controls import Control
from ..sentence import Sentence
from ..view import FLUSH, Frames, Picture, View

PEOPLE = (150, 300, 600, 1200, 1600, 2000, 2800)
SUGGESTED = 5  # The factors are numbered as at this k, as they are in a report.
KS = range(FEWEST, MOST + 1)
_SELECTIONS: dict[int, Selection] = {}
_ROTATIONS: dict[int, Rotation] = {}
_survey = cache(bfi)


def _selection(people: int) -> Generator[float, None, Selection]:
    if people not in _SELECTIONS:
        data = simulate(_survey(), m=0, n=people)
        _SELECTIONS[people] = score_fits(data, (yield from fit_steps(data, KS)), STANDARD)
    return _SELECTIONS[people]


class People(View):
    """The chosen k grows with the number of people."""

    style = "demo"
    panels = ("people",)
    needs_outside_data = True
    declared_controls = (Control("n", "slider", "People, N", PEOPLE, 300),)

    def frames(self) -> Frames:
        n = self.values["n"]
        for people in (n, *PEOPLE):
            if people not in _SELECTIONS:
                yield _picture(n)
                yield FLUSH
                yield from _selection(people)
        yield _picture(n)


def _picture(n: int) -> Picture:
    """HBIC's choices in the samples that have been fitted so far."""
    chosen = {people: selection.best["HBIC"] for people, selection in _SELECTIONS.items()}
    panels = {"people": people_panel(PEOPLE, chosen, n, len(TRAITS))}
    if n not in chosen:
        return Picture(panels)
    selection = _SELECTIONS[n]
    by_bic = "So does BIC." if selection.best["BIC"] == chosen[n] else f"BIC chooses {selection.best['BIC']}."
    missing = f"Only {selection.data.missing_share:.1%} of the answers are missing."
    return Picture(
        panels,
        Sentence.coloured(
            f"With {n:,} people, HBIC chooses {chosen[n]} factors. {by_bic}",
            f"{missing} The data are bfi, from William Revelle's R package psych.",
        ),
    )


class Traits(View):
    """What each factor means, at each k, with all the people."""

    style = "demo"
    panels = ("loadings",)
    needs_outside_data = True
    declared_controls = (Control("k", "slider", "Factors, k", KS, SUGGESTED),)

    def frames(self) -> Frames:
        yield FLUSH  # Loading the survey is one long step, so first show that the figure is behind.
        k, selection = self.values["k"], (yield from _selection(PEOPLE[-1]))
        rotation = yield from solution_steps(selection.fits, SUGGESTED, k, "oblimin", False, 0, _ROTATIONS)
        yield leaders_picture(rotation)
