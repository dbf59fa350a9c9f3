"""Put a view where an address says. An address holds only names and values, and the view checks each."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ...common.text import listed
from ...views.view import View
from ..recording.controls import PageControl, page_controls


def restore(view: View, ids: Sequence[str] | None, asked: Mapping[str, str]) -> str:
    """Returns a warning if some of it could not be done."""
    extras = {name: asked.get(name, usual) for name, usual in view.extra_state().items()}
    _put(view, ids, asked, extras, presses=False)
    # One setting can undo another or widen its choice, as a design does, so they are all put a second time.
    refused = _put(view, ids, asked, extras, presses=True)
    controls = {control.name: control for control in page_controls(view, ids) if control.kind != "button"}
    refused += [name for name, control in controls.items() if name in asked and not _stands(view, control, asked[name])]
    if not refused:
        return ""
    shown = [
        f"{name} = {controls[name].control.in_words(controls[name].read(view))}" for name in refused if name in controls
    ]
    warning = f"The link asks for a value of {listed(refused)} that this figure cannot take."
    return f"{warning} This shows {listed(shown)}." if shown else warning


def _put(
    view: View, ids: Sequence[str] | None, asked: Mapping[str, str], extras: Mapping[str, str], *, presses: bool
) -> list[str]:
    """Returns the extras that were refused. A press comes last, since any move may undo it."""
    for control in sorted(page_controls(view, ids), key=lambda control: control.kind == "press"):
        if control.name in asked and control.kind != "button" and (presses or control.kind != "press"):
            with suppress(ValueError):
                control.move(view, control.value_of(asked[control.name]))
    refused = []
    for name, text in extras.items():
        try:
            view.restore(name, text)
        except ValueError:
            refused.append(name)
    return refused


def _stands(view: View, control: PageControl, text: str) -> bool:
    try:
        return control.read(view) == control.value_of(text)
    except ValueError:
        return False
