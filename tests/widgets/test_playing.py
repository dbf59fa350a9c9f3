"""Play, Pause and Restart, on a view whose pictures take several turns of the event loop."""

import asyncio

import pytest

from hbic_widgets.common.errors import DataError
from hbic_widgets.figures.marks import Panel
from hbic_widgets.views.controls import Control
from hbic_widgets.views.sentence import Sentence
from hbic_widgets.views.view import FLUSH, Picture, View
from hbic_widgets.widgets.adapter import ViewWidget


class Counting(View):
    panels = ("count",)
    declared_controls = (Control("step", "slider", "Step", range(6), 0, play_seconds=0.001),)

    def __init__(self, fails_at=None):
        super().__init__()
        self.drawn, self.fails_at = [], fails_at

    def frames(self):
        step = self.values["step"]
        yield from [FLUSH] * 3  # Each rests for longer than the slider does.
        if step == self.fails_at:
            raise DataError("There is no answer here.")
        self.drawn.append(step)
        yield Picture({"count": Panel("Count", str(step))}, Sentence.plain(str(step)))


def opened(view):
    widget = ViewWidget(view)
    assert widget.sentence == "0"
    return widget, *widget._controls["step"].children


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0)


def test_playing_shows_every_step_and_then_begins_again():
    async def play_twice():
        view = Counting()
        widget, play, _, slider = opened(view)
        for _ in range(2):
            play.click()
            assert play.description == "Pause"
            await until(lambda: play.description == "Play" and not widget._state.scheduler.busy)
        assert view.drawn == [*range(6), *range(6)] and slider.value == 5

    asyncio.run(play_twice())


@pytest.mark.parametrize(("how", "ends_at"), [("pause", 2), ("restart", 0), ("move", 4), ("close", 2), ("leave", 2)])
def test_whatever_stops_it_leaves_it_stopped(how, ends_at):
    async def interrupt():
        view = Counting()
        widget, play, restart, slider = opened(view)
        play.click()
        await until(lambda: view.values["step"] == 2)
        stop = {
            "pause": play.click,
            "restart": restart.click,
            "move": lambda: setattr(slider, "value", 4),
            "close": widget.close,
            "leave": lambda: setattr(widget._state, "view", Counting()),  # as a lecture does
        }
        stop[how]()
        await until(lambda: play.description == "Play")
        await asyncio.sleep(0.1)
        assert view.values["step"] == ends_at
        assert widget._state.view is view or widget._state.view.values["step"] == 0

    asyncio.run(interrupt())


def test_it_stops_at_an_error_and_can_go_on_past_it():
    async def play_through():
        view = Counting(fails_at=3)
        widget, play, _, _ = opened(view)
        for said in ("There is no answer here.", "5"):
            play.click()
            await until(lambda: play.description == "Play")
            assert widget.sentence == said

    asyncio.run(play_through())


def test_with_no_event_loop_it_goes_straight_to_the_end():
    widget, play, _, _ = opened(Counting())
    play.click()
    assert widget.sentence == "5" and play.description == "Play"
