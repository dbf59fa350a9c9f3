"""A rig is a live widget made ready for recording: its stage, its knobs, and how many positions it can afford."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from functools import partial

from ...core.choosing.scree import Scree
from ...course.demo_view import DemoView, DemoWidget
from ...course.player import Player
from ...course.scenes import Scene
from ...data.dataset import Dataset
from ...data.examples import bfi
from ...figures.marks import Panel
from ...figures.panels.scree import scree_panel
from ...views.chance import LABELS
from ...views.fit_cache import FitCache, Fits
from ...views.sample_state import FITTED_PANELS
from ...views.sentence import Sentence
from ...views.settings import Sample
from ...views.state import ViewState
from ...widgets.adapter import LiveWidget
from ...widgets.bounds import BoundExplorer
from ...widgets.controls import Controls
from ...widgets.data_explorer import DataExplorer
from ...widgets.explorer import Explorer
from ...widgets.sample_widget import SampleWidget
from ...widgets.study import StudyExplorer
from .controls import Knob, descendants, knobs_of, labelled, press

FITTED_POSITIONS, QUICK_POSITIONS = 48, 200
POSITIONS_ON_ONE_SLIDER = 16
EXPLORER_MS = ("0", "0.3", "0.5", "0.7", "0.9", "1", "1.1", "1.2")
EXPLORER_NS = ("100", "250", "500", "1000", "5000")
MOST_SAMPLES = 100  # in the histogram, where each is a fit


@dataclass
class Rig:
    stage: ViewState
    knobs: list[Knob]  # as the page shows them
    budget: float = math.inf
    classes: Sequence[str] = ()  # for the widgets' stylesheet
    order: list[Knob] = field(default_factory=list)  # if it differs for recording, where the last turns fastest
    go_to_opening: Sequence[Callable[[], None]] = (lambda: None,)  # one for each stage of a scene

    def __post_init__(self) -> None:
        self.order = self.order or self.knobs

    def openings(self) -> list[dict[str, str]]:
        """Each knob's value, at each stage."""
        found = []
        for go_to_opening in self.go_to_opening:
            with self.stage.scheduler.held():
                go_to_opening()
            found.append({knob.name: knob.read() for knob in self.knobs})
        return found


def widget_rig(widget: LiveWidget | Scree) -> Rig:
    if isinstance(widget, Scree):
        return _one_panel("scree", scree_panel(widget))
    if isinstance(widget, Explorer):
        return _explorer(widget)
    if isinstance(widget, StudyExplorer):
        return _study(widget)
    if isinstance(widget, DataExplorer):
        return _worked_survey()
    rig = Rig(widget._stage, knobs_of(descendants(widget)))
    if isinstance(widget, DemoWidget):
        _fit_demo(rig, widget._view)
    elif isinstance(widget, BoundExplorer):
        _restrict(rig, m=("0.5", "1"), n=("250", "1000"), k=("2", "3", "6"))
    elif isinstance(widget, SampleWidget):
        rig.budget = _budget(rig)
        if any(getattr(part, "description", "") == LABELS["hidden"] for part in descendants(widget)):
            button = labelled(widget, LABELS["hidden"])
            chance = press(button.description, lambda: button.description != LABELS["hidden"], button.click)
            _restrict(rig, m=("0.5", "1"), n=("250", "1000"))
            rig.knobs, rig.order, rig.classes = [chance, *rig.knobs], [*rig.knobs, chance], ["hbic-tall"]
    return rig


def scene_rig(scene: Scene, stages: Sequence[int]) -> Rig:
    player = Player(prefetch=False)
    controls = Controls(player.sample.settings, player.stage.fail).by_name
    with player.stage.scheduler.held():
        player.show(scene, stages[0])
    by_name = player.demo.sliders if player.demo else controls
    stepped = player.demo.demo.buttons.values() if player.demo else ()  # A demo's buttons are always on show.
    knobs = knobs_of(by_name[name] for name in dict.fromkeys([*scene.controls, *stepped]))
    rig = Rig(player.stage, knobs, go_to_opening=[partial(player.show, scene, stage) for stage in stages])
    if player.demo:
        _fit_demo(rig, player.demo)
    else:
        rig.budget = _budget(rig)
    if "design" in scene.controls:
        _restrict(rig, n=("100", "250", "1000"))  # Forty variables are slow to fit.
        rig.order = sorted(knobs, key=lambda knob: knob.name != "design")  # It puts the other controls back.
    return rig


def _budget(rig: Rig) -> int:
    if not set(rig.stage.names) & set(FITTED_PANELS):
        return QUICK_POSITIONS
    return FITTED_POSITIONS if len(rig.knobs) > 1 else POSITIONS_ON_ONE_SLIDER


def _restrict(rig: Rig, **values: Sequence[str]) -> None:
    for knob in rig.knobs:
        knob.values = [value for value in knob.values if value in values.get(knob.name, knob.values)]


def _fit_demo(rig: Rig, view: DemoView) -> None:
    rig.classes = ["hbic-demo"]
    _restrict(rig, samples=[str(count + 1) for count in range(MOST_SAMPLES)])
    buttons = {view.demo.dials[name].label: label for label, name in view.demo.buttons.items()}
    for knob in rig.knobs:
        knob.button = buttons.get(knob.label, "")
    rig.order = sorted(rig.knobs, key=lambda knob: bool(knob.button))


class _WidestFits(FitCache):
    """Cuts every range of k from one search, so that the two k sliders cost no fitting."""

    def __init__(self, largest: int) -> None:
        super().__init__()
        self._widest = range(largest + 1)

    def get(self, sample: Sample, ks: range) -> Fits | None:
        return (fits := super().get(sample, self._widest)) and _cut(fits, ks)

    def fit(self, sample: Sample, data: Dataset, ks: range) -> Generator[float, None, Fits]:
        return _cut((yield from super().fit(sample, data, self._widest)), ks)


def _cut(fits: Fits, ks: range) -> Fits:
    return {k: fit for k, fit in fits.items() if ks[0] - 1 <= k <= ks[-1]}


def _explorer(explorer: Explorer) -> Rig:
    explorer._view.cache = _WidestFits(explorer._view.settings.k_max)
    by_name = {knob.name: knob for knob in knobs_of(descendants(explorer))}
    m, n, lowest, highest, seed = knobs = [by_name[name] for name in ("m", "n", "lowest-k", "highest-k", "seed")]
    rig = Rig(explorer._stage, knobs, order=[seed, lowest, highest, n, m])
    _restrict(rig, m=EXPLORER_MS, n=EXPLORER_NS)
    return rig


def _study(widget: StudyExplorer) -> Rig:
    """One that has begun can be extended. An empty one is shown finished."""
    knobs = knobs_of([labelled(widget, "Bars at m")])
    if widget.study.replications:
        pressed: list[bool] = []
        button = labelled(widget, "Add")
        button.on_click(lambda _: pressed.append(True))
        knobs.insert(0, press(button.description, lambda: bool(pressed), button.click))
    else:
        labelled(widget, "Baselines").value = True
        widget.run()
    return Rig(widget._stage, knobs)


def _one_panel(name: str, panel: Panel) -> Rig:
    stage = ViewState([name])
    stage.draw(name, panel)
    stage.say(Sentence.plain(panel.alt))
    return Rig(stage, [])


def _worked_survey() -> Rig:
    widget = DataExplorer(bfi())
    labelled(widget, "Fit").click()
    return Rig(widget._stage, [], classes=["hbic-advising"])
