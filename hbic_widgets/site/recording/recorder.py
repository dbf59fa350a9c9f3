"""Move a view's controls through a grid, and keep the sentence and the panels at each position."""

import itertools
import math
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...common.errors import DataError, HbicWarning
from ...common.text import listed
from ...studies.workers import run_jobs
from ...views.sentence import Sentence
from ...views.view import View, last_picture
from .controls import PageControl, page_state
from .grid import recordable, thin
from .released_addresses import earlier_names, earlier_values
from .sources import Source


class Frame(NamedTuple):
    sentence: Sentence
    panels: dict[str, str]  # JSON, by name
    idle: list[str]  # the controls that do nothing here


@dataclass
class Recording:
    """A figure's frames at every position of its grid."""

    controls: list[dict[str, Any]] = field(default_factory=list)  # as `described` gives them
    openings: list[list[int]] = field(default_factory=list)  # each control's place, at each stage
    frames: list[Frame] = field(default_factory=list)
    style: str = ""  # the view's
    live: dict[str, Any] | None = None  # as Live in browser/position.js, if Python in the page has more to offer
    failure: str = ""  # why there are no frames

    def number(self, places: Sequence[int]) -> int:
        """The number of the frame at which the controls stand at those places."""
        return sum(place * control["stride"] for place, control in zip(places, self.controls, strict=True))

    @property
    def opening_frames(self) -> list[Frame]:
        return [self.frames[self.number(places)] for places in self.openings]


def record_all(sources: Sequence[Source], coarse: bool, n_jobs: int) -> list[Recording]:
    """Record each source, on several workers. They share a source that comes in several pieces."""
    jobs = []
    for index, source in enumerate(sources):
        pieces = 1 if coarse else source.pieces
        jobs += [(index, piece, pieces, source, coarse) for piece in range(pieces)]
    done: dict[tuple[int, int], Recording] = {}
    if not run_jobs(_job, jobs, done.update, n_jobs, progress=True, unit="figure"):
        raise KeyboardInterrupt
    for (index, piece), recording in sorted(done.items(), key=lambda item: item[0]):
        if piece:
            done[index, 0].frames += recording.frames
    return [done[index, 0] for index in range(len(sources))]


def _job(index: int, piece: int, pieces: int, source: Source, coarse: bool) -> dict[tuple[int, int], Recording]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", HbicWarning)  # The figures say the same.
        return {(index, piece): record(source, coarse, piece, pieces)}


def record(source: Source, coarse: bool = False, piece: int = 0, pieces: int = 1) -> Recording:
    """The frames of one of so many equal pieces of the grid."""
    try:
        views = source.views()
    except MemoryError:
        raise
    except DataError as error:
        return Recording(failure=str(error))
    controls, openings = planned_controls(views, source.controls, coarse)
    live = None if piece else _live(source, views[0], controls)
    # The last one changes fastest, so the first slider's neighbouring frames are loaded together.
    order = controls[::-1]
    order.sort(key=lambda control: (control.kind != "press", control.kind == "slider"))
    grid = list(itertools.product(*(control.values for control in order)))
    frames: list[Frame] = []
    known_panels: dict[str, str] = {}
    for values in grid[len(grid) * piece // pieces : len(grid) * (piece + 1) // pieces]:
        position = {control.name: value for control, value in zip(order, values, strict=True)}
        frames.append(_frame(source.view_to_move(views[0]), controls, position, known_panels))
    if live:
        live["source"]["work"] = views[0].saved_work({control.control.id: control.values for control in controls})
    strides = {each.name: math.prod(len(later.values) for later in order[i + 1 :]) for i, each in enumerate(order)}
    places = [[control.values.index(opening[control.name]) for control in controls] for opening in openings]
    return Recording([described(each, strides[each.name]) for each in controls], places, frames, views[0].style, live)


def _live(source: Source, view: View, recorded: Sequence[PageControl]) -> dict[str, Any] | None:
    """What a page needs in order to run the view itself. None if it cannot, or if the recording has everything."""
    if view.needs_outside_data:
        return None
    panels, _ = last_picture(view)  # Finishing can change the controls: it disables a study's Run and Stop.
    state = page_state(view, source.controls)
    has_hints = any(
        each.hint or any(plot.readout and plot.readout.hints for plot in each.plots) for each in panels.values()
    )
    if not has_hints and state["controls"] == [control.described() for control in recorded]:
        return None
    return {"source": source.described(), **state}


def planned_controls(
    views: Sequence[View], ids: Sequence[str] | None, coarse: bool
) -> tuple[list[PageControl], list[dict[str, Any]]]:
    """The controls with the values to record, and where they stand in each of the opening views."""
    controls = recordable(views[0], ids)
    openings = [{control.name: control.read(view) for control in controls} for view in views]
    thin(controls, openings, 0 if coarse else views[0].recording_plan().most_positions)
    return controls, openings


def described(control: PageControl, stride: int) -> dict[str, Any]:
    """As a RecordedControl in browser/position.js."""
    page = control.described()
    return page | {
        "stride": stride,
        "earlierNames": earlier_names(control.name),
        "earlierValues": earlier_values(control.name, page["values"]),
    }


def _frame(
    view: View, controls: Sequence[PageControl], position: Mapping[str, Any], known_panels: dict[str, str]
) -> Frame:
    """Many positions share a panel, so equal ones are kept once, in `known_panels`."""
    # A menu may put other controls back, and any move may undo a press.
    for control in sorted(controls, key=lambda control: (not control.is_choice, control.kind == "press")):
        with suppress(DataError):
            control.move(view, position[control.name])
    idle = [control.name for control in controls if control.is_idle(view)]
    # A picture of any other position would be a wrong answer.
    if refused := [each.label for each in controls if each.name not in idle and each.read(view) != position[each.name]]:
        problem = Sentence.problem(f"{listed(refused)} cannot stand there with the other settings. Move it.")
        return Frame(problem, {}, [])
    panels, sentence = last_picture(view)
    texts = {name: panel.json for name, panel in panels.items()}
    return Frame(sentence, {name: known_panels.setdefault(text, text) for name, text in texts.items()}, idle)
