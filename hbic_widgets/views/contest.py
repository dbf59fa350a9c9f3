"""Lesson 9's views of the recorded contest, one kind of data at a time."""

from collections.abc import Mapping
from typing import Any

from ..common.errors import DataError
from ..core.choosing.criteria import Criteria, named_criteria
from ..data.families import HOLES, PAPER_FAMILIES, PUBLISHED_FAMILIES, RANDOM_FAMILIES
from ..figures.axes import number
from ..figures.panels.contest import contest_panel, rule_roles
from ..studies.contest import AVERAGE, PUBLISHED, PUBLISHED_BY_HOLES, published, ranked
from .controls import Control
from .sentence import Sentence
from .view import FLUSH, Frames, Picture, View

_PATTERNS = {
    "none": "no values missing",
    "light": "few values missing",
    "uneven": "uneven missing rates",
    "planned": "planned missingness",
    "MAR": "missing at random (MAR)",
}
_PUBLISHED_GROUPS = {
    PUBLISHED: "All published designs",
    **{name: f"Designs of {authors}" for name, authors in PUBLISHED_FAMILIES.items()},
    **{group: f"Published designs, {_PATTERNS[kind]}" for kind, group in PUBLISHED_BY_HOLES.items()},
}
_GROUPS = {
    **RANDOM_FAMILIES,
    AVERAGE: "All random designs",
    **{kind: f"Random designs, {_PATTERNS[kind]}" for kind in HOLES},
    **{name: f"The paper's design: {label}" for name, label in PAPER_FAMILIES.items()},
}


class ContestView(View):
    """Each rule's success. `criteria` are a learner's penalties, which are scored without refitting."""

    panels = ("contest",)
    needs_outside_data = True  # the record of the contest, which is large
    groups: Mapping[str, str] = _GROUPS  # of samples, with their labels
    opening = "exact", "sBIC"  # the group and the rival

    def __init__(self, criteria: Criteria = None) -> None:
        self._problem: DataError | None = None
        try:
            self._contest = published(criteria)
            self._rates = self._contest.rates()
        except DataError as error:  # The figure still works, without the learner's entry.
            self._contest, criteria, self._problem = published(), None, error
            self._rates = self._contest.rates()
        self._names = ranked(self._rates[self._rates.group.isin(self.groups)])
        own = [name for name, _ in named_criteria(criteria) if name != "HBIC"]
        rivals = [name for name in self._names if name != "HBIC"]
        group, rival = (AVERAGE, own[0]) if own else self.opening
        self.declared_controls = (
            Control("data", "menu", "Data", tuple(self.groups), group, tuple(self.groups.values())),
            Control("hbic-against", "menu", "HBIC against", rivals, rival),
        )
        super().__init__()

    def assign(self, changes: Mapping[str, Any]) -> bool:
        super().assign(changes)
        self._problem = None  # It has been seen by now.
        return True

    def frames(self) -> Frames:
        yield FLUSH
        group, rival = self.values["data"], self.values["hbic-against"]
        cell = self._rates[self._rates.group == group].set_index("criterion")
        gap = self._contest.difference("HBIC", rival).set_index("group").loc[group]
        title = f"How often does each rule find the true k, in the same {cell.replications['HBIC']:,} samples?"
        right = cell.success
        lead, low, high = (number(gap[name], 1) for name in ("difference", "low", "high"))
        errors = [
            f"{name} chooses too few factors in {cell.under[name]:.0f}%, and too many in {cell.over[name]:.0f}%."
            for name in ("HBIC", rival)
        ]
        sentence = Sentence.coloured(
            f"HBIC is right in {right['HBIC']:.1f}% of these samples, and {rival} in {right[rival]:.1f}%.",
            f"HBIC's rate minus that of {rival} is {lead} percentage points, with a 95% interval from {low} to {high}. "
            + " ".join(errors),
            {rival: rule_roles(self._names)[rival]},
        )
        panel = contest_panel(title, self._rates, self._names, {group: self.groups[group]})
        yield Picture({"contest": panel}, sentence)
        if self._problem:
            raise self._problem


class PublishedDesignsView(ContestView):
    """The same rules, on other people's designs."""

    groups = _PUBLISHED_GROUPS
    opening = PUBLISHED, "NEST"

    def __init__(self) -> None:
        """It takes no criteria, because a learner's penalty opens on the random designs, which it does not show."""
        super().__init__()
