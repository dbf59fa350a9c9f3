"""How a view describes its controls. Each host decides what they look like."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from ..common.errors import DataError
from ..common.text import listed
from ..common.validation import number_between, real_number, whole_number

Kind = Literal[
    "slider",  # one of the options, which have an order
    "buttons",  # one of a few names, all on show
    "menu",  # one of many names, or of long ones
    "number",  # any number from the first option to the last; the options are its even steps
    "count",  # a whole number; the options are a slider's stops, and another can be typed
    "range",  # a pair of the options, lowest first
    "seed",  # one of a great many options
    "checkbox",
    "button",  # its value says whether a press is still in effect
]


class Control(NamedTuple):
    """The `id` and the options go into addresses and scenes files, so they never change. Any wording may."""

    id: str
    kind: Kind
    label: str
    options: Sequence[Any] = ()
    value: Any = None
    option_labels: Sequence[str] = ()  # for a menu or buttons whose options are not shown as they are
    enabled: bool = True
    visible: bool = True
    role: str = ""  # whose colour the label takes; see figures/style.py
    tooltip: str = ""
    is_primary: bool = False  # of a button that the reader is expected to press
    advances: str = ""  # the id of the control that this button moves to its next option
    play_seconds: float = 0  # Above 0, a slider has Play and Restart, and rests this long at each option.

    def checked(self, value: Any) -> Any:
        """The value as this control holds it. Raises DataError if the control cannot take it."""
        if self.kind == "checkbox":
            return bool(value)
        if self.kind == "number":
            return number_between(self.id, round(real_number(self.id, value), 10), self.options[0], self.options[-1])
        if self.kind == "range":
            return self._checked_ends(value)
        if isinstance(value, bool) or value not in self.options:
            if isinstance(self.options, range):
                known = f"{self.options[0]} to {self.options[-1]}, in steps of {self.options.step}"
            else:
                known = listed(map(repr, self.options), 12)
            raise DataError(f"{self.id} can be {known}; got {value!r}.")
        return self.options[self.options.index(value)]

    def in_words(self, value: Any) -> str:
        """What the reader sees of one of its values."""
        if self.option_labels:
            return self.option_labels[self.options.index(value)]
        return f"{value:.10g}" if isinstance(value, float) else str(value)

    def option_after(self, places: int) -> Any:
        """The option so many places from the value, or the nearest end."""
        return self.options[min(max(self.options.index(self.value) + places, 0), len(self.options) - 1)]

    def _checked_ends(self, value: Any) -> tuple[int, int]:
        ends = (value[0], value[-1]) if isinstance(value, range) and value else value
        name = self.id.removesuffix("_range")
        if not isinstance(ends, tuple | list) or len(ends) != 2:
            raise DataError(f"{self.id} must be the lowest and highest {name}, such as (1, 6); got {value!r}.")
        low, high = (number_between(name, whole_number(name, end, 0), 0, self.options[-1]) for end in ends)
        if low > high:
            raise DataError(f"{self.id} runs backwards. Write ({high}, {low}).")
        return low, high


def even_steps(low: float, high: float, step: float) -> tuple[float, ...]:
    """The options of a "number" control."""
    return tuple(round(low + place * step, 10) for place in range(round((high - low) / step) + 1))
