"""What every live widget shares: a sentence, pictures, progress, and errors shown in place."""

import base64
import time
from collections.abc import Callable, Generator, Iterable
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

import ipywidgets as widgets

from ..common.errors import DataError
from ..common.markup import literal
from ..common.steps import relay
from ..figures.style import STYLES, USER_STYLES
from .picture import Picture
from .scheduler import Job, Scheduler
from .sentence import Sentence
from .still import still_png

PROGRESS_SECONDS = 0.25
Result = TypeVar("Result")


@cache
def _stylesheet() -> str:
    colours = {style.colour for style in (*STYLES.values(), *USER_STYLES)}
    inks = "".join(f".hbic .hbic-ink-{colour[1:]} label {{ color: {colour}; }}" for colour in sorted(colours))
    return f"<style>{files(__package__).joinpath('style.css').read_text(encoding='utf-8')}{inks}</style>"


class LiveWidget(widgets.VBox):
    def __init__(self) -> None:
        super().__init__(_dom_classes=["hbic"])
        self._scheduler = Scheduler(self._fail)
        self._pictures: dict[str, Picture[Any]] = {}
        self._sheet = widgets.HTML(_stylesheet(), _dom_classes=["hbic-sheet"])
        self._sentence_box = widgets.HTML(_dom_classes=["hbic-sentence"])
        self._progress = widgets.FloatProgress(max=1.0, _dom_classes=["hbic-progress"])
        self._panels = widgets.Box(_dom_classes=["hbic-panels"])
        self._said = Sentence(())

    @property
    def sentence(self) -> str:
        """What the widget says of its picture."""
        self._scheduler.settle()
        return self._said.text()

    def close(self) -> None:
        if hasattr(self, "_scheduler"):
            self._scheduler.submit(None)
            # ipywidgets keeps every open widget alive, and each picture holds a figure.
            for picture in self._pictures.values():
                picture.image.close()
                picture.close()
        super().close()

    def _arrange(self, above: Iterable[widgets.Widget], below: Iterable[widgets.Widget] = ()) -> None:
        self._panels.children = list(self._pictures.values())
        self.children = [self._sheet, *above, self._sentence_box, self._progress, self._panels, *below]

    def _publish_all(self) -> None:
        for picture in self._pictures.values():
            picture.publish()

    def _say(self, sentence: Sentence) -> None:
        self._said = sentence
        self._sentence_box.value = sentence.html()

    def _fail(self, error: Exception) -> None:
        known = isinstance(error, DataError)
        message = str(error) if known else f"That did not work ({type(error).__name__}: {error}). Try other settings."
        self._say(Sentence.problem(message))
        self._caught_up()

    def _caught_up(self) -> None:
        self.remove_class("hbic-behind")
        self.remove_class("hbic-running")
        self._progress.value = 0.0

    def _with_progress(self, steps: Generator[Any, None, Result], dim: bool = True) -> Generator[None, None, Result]:
        """Mark the fitted panels as behind, and move the bar now and then: each move is a message."""
        self.add_class("hbic-behind" if dim else "hbic-running")
        due = time.perf_counter() + PROGRESS_SECONDS

        def report(share: float | None) -> None:
            nonlocal due
            if share is not None and time.perf_counter() > due:
                due = time.perf_counter() + PROGRESS_SECONDS
                self._progress.value = share

        return (yield from relay(steps, report))

    def _action(self, label: str, work: Callable[[], object], **options: Any) -> widgets.Button:
        """A button whose errors show in the widget. Left alone, ipywidgets would only log them."""

        def clicked(_: widgets.Button) -> None:
            try:
                work()
            except Exception as error:
                self._fail(error)

        button = widgets.Button(description=label, **options)
        button.on_click(clicked)
        return button

    def _follow(self, controls: Iterable[widgets.ValueWidget], job: Callable[[], Job]) -> None:
        for control in controls:
            control.observe(lambda _: self._scheduler.submit(job()), "value")

    def _visible_pictures(self) -> list[Picture[Any]]:
        return [picture for picture in self._panels.children if picture.image.value]

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        text = self._still_text()
        still = still_png([picture.pixels() for picture in self._visible_pictures()], text)
        return {
            **super()._repr_mimebundle_(**options),
            "text/plain": text,
            "image/png": base64.b64encode(still).decode(),
        }

    def _still_text(self) -> str:
        return self.sentence

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def row(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, _dom_classes=["hbic-row"])


def spacer() -> widgets.Box:
    return widgets.Box(_dom_classes=["hbic-spacer"])


def text_area() -> widgets.HTML:
    return widgets.HTML(_dom_classes=["hbic-text"])


def show(widget: widgets.DOMWidget, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def disclosure(label: str, content: widgets.DOMWidget) -> widgets.ToggleButton:
    button = widgets.ToggleButton(description=label)
    button.observe(lambda change: show(content, change["new"]), "value")
    show(content, False)
    return button


def download_link(name: str, content: bytes, mime: str) -> str:
    """A data URL, because Voilà refuses links to files."""
    address = f"data:{mime};base64,{base64.b64encode(content).decode()}"
    return f'<a download="{name}" href="{address}">Download {literal(name)}</a>'
