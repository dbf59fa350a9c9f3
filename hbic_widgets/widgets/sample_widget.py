"""The Python face of a widget that follows one sample. The explorer, the lecture and most playgrounds have it."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets
import traitlets

from ..core.choosing.selection import Selection
from ..data.dataset import Dataset
from ..views.sample import SampleView
from ..views.settings import NAMES, ControlValues
from .adapter import LiveWidget


class _Setting(traitlets.TraitType):  # type: ignore[type-arg, unused-ignore]
    """A trait with no value of its own: it reads and writes the widget's Settings."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        return getattr(obj._view.settings.now, str(self.name))

    def set(self, obj: Any, value: Any) -> None:
        obj._view.settings.assign({self.name: value})


class SampleWidget(LiveWidget):
    """Assigning a trait a value out of range raises DataError and changes nothing."""

    design = _Setting(ControlValues().design)
    m = _Setting(ControlValues().m)
    n = _Setting(ControlValues().n)
    k_range = _Setting(ControlValues().k_range)
    seed = _Setting(ControlValues().seed)
    mechanism = _Setting(ControlValues().mechanism)
    strength = _Setting(ControlValues().strength)
    shown = _Setting(ControlValues().shown)

    def __init__(self, view: SampleView, above: Iterable[widgets.Widget], below: Iterable[widgets.Widget] = ()) -> None:
        self._view = view
        super().__init__(view.stage, above, below)
        view.settings.listeners.append(self._tell_observers)
        view.refresh()

    @property
    def data(self) -> Dataset:
        """The sample at the present settings."""
        return self._view.settings.sample.draw()

    @property
    def selection(self) -> Selection | None:
        """The result at the present settings, waiting for the fit if need be.

        None when this sample cannot be fitted; `sentence` then says why.
        """
        self._view.stage.scheduler.settle()
        return self._view.selection

    def reset(self) -> None:
        """Return to the opening state."""
        self._view.settings.reset()

    def _tell_observers(self, before: ControlValues) -> None:
        now = self._view.settings.now
        for name in NAMES:
            old, new = getattr(before, name), getattr(now, name)
            if old != new:
                self.notify_change(traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change"))
