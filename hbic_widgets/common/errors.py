"""The package's errors and warnings."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager


class DataError(ValueError):
    """The data or an option cannot be used. The message names the cause and the remedy."""


class OutOfMemory(DataError, MemoryError):
    def __init__(self, *_: object) -> None:
        super().__init__("There is not enough memory for this. Use fewer rows or columns, or a machine with more.")


@contextmanager
def enough_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise OutOfMemory from None


class HbicWarning(UserWarning):
    """The work went on, but something about it needs your attention."""


def warn(message: str) -> None:
    """Give an HbicWarning that points at the user's own line, however deep in the package it arises."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("hbic_widgets.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, HbicWarning, stacklevel=level)
