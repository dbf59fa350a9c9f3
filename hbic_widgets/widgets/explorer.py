"""`Explorer`: the explorer's view as a widget, with drawers for its notes, its code and saving."""

import os
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html
from ..common.notes import notes_html
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.validation import one_of
from ..core.choosing.criteria import STANDARD, Criteria
from ..core.choosing.selection import in_display_order
from ..views.explorer import PRIMER, QUESTION, ExplorerView
from ..views.python_code import python_for
from ..views.sample import SHOW
from ..views.scheduler import LOCK
from .layout import disclosure, download_link, row, spacer, text_area
from .sample_widget import SampleWidget

_FORMATS = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}
FIRST_LESSON = "01_more_factors.ipynb"


class Explorer(SampleWidget):
    """Sliders for m, N and the range of k, which redraw the penalties and the selection curves.

    Parameters
    ----------
    data : "low" (the default), "high", "cereal", a Design, `cereal(path)`, or your own rows
    criteria : more criteria, as in `select`
    prefetch : use idle time to fit the neighbouring slider positions
    pen : "browser", or "matplotlib" for plain, slower pictures where anywidget cannot load
    **settings : opening values for the traits `m`, `n`, `k_range`, `seed`, `mechanism`, `strength`
        and `shown`. These and `design` can be read, assigned and observed later.

    >>> explorer = Explorer()
    >>> explorer.m = 0.5
    >>> explorer.selection.best["BIC"]
    3
    """

    def __init__(
        self,
        data: Any = None,
        *,
        criteria: Criteria = None,
        prefetch: bool = True,
        pen: str = "browser",
        **settings: Any,
    ) -> None:
        view = ExplorerView(data, criteria, settings)
        view.prefetch = prefetch
        super().__init__(view, renderer=pen)
        # The link would download an earlier state. It goes first, since a user's observer may raise an error.
        self._state.on_refresh.insert(0, lambda: self._link.set_trait("value", ""))

    @property
    def code(self) -> str:
        """Python that reproduces the present state."""
        return python_for(self._sample.settings)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the sentence and the four panels to a .png, .svg or .pdf file.

        With `force`, it replaces even a file that this package did not write, or that has been edited.
        """
        target = expanded(path)
        kind = one_of("The file's ending", target.suffix.lower()[1:], _FORMATS)
        forced = [target] if force else []
        check_destinations([target], force=forced)
        write_outputs({target: self._figure(kind)}, force=forced)

    def _above(self) -> list[widgets.Widget]:
        controls, settings = self._controls, self._sample.settings
        criteria = in_display_order(settings.criteria)
        in_front = {"HBIC", "BIC", *settings.now.shown, *(settings.active_criteria.keys() - STANDARD.keys())}
        usual = [controls[SHOW + name] for name in criteria if name in in_front]
        rare = [SHOW + name for name in criteria if name not in in_front]
        more = self._row_of(*rare, "seed", "strength", "mechanism")
        self._link, self._code, self._notes = text_area(), text_area(), text_area()
        saving = row(
            spacer(), self._link, *(self._button(kind.upper(), partial(self._offer, kind)) for kind in _FORMATS)
        )
        self._notes_button, self._code_button = disclosure("Notes", self._notes), disclosure("Python", self._code)
        for button in (self._notes_button, self._code_button):
            button.observe(lambda _: self._fill_drawers(), "value")
        buttons = [controls["by-chance"], controls["new-sample"], controls["reset"]]
        drawers = [disclosure("More options", more), self._notes_button, self._code_button, disclosure("Save", saving)]
        return [
            widgets.HTML(_introduction()).add_class("hbic-introduction"),
            row(controls["design"], *usual, spacer(), *buttons, *drawers),
            *(more, saving, self._code, self._notes),
            self._row_of("m", "n", "k_range").add_class("hbic-sliders"),
        ]

    def _update(self) -> None:
        super()._update()
        if self._sample.selection or not self._state.scheduler.busy:
            self._fill_drawers()

    def _fill_drawers(self) -> None:
        """Update the notes and the code, but only while they are open, since each change is a message."""
        notes = self._sample.selection.notes if self._sample.selection else ()
        self._notes_button.description = f"Notes ({len(notes)})"
        if self._notes_button.value:
            self._notes.value = notes_html(notes) or "There are no notes on this sample."
        if self._code_button.value:
            self._code.value = f"<pre>{escape_html(self.code)}</pre>"

    def _offer(self, kind: str) -> None:
        self._link.value = download_link(f"hbic-explorer.{kind}", self._figure(kind), _FORMATS[kind])

    def _figure(self, kind: str) -> bytes:
        """The sentence and the panels, as a file of that kind."""
        from ..figures.printing.sheet import Paragraph, sheet_bytes

        with LOCK:
            if self._sample.chance.state == "running":  # The sentence would wait for it.
                self._state.change(self._sample.chance.press)
            heading = [Paragraph(self.sentence, 1.4)]
            heading.append(Paragraph(f"{self._sample.in_words()} {self._state.sentence.remark}", role="muted"))
            return sheet_bytes(self._state.current_panels, heading, kind=kind)


def _introduction() -> str:
    # A kernel starts in its notebook's folder, so the link is offered only where it leads somewhere.
    lesson = (
        f'Start with <a class="hbic-lesson" href="{FIRST_LESSON}" target="_blank">lesson 1</a>.'
        if Path(FIRST_LESSON).is_file()
        else "Drag the slider m, and watch the panels change."
    )
    return f"<h2>{QUESTION}</h2> <p><b>New to this?</b> {lesson}</p> <p>{PRIMER}</p>"
