"""What the modules that give advice may know of a Selection."""

from collections.abc import Mapping
from typing import Protocol

from ...common.notes import Note
from ...data.dataset import Dataset
from ..fitting.fit_result import Fit

CLOSE_MARGIN = 1.0


class Scored(Protocol):
    """The part of a Selection that advice needs. Selection calls the modules that advise, so they cannot import it."""

    @property
    def data(self) -> Dataset: ...
    @property
    def fits(self) -> Mapping[int, Fit]: ...
    @property
    def best(self) -> Mapping[str, int]: ...
    @property
    def runner_up(self) -> Mapping[str, int]: ...
    @property
    def margin(self) -> Mapping[str, float]: ...
    @property
    def notes(self) -> tuple[Note, ...]: ...
