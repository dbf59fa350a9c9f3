"""The explorer: every control and all four panels."""

import os
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html
from ..common.notes import notes_html
from ..common.outputs import write_output
from ..common.validation import one_of
from ..core.choosing.criteria import Criteria
from ..views.python_code import python_for
from ..views.sample import SampleView
from ..views.sample_state import FOUR_PANELS, in_words
from ..views.scheduler import LOCK
from ..views.settings import SEED_MAX, Settings
from ..views.state import ViewState
from .controls import Controls
from .layout import disclosure, download_link, row, spacer, text_area
from .sample_widget import SampleWidget

_FORMATS = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}
FIRST_LESSON = "01_more_factors.ipynb"
QUESTION = "How many hidden factors, when data are missing?"
PRIMER = (
    "A few unseen traits, or factors, can explain many variables. More factors always fit better, "
    "so BIC and HBIC each subtract a penalty. Which finds the truth?"
)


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
        state, stage = Settings(data, criteria, settings), ViewState(FOUR_PANELS, pen)
        view = SampleView(state, stage, prefetch=prefetch)
        controls = Controls(state, stage.fail)
        usual = [box for name, box in controls.criteria.items() if name in state.active_criteria]
        rare = [box for box in controls.criteria.values() if box not in usual]
        more = row(*rare, *(controls.by_name[name] for name in ("seed", "mechanism", "strength")))
        self._link, self._code, self._notes = text_area(), text_area(), text_area()
        saves = [stage.action(kind.upper(), partial(self._offer, kind)) for kind in _FORMATS]
        saving = row(spacer(), self._link, *saves)
        self._notes_button, self._code_button = disclosure("Notes", self._notes), disclosure("Python", self._code)
        above = [
            widgets.HTML(_introduction()).add_class("hbic-introduction"),
            row(*(controls.by_name[name] for name in ("design", "m", "n", "k_range"))),
            row(
                *usual,
                spacer(),
                view.chance.button(),
                stage.action("New sample", self._new_sample),
                stage.action("Reset", self.reset),
                disclosure("More options", more),
                self._notes_button,
                self._code_button,
                disclosure("Save", saving),
            ),
            *(more, saving, self._code, self._notes),
        ]
        for button in (self._notes_button, self._code_button):
            button.observe(lambda _: self._fill_drawers(), "value")
        view.on_finish = self._fill_drawers
        # It would download an earlier state.
        state.listeners.append(lambda before: self._link.set_trait("value", ""))
        super().__init__(view, above)

    @property
    def code(self) -> str:
        """Python that reproduces the present state."""
        return python_for(self._view.settings)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the sentence and the four panels to a .png, .svg or .pdf file."""
        kind = one_of("The file's ending", Path(path).suffix.lower()[1:], _FORMATS)
        write_output(path, self._figure(kind))

    def _new_sample(self) -> None:
        self.seed = (self.seed + 1) % (SEED_MAX + 1)

    def _fill_drawers(self) -> None:
        """Only the open ones, since each change is a message to the browser."""
        notes = self._view.selection.notes if self._view.selection else ()
        self._notes_button.description = f"Notes ({len(notes)})"
        if self._notes_button.value:
            self._notes.value = notes_html(notes) or "Nothing to note on this sample."
        if self._code_button.value:
            self._code.value = f"<pre>{escape_html(self.code)}</pre>"

    def _offer(self, kind: str) -> None:
        self._link.value = download_link(f"hbic-explorer.{kind}", self._figure(kind), _FORMATS[kind])

    def _figure(self, kind: str) -> bytes:
        from ..figures.printing.sheet import Paragraph, sheet_bytes

        with LOCK:
            self._view.chance.stop()  # or the sentence would wait for it
            text, stage = self.sentence, self._view.stage
            about = f"{in_words(self._view.settings.now)} {stage.sentence.remark}"
            heading = [Paragraph(text, 1.4), Paragraph(about, role="muted")]
            return sheet_bytes(stage.current_panels, heading, kind=kind)


def _introduction() -> str:
    # A kernel starts in its notebook's folder, so the link is offered only where it leads somewhere.
    lesson = (
        f'Start with <a class="hbic-lesson" href="{FIRST_LESSON}" target="_blank">lesson 1</a>.'
        if Path(FIRST_LESSON).is_file()
        else "Drag “Missing, m”, and point at what moves."
    )
    return f"<h2>{QUESTION}</h2> <p><b>New to this?</b> {lesson}</p> <p>{PRIMER}</p>"
