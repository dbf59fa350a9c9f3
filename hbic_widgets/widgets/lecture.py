"""Lecture mode: a talk's scenes one at a time, in large type."""

import os
import warnings
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..common.errors import DataError, HbicWarning
from ..common.markup import escape_html
from ..common.outputs import write_output
from ..common.steps import map_progress, run_steps
from ..common.validation import one_of
from ..core.choosing.selection import Selection, select
from ..course.player import Player
from ..course.scene_html import dots_html, heading_html, speakers_notes_html
from ..course.scenes import read_talk
from ..figures.browser.source import joined
from ..report.handout import handout_steps
from ..views.sample_state import FITTED_PANELS
from ..views.scheduler import FLUSH, Job, Scheduler
from .controls import NOT_MARKUP, Controls
from .layout import disclosure, download_link, row, spacer, text_area, unlabelled
from .sample_widget import SampleWidget


class _Deck(anywidget.AnyWidget):
    """What only the browser can do: the keys, the address and the full screen."""

    _esm = joined(files(__package__) / "browser", "keys.js", "deck.js")
    _css = files(__package__).joinpath("browser", "lecture.css").read_text(encoding="utf-8")
    title = traitlets.Unicode().tag(sync=True)
    place = traitlets.Dict().tag(sync=True)


class Lecture(SampleWidget):
    """A talk to step through. Assign a scene's name to `scene` to go there.

    Parameters
    ----------
    path : a scenes file of your own; `hbic-widgets present --write-scenes my.toml` writes one to start from
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self._talk, self._player = read_talk(path), Player()
        self._names = [scene.name for scene in self._talk.scenes]
        self._at = -1, 0  # the scene and the stage
        stage = self._player.stage
        self._controls = Controls(self._player.sample.settings, stage.fail)
        self._heading, self._toolbar = widgets.HTML().add_class("hbic-heading"), row().add_class("hbic-toolbar")
        self._deck = _Deck(title=self._talk.title).add_class("hbic-deck")
        self._deck.on_msg(self._receive)
        super().__init__(self._player.sample, [self._heading], [self._toolbar, *self._navigation(), self._deck])
        self.add_class("hbic-lecture")
        self._go(0, 0)

    @property
    def scene(self) -> str:
        return self._names[self._at[0]]

    @scene.setter
    def scene(self, name: str) -> None:
        self._go(self._names.index(one_of("scene", name, self._names)), 0)

    @property
    def selection(self) -> Selection | None:
        """The result at the explorer's present settings, whatever is on the screen. None if it cannot be fitted."""
        if set(self._stage.names) & set(FITTED_PANELS):
            return super().selection
        try:
            return select(self.data, self._view.settings.now.ks)
        except DataError:
            return None

    def save_handout(self, path: str | os.PathLike[str], *, notes: bool = False) -> None:
        """Write the talk as a PDF, with a page for each scene; `notes` adds the speaker's."""
        handout = run_steps(handout_steps(self._talk, notes))
        write_output(path, handout.pdf)
        if handout.warning:
            warnings.warn(handout.warning, HbicWarning, stacklevel=2)

    def _navigation(self) -> list[widgets.Widget]:
        action = self._player.stage.action
        menu = [(f"{i + 1}. {name.translate(NOT_MARKUP)}", i) for i, name in enumerate(self._names)]
        self._menu = unlabelled(widgets.Dropdown(options=menu, description="Scene"))
        self._menu.observe(lambda change: self._go(change["new"], 0) if change["new"] != self._at[0] else None, "index")
        self._back = action("◀", lambda: self._move(-1), tooltip="Back (left arrow)").add_class("hbic-back")
        self._next = action("Next ▶", lambda: self._move(1), tooltip="Space, or right arrow").add_class("hbic-next")
        self._notes, self._link, self._dots = text_area(), text_area(), text_area().add_class("hbic-dots")
        self._printer = Scheduler(self._handout_failed, lambda: None)
        handout = action("Make a PDF handout", lambda: self._printer.submit(self._offer_handout()))
        drawer = widgets.VBox([self._notes, row(handout, self._link)]).add_class("hbic-drawer")
        notes = disclosure("Notes", drawer).add_class("hbic-notes")
        full_screen = widgets.Button(description="⤢", tooltip="Full screen").add_class("hbic-full-screen")
        bar = row(self._menu, self._dots, spacer(), notes, self._back, self._next, full_screen)
        return [drawer, bar.add_class("hbic-navigation")]

    def _move(self, step: int) -> None:
        places = [(i, stage) for i, scene in enumerate(self._talk.scenes) for stage in range(len(scene.stages))]
        if 0 <= (wanted := places.index(self._at) + step) < len(places):
            self._go(*places[wanted], gently=places[wanted] == (self._at[0], self._at[1] + 1))

    def _go(self, index: int, stage: int, *, gently: bool = False) -> None:
        """`gently` leaves the figure as the lecturer has it, unless this stage has settings of its own."""
        self._at, scenes = (index, stage), self._talk.scenes
        scene = scenes[index]
        self._heading.value, self._dots.value = heading_html(scene, stage), dots_html(scene, stage)
        self._notes.value = speakers_notes_html(scene)
        self._menu.index, self._deck.place = index, {"scene": scene.name, "stage": stage + 1}
        self._back.disabled = self._at == (0, 0)
        self._next.disabled = self._at == (len(scenes) - 1, len(scene.stages) - 1)
        for count in range(5):
            (self.add_class if count == len(scene.panels) else self.remove_class)(f"hbic-shows-{count}")
        if gently and not scene.stages[stage].settings:
            return
        self._player.show(scene, stage)
        demo = self._player.demo
        controls = demo.sliders if demo else self._controls.by_name
        self._toolbar.children = [*(demo.buttons if demo else ()), *(controls[name] for name in scene.controls)]

    def _receive(self, _: widgets.Widget, content: dict[str, Any], buffers: object) -> None:
        """The address names a place. One that this talk lacks is put right."""
        if content.get("scene") in self._names:
            index, stage = self._names.index(content["scene"]), content.get("stage")
            known = stage in range(1, len(self._talk.scenes[index].stages) + 1)
            self._go(index, content["stage"] - 1 if known else 0)
        self._deck.send({"arrived": True})

    def _offer_handout(self) -> Job:
        steps = handout_steps(self._talk, False)
        pdf, warning = yield from map_progress(steps, self._show_progress)
        self._link.value = download_link("handout.pdf", pdf, "application/pdf") + f" {escape_html(warning)}"

    def _show_progress(self, page: int) -> object:
        self._link.value = f"Drawing page {page} of {len(self._names)}…"
        return FLUSH

    def _handout_failed(self, error: Exception) -> None:
        self._link.value = escape_html(f"The handout could not be made: {error}")
