"""The controls for a Settings, kept in step with it both ways."""

import math
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..core.choosing.selection import in_speaking_order
from ..data.designs import Design, design_label
from ..data.mechanisms import MECHANISMS
from ..figures.style import styles_for
from .settings import M_MAX, M_STEP, SEED_MAX, STRENGTHS, Settings

# Labels are typeset, so a user's dollars and backslashes are swapped for lookalikes.
_NOT_MATHEMATICS = str.maketrans("$\\", "＄＼")


def m_slider(value: float) -> widgets.FloatSlider:
    hint = "Missing-rate multiplier: a larger m deletes more values"
    return widgets.FloatSlider(value, min=0, max=M_MAX, step=M_STEP, description="Missing, m", tooltip=hint)


class Controls:
    def __init__(self, settings: Settings, on_error: Callable[[Exception], None]) -> None:
        self._settings, self._on_error = settings, on_error
        self._syncing = False
        designs = [(design_label(name), name) for name in settings._recipes]
        mechanisms = [(words, name) for name, words in MECHANISMS.items()]
        self.by_name: dict[str, Any] = {
            "design": widgets.Dropdown(options=designs, description="Design"),
            "m": m_slider(settings.m),
            "n": widgets.SelectionSlider(options=settings._n_options, description="Rows, N"),
            "k_range": widgets.IntRangeSlider(min=0, description="Factors, k"),
            "seed": widgets.BoundedIntText(min=0, max=SEED_MAX, description="Seed"),
            "mechanism": widgets.Dropdown(options=mechanisms, description="Missing"),
            "strength": widgets.FloatSlider(min=STRENGTHS[0], max=STRENGTHS[1], step=0.05, description="Strength"),
        }
        styles = styles_for(settings._criteria)
        self.criteria = {
            name: widgets.Checkbox(
                description=f"{styles[name].symbol} {name.translate(_NOT_MATHEMATICS)}",
                indent=False,
                _dom_classes=["hbic-criterion", f"hbic-ink-{styles[name].colour[1:]}"],
            )
            for name in in_speaking_order(settings._criteria)
        }
        self.sync()
        for name, control in self.by_name.items():
            control.add_class(f"hbic-control-{name}")
            control.observe(lambda change, name=name: self._push(name, change["new"]), "value")
        for box in self.criteria.values():
            box.observe(lambda _: self._push("shown", [n for n, b in self.criteria.items() if b.value]), "value")

    def sync(self) -> None:
        """Make the controls show the settings."""
        settings = self._settings
        self._syncing = True
        try:
            if list(self.by_name["n"].options) != settings._n_options:
                self.by_name["n"].options = settings._n_options
            self.by_name["k_range"].max = max(settings._k_max, 1)
            self.by_name["k_range"].disabled = settings._k_max == 0
            self.by_name["strength"].disabled = not isinstance(settings._recipe, Design)
            for name, control in self.by_name.items():
                value = getattr(settings, name)
                # Writing back 1.15 for a slider's 1.1500000000000001 would tug at a handle being dragged.
                if not isinstance(value, float) or not math.isclose(value, control.value):
                    control.value = value
            for name, box in self.criteria.items():
                box.value = name in settings.shown
        finally:
            self._syncing = False

    def _push(self, name: str, value: Any) -> None:
        if self._syncing:
            return
        try:
            setattr(self._settings, name, value)
        except Exception as error:
            self._on_error(error)
