"""Columns that are probably not items, and values off the items' scale. They are reported, never changed."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from ..common.arrays import Array
from ..common.notes import Note
from ..common.text import listed
from .columns import Column
from .end_codes import USUAL_TOPS
from .exclusions import IDENTIFIER
from .scales import BLOCK

_APART = r"(?:.*[ ._-])?(?:{})(?:[ ._-].*)?"
_NUMBERING = r"[ ._-]?(?:id|nr|no|num(?:ber)?|code)?"
_ATTENTION, _BACKGROUND = "an attention check", "a background question"
_ROLES = {
    "an identifier": re.compile(
        rf"{IDENTIFIER.pattern}|(?i:(?:rater|judge|assessor|panell?ist|person|user|student|patient|product|sample"
        rf"|stimulus|trial|session|wave|cluster|strat(?:um|a)|psu|site|interviewer|batch|version){_NUMBERING})"
    ),
    "a sampling weight": re.compile(
        _APART.format(r"[a-z]{0,5}(?:wght|wgt)\w*|wt\d*|wt(?:ss|int|mec|fin)\w*|(?:p|d|f|sampl\w+|survey)weight"), re.I
    ),
    "a scale's total or mean": re.compile(
        rf"(?i:{_APART.format('total|tot|sum|sumscore|mean|avg|average|composite')})|.*[a-zA-Z0-9](?:Total|Sum|Mean)"
    ),
    _ATTENTION: re.compile(_APART.format(r"(?:attention|attn)[ ._-]?(?:check|chk)\d*"), re.I),
    _BACKGROUND: re.compile(
        r"(?:resp(?:ondent)?[ ._-]?)?(?:age|sex|gender|educ(?:ation)?|income|race|ethnicity|marital|country|region"
        r"|school|grade|class|group|condition|household|hh|year|birth[ ._-]?year|zip)"
        r"[ ._-]?(?:group|cat|yrs?|years?|mo|size|level|code|band|status)?",
        re.I,
    ),
}
_WEIGHT = re.compile(_APART.format(r"weights?\d*|w"), re.I)
_REMEDY = "What is not an item can change k: leave it out with the exclude option."


def non_item_notes(
    columns: list[Column], codes: Mapping[str, list[float]], row_numbers: Array, expected: Collection[float] = ()
) -> Iterator[Note]:
    """Checks on columns that may not be items, and on values that lie off the items' scale.

    `codes` are each column's suspected codes, and `expected` the off-scale values that the caller knows of.
    """
    ends = {
        column.name: (values.min(), values.max())
        for column in columns
        if column.is_whole and len(values := np.setdiff1d(column.levels, codes[column.name], assume_unique=True))
    }
    scale = _shared_scale(columns, ends)
    sharing = Counter(ends.values())
    by_role: dict[str, list[str]] = defaultdict(list)
    for column in columns:
        on_scale = scale is not None and ends.get(column.name) == scale
        if role := _role(column, on_scale):
            by_role[role].append(column.name)
    # A word in the names of many columns describes the items.
    by_role = {role: names for role, names in by_role.items() if 2 * len(names) < len(columns)}
    for role, names in by_role.items():
        subject = "it" if len(names) == 1 else "each"
        yield Note.check("not-an-item", f"kept {listed(names, 12)}, though {subject} looks like {role}. {_REMEDY}")
    yield from _gap_notes(columns, codes)
    if scale is None:
        return

    low, high = scale
    named = {name for names in by_role.values() for name in names}
    slips: list[str] = []
    unlike: list[str] = []
    other_scale: list[str] = []
    for column in (column for column in columns if column.name not in named and column.count()):
        own, numbers = ends.get(column.name), column.numbers
        outside = ((numbers < low) | (numbers > high) | (numbers > np.floor(numbers))) & ~np.isin(
            numbers, codes[column.name]
        )
        if column.count(outside) > max(1, len(row_numbers) / 20) or (own and own[0] <= low and _is_binary(column)):
            # Skewed items can stop a step short, and then outvote those that reach the true top.
            is_near = own and high not in USUAL_TOPS and len(column.levels) > 2 and low <= own[0] < own[1] - 1 <= high
            is_rating = column.coding or is_near or (own and sharing[own] >= BLOCK and own[1] - own[0] <= 10)
            (other_scale if is_rating else unlike).append(column.name)
        elif (outside := outside & ~np.isin(numbers, list(expected))).any():
            values = column.values()
            slips += [f"{values[row]:g} in row {row_numbers[row]} of {column.name}" for row in column.rows(outside)]
    usual = f"most ratings run from {low:g} to {high:g}"
    if slips:
        yield Note.check(
            "off-scale", f"{usual}, but there is a {listed(slips, 3)}. Correct any that is a slip or a code."
        )
    if unlike:
        subject = "it does" if len(unlike) == 1 else "they do"
        yield Note.check("not-an-item", f"kept {listed(unlike, 12)}, though {usual} and {subject} not. {_REMEDY}")
    if other_scale:
        yield Note("other-scale", f"Unlike {listed(other_scale)}, {usual}.")


def _is_binary(column: Column) -> bool:
    return len(column.levels) == 2 and (column.count() >= 20 or column.levels[1] - column.levels[0] == 1)


def _gap_notes(columns: list[Column], codes: Mapping[str, list[float]]) -> Iterator[Note]:
    """Qualtrics numbers choices as they are added, so an edited scale can run 1, 2, 3, 11, 12."""
    by_levels = defaultdict(list)
    for column in columns:
        if column.is_whole and not column.coding and len(column.levels) <= 11 and column.count() >= 30:
            by_levels[tuple(np.setdiff1d(column.levels, codes[column.name]))].append(column.name)
    for levels, names in by_levels.items():
        if len(names) >= BLOCK and len(levels) > 2 and min(np.diff(levels)) == 1 and max(np.diff(levels)) > 2:
            yield (
                Note.check(
                    "uneven-codes",
                    f"the values of {listed(names)} jump: {listed((f'{level:g}' for level in levels), 11)}. If "
                    "they are codes for evenly spaced answers, export the answers as words, or renumber them.",
                )
            )


def _shared_scale(columns: list[Column], ends: Mapping[str, tuple[float, float]]) -> tuple[float, float] | None:
    """The ends of the short scale that the most columns have, a few slips aside."""
    short = {name: pair for name, pair in ends.items() if 2 <= pair[1] - pair[0] <= 10}
    if not short:
        return None
    # Each end is voted on by itself, since a skewed item reaches only one of them.
    high = Counter(high for _, high in short.values()).most_common(1)[0][0]
    low = Counter(low for low, top in short.values() if top == high).most_common(1)[0][0]
    lowest = min(low for low, top in short.values() if abs(top - high) <= 1)
    if 0 <= lowest < low and (lowest or high not in USUAL_TOPS):
        low = lowest
    within = [c for c in columns if c.name in short and short[c.name][0] >= low - 1 and short[c.name][1] <= high + 1]
    # Rounded measurements end wherever they happen to.
    agreed = sum(pair == (low, high) for pair in short.values()) >= max(3, len(within) / 2, len(short) / 3)
    if len(within) < max(4, len(columns) / 4) or not (agreed or (low == 1 and 4 <= high <= 7)):
        return None
    at_top, below = (sum(column.count(column.numbers == value) for column in within) for value in (high, high - 1))
    if low == 1 and high in (6, 8) and 10 * at_top < below and 100 * at_top < sum(c.count() for c in within):
        high -= 1
    return low, high


def _role(column: Column, on_scale: bool) -> str | None:
    """What a column seems to be in place of an item, such as "a sampling weight", or None."""
    if len(column.levels) < 2:
        return None
    if column.nominal:
        return _BACKGROUND
    if len(column.name.split()) <= 3:  # A longer name is the question itself.
        for role, pattern in _ROLES.items():
            # An item may be called "mean" or "national_id", but age groups can share the items' scale.
            if pattern.fullmatch(column.name) and (not on_scale or role in (_ATTENTION, _BACKGROUND)):
                return role
    # A body's weight may well be an item.
    if (
        _WEIGHT.fullmatch(column.name)
        and not column.is_whole
        and column.levels[0] >= 0
        and 0.7 < column.total / column.count() < 1.4
    ):
        return "a sampling weight"
    if column.is_whole and not on_scale and len(column.levels) > 4 and column.count() >= 20:
        start = column.values(slice(1000))
        if (np.diff(start) >= 0).all() and (np.diff(column.values()) >= 0).all():
            return "an identifier"
    return None
