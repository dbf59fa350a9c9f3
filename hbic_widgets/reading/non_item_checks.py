"""Columns that are probably not items. They are reported, never changed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from ..common.notes import Note
from ..common.text import listed
from .codes.blocks import BLOCK, Scale
from .codes.off_scale import OffScale
from .columns import Column
from .exclusions import IDENTIFIER
from .remedies import Remedies

_APART = r"(?:.*[ ._-])?(?:{})(?:[ ._-].*)?"
_NUMBERING = r"[ ._-]?(?:id|nr|no|num(?:ber)?|code)?"
_ATTENTION, _BACKGROUND = "an attention check", "a background question"
_ROLES = {
    "an identifier": re.compile(
        rf"{IDENTIFIER.pattern}|(?i:(?:rater|judge|assessor|panell?ist|person|user|student|patient|product|sample"
        rf"|stimulus|trial|cluster|strat(?:um|a)|psu|site|interviewer|batch|version){_NUMBERING})"
    ),
    "the number of an occasion": re.compile(rf"(?:session|wave){_NUMBERING}", re.I),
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
_COMPLETE_SCALES = (Scale(1, 5), Scale(1, 7))
_WEIGHT = re.compile(_APART.format(r"weights?\d*|w"), re.I)


def non_item_notes(columns: list[Column], off_scale: OffScale, remedies: Remedies) -> Iterator[Note]:
    """One check on all the columns that may not be items, and notes on items whose scales are unusual."""
    scales = {column.name: off_scale.scales[column.name] for column in columns if column.name in off_scale.scales}
    shared = _shared_scale(scales, len(columns))
    by_role: dict[str, list[str]] = defaultdict(list)
    for column in columns:
        if role := _role(column, on_scale=shared is not None and scales.get(column.name) == shared):
            by_role[role].append(column.name)
    # A word in the names of many columns describes the items.
    by_role = {role: names for role, names in by_role.items() if 2 * len(names) < len(columns)}
    suspects = [name for names in by_role.values() for name in names]
    reasons = [
        f"The column {names[0]} looks like {role}."
        if len(names) == 1
        else f"The columns {listed(names, 12)} each look like {role}."
        for role, names in by_role.items()
    ]

    if shared:
        usual = f"Most ratings run from {shared.low} to {shared.high}"
        others = [column for column in columns if column.name not in suspects and _is_off(column, shared, off_scale)]
        other_scale = [column.name for column in others if _is_other_rating(column, shared, scales)]
        if unlike := [column.name for column in others if column.name not in other_scale]:
            reasons.append(f"{usual}, but {listed(unlike, 12)} {'does' if len(unlike) == 1 else 'do'} not.")
            suspects += unlike
        if other_scale:
            verb = "has" if len(other_scale) == 1 else "have"
            yield Note("other-scale", f"{usual}, but {listed(other_scale)} {verb} another scale.")
    if reasons:
        one = len(suspects) == 1
        opening = (
            "a column may not be an item, but was kept." if one else "some columns may not be items, but were kept."
        )
        closing = f"A column that is not an item can change k. This option leaves {'it' if one else 'them all'} out:"
        yield Note.check("not-an-item", " ".join([opening, *reasons, closing]), remedies.exclude(suspects))
    yield from _gap_notes(columns, off_scale.by_name)


def _shared_scale(scales: Mapping[str, Scale], columns: int) -> Scale | None:
    """The scale of three or more points that the most columns have, if enough of them do."""
    for scale, users in Counter(scales.values()).most_common():
        if scale.high - scale.low >= 2:
            return scale if users >= max(4, columns / 4) else None
    return None


def _is_off(column: Column, shared: Scale, off_scale: OffScale) -> bool:
    """Whether a column is not answered on the shared scale, leaving aside its suspected codes."""
    if column.count() == 0:
        return False
    if _is_binary(column) and column.levels[0] <= shared.low < shared.high - 2:
        return True
    numbers = column.numbers
    outside = (numbers < shared.low) | (numbers > shared.high) | (numbers > np.floor(numbers))
    return column.count(outside & ~np.isin(numbers, off_scale.by_name[column.name])) > max(1, column.count() / 20)


def _is_other_rating(column: Column, shared: Scale, scales: Mapping[str, Scale]) -> bool:
    if column.coding:
        return True
    if not (own := scales.get(column.name)):
        return False
    # Skewed items can stop a step short, and then outvote those that reach the true end.
    is_near = abs(own.low - shared.low) + abs(own.high - shared.high) == 1 and own.high - own.low >= 2
    holders = sum(scale.holds(own.low) and scale.holds(own.high) for scale in scales.values() if scale != shared)
    return (
        list(scales.values()).count(own) >= BLOCK
        or (holders > BLOCK and len(column.levels) > 2)
        or (is_near and shared not in _COMPLETE_SCALES)
    )


def _is_binary(column: Column) -> bool:
    return len(column.levels) == 2 and (column.count() >= 20 or column.levels[1] - column.levels[0] == 1)


def _gap_notes(columns: list[Column], codes: Mapping[str, list[float]]) -> Iterator[Note]:
    """Qualtrics numbers choices as they are added, so an edited scale can run 1, 2, 3, 11, 12."""
    by_levels = defaultdict(list)
    for column in columns:
        if column.is_whole and not column.coding and len(column.levels) <= 11 and column.count() >= 30:
            by_levels[tuple(np.setdiff1d(column.levels, codes[column.name]))].append(column.name)
    anywhere = {level for levels in by_levels for level in levels}  # Skewed items skip rare answers by chance.
    for levels, names in by_levels.items():
        if (
            len(names) >= BLOCK
            and len(levels) > 2
            and min(np.diff(levels)) == 1
            and max(np.diff(levels)) > 2
            and not set(range(int(levels[0]), int(levels[-1]))) <= anywhere
        ):
            yield (
                Note.check(
                    "uneven-codes",
                    f"the values of {listed(names)} jump: {listed((f'{level:g}' for level in levels), 11)}. If "
                    "they are codes for evenly spaced answers, export the answers as words, or renumber them.",
                )
            )


def _role(column: Column, *, on_scale: bool) -> str | None:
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
