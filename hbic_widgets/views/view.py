"""A demo: a few dials, perhaps a gesture, and the picture that follows from them. It knows no widget."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, TypeAlias

from ..common.errors import DataError
from ..common.text import listed
from ..common.validation import one_of
from ..figures.marks import Gesture, Panel
from .sentence import Sentence

BY_HAND = "your own"  # the last place on a preset dial, which keeps what was made by hand


class Dial(NamedTuple):
    label: str
    options: Sequence[Any]
    opening: Any


class Picture(NamedTuple):
    panels: Sequence[Panel]
    sentence: Sentence


# Pictures on the way, of which the last is final. Anything else is a pause: the share of work done, or a FLUSH.
Frames: TypeAlias = Generator[object, None, None]


class Demo(ABC):
    panels: ClassVar[tuple[str, ...]]
    dials: ClassVar[dict[str, Dial]]
    buttons: ClassVar[dict[str, str]] = {}  # a label, and the dial that it moves on by one place

    def __init__(self, settings: Mapping[str, Any] | None = None) -> None:
        self.at = {name: dial.opening for name, dial in self.dials.items()}
        self.assign(settings or {})

    def assign(self, changes: Mapping[str, Any]) -> None:
        """A value that is not on its dial raises DataError, and then nothing changes."""
        self.at |= {name: self._checked(name, value) for name, value in changes.items()}

    def step(self, name: str, places: int = 1) -> None:
        options = self.dials[name].options
        self.at[name] = options[min(max(options.index(self.at[name]) + places, 0), len(options) - 1)]

    def handle(self, gesture: Gesture) -> bool:
        """Whether it changed anything."""
        return False

    @abstractmethod
    def frames(self) -> Frames: ...

    def in_words(self) -> str:
        return "; ".join(f"{dial.label}: {self.at[name]}" for name, dial in self.dials.items()) + "."

    def _checked(self, name: str, value: Any) -> Any:
        options = self.dials[one_of("A setting", name, self.dials)].options
        if isinstance(value, bool) or value not in options:
            known = listed(map(repr, options), 12)
            if isinstance(options, range):
                known = f"{options[0]} to {options[-1]}, in steps of {options.step}"
            raise DataError(f"{name} can be {known}; got {value!r}.")
        return options[options.index(value)]
