"""A study that fills in while you watch."""

import time
from collections.abc import Generator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common.errors import DataError
from ..common.steps import scale_progress
from ..common.text import counted
from ..common.validation import number_between, whole_number
from ..core.choosing.criteria import Criteria
from ..core.choosing.selection import in_display_order
from ..data.designs import PAPER_DESIGNS, as_recipe, plain_label
from ..figures.axes import number
from ..figures.panels.rates import bars_panel, success_panel
from ..studies.baselines import BASELINES
from ..studies.paper import matching_table, paper_grid
from ..studies.stepwise import (
    leads_by_m,
    load_replications,
    plan_of,
    rates_by_m,
    rule_names,
    run_one,
    saved_replications,
    still_to_run,
)
from ..studies.study import Study, make_plan
from .controls import Control, Kind
from .sentence import Sentence
from .view import FLUSH, Frames, Picture, RecordingPlan, View

REDRAW_SECONDS = 0.5
MOST_BUTTONS = 6
MOST_IN_AN_ADDRESS = 1000  # samples at each m


class StudyView(View):
    """A study's rates, with buttons that run, stop and extend it. It takes `StudyExplorer`'s arguments."""

    panels = ("bars", "success")

    def __init__(
        self,
        design: Any = "low",
        m: ArrayLike | None = None,
        replications: int = 50,
        *,
        criteria: Criteria = None,
        **options: Any,
    ) -> None:
        self._batch = whole_number("replications", replications, 1)
        self._m, self._criteria, self._options = None if m is None else np.ravel(m).tolist(), criteria, options
        self._was_given = self.needs_outside_data = isinstance(design, Study)
        self.study: Study = design if self._was_given else self._new_study(design)
        plan = plan_of(self.study)
        if len({cell.n for cell in plan.cells}) > 1:
            raise DataError("This widget plots success against m, so it takes one N. For several, use study.")
        can_switch = isinstance(design, str) and "k" not in options and options.get("strength", 1) == 1
        self._designs = list(dict.fromkeys([*PAPER_DESIGNS, plan.design.name])) if can_switch else [plan.design.name]
        # Each study is kept, so switching away and back loses nothing.
        self._studies = {(plan.design.name, plan.baselines): self.study}
        self._targets: dict[Study, int] = {}
        self._under_way: tuple[object, Generator[float, None, None]] | None = None  # which one, and its steps
        self._is_running = self._was_extended = False
        self.values = {
            "design": plan.design.name,
            "baselines": plan.baselines,
            "bars-at-m": self._ms[-1],
            "paper": False,
        }

    def controls(self) -> list[Control]:
        can_run = not self._is_running and bool(still_to_run(self.study, self._target))
        is_published = matching_table(plan_of(self.study)) is not None
        m_kind: Kind = "buttons" if len(self._ms) <= MOST_BUTTONS else "menu"
        m_labels = [f"m = {m:g}" for m in self._ms]
        controls = [
            Control("run", "button", "Run", enabled=can_run, is_primary=True),
            Control("stop", "button", "Stop", enabled=self._is_running),
            Control("add", "button", f"Add {self._batch} more", value=self._was_extended),
            Control("bars-at-m", m_kind, "Missing rate shown", self._ms, self.values["bars-at-m"], m_labels),
            Control("paper", "checkbox", "Mark the paper's rates", value=self.values["paper"], visible=is_published),
        ]
        if not self._was_given:
            labels = [plain_label(name) for name in self._designs]
            controls.append(Control("design", "menu", "Design", self._designs, self.values["design"], labels))
            controls.append(Control("baselines", "checkbox", "Include baselines", value=self.values["baselines"]))
        return controls

    def assign(self, changes: Mapping[str, Any]) -> bool:
        before, ms = dict(self.values), self._ms
        super().assign(changes)
        name, baselines = key = self.values["design"], self.values["baselines"]
        if key not in self._studies:
            try:
                sibling = self._studies.get((name, not baselines)) or self._new_study(name)
                self._studies[key] = Study(replace(plan_of(sibling), baselines=baselines), self._criteria)
            except DataError:
                self.values = before
                raise
        if self._studies[key] is not self.study:
            self.study, self._is_running = self._studies[key], False
        if self._ms != ms:
            self.values["bars-at-m"] = self._ms[-1]
        return True

    def press(self, id: str) -> None:
        if id == "add":
            self._targets[self.study], self._was_extended = self._target + self._batch, True
        self._is_running = id != "stop"

    def extra_state(self) -> dict[str, str]:
        """How many samples at each m there are, or will be when it stops."""
        return {"samples": str(self._target if self._is_running else self._done)}

    def restore(self, name: str, text: str) -> None:
        samples = number_between(name, int(text), 0, MOST_IN_AN_ADDRESS)
        self._targets[self.study], self._is_running = samples or self._batch, samples > 0

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan(controls=("add", "bars-at-m", "paper") if self._was_given else ("bars-at-m", "paper"))

    def saved_work(self, recorded: Mapping[str, Sequence[Any]]) -> Any:
        return saved_replications(self.study)

    def load_work(self, work: Any) -> None:
        load_replications(self.study, work)

    def in_words(self) -> str:
        return ""  # The sentence and the panels' titles say it.

    def frames(self) -> Frames:
        if self._is_running:
            try:
                yield from self._fill()
            except (Exception, KeyboardInterrupt):
                self._is_running, self._under_way = False, None
                raise
            self._is_running = self.study.interrupted = False
        yield self._picture()

    @property
    def _target(self) -> int:
        """How many replications at each m the present study is heading for."""
        return max(self._done, self._targets.setdefault(self.study, self._done or self._batch))

    @property
    def _done(self) -> int:
        return max((one.number + 1 for one in self.study.replications), default=0)

    @property
    def _ms(self) -> list[float]:
        return sorted({cell.m for cell in plan_of(self.study).cells})

    def _new_study(self, design: Any) -> Study:
        recipe = as_recipe(design)
        ms = paper_grid(recipe.paper_table or "low") if self._m is None else self._m
        return Study(make_plan(recipe, ms, **self._options), self._criteria)

    def _fill(self) -> Frames:
        """Run the replications that are lacking, and redraw twice a second."""
        waiting, total, due = still_to_run(self.study, self._target), self._target * len(self._ms), 0.0
        for place, (cell, sample) in enumerate(waiting):
            if time.perf_counter() > due:
                yield self._picture()
                due = time.perf_counter() + REDRAW_SECONDS
                yield FLUSH
            # A control that moves restarts these frames, and must not cost the replication that was under way.
            if self._under_way is None or self._under_way[0] != (self.study, cell, sample):
                self._under_way = (self.study, cell, sample), run_one(self.study, cell, sample)
            yield from scale_progress(self._under_way[1], 1 - (len(waiting) - place) / total, 0.0)

    def _picture(self) -> Picture:
        study, m, remark = self.study, self.values["bars-at-m"], " ".join(self.study.notes)
        rates, names = rates_by_m(study), in_display_order(rule_names(study))
        paper = matching_table(plan_of(study)) if self.values["paper"] else None
        # The bars show every rule. The lines are for HBIC, BIC and the user's own, since more would hide each other.
        lines = [name for name in names if name not in ("AIC", "CAIC", *BASELINES)]
        panels = {"bars": bars_panel(rates, names, m, paper), "success": success_panel(rates, lines, self._ms, paper)}
        if m not in rates:
            return Picture(panels, Sentence.plain(f"Press Run to draw {self._target} samples at each m.", remark))
        gap, hbic, bic = leads_by_m(study)[m], rates[m]["HBIC"], rates[m]["BIC"]
        lead, low, high = (number(each, 0) for each in (gap.difference, gap.low, gap.high))
        sentence = Sentence.coloured(
            f"In {counted(gap.replications, 'sample')} at m = {m:g}, HBIC is right {hbic.success:.0f}% "
            f"of the time, and BIC {bic.success:.0f}% of the time.",
            f"HBIC's lead is {lead} percentage points, with a 95% interval from {low} to {high}. {remark}",
        )
        return Picture(panels, sentence)
