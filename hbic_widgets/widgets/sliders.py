"""Sliders that a screen reader can read, and one for N that also takes a typed number."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from ..views.settings import M_MAX, M_STEP
from .layout import unlabelled


def slider(kind: type[widgets.DOMWidget], description: str, **options: Any) -> Any:
    """Its true ends are kept in a class, where browser/controls.js finds them."""
    control = kind(description=description, **options)
    announced = ""

    def announce(_: object = None) -> None:
        nonlocal announced
        ends = control.options if kind is widgets.SelectionSlider else (control.min, control.max)
        control.remove_class(announced)
        announced = "hbic-named" if isinstance(ends[0], str) else f"hbic-ends_{ends[0]}_{ends[-1]}"
        control.add_class(announced)

    control.observe(announce, ["options", "min", "max"])
    announce()
    return control


def m_slider(value: float) -> widgets.FloatSlider:
    return slider(widgets.FloatSlider, "Missing, m", value=value, min=0, max=M_MAX, step=M_STEP)


class RowsControl(widgets.HBox):
    """A slider along a ladder of sizes, and a box for any other. Its owner judges a choice, and calls `show`."""

    def __init__(self, ladder: Sequence[int], n: int, on_choice: Callable[[int | str], None]) -> None:
        self.slider = slider(widgets.SelectionSlider, "Rows, N", options=sorted({*ladder, n}), value=n)
        # Not an IntText, which would swallow the point in 12.7 and fit 127 rows.
        self.box = unlabelled(widgets.Text(str(n), description="Rows, N, typed", continuous_update=False))
        super().__init__([self.slider, self.box])
        self.add_class("hbic-rows")
        self._ladder, self._showing = list(ladder), False
        for control in self.children:
            control.observe(lambda change: None if self._showing else on_choice(_as_count(change["new"])), "value")

    def show(self, ladder: Sequence[int], n: int) -> None:
        self._showing = True
        try:
            with self.slider.hold_sync():
                # A typed size keeps its rung for now. Taking it away would shift the handle in mid-drag.
                if n not in self.slider.options or list(ladder) != self._ladder:
                    self._ladder, self.slider.options = list(ladder), sorted({*ladder, n})
                self.slider.value = n
            self.box.value = str(n)
        finally:
            self._showing = False


def _as_count(choice: int | str) -> int | str:
    """Text that is no whole number stays as it is, to be quoted in the error."""
    if isinstance(choice, str) and re.fullmatch(r"\d{1,12}|[1-9]\d{0,2}([, ]\d{3}){1,3}", choice.strip()):
        return int(re.sub("[, ]", "", choice))
    return choice
