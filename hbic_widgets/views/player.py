"""Play a slider through its options, for a live host."""

import asyncio
from collections.abc import Callable

from .controls import Control
from .scheduler import LOCK
from .state import ViewState
from .view import View

PLAY, PAUSE, RESTART = "Play", "Pause", "Restart"


class Player:
    """Moves one slider on by itself. It waits for each picture, so a slow machine skips nothing."""

    def __init__(self, state: ViewState, id: str, on_change: Callable[[], None]) -> None:
        """`on_change` is called when it starts or stops."""
        self._state, self._id, self._on_change = state, id, on_change
        self._ticket = 0  # counts the starts and stops, so that a step which was booked before one does nothing
        self.is_playing = False

    def play_or_pause(self) -> None:
        """Playing from the last option begins again at the first."""
        if self.is_playing:
            self.pause()
            return
        control = self._control
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:  # Nobody could see the steps.
            self._move_to(control.options[-1])
            return
        self._set_playing(True)
        self._move_to(control.options[0] if control.value == control.options[-1] else control.option_after(1))
        self._book_step(loop)

    def pause(self) -> None:
        if self.is_playing:
            self._set_playing(False)

    def restart(self) -> None:
        """Stop, and go back to the first option."""
        self.pause()
        self._move_to(self._control.options[0])

    @property
    def _control(self) -> Control:
        return self._state.view.control(self._id)

    def _book_step(self, loop: asyncio.AbstractEventLoop) -> None:
        control = self._control
        if control.value == control.options[-1]:
            self.pause()
        else:
            loop.call_later(control.play_seconds, self._step, loop, self._ticket, self._state.view)

    def _step(self, loop: asyncio.AbstractEventLoop, ticket: int, view: View) -> None:
        """A lecture may have gone on to another view since this step was booked."""
        with LOCK:
            if ticket != self._ticket:
                return
            is_drawn = not self._state.scheduler.busy
            if self._state.view is not view or (is_drawn and self._state.sentence.is_problem):
                self.pause()
                return
            if is_drawn:
                self._move_to(self._control.option_after(1))
            self._book_step(loop)

    def _move_to(self, value: object) -> None:
        self._state.change(lambda: self._state.view.assign({self._id: value}))

    def _set_playing(self, is_playing: bool) -> None:
        self.is_playing = is_playing
        self._ticket += 1
        self._on_change()
