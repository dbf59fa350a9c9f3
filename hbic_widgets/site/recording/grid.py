"""Which of a figure's positions the site holds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...views.view import View
from .controls import PageControl, page_controls

SEEDS = 11  # The explorer's notebook asks for ten presses of New sample.
# The values that the lessons ask for come first.
_WANTED: dict[str, Sequence[float]] = {
    "m": (1, 0.9, 1.1, 0, 0.5, 1.2, 0.7, 0.3, 0.8),
    "n": (250, 1000, 5000, 2000, 100, 500, 50),
    "strength": (1, 0.5, 0.75, 1.25),
}


def recordable(view: View, ids: Sequence[str] | None) -> list[PageControl]:
    """The controls with those ids, or those of the view's plan, with only the values that the plan allows."""
    plan = view.recording_plan()
    controls = [each for each in page_controls(view, plan.controls if ids is None else ids) if each.kind != "button"]
    for each in controls:
        control = each.control
        if each.kind == "seed":
            each.values = [(control.value + place) % (control.options[-1] + 1) for place in range(SEEDS)]
        elif each.end:  # The two ranges only meet, so that the ends cannot cross.
            meeting = min(control.value[0] + 1, control.value[1])
            each.values = [k for k in each.values if (k <= meeting if each.end == "lowest" else k >= meeting)]
        elif control.id in plan.options:
            each.values = [value for value in each.values if value in plan.options[control.id]]
    return controls


def thin(controls: Sequence[PageControl], openings: Sequence[Mapping[str, Any]], budget: float) -> None:
    """Cut the controls' values until their combinations fit the budget.

    Each keeps the values at which the figure opens, and at least two. Then they grow in turn. A choice among
    names stays whole, unless the budget is 0.
    """
    kept = [list(dict.fromkeys(opening[control.name] for opening in openings)) for control in controls]
    waiting = [
        [value for value in _ranked(control) if value not in own] for control, own in zip(controls, kept, strict=True)
    ]
    for control, own, rest in zip(controls, kept, waiting, strict=True):
        while rest and (len(own) < 2 or (budget and control.is_choice)):
            own.append(rest.pop(0))
    # N goes first, since the lessons ask most of it.
    turns = sorted(zip(controls, kept, waiting, strict=True), key=lambda turn: turn[0].name != "n")
    growing = True
    while growing:
        growing = False
        for _, own, rest in turns:
            if rest and math.prod(map(len, kept)) // len(own) * (len(own) + 1) <= budget:
                own.append(rest.pop(0))
                growing = True
    for control, own in zip(controls, kept, strict=True):
        if control.kind == "slider" and not isinstance(own[0], str):
            control.values = sorted(own)
        else:
            control.values = sorted(own, key=[*control.values, *own].index)


def _ranked(control: PageControl) -> list[Any]:
    """Its values, with the most useful first."""
    wanted = [value for value in _WANTED.get(control.name, ()) if value in control.values]
    rest = _spread(control.values) if control.kind == "slider" else control.values
    return list(dict.fromkeys([*wanted, *rest]))


def _spread(values: Sequence[Any]) -> Iterator[Any]:
    """The ends, then the middle, then the quarters, and so on."""
    for halvings in range(len(values).bit_length() + 1):
        for part in range(2**halvings + 1):
            yield values[round(part / 2**halvings * (len(values) - 1))]
