"""The controls for a Settings, kept in step with it both ways."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..core.choosing.selection import in_display_order
from ..data.designs import Design, plain_label
from ..data.mechanisms import MECHANISMS
from ..figures.style import STYLES, roles_for
from ..views.settings import SEED_MAX, STRENGTHS, Settings
from .sliders import RowsControl, m_slider, slider

CONTROLS = ("design", "m", "n", "k_range", "seed", "mechanism", "strength")  # the keys of `Controls.by_name`
# Labels are typeset, and under ipywidgets 7 are HTML, so these in a user's name are swapped for lookalikes.
NOT_MARKUP = str.maketrans("$\\<>&", "＄＼＜＞＆")


class Controls:
    def __init__(self, settings: Settings, on_error: Callable[[Exception], None]) -> None:
        self._settings, self._on_error = settings, on_error
        self._syncing = False
        designs = [(plain_label(name), name) for name in settings.recipes]
        mechanisms = [(words, name) for name, words in MECHANISMS.items()]
        self._plain: dict[str, Any] = {
            "design": widgets.Dropdown(options=designs, description="Design"),
            "m": m_slider(settings.now.m),
            "k_range": slider(widgets.IntRangeSlider, "Factors, k", min=0),
            "seed": widgets.BoundedIntText(min=0, max=SEED_MAX, description="Seed"),
            "mechanism": widgets.Dropdown(options=mechanisms, description="Missing"),
            "strength": slider(widgets.FloatSlider, "Strength", min=STRENGTHS[0], max=STRENGTHS[1], step=0.05),
        }
        self._rows = RowsControl(settings.n_stops, settings.now.n, partial(self._push, "n"))
        self.by_name = {**self._plain, "n": self._rows}
        roles = roles_for(settings.criteria)
        self.criteria = {name: _checkbox(name, roles[name]) for name in in_display_order(roles)}
        self._sync()
        settings.listeners.append(lambda before: self._sync())
        for name, control in self.by_name.items():
            control.add_class(f"hbic-control-{name}")
        for name, control in self._plain.items():
            control.observe(lambda change, name=name: self._push(name, change["new"]), "value")
        for box in self.criteria.values():
            box.observe(lambda _: self._push("shown", [n for n, b in self.criteria.items() if b.value]), "value")

    def _sync(self) -> None:
        """Make the controls show the settings."""
        settings, now = self._settings, self._settings.now
        self._syncing = True
        try:
            self._rows.show(settings.n_stops, now.n)
            self._plain["k_range"].max = max(settings.k_max, 1)
            self._plain["k_range"].disabled = settings.k_max == 0
            self._plain["strength"].disabled = not isinstance(settings.recipe, Design)
            for name, control in self._plain.items():
                value = getattr(now, name)
                # Writing back 1.15 for a slider's 1.1500000000000001 would tug at a handle being dragged.
                if not isinstance(value, float) or not math.isclose(value, control.value):
                    control.value = value
            for name, box in self.criteria.items():
                box.value = name in now.shown
        finally:
            self._syncing = False

    def _push(self, name: str, value: Any) -> None:
        if self._syncing:
            return
        try:
            self._settings.assign({name: value})
        except Exception as error:
            self._sync()
            self._on_error(error)


def _checkbox(name: str, role: str) -> widgets.Checkbox:
    box = widgets.Checkbox(description=f"{STYLES[role].symbol} {name.translate(NOT_MARKUP)}", indent=False)
    return box.add_class("hbic-criterion").add_class(f"hbic-role-{role}")
