"""Lecture mode: the explorer's panels one at a time, in large type."""

import ipywidgets as widgets

from ..common.errors import one_of
from ..common.markup import literal
from ..widgets.live import row, spacer
from ..widgets.picture import SHARP_DPI
from ..widgets.sample_view import DRAWINGS, SampleView
from ..widgets.sentence import Sentence, about_counts, about_likelihood, about_parameters
from .scenes import SCENES

FULL_SCREEN_DPI = 300  # one panel across 1920 pixels


class Lecture(SampleView):
    """Named scenes to step through. Assign a scene's name to `scene` to go there."""

    def __init__(self) -> None:
        super().__init__(None, tuple(DRAWINGS))
        self.add_class("hbic-lecture")
        self._heading = widgets.HTML(_dom_classes=["hbic-heading"])
        self._menu = widgets.Dropdown(options=[(f"{i}. {s.name}", s) for i, s in enumerate(SCENES, start=1)])
        self._back = self._action("◀", lambda: self._move(-1), tooltip="Back (Page Up)", _dom_classes=["hbic-back"])
        self._next = self._action("Next ▶", lambda: self._move(1), tooltip="Page Down", _dom_classes=["hbic-next"])
        # The browser alone may go full screen, so the JupyterLab extension handles this click.
        self._full_screen = widgets.Button(description="⤢", tooltip="Full screen", _dom_classes=["hbic-full-screen"])
        self._toolbar = row()
        self._arrange([self._heading], [self._toolbar])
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
        single = len(scene.panels) == 1
        self._heading.value = f"<h1>{literal(scene.point)}</h1><p>{literal(scene.prompt)}</p>"
        controls = [self._controls.by_name[name] for name in scene.controls]
        self._toolbar.children = [*controls, spacer(), self._menu, self._back, self._next, self._full_screen]
        self._back.disabled, self._next.disabled = scene is SCENES[0], scene is SCENES[-1]
        for name in scene.panels:
            self._pictures[name].figure.set_dpi(FULL_SCREEN_DPI if single else SHARP_DPI)
        self._panels.children = [self._pictures[name] for name in scene.panels]
        (self.add_class if single else self.remove_class)("hbic-single")
        self._assign({**self._opening, **scene.settings})

    def _describe(self) -> Sentence:
        if self._on_show == ["triangle"]:
            return about_parameters(self._data, 3)
        if self._selection is None:
            return about_counts(self._data)
        return super()._describe() if self.shown else about_likelihood(self._selection)
