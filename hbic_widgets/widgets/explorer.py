"""The explorer: every control and all four panels."""

import os
import textwrap
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..common.errors import one_of
from ..common.markup import literal, notes_html
from ..core.choosing.criteria import Criteria
from ..data.designs import design_label
from ..figures.panel import PANEL_INCHES, bare_figure, figure_bytes
from ..figures.style import INK, MUTED, plain_text
from .live import disclosure, download_link, row, spacer, text_area
from .recipe_code import python_for
from .sample_view import FOUR_PANELS, SampleView
from .scheduler import LOCK
from .sentence import Sentence
from .settings import SEED_MAX

_FORMATS = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


class Explorer(SampleView):
    """Sliders for m, N and the range of k, which redraw the penalties and the selection curves.

    Parameters
    ----------
    data : "low" (the default), "high", "cereal", a Design, `cereal(path)`, or your own rows
    criteria : more criteria, as in `select`
    prefetch : use idle time to fit the neighbouring slider positions
    **settings : opening values for the traits `m`, `n`, `k_range`, `seed`, `mechanism`, `strength`
        and `shown`. These and `design` can be read, assigned and observed later.

    >>> explorer = Explorer()
    >>> explorer.m = 0.5
    >>> explorer.selection.best["BIC"]
    3
    """

    def __init__(self, data: Any = None, *, criteria: Criteria = None, prefetch: bool = True, **settings: Any) -> None:
        super().__init__(data, FOUR_PANELS, criteria, prefetch, **settings)
        control = self._controls.by_name
        more = row(control["mechanism"], control["strength"])
        self._link, self._code, self._notes = widgets.HTML(), text_area(), text_area()
        above = [
            row(*(control[name] for name in ("design", "m", "n", "k_range"))),
            row(
                *self._controls.criteria.values(),
                spacer(),
                control["seed"],
                self._action("New sample", self._new_sample),
                self._action("Reset", self.reset),
                disclosure("More options", more),
            ),
            more,
        ]
        self._notes_button = disclosure("Notes", self._notes)
        self._code_button = disclosure("Show Python", self._code)
        for button in (self._notes_button, self._code_button):
            button.observe(lambda _: self._fill_drawers(), "value")
        saves = [self._action(f"Save {kind.upper()}", partial(self._offer, kind)) for kind in _FORMATS]
        toolbar = row(self._notes_button, self._code_button, spacer(), self._link, *saves)
        self._arrange(above, [toolbar, self._code, self._notes])
        self._changed()

    @property
    def code(self) -> str:
        """Python that reproduces the present state."""
        return python_for(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the sentence and the four panels to a .png, .svg or .pdf file."""
        kind = one_of("The file's ending", Path(path).suffix.lower()[1:], _FORMATS)
        Path(path).write_bytes(self._figure(kind))

    def _new_sample(self) -> None:
        self.seed = (self.seed + 1) % (SEED_MAX + 1)

    def _say(self, sentence: Sentence) -> None:
        super()._say(sentence)
        self._link.value = ""  # It would download an earlier state.
        self._fill_drawers()

    def _fill_drawers(self) -> None:
        """Only the open ones, since each change is a message to the browser."""
        notes = self._selection.notes if self._selection else ()
        self._notes_button.description = f"Notes ({len(notes)})"
        if self._notes_button.value:
            self._notes.value = notes_html(notes) or "Nothing to note on this sample."
        if self._code_button.value:
            self._code.value = f"<pre>{literal(self.code)}</pre>"

    def _offer(self, kind: str) -> None:
        self._link.value = download_link(f"hbic-explorer.{kind}", self._figure(kind), _FORMATS[kind])

    def _figure(self, kind: str) -> bytes:
        with LOCK:
            selection = self.selection
            figure = bare_figure((2 * PANEL_INCHES[0], 2 * PANEL_INCHES[1] + 0.8))
            heading, body = figure.subfigures(2, 1, squeeze=False, height_ratios=[0.8, 2 * PANEL_INCHES[1]]).flat
            state = f"{design_label(self.design)}, m = {self.m:g}, N = {self.n}, seed {self.seed}, {self.mechanism}"
            state += f", strength {self.strength:g}" * (self.strength != 1)
            heading.text(0.01, 0.55, textwrap.shorten(self.sentence, 130), size=14, color=INK, **plain_text())
            heading.text(0.01, 0.2, textwrap.shorten(f"{state}. {self._said.remark}", 165), color=MUTED, **plain_text())
            for name, place in zip(FOUR_PANELS, body.subfigures(2, 2).flat, strict=True):
                drawing = self._drawings[name]
                panel = drawing.kind.on(place)
                if drawing.needs_fit and selection is None:
                    panel.explain("Nothing can be fitted here.")
                else:
                    drawing.draw(panel, self)
            return figure_bytes(figure, kind)
