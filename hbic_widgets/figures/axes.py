"""Axes that several panels use, and numbers as words."""

import math
from collections.abc import Sequence

import numpy as np

from .marks import Axis


def number(value: float, digits: int = 2) -> str:
    return f"{value:z.{digits}f}".replace("-", "−")


def without_zero(value: float, digits: int) -> str:
    """A number with no leading zero, such as −.35, for a crowded cell."""
    words = number(value, digits)
    return words.replace("0.", ".", 1) if words.lstrip("−").startswith("0.") else words


def short_number(value: float) -> str:
    """A few characters, such as 3k."""
    if abs(value) >= 1e12:
        return f"{value:.0e}".replace("-", "−")
    for size, letter in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= 0.9995 * size:
            return number(value / size, 0) + letter
    return number(value, 0)


def round_up(value: float) -> float:
    """The next step of a coarse ladder, so that an axis holds still while a slider moves."""
    decade = 10 ** math.floor(math.log10(max(value, 1.0)))
    return float(next(step * decade for step in (1, 1.5, 2, 3, 4, 6, 8, 10) if step * decade >= value))


def round_ticks(low: float, high: float, most: int = 4) -> dict[float, str]:
    """Multiples of 1, 2 or 5 times a power of ten, with at most `most` steps across the range."""
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(each * decade for each in (1, 2, 5, 10) if (high - low) / (each * decade) <= most + 1e-9)
    ticks = step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return {tick: f"{tick:z,g}".replace("-", "−") for tick in ticks.tolist()}


def even_axis(low: float, high: float, label: str = "", most: int = 4) -> Axis:
    return Axis((low, high), round_ticks(low, high, most), label)


def percent_axis(label: str) -> Axis:
    """From 0% to 100%, with room for a marker at the top."""
    return Axis((0, 104), {tick: f"{tick}%" for tick in range(0, 101, 25)}, label)


def counting_axis(counts: Sequence[int], label: str) -> Axis:
    return Axis((counts[0] - 0.5, counts[-1] + 0.5), {count: str(count) for count in counts}, label)


def names_axis(names: Sequence[str], label: str = "", *, downward: bool = False) -> Axis:
    """Name i stands at i."""
    ends = (-0.5, max(len(names), 1) - 0.5)
    return Axis(ends[::-1] if downward else ends, dict(enumerate(names)), label, named=True)


def bent_axis(stops: Sequence[float], heights: Sequence[float], ticks: dict[float, str], label: str) -> Axis:
    """An axis that is linear only between its stops. `heights` are the stops' places on any even scale."""
    places = (np.array(heights) - heights[0]) / (heights[-1] - heights[0])
    return Axis(stops, ticks, label, places.tolist())


def log_axis(values: Sequence[int], label: str) -> Axis:
    stops = [values[0] / 1.3, *values, values[-1] * 1.3]
    return bent_axis(stops, np.log(stops).tolist(), {value: str(value) for value in values}, label)
