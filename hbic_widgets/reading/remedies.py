"""The exact options that notes and errors suggest, written as the user would type them."""

import shlex
from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ..common.errors import DataError
from ..common.text import listed
from .cells import as_text
from .codes.declared import EVERY_COLUMN, CodesByPattern
from .picking import positions_of

Interface: TypeAlias = Literal["python", "command", "widget"]


class Remedies(NamedTuple):
    """Writes options for one table, and for the interface that is reading it."""

    interface: Interface
    names: list[str]
    declared: CodesByPattern  # the missing codes given so far

    def missing(self, codes: CodesByPattern) -> str:
        if self.interface == "widget":
            return f"Missing codes: {as_typed(codes)}"
        if self.interface == "command":
            return shlex.join(["--missing", *_typed_groups(codes)])
        # Python's option cannot be given twice, so this one must also hold the codes that were declared before.
        whole = {
            pattern: [*self.declared.get(pattern, ()), *map(_plain, codes.get(pattern, ()))]
            for pattern in self.declared | codes
        }
        return _call("missing", whole[EVERY_COLUMN] if list(whole) == [EVERY_COLUMN] else whole)

    def exclude(self, names: Collection[str]) -> str:
        if self.interface == "widget":
            return f"In the list of columns, deselect {listed(names, 12)}."
        parts = patterns_for([self.names.index(name) for name in names], self.names)
        return shlex.join(["--exclude", *parts]) if self.interface == "command" else _call("exclude", parts)

    def rows(self, name: str, value: str | float) -> str:
        condition = f"{_reference(self.names.index(name), self.names)}={as_text(value)}"
        if self.interface == "widget":
            return f"Only rows where: {condition}"
        return shlex.join(["--rows", condition]) if self.interface == "command" else _call("rows", condition)

    def exclude_rows(self, kind: str) -> str:
        if self.interface == "widget":
            return f"Tick 'Leave out {kind} rows'."
        return f"--exclude-rows {kind}" if self.interface == "command" else _call("exclude_rows", kind)


def _call(option: str, value: object) -> str:
    return f"read_table(..., {option}={value!r})"


def _plain(code: str | float) -> str | float:
    return int(code) if isinstance(code, float) and code.is_integer() else code


def as_typed(codes: CodesByPattern) -> str:
    """Codes as they are typed in the widget's box."""
    return "; ".join(_typed_groups(codes))


def _typed_groups(codes: CodesByPattern) -> list[str]:
    groups = []
    for pattern, own in codes.items():
        texts = list(map(as_text, own))
        # A label with such a mark in it is recognised only when it stands alone.
        alone = [text for text in texts if any(mark in text for mark in ",;=")]
        together = ",".join(text for text in texts if text not in alone)
        groups += [text if pattern == EVERY_COLUMN else f"{pattern}={text}" for text in (together, *alone) if text]
    return groups


def in_few_words(positions: Sequence[int], names: list[str]) -> str:
    """Columns for a sentence, with a long unbroken stretch given by its ends."""
    if len(positions) > 4 and list(positions) == list(range(positions[0], positions[-1] + 1)):
        return f"{names[positions[0]]} to {names[positions[-1]]}"
    return listed(names[position] for position in positions)


def patterns_for(wanted: Collection[int], names: list[str], harmless: Collection[int] = ()) -> list[str]:
    """Wildcards, ranges and names that match the `wanted` columns, and no others except `harmless` ones."""
    allowed, left, patterns = {*wanted, *harmless}, sorted(wanted), []
    while left:
        first = last = left[0]
        while last + 1 in allowed and last < left[-1]:
            last += 1
        stretch = [position for position in left if position <= last]
        candidates = [_reference(first, names)]
        if len(stretch) > 2:
            candidates.append(f"{_reference(first, names)}:{_reference(stretch[-1], names)}")
        for group in (left, stretch):
            stem = _common_start([names[position] for position in group]).rstrip("0123456789")
            if stem and _is_plain(stem) and len(group) > 1:
                candidates.insert(1, f"{stem}*")
        matches = {pattern: _matches(pattern, names) for pattern in candidates}
        safe: Mapping[str, set[int]] = {key: found for key, found in matches.items() if found <= allowed}
        best = max(safe, key=lambda pattern: len(safe[pattern].intersection(left)))
        patterns.append(best)
        left = [position for position in left[1:] if position not in safe[best]]
    # A later wildcard may cover all that an earlier one does.
    found = {pattern: _matches(pattern, names).intersection(wanted) for pattern in patterns}
    return [pattern for pattern in patterns if not any(found[pattern] < other for other in found.values())]


def references(positions: Sequence[int], names: list[str]) -> list[str]:
    """Each of these columns, as an option can name it."""
    return [_reference(position, names) for position in positions]


def _common_start(names: list[str]) -> str:
    start = names[0]
    while not all(name.startswith(start) for name in names):
        start = start[:-1]
    return start


def _matches(pattern: str, names: list[str]) -> set[int]:
    try:
        return set(positions_of(pattern, names))
    except DataError:
        return set()


def _reference(position: int, names: list[str]) -> str:
    """A column's name, or its position if the name would be misread inside an option."""
    number = str(position + 1)
    return names[position] if _is_plain(names[position]) or number in names else number


def _is_plain(name: str) -> bool:
    return name.isprintable() and not name.startswith("-") and not any(mark in name for mark in ",;=<>!*?'\"")
