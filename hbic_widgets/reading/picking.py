"""The columns that the user asks for: names, ranges, wildcards and positions."""

import re
from difflib import get_close_matches
from fnmatch import fnmatchcase
from numbers import Integral
from typing import Any

import numpy as np

from ..common.errors import DataError
from ..common.text import listed
from ..common.validation import one_or_many


def positions_of(columns: Any, names: list[str]) -> list[int]:
    """The positions, from 0, of the columns that a `columns` or `exclude` option names."""
    if isinstance(columns, slice):
        ends = columns.start, columns.stop
        by_name = any(isinstance(end, str) for end in ends)
        columns = f"{ends[0] or ''}:{ends[1] or ''}" if by_name else range(len(names))[columns]
    items = one_or_many(columns)
    if any(isinstance(item, bool | np.bool_) for item in items):
        if len(items) != len(names):
            raise DataError(f"True and False choose columns only as a mask, with one for each of the {len(names)}.")
        return np.flatnonzero(items).tolist()
    return list(dict.fromkeys(position for item in items for position in _resolve(item, names)))


def _resolve(item: Any, names: list[str]) -> list[int]:
    """The positions that one name, range, wildcard or number stands for."""
    if isinstance(item, Integral):
        if not -len(names) <= int(item) < len(names):
            raise DataError(f"There is no column at position {item}: positions run from 0 to {len(names) - 1}.")
        return [int(item) % len(names)]
    text = str(item).strip()
    if (position := _find(text, names)) is not None:
        return [position]
    for colon in (match.start() for match in re.finditer(":", text)):  # A name may itself hold a colon.
        first = _find(text[:colon].strip() or names[0], names)
        last = _find(text[colon + 1 :].strip() or names[-1], names)
        if first is not None and last is not None:
            if last < first:
                raise DataError(f"The range {text!r} runs backwards. Write {names[last]}:{names[first]}.")
            return list(range(first, last + 1))
    if "," in text:
        return [position for part in text.split(",") if part.strip() for position in _resolve(part, names)]
    if "*" in text or "?" in text:
        # Brackets stay literal, since LimeSurvey puts them in names.
        if matches := [i for i, name in enumerate(names) if fnmatchcase(name, text.replace("[", "[[]"))]:
            return matches
        raise DataError(f"No column matches {text!r}. The columns are {listed(names, 12)}.")
    unknown = next((end for end in map(str.strip, text.split(":")) if _find(end, names) is None), text)
    near = get_close_matches(unknown, names, n=1)
    hint = f"Did you mean {near[0]!r}?" if near else f"The columns are {listed(names, 12)}."
    raise DataError(f"There is no column {unknown!r}. {hint}")


def _find(text: str, names: list[str]) -> int | None:
    if text in names:
        return names.index(text)
    return int(text) - 1 if text.isdecimal() and 1 <= int(text) <= len(names) else None
