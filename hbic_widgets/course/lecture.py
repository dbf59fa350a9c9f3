"""Lecture mode: the explorer's panels one at a time, in large type."""

import ipywidgets as widgets

from ..common.errors import one_of
from ..common.markup import literal
from ..widgets.controls import Controls
from ..widgets.layout import row, unlabelled
from ..widgets.readings import FITTED_PANELS, QUICK_PANELS, Fitted, Reading, about_choices
from ..widgets.sample_view import SampleView
from ..widgets.sample_widget import SampleWidget
from ..widgets.sentence import Sentence
from ..widgets.settings import Settings
from ..widgets.stage import Stage
from .scenes import SCENES
from .sentences import about_counts, about_likelihood, about_parameters


class Lecture(SampleWidget):
    """Named scenes to step through. Assign a scene's name to `scene` to go there."""

    def __init__(self) -> None:
        settings, stage = Settings(), Stage([*QUICK_PANELS, *FITTED_PANELS])
        stage.names = ()
        view = SampleView(settings, stage, self._describe)
        self._controls = Controls(settings, stage.fail)
        self._heading = widgets.HTML().add_class("hbic-heading")
        scenes = [(f"{i}. {scene.name}", scene) for i, scene in enumerate(SCENES, start=1)]
        self._menu = unlabelled(widgets.Dropdown(options=scenes, description="Scene"))
        self._back = stage.action("◀", lambda: self._move(-1), tooltip="Back (Page Up)").add_class("hbic-back")
        self._next = stage.action("Next ▶", lambda: self._move(1), tooltip="Page Down").add_class("hbic-next")
        # The browser alone may go full screen, so the JupyterLab extension handles this click.
        full_screen = widgets.Button(description="⤢", tooltip="Full screen").add_class("hbic-full-screen")
        self._navigation = widgets.HBox([self._menu, self._back, self._next, full_screen]).add_class("hbic-navigation")
        self._toolbar = row()
        super().__init__(view, [self._heading], [self._toolbar])
        self.add_class("hbic-lecture")
        self._menu.observe(lambda _: self._enter(), "index")
        self._enter()

    @property
    def scene(self) -> str:
        return SCENES[self._menu.index].name

    @scene.setter
    def scene(self, name: str) -> None:
        names = [scene.name for scene in SCENES]
        self._menu.index = names.index(one_of("scene", name, names))

    def _move(self, step: int) -> None:
        self._menu.index = min(max(self._menu.index + step, 0), len(SCENES) - 1)

    def _enter(self) -> None:
        scene = SCENES[self._menu.index]
        self._heading.value = f"<h1>{literal(scene.point)}</h1><p>{literal(scene.prompt)}</p>"
        controls = [self._controls.by_name[name] for name in scene.controls]
        self._toolbar.children = [*controls, self._navigation]
        self._back.disabled, self._next.disabled = scene is SCENES[0], scene is SCENES[-1]
        (self.add_class if len(scene.panels) == 1 else self.remove_class)("hbic-single")
        self._stage.names = scene.panels
        self._view.settings.reset(scene.settings)

    def _describe(self, at: Reading, fitted: Fitted | None) -> Sentence:
        if fitted is None:
            return (about_parameters if "triangle" in self._stage.names else about_counts)(at, fitted)
        return (about_choices if at.position.shown else about_likelihood)(at, fitted)
