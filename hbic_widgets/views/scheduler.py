"""Run a view's work in short slices on the kernel's event loop. The newest job replaces the one before."""

import asyncio
import threading
import time
from collections.abc import Callable, Generator
from typing import Any, TypeAlias

from ..common.steps import one_thread
from .view import FLUSH

Job: TypeAlias = Generator[Any, None, Any]

SLICE_SECONDS = 0.008
# A kernel sends from other threads, which on one core would otherwise wait for the next slice to end.
HANDOVER_SECONDS = 0.003
IDLE_SECONDS = 0.05  # of quiet, before idle work starts
# A kernel's other threads use the processor when a message arrives. Idle work then stands aside until it is answered.
OTHER_THREADS_SECONDS, STAND_ASIDE_SECONDS = 0.0001, 0.03

# Some JupyterLab versions run widget callbacks on a second thread, and matplotlib is not thread-safe.
LOCK = threading.RLock()


class Scheduler:
    """Runs one job at a time, and then any idle work, without blocking the event loop."""

    def __init__(self, on_error: Callable[[Exception], None], on_pause: Callable[[], None]) -> None:
        """`on_pause` is called whenever a job ends, or gives way to the event loop."""
        self._on_error, self._on_pause = on_error, on_pause
        self._job: Job | None = None
        self._idle: Job | None = None
        self._ticket = 0  # counts the jobs, so that a slice which was booked for an earlier one does nothing
        self._stepping = False
        self._time_of_others = 0.0  # that the other threads had used at the last idle step
        self.live = False  # whether the job is running in slices, so that someone may see how far it has got

    @property
    def busy(self) -> bool:
        return self._job is not None

    def submit(self, job: Job, idle: Job | None = None) -> None:
        """Replace the job. `idle` runs after it, and only on an event loop. With no loop, the job runs at once."""
        with LOCK:
            self._job, self._idle = job, idle
            self._ticket += 1
            try:
                loop = asyncio.get_running_loop()
            except RuntimeError:
                self._idle = None
                self.settle()
            else:
                if self._stepping:
                    loop.call_soon(self._run_slice, loop, self._ticket)
                else:
                    self._run_slice(loop, self._ticket)

    def cancel(self) -> None:
        with LOCK:
            self._job = self._idle = None
            self._ticket += 1

    def settle(self) -> None:
        """Finish the job now."""
        with LOCK, one_thread():
            if not self._stepping:
                self.live = False
                while self._job is not None:
                    self._step(self._job)
                self._on_pause()

    def _run_slice(self, loop: asyncio.AbstractEventLoop, ticket: int) -> None:
        """Work for a few milliseconds, or one step of idle work, and book the next slice."""
        with LOCK, one_thread():
            self.live = True
            deadline, was_busy, rest = time.perf_counter() + SLICE_SECONDS, self.busy, None
            while rest is None and ticket == self._ticket and (job := self._job or self._idle):
                if self._step(job) is FLUSH:
                    rest = HANDOVER_SECONDS
                elif not was_busy:
                    rest = self._rest_after_idle_step()
                elif not self.busy:
                    rest = IDLE_SECONDS
                elif time.perf_counter() > deadline:
                    rest = 0.0
            if was_busy and ticket == self._ticket:
                self._on_pause()
            if rest is not None:
                loop.call_later(rest, self._run_slice, loop, ticket)

    def _rest_after_idle_step(self) -> float:
        """A message needs several turns of the event loop, and each would otherwise wait behind another step."""
        if not hasattr(time, "thread_time"):  # Python in a web page has no other threads.
            return 0.0
        before, self._time_of_others = self._time_of_others, time.process_time() - time.thread_time()
        return STAND_ASIDE_SECONDS if self._time_of_others - before > OTHER_THREADS_SECONDS else 0.0

    def _step(self, job: Job) -> object:
        """Advance a job by one step, and deal with its end or its failure."""
        self._stepping = True
        try:
            return next(job)
        except BaseException as error:
            was_current = job is self._job
            self._job = None if was_current else self._job
            self._idle = None if job is self._idle else self._idle
            if was_current and not isinstance(error, StopIteration):
                self._on_error(error if isinstance(error, Exception) else InterruptedError("it was interrupted"))
            if not isinstance(error, Exception):
                raise
            return None
        finally:
            self._stepping = False
