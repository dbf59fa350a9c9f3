"""Patterns of columns, which are names, ranges, wildcards and positions: reading them, and writing them."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase
from itertools import groupby
from numbers import Integral
from os.path import commonprefix
from string import digits
from typing import Any

import numpy as np

from ..common.errors import DataError
from ..common.text import LONGEST_NAME, named, short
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
    if isinstance(item, slice | list | tuple | range | np.ndarray):
        return positions_of(item, names)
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
                raise DataError(f"The range {text!r} runs backwards. Write {short(names[last])}:{short(names[first])}.")
            return list(range(first, last + 1))
    if "," in text:
        return [position for part in text.split(",") if part.strip() for position in _resolve(part, names)]
    if "*" in text or "?" in text:
        # Brackets stay literal, since LimeSurvey puts them in names.
        if matches := [i for i, name in enumerate(names) if fnmatchcase(name, text.replace("[", "[[]"))]:
            return matches
        raise DataError(f"No column matches {text!r}. The columns are {named(names, 12)}.")
    unknown = next((end for end in map(str.strip, text.split(":")) if _find(end, names) is None), text)
    near = get_close_matches(unknown, [name[:200] for name in names[:3000]], n=1)
    hint = f"Did you mean {short(near[0])!r}?" if near else f"The columns are {named(names, 12)}."
    raise DataError(f"There is no column {unknown!r}. {hint}")


def _find(text: str, names: list[str]) -> int | None:
    if text in names:
        return names.index(text)
    return int(text) - 1 if text.isdecimal() and 1 <= int(text) <= len(names) else None


def in_few_words(positions: Sequence[int], names: list[str]) -> str:
    """Columns for a sentence, with a long unbroken stretch given by its ends."""
    if len(positions) > 4 and list(positions) == list(range(positions[0], positions[-1] + 1)):
        return f"{short(names[positions[0]])} to {short(names[positions[-1]])}"
    return named(names[position] for position in positions)


def patterns_for(wanted: Collection[int], names: list[str], harmless: Collection[int] = ()) -> list[str]:
    """Ranges and names, or else one wildcard, that match the `wanted` columns, and no others but `harmless` ones."""
    allowed, patterns = {*wanted, *harmless}, []
    for _, run in groupby(range(len(names)), allowed.__contains__):
        own = [reference(position, names) for position in run if position in wanted]
        patterns += [f"{own[0]}:{own[-1]}"] if len(own) > 2 else own
    start, end = (commonprefix([names[i][::way] for i in wanted])[::way] for way in (1, -1))  # noqa: RUF071 (not paths)
    wildcard = f"{start.rstrip(digits)}*{end.lstrip(digits)}"
    if len(patterns) > 1 and _is_plain(start + end) and wildcard not in names:
        matches = {i for i, name in enumerate(names) if fnmatchcase(name, wildcard.replace("[", "[[]"))}
        return [wildcard] if set(wanted) <= matches <= allowed else patterns
    return patterns


def patterns_in_order(wanted: list[int], names: list[str]) -> list[str]:
    """Few words for these columns, which give them in this order."""
    patterns = patterns_for(set(wanted), names)
    return patterns if positions_of(patterns, names) == wanted else [reference(position, names) for position in wanted]


def reference(position: int, names: list[str]) -> str:
    """A column's name, or its position if the name would be misread inside an option."""
    number = str(position + 1)
    return names[position] if _is_plain(names[position]) or number in names else number


def _is_plain(name: str) -> bool:
    is_odd = len(name) > LONGEST_NAME or name.startswith("-") or any(mark in name for mark in ":,;=<>!*?'\"")
    return name.isprintable() and not is_odd
