"""The Python face of a widget that follows one sample. The explorer, the lecture and most playgrounds have it."""

from typing import Any

import traitlets

from ..core.choosing.selection import Selection
from ..data.dataset import Dataset
from ..views.sample import SampleView
from ..views.settings import NAMES, ControlValues
from .adapter import ViewWidget


class _Setting(traitlets.TraitType):  # type: ignore[type-arg, unused-ignore]
    """A trait with no value of its own: it reads and writes the widget's Settings."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        return getattr(obj._sample.settings.now, str(self.name))

    def set(self, obj: Any, value: Any) -> None:
        obj._state.change(lambda: obj._sample.assign({self.name: value}))


class SampleWidget(ViewWidget):
    """Assigning a trait a value out of range raises DataError and changes nothing."""

    design = _Setting(ControlValues().design)
    m = _Setting(ControlValues().m)
    n = _Setting(ControlValues().n)
    k_range = _Setting(ControlValues().k_range)
    seed = _Setting(ControlValues().seed)
    mechanism = _Setting(ControlValues().mechanism)
    strength = _Setting(ControlValues().strength)
    shown = _Setting(ControlValues().shown)

    def __init__(self, view: SampleView, **options: Any) -> None:
        self._sample, self._observed = view, view.settings.now
        super().__init__(view, **options)
        self._state.on_refresh.append(self._tell_observers)

    @property
    def data(self) -> Dataset:
        """The sample at the present settings."""
        return self._sample.settings.sample.draw()

    @property
    def selection(self) -> Selection | None:
        """The result at the present settings, waiting for the fit if need be.

        None when this sample cannot be fitted; `sentence` then says why.
        """
        self._state.scheduler.settle()
        return self._sample.selection

    def reset(self) -> None:
        """Return to the opening state."""
        self._state.change(lambda: self._sample.press("reset"))

    def _tell_observers(self) -> None:
        before, now = self._observed, self._sample.settings.now
        self._observed = now
        for name in NAMES:
            old, new = getattr(before, name), getattr(now, name)
            if old != new:
                self.notify_change(traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change"))
