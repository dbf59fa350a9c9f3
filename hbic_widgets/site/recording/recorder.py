"""Turn a rig's knobs through their grid, and keep the sentence and the panels at each position."""

import itertools
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ...common.errors import DataError, HbicWarning
from ...common.text import listed
from ...figures.marks import Panel, panel_data, to_json
from ...studies.workers import run_jobs
from ...views.sentence import Sentence
from .controls import SAMPLES
from .grid import thin
from .rigs import Rig
from .sources import CellSource, SceneSource

Source: TypeAlias = CellSource | SceneSource


class Frame(NamedTuple):
    sentence: Sentence
    panels: dict[str, str]  # JSON, by name
    idle: list[str]  # the knobs that do nothing here


@dataclass
class Recording:
    knobs: list[dict[str, Any]] = field(default_factory=list)  # as Knob in browser/knobs.js
    openings: list[list[int]] = field(default_factory=list)  # each knob's place, at each stage
    frames: list[Frame] = field(default_factory=list)
    classes: Sequence[str] = ()
    failure: str = ""  # why there are no frames

    def number(self, places: Sequence[int]) -> int:
        return sum(place * knob["stride"] for place, knob in zip(places, self.knobs, strict=True))

    @property
    def opening_frames(self) -> list[Frame]:
        return [self.frames[self.number(places)] for places in self.openings]


def record_all(sources: Sequence[Source], coarse: bool, n_jobs: int) -> list[Recording]:
    """In the sources' order. The explorer is most of the work, so the workers share it."""
    jobs = []
    for index, source in enumerate(sources):
        is_explorer = isinstance(source, CellSource) and source.cells[-1].endswith("hw.Explorer()")
        pieces = SAMPLES if is_explorer and not coarse else 1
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
    try:
        rig = source.rig()
    except DataError as error:
        if isinstance(error, MemoryError):
            raise
        return Recording(failure=str(error))
    openings = rig.openings()
    thin(rig.knobs, openings, 0 if coarse else rig.budget)
    grid = list(itertools.product(*(knob.values for knob in rig.order)))
    share = grid[len(grid) * piece // pieces : len(grid) * (piece + 1) // pieces]
    names, texts = [knob.name for knob in rig.order], _Texts()
    frames = [_frame(rig, dict(zip(names, values, strict=True)), texts) for values in share]
    rig.stage.board.close()
    places = [[knob.values.index(opening[knob.name]) for knob in rig.knobs] for opening in openings]
    return Recording(_described(rig), places, frames, rig.classes)


def _described(rig: Rig) -> list[dict[str, Any]]:
    strides, stride = {}, 1
    for knob in reversed(rig.order):
        strides[knob.name], stride = stride, stride * len(knob.values)
    fields = ("name", "label", "kind", "values", "button")
    return [{**{name: getattr(knob, name) for name in fields}, "stride": strides[knob.name]} for knob in rig.knobs]


class _Texts(dict[str, str]):
    """Many positions share a panel, so equal ones are kept once."""

    def of(self, panel: Panel) -> str:
        text = to_json(panel_data(panel, gestures=False))
        return self.setdefault(text, text)


def _frame(rig: Rig, position: Mapping[str, str], texts: _Texts) -> Frame:
    stage = rig.stage
    with stage.scheduler.held():
        rig.go_to_opening[0]()
        for knob in rig.order:
            knob.turn(position[knob.name])
    stage.scheduler.settle()
    if stage.error and (not isinstance(stage.error, DataError) or isinstance(stage.error, MemoryError)):
        raise stage.error
    idle = [knob.name for knob in rig.knobs if knob.is_idle()]
    # A picture of any other position would be a wrong answer.
    if refused := [knob.label for knob in rig.knobs if knob.name not in idle and knob.read() != position[knob.name]]:
        return Frame(
            Sentence.problem(f"{listed(refused)} cannot stand there with the other settings. Move it."), {}, []
        )
    return Frame(stage.sentence, {name: texts.of(panel) for name, panel in stage.current.items()}, idle)
