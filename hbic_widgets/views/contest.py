"""Lesson 9's widget: the published contest, one kind of data at a time."""

import ipywidgets as widgets

from ..common.errors import DataError
from ..core.choosing.criteria import Criteria, named_criteria
from ..data.families import FAMILIES, HOLES, PAPER_RATES, RANDOM_FAMILIES
from ..figures.axes import number
from ..figures.panels.contest import contest_panel
from ..studies.contest import AVERAGE, published, ranked
from ..widgets.adapter import LiveWidget
from ..widgets.controls import NOT_MARKUP
from ..widgets.layout import row
from .scheduler import FLUSH, Job
from .sentence import Sentence
from .state import ViewState

_GROUPS = {
    **RANDOM_FAMILIES,
    AVERAGE: "All random designs",
    **{kind: f"Random designs, {kind} holes" for kind in HOLES},
    **{name: f"The paper's design: {FAMILIES[name]}" for name in PAPER_RATES},
}


class ContestBoard(LiveWidget):
    """`criteria` are a learner's penalties, which are scored on the same samples without refitting."""

    def __init__(self, criteria: Criteria = None) -> None:
        problem = None
        try:
            self._contest = published(criteria)
            self._rates = self._contest.rates()
        except DataError as error:
            self._contest, criteria, problem = published(), None, error
            self._rates = self._contest.rates()
        self._names, own = ranked(self._rates), [name for name, _ in named_criteria(criteria) if name != "HBIC"]
        groups = [(words, group) for group, words in _GROUPS.items()]
        rivals = [(name.translate(NOT_MARKUP), name) for name in self._names if name != "HBIC"]
        self._group = widgets.Dropdown(options=groups, value=AVERAGE if own else "exact", description="Data")
        self._rival = widgets.Dropdown(options=rivals, value=own[0] if own else "sBIC", description="HBIC against")
        super().__init__(ViewState(["contest"]), [row(self._group, self._rival)])
        self._stage.follow([self._group, self._rival], self._refresh)
        self._stage.run(self._refresh())
        if problem:  # The board still works, without the learner's entry.
            self._stage.scheduler.settle()
            self._stage.fail(problem)

    def _refresh(self) -> Job:
        yield FLUSH
        group, rival = self._group.value, self._rival.value
        cell = self._rates[self._rates.group == group].set_index("criterion")
        gap = self._contest.difference("HBIC", rival).set_index("group").loc[group]
        title = f"Who finds the true k, in {cell.replications['HBIC']:,} samples?"
        self._stage.draw("contest", contest_panel(title, self._rates, self._names, {group: _GROUPS[group]}))
        right, (lead, low, high) = cell.success, (number(gap[name], 1) for name in ("difference", "low", "high"))
        errors = [
            f"{name} picks too few in {cell.under[name]:.0f}%, and too many in {cell.over[name]:.0f}%."
            for name in ("HBIC", rival)
        ]
        self._stage.say(
            Sentence.plain(
                f"HBIC is right in {right['HBIC']:.1f}% of these samples, and {rival} in {right[rival]:.1f}%.",
                f"HBIC − {rival} = {lead} points; 95% interval {low} to {high}. " + " ".join(errors),
            )
        )
