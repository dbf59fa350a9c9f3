"""Checks on the options that users give. Each returns the value, or raises DataError."""

import math
from collections.abc import Iterable
from itertools import islice
from numbers import Integral, Real
from typing import Any

from .errors import DataError

MOST_VALUES = 200_000  # in one option: more than a table can have columns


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


def number_between(name: str, value: Any, low: float, high: float) -> Any:
    if not low <= value <= high:
        raise DataError(f"{name} must be from {low:.12g} to {high:.12g} here; got {value}.")
    return value


def one_of(name: str, value: object, options: Iterable[str]) -> str:
    known = list(options)
    if not isinstance(value, str) or value not in known:
        raise DataError(f"{name} must be one of {', '.join(map(repr, known))}; got {value!r}.")
    return value


def instance_of(function: str, value: object, kind: type, source: str) -> None:
    if not isinstance(value, kind):
        raise DataError(f"{function} takes the result of {source}, not a {type(value).__name__}.")


def one_or_many(value: Any) -> list[Any]:
    """A list, from an option that takes one value or several. A string counts as one."""
    values = (
        list(islice(value, MOST_VALUES + 1)) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    )
    if len(values) > MOST_VALUES:
        raise DataError(f"An option was given more than {MOST_VALUES:,} values. Give only those that you need.")
    return values
