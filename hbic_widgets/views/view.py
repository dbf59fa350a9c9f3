"""A view is a live figure: it knows its controls, and can say what to draw. It knows nothing of who shows it.

The hosts, which are the widget adapter, the site's recorder and worker, and the handout, use only this module.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Generator, Mapping, Sequence
from enum import Enum
from typing import Any, Literal, NamedTuple, TypeAlias

from ..common.errors import DataError
from ..common.steps import one_thread
from ..common.validation import one_of
from ..figures.marks import Gesture, Panel
from .controls import Control
from .sentence import Sentence


class Picture(NamedTuple):
    """The panels that are up to date, by name, and the sentence if that is."""

    panels: Mapping[str, Panel]
    sentence: Sentence | None = None
    is_provisional: bool = False  # It comes from a quick fit, and the final one may differ.


class Signal(Enum):
    FLUSH = "Slow work comes next, so show the latest picture now."


FLUSH = Signal.FLUSH
# A float is the share of the work that is done. None only lets the host pause.
Frame: TypeAlias = Picture | Signal | float | None
Frames: TypeAlias = Generator[Frame, None, None]


class RecordingPlan(NamedTuple):
    """What a host that draws its pictures in advance can afford. By default it records every position."""

    options: Mapping[str, Sequence[Any]] = {}  # by a control's id, the only options to record
    controls: Sequence[str] | None = None  # the ids of the only controls to offer
    most_positions: float = math.inf


class View(ABC):
    """A live figure.

    Most views only name their `panels`, list their `declared_controls`, and write `frames` from `self.values`.
    """

    panels: tuple[str, ...]  # the names of those on show, in order
    declared_controls: Sequence[Control] = ()  # at their opening values
    style: Literal["", "demo", "tall", "advising"] = ""  # a layout in the stylesheet
    is_watched = False  # A host sets this while someone can see the pictures that come before the last.
    needs_outside_data = False  # The site cannot hold such data, so it has only a recording of this view.

    def __init__(self, **settings: Any) -> None:
        self.values = {control.id: control.value for control in self.declared_controls if control.kind != "button"}
        if settings:
            self.assign(settings)

    def controls(self) -> list[Control]:
        """The controls, as they stand now."""
        return [control._replace(value=self.values.get(control.id)) for control in self.declared_controls]

    def control(self, id: str) -> Control:
        return {control.id: control for control in self.controls()}[id]

    def assign(self, changes: Mapping[str, Any]) -> bool:
        """Move controls, and say whether to redraw. A bad value raises DataError, and then nothing changes."""
        for id in changes:
            one_of("A setting", id, self.values)
        self.values |= {id: self.control(id).checked(value) for id, value in changes.items()}
        return True

    def press(self, id: str) -> None:
        """Press a button."""
        target = self.control(self.control(id).advances)
        self.assign({target.id: target.option_after(1)})

    def handle(self, gesture: Gesture) -> bool:
        """Answer a click or a drag, and say whether to redraw."""
        return False

    def extra_state(self) -> dict[str, str]:
        """What the reader has changed that no control shows, as text for an address. The names never change."""
        return {}

    def restore(self, name: str, text: str) -> None:
        """Put back one entry of `extra_state`. Bad text raises ValueError, and then nothing changes."""
        raise DataError(f"This figure has no {name!r}.")

    @abstractmethod
    def frames(self) -> Frames:
        """Pictures and progress, in steps of a few milliseconds. The last picture is final, and has every panel.

        A host drops the generator when a control moves. DataError means that there is no answer at these values.
        """

    def idle_steps(self) -> Generator[Any, None, None]:
        """Work that may make a later picture quicker, for a host with time to spare."""
        yield from ()

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan()

    def saved_work(self, recorded: Mapping[str, Sequence[Any]]) -> Any:
        """Slow results that a page would need again to go on from the recorded values, as JSON's types."""
        return None

    def load_work(self, work: Any) -> None:
        """Take up what `saved_work` gave."""
        return None

    def in_words(self) -> str:
        """Where the controls stand, for a picture that is shown without them."""
        shown = [control for control in self.controls() if control.visible and control.kind != "button"]
        return "; ".join(f"{control.label}: {control.in_words(control.value)}" for control in shown) + "."


def last_picture(view: View) -> tuple[dict[str, Panel], Sentence]:
    """The final panels and sentence, for a host that shows nothing before them. A DataError becomes the sentence."""
    last = Picture({})
    try:
        with one_thread():
            for frame in view.frames():
                if isinstance(frame, Picture):
                    last = frame
    except MemoryError:
        raise
    except DataError as error:
        last = last._replace(sentence=Sentence.problem(str(error)))
    return {name: last.panels[name] for name in view.panels if name in last.panels}, last.sentence or Sentence(())
