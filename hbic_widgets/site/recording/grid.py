"""Which of a figure's positions the site holds."""

import math
from collections.abc import Iterator, Mapping, Sequence

from .controls import Knob

# The values that the lessons ask for come first.
_WANTED = {
    "m": ("1", "0.9", "1.1", "0", "0.5", "1.2", "0.7", "0.3", "0.8"),
    "n": ("250", "1000", "5000", "2000", "100", "500", "50"),
    "strength": ("1", "0.5", "0.75", "1.25"),
}


def thin(knobs: Sequence[Knob], openings: Sequence[Mapping[str, str]], budget: float) -> None:
    """Each keeps the values at which the figure opens, and at least two. Then they grow in turn, within the budget.

    A menu stays whole, unless the budget is 0.
    """
    kept = [list(dict.fromkeys(opening[knob.name] for opening in openings)) for knob in knobs]
    waiting = [[value for value in _ranked(knob) if value not in own] for knob, own in zip(knobs, kept, strict=True)]
    for knob, own, rest in zip(knobs, kept, waiting, strict=True):
        while rest and (len(own) < 2 or (budget and knob.kind == "menu")):
            own.append(rest.pop(0))
    # N goes first, since the lessons ask most of it.
    turns = sorted(zip(knobs, kept, waiting, strict=True), key=lambda turn: turn[0].name != "n")
    growing = True
    while growing:
        growing = False
        for _, own, rest in turns:
            if rest and math.prod(map(len, kept)) // len(own) * (len(own) + 1) <= budget:
                own.append(rest.pop(0))
                growing = True
    for knob, own in zip(knobs, kept, strict=True):
        if knob.kind == "slider" and _numbers(own):
            knob.values = sorted(own, key=float)
        else:
            knob.values = sorted(own, key=[*knob.values, *own].index)


def _numbers(values: Sequence[str]) -> bool:
    try:
        return all(math.isfinite(float(value)) for value in values)
    except ValueError:
        return False


def _ranked(knob: Knob) -> list[str]:
    wanted = [value for value in _WANTED.get(knob.name, ()) if value in knob.values]
    rest = _spread(knob.values) if knob.kind == "slider" else knob.values
    return list(dict.fromkeys([*wanted, *rest]))


def _spread(values: Sequence[str]) -> Iterator[str]:
    """The ends, then the middle, then the quarters, and so on."""
    for halvings in range(len(values).bit_length() + 1):
        for part in range(2**halvings + 1):
            yield values[round(part / 2**halvings * (len(values) - 1))]
