"""Where a widget's sentence and panels appear: drawn in the browser, or as plain pictures."""

import os
from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import Any, NamedTuple

import anywidget
import ipywidgets as widgets
import traitlets

from ..common.markup import escape_html
from ..figures.browser.source import KEYBOARD_HINT, PALETTE, browser_file
from ..figures.marks import Gesture, Panel
from ..views.sentence import Sentence
from ..views.state import Status

HOW_TO_WAKE = (
    "To wake it, reload the page."
    if os.environ.get("SERVER_SOFTWARE", "").startswith("voila")
    else "To wake it, choose Kernel ▸ Restart Kernel, and run the cells again."
)
# The browser gets these in advance, since some are for when the kernel cannot speak.
WORDS = {
    "updating": "Updating…",
    "provisional": "Provisional…",
    "waiting": "Behind: kernel busy",
    "silent": "The picture is behind, because the kernel is busy with this figure or with another cell. "
    "It will catch up when the kernel answers.",
    "stopped": f"The kernel has stopped, so this is the last picture and the controls do nothing. {HOW_TO_WAKE}",
    "still": "A still picture. Run the notebook to use the controls.",
    "unfinished": "This was unfinished, and may not be the final answer.",
    "keyboard": KEYBOARD_HINT,
    "progress": "Progress",
}


class Receipt(NamedTuple):
    """What tells the browser whether it has missed a message, and whether to expect another. See delivery.py."""

    number: int = 0
    is_working: bool = False
    is_answer: bool = False  # to a ping
    is_whole: bool = False  # all that may have been dropped has just been sent again


class SvgOutput(anywidget.AnyWidget):
    """Panels drawn in the browser. Each has its own trait, so that a message holds only those that changed.

    It is JSON in a buffer, which is smaller than a dict and which Jupyter passes on without walking through it.
    """

    _esm = browser_file("widgets", "output.bundle.js")
    palette = traitlets.Dict(PALETTE).tag(sync=True)
    words = traitlets.Dict(WORDS).tag(sync=True)
    slots = traitlets.List(traitlets.Unicode()).tag(sync=True)
    sentence = traitlets.Dict(Sentence(())._asdict()).tag(sync=True)
    status = traitlets.Dict(Status()._asdict()).tag(sync=True)
    receipt = traitlets.Dict(Receipt()._asdict()).tag(sync=True)

    def __init__(self, names: Iterable[str], on_gesture: Callable[[Gesture], None]) -> None:
        slots = {f"panel_{name}": traitlets.Bytes().tag(sync=True) for name in names}
        super().__init__(slots=list(slots))
        with self.hold_sync():
            self.add_traits(**slots)
        self._on_gesture = on_gesture
        self.on_msg(self._receive)

    def show(self, changed: Mapping[str, Panel], sentence: Sentence, status: Status) -> None:
        with self.hold_sync():
            for name, panel in changed.items():
                setattr(self, f"panel_{name}", panel.json.encode(errors="replace"))
            self.sentence, self.status = sentence._asdict(), status._asdict()

    def _receive(self, _: widgets.Widget, content: dict[str, Any], buffers: object) -> None:
        if "pick" in content:
            self._on_gesture(Gesture(**content["pick"]))


class PictureOutput(widgets.VBox):
    """Pictures drawn by matplotlib, for a front end that cannot load anywidget. Its pictures cannot be touched."""

    def __init__(self, names: Iterable[str]) -> None:
        self.images = {name: widgets.Image(format="png") for name in names}
        self._words, self._grid = widgets.HTML(), widgets.Box().add_class("hbic-pictures")
        super().__init__([self._words, self._grid])

    def show(self, changed: Mapping[str, Panel], sentence: Sentence, status: Status) -> None:
        from ..figures.printing.sheet import sheet_bytes

        for name, panel in changed.items():
            self.images[name].value = sheet_bytes([panel], dpi=144)
        for name, image in self.images.items():
            (image.add_class if name in status.behind else image.remove_class)("hbic-behind")
        self._grid.children = [self.images[name] for name in status.names]
        notice = f'<div class="hbic-notice">{escape_html(WORDS.get(status.notice, ""))}</div>'
        faded = " hbic-behind" if "sentence" in status.behind else ""
        self._words.value = (
            f'<div data-notice="{status.notice}" data-setting="{escape(sentence.setting)}">'
            f'<div class="hbic-sentence{faded}">{notice}{sentence.html()}</div></div>'
        )
