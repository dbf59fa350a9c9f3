"""The package's error and warning classes, and the wording they share."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral, Real
from typing import Any

# Notes that start with this may change the answer. They are shown first, and in bold.
CHECK = "Check: "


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


def listed(items: Iterable[object], most: int = 6) -> str:
    """Join items for a sentence, cutting a long list short."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise DataError(f"{name} must be a whole number, {least} or more; got {value!r}.")
    return int(value)


def real_number(name: str, value: object, *, positive: bool = False) -> float:
    """Accept a finite number that is not negative."""
    number = float(value) if isinstance(value, Real) else math.nan
    if not math.isfinite(number) or number < 0 or (positive and number == 0):
        raise DataError(f"{name} must be a number {'above 0' if positive else 'from 0 up'}; got {value!r}.")
    return number


def one_of(name: str, value: object, options: Iterable[str]) -> str:
    known = list(options)
    if not isinstance(value, str) or value not in known:
        raise DataError(f"{name} must be one of {', '.join(map(repr, known))}; got {value!r}.")
    return value


def one_or_many(value: Any) -> list[Any]:
    """For an option that takes one value or several. A string is one."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
