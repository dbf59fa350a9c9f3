"""What a live widget has: a scheduler, a board, and the sentence and panels that are on it."""

import time
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, TypeVar

import ipywidgets as widgets

from ..common.errors import DataError, OutOfMemory
from ..common.steps import map_progress
from ..common.validation import one_of
from ..figures.marks import Gesture, Panel
from ..widgets.outputs import PictureOutput, Status, SvgOutput
from .scheduler import LOCK, Job, Scheduler
from .sentence import Sentence

PENS = ("browser", "matplotlib")
PROGRESS_SECONDS = 0.3  # between moves of the bar, since each is a message
Result = TypeVar("Result")


class ViewState:
    """A job calls `draw` and `say`, and what it has changed is sent whenever it pauses.

    Until a job has redrawn a panel or the sentence, the board shows that it is behind.
    """

    def __init__(self, names: Sequence[str], pen: str = "browser") -> None:
        self.names = tuple(names)  # the panels on show, of those that have been drawn
        self.sentence = Sentence(())
        self.provisional = False
        self.error: Exception | None = None  # what has gone wrong since the last job began
        self.on_gesture: Callable[[Gesture], None] = lambda gesture: None
        self.board: SvgOutput | PictureOutput = (
            SvgOutput(names, lambda gesture: self.on_gesture(gesture))
            if one_of("pen", pen, PENS) == "browser"
            else PictureOutput(names)
        )
        self.scheduler = Scheduler(self._job_failed, self.publish)
        self._drawn: dict[str, Panel] = {}
        self._unsent: dict[str, Panel] = {}
        self._behind: set[str] = set()
        self._failed = False
        self._progress: int | None = None
        self._progress_due = 0.0

    @property
    def panels(self) -> dict[str, Panel]:
        return {name: self._drawn[name] for name in self.names if name in self._drawn}

    @property
    def current(self) -> dict[str, Panel]:
        """For a still picture, which cannot fade what a failed job left behind."""
        return {name: panel for name, panel in self.panels.items() if not (self._failed and name in self._behind)}

    @property
    def current_panels(self) -> list[Panel]:
        return list(self.current.values())

    def run(self, job: Job, idle: Job | None = None, *, redraws: Iterable[str] | None = None) -> None:
        """Replace the present job. `redraws` names the panels that it outdates; by default, all."""
        with LOCK:
            self._behind = {"sentence", *(self.names if redraws is None else redraws)}
            self.provisional, self.error, self._failed, self._progress = False, None, False, None
            self._progress_due = time.perf_counter() + PROGRESS_SECONDS
            self.scheduler.submit(job, idle)

    def follow(self, controls: Iterable[widgets.ValueWidget], job: Callable[[], Job]) -> None:
        for control in controls:
            control.observe(lambda _: self.run(job()), "value")

    def draw(self, name: str, panel: Panel) -> None:
        self._drawn[name] = self._unsent[name] = panel
        self._behind.discard(name)

    def erase(self, *names: str) -> None:
        for name in names:
            self._drawn.pop(name, None)

    def say(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self._behind.discard("sentence")

    def advance(self, share: float | None) -> None:
        if share is not None and time.perf_counter() > self._progress_due:
            self._progress, self._progress_due = round(100 * share), time.perf_counter() + PROGRESS_SECONDS

    def with_progress(self, steps: Generator[Any, None, Result]) -> Generator[None, None, Result]:
        return map_progress(steps, self.advance)

    def fail(self, error: Exception) -> None:
        self.error = error = OutOfMemory() if isinstance(error, MemoryError) else error
        known = isinstance(error, DataError)
        message = str(error) if known else f"That did not work ({type(error).__name__}: {error}). Try other settings."
        self.say(Sentence.problem(message))
        self.publish()

    def action(self, label: str, work: Callable[[], object], **options: Any) -> widgets.Button:
        """A button whose errors show in the widget. Left alone, ipywidgets would only log them."""

        def clicked(_: widgets.Button) -> None:
            try:
                work()
            except Exception as error:
                self.fail(error)

        button = widgets.Button(description=label, **options)
        button.on_click(clicked)
        return button

    def publish(self) -> None:
        """Send what has changed. A job need not call this."""
        with LOCK:
            busy = self.scheduler.busy
            status = Status(tuple(self.panels), tuple(sorted(self._behind)) if busy or self._failed else ())
            if busy:
                status = status._replace(
                    notice="provisional" if self.provisional else "updating", progress=self._progress
                )
            changed, self._unsent = self._unsent, {}
            self.board.show(changed, self.sentence, status)

    def _job_failed(self, error: Exception) -> None:
        self._failed = True  # What it had not redrawn stays faded.
        self.fail(error)
