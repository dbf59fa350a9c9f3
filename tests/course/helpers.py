"""What the tests of the lessons and their figures share."""

import ipywidgets as widgets
import numpy as np
import pytest


def move(widget, **settings):
    """Set controls by their ids, through the ipywidgets and only to positions that a hand can reach."""
    for id, value in settings.items():
        control = widget._controls[id.replace("_", "-") if id != "k_range" else id]
        control = getattr(control, "slider", control)
        if isinstance(control, widgets.FloatSlider):
            steps = (value - control.min) / control.step
            assert steps == pytest.approx(round(steps))
        control.value = value
        assert control.value == value
    return widget


def picks(widget):
    return widget.selection.best["HBIC"], widget.selection.best["BIC"]


def printed(panel, key="values"):
    return np.array([float(words.replace("−", "-") or "nan") for words in panel.mark(key).words])


def area(mark):
    x, y = np.array(mark.x), np.array(mark.y)
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
