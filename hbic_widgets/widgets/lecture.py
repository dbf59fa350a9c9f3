"""Lecture mode: a talk's scenes one at a time, in large type."""

import os
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..common.errors import DataError, warn
from ..common.markup import escape_html
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.steps import map_progress, run_steps
from ..common.validation import one_of
from ..core.choosing.selection import Selection, select
from ..course.scene_html import dots_html, heading_html, presenters_cue, speakers_notes_html
from ..course.scenes import PANELS, Scene, opening_settings, read_talk
from ..figures.browser.source import browser_file
from ..report.handout import handout_steps
from ..views.demos import DEMOS
from ..views.demos.gain_curve import GainCurve
from ..views.sample import SampleView
from ..views.scheduler import LOCK, Job, Scheduler
from ..views.view import FLUSH
from .controls import ControlWidgets
from .layout import NOT_MARKUP, disclosure, download_link, row, spacer, text_area, unlabelled
from .outputs import WORDS
from .sample_widget import SampleWidget

# A reload would throw away all that has been computed, so a slide that is merely slow never suggests one.
_WHILE_WAITING = {
    "updating": "Computing…",
    "waiting": "Computing…",
    "silent": "Still computing. The slide will catch up by itself.",
}


class _BrowserBridge(anywidget.AnyWidget):
    """What only the browser can do: the keys, swipes, the address, the full screen and the presenter's window."""

    _esm = browser_file("widgets", "lecture.bundle.js")
    _css = browser_file("widgets", "lecture.css")
    title = traitlets.Unicode().tag(sync=True)
    place = traitlets.Dict().tag(sync=True)
    cue = traitlets.Dict().tag(sync=True)


class Lecture(SampleWidget):
    """A talk to step through. Assign a scene's name to `scene` to go there.

    Parameters
    ----------
    path : a scenes file of your own; `hbic-widgets present --write-scenes my.toml` writes one to start from
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self._talk = read_talk(path)
        self._inputs = [] if path is None else [expanded(path).absolute()]
        self._names = [scene.name for scene in self._talk.scenes]
        self._at = 0, 0  # the scene and the stage
        # A figure keeps its widgets from scene to scene, so that a slider does not lose the keyboard's focus.
        self._controls_by_figure: dict[str, ControlWidgets] = {}
        panels = [*PANELS, *(name for demo in DEMOS.values() for name in demo.panels)]
        super().__init__(SampleView(opening_settings(), ()), possible_panels=panels)
        self.add_class("hbic-lecture")
        self._state.on_refresh.insert(0, self._share_curves_slider)  # before any observer is told
        self._output.words = WORDS | _WHILE_WAITING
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
        if self._state.view is self._sample and self._sample.fitted_panels:
            return super().selection
        try:
            return select(self.data, self._sample.settings.now.ks)
        except DataError:
            return None

    def save_handout(self, path: str | os.PathLike[str], *, notes: bool = False, force: bool = False) -> None:
        """Write the talk as a PDF, with a page for each scene; `notes` adds the speaker's.

        With `force`, it replaces even a file that this package did not write, or that has been edited.
        """
        target = expanded(path)
        forced = [target] if force else []
        check_destinations([target], force=forced, inputs=self._inputs)
        handout = run_steps(handout_steps(self._talk, notes))
        write_outputs({target: handout.pdf}, force=forced)
        if handout.warning:
            warn(handout.warning)

    def _above(self) -> list[widgets.Widget]:
        self._heading = widgets.HTML().add_class("hbic-heading")
        return [self._heading]

    def _below(self) -> list[widgets.Widget]:
        self._toolbar, self._bridge = (
            row().add_class("hbic-toolbar"),
            _BrowserBridge(title=self._talk.title).add_class("hbic-bridge"),
        )
        self._bridge.on_msg(self._receive)
        return [self._toolbar, *self._navigation(), self._bridge]

    def _navigation(self) -> list[widgets.Widget]:
        """The drawer of notes, and the bar of buttons at the foot of the screen."""
        action = self._button
        menu = [(f"{i + 1}. {name.translate(NOT_MARKUP)}", i) for i, name in enumerate(self._names)]
        self._menu = unlabelled(widgets.Dropdown(options=menu, description="Scene"))
        self._menu.observe(lambda change: self._go(change["new"], 0) if change["new"] != self._at[0] else None, "index")
        self._back = action("◀", lambda: self._move(-1), tooltip="Back (left arrow)").add_class("hbic-back")
        self._next = action("Next ▶", lambda: self._move(1), tooltip="Space, or right arrow").add_class("hbic-next")
        self._notes, self._link, self._dots = text_area(), text_area(), text_area().add_class("hbic-dots")
        self._handout_scheduler = Scheduler(self._handout_failed, self._stamp)
        handout = action("Make a PDF handout", lambda: self._handout_scheduler.submit(self._offer_handout()))
        drawer = widgets.VBox([self._notes, row(handout, self._link)]).add_class("hbic-drawer")
        notes = disclosure("Notes", drawer).add_class("hbic-notes")
        presenter = widgets.Button(description="Presenter", tooltip="Open the presenter's window (P)")
        presenter.add_class("hbic-presenter")
        full_screen = widgets.Button(description="⤢", tooltip="Full screen").add_class("hbic-full-screen")
        bar = row(self._menu, self._dots, spacer(), notes, presenter, self._back, self._next, full_screen)
        return [drawer, bar.add_class("hbic-navigation")]

    def _is_working(self) -> bool:
        return super()._is_working() or self._handout_scheduler.busy

    def _move(self, step: int) -> None:
        places = [(i, stage) for i, scene in enumerate(self._talk.scenes) for stage in range(len(scene.stages))]
        if 0 <= (wanted := places.index(self._at) + step) < len(places):
            self._go(*places[wanted], is_next_stage=places[wanted] == (self._at[0], self._at[1] + 1))

    def _go(self, index: int, stage: int, *, is_next_stage: bool = False) -> None:
        """The next stage of a scene leaves the figure as the lecturer has it, unless it has settings of its own."""
        is_new_scene = index != self._at[0]
        self._at, scenes = (index, stage), self._talk.scenes
        scene = scenes[index]
        self._heading.value, self._dots.value = heading_html(scene, stage), dots_html(scene, stage)
        self._notes.value = speakers_notes_html(scene)
        self._menu.index, self._bridge.place = index, {"scene": scene.name, "stage": stage + 1}
        self._bridge.cue = presenters_cue(self._talk, index, stage)
        self._back.disabled = self._at == (0, 0)
        self._next.disabled = self._at == (len(scenes) - 1, len(scene.stages) - 1)
        for count in range(5):
            (self.add_class if count == len(scene.panels_at(stage)) else self.remove_class)(f"hbic-shows-{count}")
        with LOCK:
            if is_new_scene:
                self._state.clear()
            if not is_next_stage or scene.stages[stage].settings:
                self._show_figure(scene, stage)

    def _show_figure(self, scene: Scene, stage: int) -> None:
        """Whatever was moved by hand goes back to what the file says."""
        view = self._state.view = scene.view_at(stage)
        if isinstance(view, SampleView):
            self._sample = view
        elif isinstance(view, GainCurve):
            self._sample = SampleView(opening_settings(), ())
            sample = view.sample_at(view.values[view.slider])
            self._sample.assign({"m": sample.m, "n": sample.n})
        self._controls = self._controls_by_figure.setdefault(scene.figure, ControlWidgets(self._state))
        self._controls.view = view
        self._state.refresh()
        buttons = [control.id for control in view.controls() if control.kind == "button"]
        self._toolbar.children = [self._controls[id] for id in (*buttons, *scene.controls)]

    def _share_curves_slider(self) -> None:
        """Keep a curve's slider and the trait of that name in step.

        Released programs set `m` and `n` in the two scenes that show a curve, and must still move the figure.
        """
        view = self._state.view
        if not isinstance(view, GainCurve):
            return
        shown, assigned = view.values[view.slider], getattr(self, view.slider)
        if assigned == getattr(self._observed, view.slider):
            self._sample.assign({view.slider: shown})
        elif assigned != shown:
            nearest = min(view.control(view.slider).options, key=lambda option: abs(option - assigned))
            self._sample.assign({view.slider: nearest})
            self._state.change(lambda: view.assign({view.slider: nearest}))

    def _receive(self, _: widgets.Widget, content: dict[str, Any], buffers: object) -> None:
        """The address names a place. One that this talk lacks is put right."""
        if content.get("scene") in self._names:
            index, stage = self._names.index(content["scene"]), content.get("stage")
            known = stage in range(1, len(self._talk.scenes[index].stages) + 1)
            self._go(index, content["stage"] - 1 if known else 0)
        self._bridge.send({"arrived": True})

    def _offer_handout(self) -> Job:
        steps = handout_steps(self._talk, False)
        pdf, warning = yield from map_progress(steps, self._show_progress)
        self._link.value = download_link("handout.pdf", pdf, "application/pdf") + f" {escape_html(warning)}"

    def _show_progress(self, page: int) -> object:
        self._link.value = f"Drawing page {page} of {len(self._names)}…"
        return FLUSH

    def _handout_failed(self, error: Exception) -> None:
        self._link.value = escape_html(f"The handout could not be made: {error}")
