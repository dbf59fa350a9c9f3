"""A view as someone watches it: what is drawn so far, what is out of date, and the job that is bringing it up."""

import time
from collections.abc import Callable
from typing import NamedTuple

from ..common.errors import DataError, OutOfMemory
from ..figures.marks import Panel
from .scheduler import LOCK, Job, Scheduler
from .sentence import Sentence
from .view import Picture, View

PROGRESS_SECONDS = 0.3  # between moves of the progress bar, since each is a message


class Status(NamedTuple):
    names: tuple[str, ...] = ()  # of the panels on show
    behind: tuple[str, ...] = ()  # those that are out of date, and "sentence" if it is
    notice: str = ""  # "updating" or "provisional", while there is work to do
    progress: int | None = None  # percent


class ViewState:
    """Runs a view's frames on the scheduler. A live host redraws in `on_update`."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.sentence = Sentence(())
        self.scheduler = Scheduler(self._job_failed, self._tell_host)
        self.on_update: list[Callable[[], None]] = []  # called when there is something new to show
        self.on_refresh: list[Callable[[], None]] = []  # called when the view has been changed
        self._drawn: dict[str, Panel] = {}
        self._behind: set[str] = set()
        self._told: Status | None = None
        self._is_provisional = self._has_failed = False
        self._progress: int | None = None
        self._progress_due = 0.0

    @property
    def panels(self) -> dict[str, Panel]:
        return {name: self._drawn[name] for name in self.view.panels if name in self._drawn}

    @property
    def current_panels(self) -> list[Panel]:
        """The panels for a still picture, which cannot fade those that a failed job left behind."""
        return [panel for name, panel in self.panels.items() if not (self._has_failed and name in self._behind)]

    @property
    def status(self) -> Status:
        names, behind = tuple(self.panels), tuple(sorted(self._behind))
        if self.scheduler.busy:
            return Status(names, behind, "provisional" if self._is_provisional else "updating", self._progress)
        return Status(names, behind if self._has_failed else ())

    def refresh(self) -> None:
        """Start drawing the view as it stands now. Until a panel is redrawn, it is marked as behind."""
        with LOCK:
            self._drawn, self._behind = self.panels, {"sentence", *self.view.panels}
            self._is_provisional, self._has_failed, self._progress, self._told = False, False, None, None
            self._progress_due = time.perf_counter() + PROGRESS_SECONDS
            self.scheduler.submit(self._draw(self.view), self.view.idle_steps())
            for listener in self.on_refresh:
                listener()

    def clear(self) -> None:
        """Forget the picture, because the next one will have nothing to do with it."""
        self._drawn, self.sentence = {}, Sentence(())

    def change(self, move: Callable[[], bool | None]) -> None:
        """Change the view, and redraw unless `move` returns False."""
        with LOCK:
            if move() is not False:
                self.refresh()

    def fail(self, error: Exception) -> None:
        """Show an error in place of the sentence."""
        error = OutOfMemory() if isinstance(error, MemoryError) else error
        if isinstance(error, DataError):
            self.sentence = Sentence.problem(str(error))
        else:
            self.sentence = Sentence.problem(
                f"That did not work ({type(error).__name__}: {error}). Try other settings."
            )
        self._behind.discard("sentence")
        self._told = None
        self._tell_host()

    def _draw(self, view: View) -> Job:
        """The job that takes in a view's frames."""
        view.is_watched = self.scheduler.live
        for frame in view.frames():
            if isinstance(frame, Picture):
                self._take(frame)
                continue
            if isinstance(frame, float) and time.perf_counter() > self._progress_due:
                self._progress, self._progress_due = round(100 * frame), time.perf_counter() + PROGRESS_SECONDS
            yield frame
            view.is_watched = self.scheduler.live

    def _take(self, picture: Picture) -> None:
        self._drawn |= picture.panels
        self._behind -= picture.panels.keys()
        if picture.sentence is not None:
            self.sentence = picture.sentence._replace(setting=self.view.in_words())
            self._behind.discard("sentence")
        self._is_provisional, self._told = picture.is_provisional, None

    def _tell_host(self) -> None:
        with LOCK:
            if self.status != self._told:
                self._told = self.status
                for listener in self.on_update:
                    listener()

    def _job_failed(self, error: Exception) -> None:
        self._has_failed = True  # What it had not redrawn stays faded.
        self.fail(error)
