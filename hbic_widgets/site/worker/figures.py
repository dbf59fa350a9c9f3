"""Host views for a page: take the reader's actions, and post the pictures. browser/live.js is the other end."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...common.errors import DataError
from ...figures.marks import Gesture, Panel, to_json
from ...views.state import ViewState
from ...views.view import View
from ..recording.controls import page_controls, page_state
from ..recording.sources import live_view
from .messages import post
from .positions import restore


class LiveFigure:
    """A view, and what the page has been told of it."""

    def __init__(self, channel: str, view: View, ids: Sequence[str] | None = None) -> None:
        self.state, self.ids, self._channel = ViewState(view), ids, channel
        self._sent: dict[str, Panel] = {}
        self._told: dict[str, Any] = {}
        self.state.on_update.append(self._update)

    def carry_out(self, action: Mapping[str, Any]) -> bool:
        """Change the view, and say whether to redraw."""
        view = self.state.view
        if "gesture" in action:
            return view.handle(Gesture(**{name: part for name, part in action["gesture"].items() if part is not None}))
        control = next(each for each in page_controls(view, self.ids) if each.name == action["name"])
        if "value" not in action:
            view.press(control.control.id)
            return True
        try:
            value = control.value_of(action["value"])
        except ValueError:
            raise DataError(f"{control.label} cannot take that value.") from None
        return control.move(view, value)

    @property
    def position(self) -> dict[str, str]:
        return self._told["position"]

    def answer(self, warning: str, has_changed: bool) -> None:
        """Tell the page where its actions have led, before any picture of that."""
        self._told = page_state(self.state.view, self.ids)
        post(self._channel, to_json({"answer": {"warning": warning, "hasChanged": has_changed}, "state": self._told}))

    def _update(self) -> None:
        """Post what has changed. For a panel that is behind, the page keeps whatever it is showing."""
        state, status = self.state, self.state.status
        current = {name: panel for name, panel in state.panels.items() if name not in status.behind}
        changed = {name: panel for name, panel in current.items() if panel is not self._sent.get(name)}
        self._sent |= changed
        rest = {"sentence": state.sentence._asdict(), "status": status._replace(names=state.view.panels)._asdict()}
        if (now := page_state(state.view, self.ids)) != self._told:
            rest["state"] = self._told = now
        panels = ",".join(f"{to_json(name)}:{panel.json}" for name, panel in changed.items())
        post(self._channel, f'{{"panels":{{{panels}}},{to_json(rest)[1:]}')


_FIGURES: dict[str, LiveFigure] = {}  # by channel


def show(channel: str, view: View) -> LiveFigure:
    """Start drawing a view for the page's Figure that follows this channel."""
    close(channel)
    _FIGURES[channel] = LiveFigure(channel, view)
    _FIGURES[channel].state.refresh()
    return _FIGURES[channel]


def act(
    channel: str, actions: Sequence[Mapping[str, Any]], recorded: Mapping[str, Sequence[str]] | None = None
) -> None:
    """Carry out a reader's actions, of which the first may open a figure, and start drawing it.

    The page has its own pictures for every mixture of the `recorded` values, so those positions are not drawn.
    """
    has_changed, warning = False, ""
    for action in actions:
        try:
            if "source" in action:
                view, ids = live_view(action["source"])
                _FIGURES[channel] = LiveFigure(channel, view, ids)
                has_changed, warning = True, restore(view, ids, action["position"])
            else:
                has_changed |= _FIGURES[channel].carry_out(action)
        except DataError as error:
            warning = str(error)
    figure = _FIGURES[channel]
    figure.answer(warning, has_changed)
    if has_changed:
        figure.state.scheduler.cancel()
        if not recorded or any(text not in recorded.get(name, ()) for name, text in figure.position.items()):
            figure.state.refresh()


def close(channel: str) -> None:
    if figure := _FIGURES.pop(channel, None):
        figure.state.scheduler.cancel()
