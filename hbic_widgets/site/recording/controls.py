"""A widget's controls, reduced to what a page needs: a name, and the values as they are shown."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import ipywidgets as widgets

from ...views.settings import SEED_MAX
from ...views.view import BY_HAND
from ...widgets.sliders import RowsControl

SAMPLES = 11  # The explorer's notebook asks for ten presses of New sample.


@dataclass
class Knob:
    label: str
    kind: Literal["slider", "menu", "seed", "press"]
    values: list[str]
    read: Callable[[], str]
    turn: Callable[[str], None]
    is_idle: Callable[[], bool] = lambda: False  # hidden or disabled, at the present position
    button: str = ""  # the label of one that moves it on by a place

    @property
    def name(self) -> str:
        """In an address. "Sat Reading, N₁" is n1."""
        symbol = unicodedata.normalize("NFKC", self.label).rpartition(",")[2]
        return "-".join(re.findall("[a-z0-9]+", symbol.lower()))


def descendants(widget: widgets.Widget) -> Iterator[widgets.Widget]:
    yield widget
    if not isinstance(widget, RowsControl):
        for child in getattr(widget, "children", ()):
            yield from descendants(child)


def labelled(widget: widgets.Widget, label: str) -> widgets.Widget:
    return next(part for part in descendants(widget) if getattr(part, "description", "").startswith(label))


def knobs_of(controls: Iterable[widgets.Widget]) -> list[Knob]:
    """Whatever is not a slider, a menu or a seed is passed over."""
    return [knob for control in controls for knob in _knobs(control)]


def press(label: str, is_down: Callable[[], bool], toggle: Callable[[], object]) -> Knob:
    def read() -> str:
        return "yes" if is_down() else "no"

    def turn(value: str) -> None:
        if value != read():
            toggle()

    return Knob(label, "press", ["no", "yes"], read, turn)


def _knobs(control: widgets.Widget) -> list[Knob]:
    def is_idle() -> bool:
        return getattr(control, "disabled", False) or control.layout.display == "none"

    def setter(trait: str, convert: Callable[[str], object]) -> Callable[[str], None]:
        return lambda value: None if control.disabled else control.set_trait(trait, convert(value))

    def shown() -> str:
        return f"{round(control.value, 10):.10g}"

    if isinstance(control, RowsControl):
        sizes, box = [str(n) for n in control.slider.options], control.box
        label = control.slider.description
        return [Knob(label, "slider", sizes, lambda: box.value, lambda n: box.set_trait("value", n), is_idle)]
    if isinstance(control, widgets.IntRangeSlider):
        return _ends(control)
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider):
        steps = round((control.max - control.min) / control.step)
        values = [f"{round(control.min + place * control.step, 10):g}" for place in range(steps + 1)]
        return [Knob(control.description, "slider", values, shown, setter("value", type(control.value)), is_idle)]
    if isinstance(control, widgets.SelectionSlider | widgets.Dropdown):
        values = [_written(option) for option in control.options]
        kind: Literal["menu", "slider"] = "menu" if isinstance(control, widgets.Dropdown) else "slider"
        offered, turn = [value for value in values if value != BY_HAND], setter("index", values.index)
        return [Knob(control.description, kind, offered, lambda: values[control.index], turn, is_idle)]
    if isinstance(control, widgets.BoundedIntText):
        seeds = [str((control.value + place) % (SEED_MAX + 1)) for place in range(SAMPLES)]
        return [Knob(control.description, "seed", seeds, shown, setter("value", int), button="New sample")]
    return []


def _written(option: object) -> str:
    return option[0] if isinstance(option, tuple) else f"{option:g}" if isinstance(option, float) else str(option)


def _ends(control: widgets.IntRangeSlider) -> list[Knob]:
    """Two sliders whose ranges only meet, so that they cannot cross."""
    meeting = min(control.value[0] + 1, control.value[1])

    def set_lowest(value: str) -> None:
        control.value = int(value), max(int(value), control.value[1])

    def set_highest(value: str) -> None:
        control.value = min(int(value), control.value[0]), int(value)

    lows, highs = ([str(k) for k in ks] for ks in (range(meeting + 1), range(meeting, control.max + 1)))
    return [
        Knob("Lowest k", "slider", lows, lambda: str(control.value[0]), set_lowest),
        Knob("Highest k", "slider", highs, lambda: str(control.value[1]), set_highest),
    ]
