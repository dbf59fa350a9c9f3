"""The package's error and warning classes."""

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
