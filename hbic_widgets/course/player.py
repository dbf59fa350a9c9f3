"""Puts a scene's figure on a stage. The lecture and its handout each have one."""

from ..figures.marks import Gesture
from ..views.demos import DEMOS
from ..views.sample import SampleView
from ..views.sample_sentences import about_counts, about_likelihood, about_parameters
from ..views.sample_state import Fitted, SampleState, about_choices
from ..views.sentence import Sentence
from ..views.state import ViewState
from .demo_view import DemoView
from .scenes import PANELS, Scene, opening_settings


class Player:
    def __init__(self, *, prefetch: bool = True) -> None:
        self.stage = ViewState(
            list(dict.fromkeys([*PANELS, *(name for demo in DEMOS.values() for name in demo.panels)]))
        )
        self.stage.names = ()
        self.sample = SampleView(opening_settings(), self.stage, self._describe, prefetch=prefetch)
        self.demo: DemoView | None = None
        self._scene: Scene | None = None
        self._demos: dict[str, DemoView] = {}
        self.stage.on_gesture = self._handle
        # The sample's view redraws on any change of its settings, even while a demo has the stage.
        self.sample.settings.listeners.append(lambda before: self.demo.refresh() if self.demo else None)

    def show(self, scene: Scene, stage: int) -> None:
        """Whatever was moved by hand goes back to what the file says."""
        settings = scene.settings_at(stage)
        if scene is not self._scene:
            self.stage.erase(*self.stage.names)
            self.stage.say(Sentence(()))
        self._scene, self.stage.names, self.demo = scene, scene.panels, None
        if scene.figure:
            demo = DEMOS[scene.figure](settings)
            if scene.figure not in self._demos:
                self._demos[scene.figure] = DemoView(demo, self.stage)
            self.demo = self._demos[scene.figure]
            self.demo.demo = demo
            self.demo.refresh()
        else:
            self.sample.settings.reset(settings, pinned=scene.pin)

    def _handle(self, gesture: Gesture) -> None:
        (self.demo or self.sample).handle(gesture)

    def _describe(self, at: SampleState, fitted: Fitted | None) -> Sentence:
        if fitted is None:
            return (about_parameters if "triangle" in self.stage.names else about_counts)(at, fitted)
        true_k = at.data.true_k or 0
        if at.position.shown or not at.position.ks[0] < true_k < at.position.ks[-1]:
            return about_choices(at, fitted, brief=True)
        return about_likelihood(at, fitted)
