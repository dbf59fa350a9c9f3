"""Run a widget's work in short turns on the kernel's event loop. The newest job replaces the one before."""

import asyncio
import threading
import time
from collections.abc import Callable, Generator
from typing import Any, TypeAlias

from ..common.steps import one_thread

Job: TypeAlias = Generator[Any, None, Any]

# A job yields this to end its turn at once, so that what it has drawn is sent.
FLUSH = object()
TURN_SECONDS = 0.02
REST_SECONDS = 0.001
IDLE_SECONDS = 0.05  # of quiet, before idle work starts

# Some JupyterLab versions run widget callbacks on a second thread, and matplotlib is not thread-safe.
LOCK = threading.RLock()


class Scheduler:
    def __init__(self, on_error: Callable[[Exception], None]) -> None:
        self._on_error = on_error
        self._job: Job | None = None
        self._idle: Job | None = None
        self._ticket = 0
        self._stepping = False

    @property
    def busy(self) -> bool:
        return self._job is not None

    def submit(self, job: Job | None, idle: Job | None = None) -> None:
        """`idle` runs after the job, and only on an event loop. With no loop, the job runs at once."""
        with LOCK:
            self._job, self._idle = job, idle
            self._ticket += 1
            try:
                loop = asyncio.get_running_loop()
            except RuntimeError:
                self._idle = None
                self.settle()
            else:
                loop.call_soon(self._take_turn, loop, self._ticket)

    def settle(self) -> None:
        """Finish the job now."""
        with LOCK, one_thread():
            while self._job is not None and not self._stepping:
                self._step(self._job)

    def _take_turn(self, loop: asyncio.AbstractEventLoop, ticket: int) -> None:
        with LOCK, one_thread():
            deadline, was_busy = time.perf_counter() + TURN_SECONDS, self.busy
            while ticket == self._ticket and (job := self._job or self._idle):
                if was_busy and not self.busy:
                    loop.call_later(IDLE_SECONDS, self._take_turn, loop, ticket)
                    return
                if self._step(job) is FLUSH or time.perf_counter() > deadline:
                    loop.call_later(REST_SECONDS, self._take_turn, loop, ticket)
                    return

    def _step(self, job: Job) -> object:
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
