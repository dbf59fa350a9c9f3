"""Get a widget's changes to the browser on a host that delivers only the answers to requests, as Colab does.

A figure finishes on the event loop, after the request that began it. Such a host holds those messages back or drops
them. So browser/delivery.js makes requests while there is work, and asks for the changes again if it has missed any.
"""

import asyncio
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..views.scheduler import LOCK
from .layout import WithFallback, parts_of
from .outputs import Receipt, SvgOutput


class Delivery:
    """Numbers a widget's messages, and remembers which traits of its parts have changed between requests."""

    def __init__(self, widget: widgets.Widget, output: SvgOutput, is_working: Callable[[], bool]) -> None:
        """`is_working` says whether the widget will change again with no further request."""
        self._output, self._is_working = output, is_working
        self._doubtful: dict[widgets.Widget, set[str]] = {}
        self._watch(widget)
        output.on_msg(self._receive)

    def stamp(self, *, is_answer: bool = False, is_whole: bool = False) -> None:
        """Send the next number. Within the output's `hold_sync` it shares a message with the picture."""
        with LOCK:
            number = self._output.receipt["number"] + 1
            self._output.receipt = Receipt(number, self._is_working(), is_answer, is_whole)._asdict()

    def resend(self) -> None:
        """Send again whatever the host may have dropped. Call it only while answering a request."""
        with LOCK:
            doubtful, self._doubtful = self._doubtful, {}
            for part, names in doubtful.items():
                part.send_state(names)

    def _watch(self, widget: widgets.Widget) -> None:
        parts = set(parts_of(widget))
        for inner in [part for part in parts if isinstance(part, WithFallback)]:
            parts -= {inner, *parts_of(inner)}  # It has a delivery of its own, and this one would outlive it.
        for part in (widget, *parts):
            part.observe(self._note, [name for name in part.keys if name != "receipt"])

    def _note(self, change: dict[str, Any]) -> None:
        part, name = change["owner"], change["name"]
        if name == "children":
            self._watch(part)
        with LOCK:
            if not _is_between_requests():
                # This value has arrived, or it came from the browser, where a copy would tug at a dragged handle.
                self._doubtful.get(part, set()).discard(name)
                return
            self._doubtful.setdefault(part, set()).add(name)
            if part is not self._output:  # whose messages have their numbers already
                self.stamp()

    def _receive(self, _: widgets.Widget, content: dict[str, Any], buffers: object) -> None:
        if "ping" in content:
            with LOCK:
                if is_wanted := bool(content.get("resend")):
                    self.resend()
                self.stamp(is_answer=True, is_whole=is_wanted)


def _is_between_requests() -> bool:
    """A kernel answers each request in a task, whereas what `call_later` books runs in none."""
    try:
        return asyncio.current_task() is None
    except RuntimeError:  # There is no event loop, so nothing can have been booked.
        return False
