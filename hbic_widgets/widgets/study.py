"""A study that fills in while you watch."""

import time
from dataclasses import replace
from typing import Any

import ipywidgets as widgets
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..common.errors import DataError
from ..common.text import counted
from ..common.validation import whole_number
from ..core.choosing.criteria import Criteria
from ..core.choosing.selection import in_display_order
from ..data.designs import PAPER_DESIGNS, as_recipe, plain_label
from ..figures.panels.rates import bars_panel, success_panel
from ..studies.paper import matching_table, paper_grid
from ..studies.replication import replication_steps
from ..studies.study import Study, make_plan
from ..views.scheduler import FLUSH, LOCK, Job
from ..views.sentence import Sentence
from ..views.state import ViewState
from .adapter import LiveWidget
from .layout import row, spacer
from .sliders import slider

REDRAW_SECONDS = 0.5


class StudyExplorer(LiveWidget):
    """Run, stop and extend a study. It gives the same numbers as `study` with the same seed.

    Parameters
    ----------
    design : as in `simulate`, or a Study to carry on with
    m : the values to try; by default the paper's
    replications : how many Run asks for at each m, and how many more each Add does
    **options : `n`, `k`, `seed`, `mechanism`, `strength` and `baselines`, as in `study`
    """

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
        self._m, self._extra, self._options = None if m is None else np.ravel(m).tolist(), criteria, options
        first = design if isinstance(design, Study) else self._new_study(design)
        if len({cell.n for cell in first._plan.cells}) > 1:
            raise DataError("This widget plots success against m, so it takes one N. For several, use study.")
        name, baselines = first._plan.design.name, first._plan.baselines
        # Each study is kept, so switching away and back loses nothing.
        self._studies = {(name, baselines): first}
        self._targets: dict[Study, int] = {}
        switchable = isinstance(design, str) and "k" not in options and options.get("strength", 1) == 1
        names = PAPER_DESIGNS if switchable else [name]
        self._design = widgets.Dropdown(options=[(plain_label(n), n) for n in names], value=name, description="Design")
        self._baselines = widgets.Checkbox(baselines, description="Baselines", indent=False)
        self._cell = slider(widgets.SelectionSlider, "Bars at m", options=self._ms, value=self._ms[-1])
        stage = ViewState(["bars", "success"])
        self._run = stage.action("Run", self.run, button_style="primary")
        self._stop = stage.action("Stop", self.stop)
        self._add = stage.action(f"Add {self._batch} more", self.add)
        choosers = [self._design, self._baselines] if not isinstance(design, Study) else []
        super().__init__(stage, [row(self._run, self._stop, self._add, self._cell, spacer(), *choosers)])
        for chooser in choosers:
            chooser.observe(self._switch, "value")
        self._cell.observe(lambda _: self._draw(), "value")
        self._draw()

    @property
    def study(self) -> Study:
        """The replications that have finished so far."""
        return self._studies[self._design.value, self._baselines.value]

    def run(self) -> None:
        self._stage.run(self._fill(self.study, self._target))

    def stop(self) -> None:
        self._stage.scheduler.cancel()
        self._draw()

    def add(self) -> None:
        self._targets[self.study] = self._target + self._batch
        self.run()

    @property
    def _target(self) -> int:
        done = max((one.number + 1 for one in self.study.replications), default=0)
        return max(done, self._targets.setdefault(self.study, done or self._batch))

    @property
    def _ms(self) -> list[float]:
        return sorted({cell.m for cell in self.study._plan.cells})

    def _new_study(self, design: Any) -> Study:
        recipe = as_recipe(design)
        grid = paper_grid(recipe.paper_table or "low")
        return Study(make_plan(recipe, grid if self._m is None else self._m, **self._options), self._extra)

    def _switch(self, change: dict[str, Any]) -> None:
        name, baselines = key = self._design.value, self._baselines.value
        if key not in self._studies:
            try:
                sibling = self._studies.get((name, not baselines)) or self._new_study(name)
                self._studies[key] = Study(replace(sibling._plan, baselines=baselines), self._extra)
            except DataError as error:
                change["owner"].value = change["old"]
                self._stage.fail(error)
                return
        if list(self._cell.options) != self._ms:
            self._cell.options = self._ms
            self._cell.value = self._ms[-1]
        self.stop()

    def _fill(self, study: Study, target: int) -> Job:
        due = 0.0
        for cell, number in study._missing(target):
            if time.perf_counter() > due:
                self._draw(running=True)
                due = time.perf_counter() + REDRAW_SECONDS
                yield FLUSH
            study._keep((yield from replication_steps(study._plan, cell, number)))
        study.interrupted = False
        self._draw(running=False)

    def _draw(self, running: bool | None = None) -> None:
        with LOCK:
            study, target = self.study, self._target
            running = self._stage.scheduler.busy if running is None else running
            rates, paper, names = (study.rates(), matching_table(study._plan), in_display_order(study._rules()))
            self._stage.draw("bars", bars_panel(rates, names, self._cell.value, target, paper))
            self._stage.draw("success", success_panel(rates, names, self._ms, paper))
            left = len(study._missing(target))
            self._stage.advance(1 - left / (target * len(self._ms)))
            self._run.disabled, self._stop.disabled = running or not left, not running
            self._stage.say(self._describe(rates))
            self._stage.publish()

    def _describe(self, rates: pd.DataFrame) -> Sentence:
        m, remark = self._cell.value, " ".join(self.study.notes)
        differences = self.study.difference()
        if not (differences.m == m).any():
            return Sentence.plain(f"Press Run to draw {self._target} samples at each m.", remark)
        gap = next(differences[differences.m == m].itertuples())
        success = rates[rates.m == m].set_index("criterion").success
        paired = f"HBIC − BIC = {gap.difference:z.0f} points on the same samples; "
        paired += f"95% interval {gap.low:z.0f} to {gap.high:z.0f}."
        return Sentence.plain(
            f"In {counted(gap.replications, 'sample')} at m = {m:g}, HBIC is right {success['HBIC']:.0f}% "
            f"of the time and BIC {success['BIC']:.0f}%.",
            f"{paired} {remark}",
        )

    def _still_text(self) -> str:
        return self._stage.sentence.text()  # without waiting for a run to end
