"""The options for reading a table, as one value that can write itself as Python or as a command."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ..common.errors import DataError
from ..common.validation import one_of, one_or_many
from .cells import as_text

STRAIGHT_LINED, REPEATED, SUMMARY, QUOTED = ROW_KINDS = "straight-lined", "repeated", "summary", "quoted"
EVERY_COLUMN = "*"
CodesByPattern: TypeAlias = dict[Any, list[Any]]  # A key is anything that the columns option takes.
_LISTS = ("exclude", "keep", "rows", "exclude_rows", "keep_rows")
_CODES = ("missing", "keep_values")
_SEPARATORS = {"\t": "tab", " ": "space"}


class Options(NamedTuple):
    """What the user has stated. `read_table` describes each field."""

    columns: Any = None
    exclude: Any = None
    keep: Any = None
    missing: Any = None
    keep_values: Any = None
    rows: Any = None
    exclude_rows: Any = None
    keep_rows: Any = None
    scale: Any = None
    n: int | None = None
    sep: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | int | None = None
    sheet: str | None = None
    as_is: bool = False

    @property
    def given(self) -> dict[str, Any]:
        """The fields that have been set."""
        unset = (None, False)
        fields = {name: value for name, value in self._asdict().items() if not any(value is each for each in unset)}
        return fields | ({"header": False} if self.header is False else {})

    @property
    def for_opening(self) -> tuple[object, ...]:
        """All that decides how a file is split into cells."""
        return self.sep, self.decimal, self.encoding, self.header, self.sheet, self.says_of_rows(QUOTED)

    def says_of_rows(self, kind: str) -> str:
        """What is to be done with the rows of this kind: "keep", "exclude", or "" if the user has not said."""
        said = [
            name.removesuffix("_rows")
            for name in ("exclude_rows", "keep_rows")
            if kind in [one_of(name, each, ROW_KINDS) for each in parts_of_option(getattr(self, name))]
        ]
        if len(said) > 1:
            raise DataError(f"The {kind} rows cannot be both kept and left out. Remove one of the two options.")
        return said[0] if said else "keep" if self.as_is and kind != QUOTED else ""

    def plus(self, other: "Options") -> "Options":
        """Both sets of options. Those that take several values are joined."""
        joined = other.given
        for name, value in joined.items():
            mine = getattr(self, name)
            if name in _LISTS:
                joined[name] = [*parts_of_option(mine), *parts_of_option(value)]
            elif name in _CODES:
                first, second = by_pattern(mine), by_pattern(value)
                joined[name] = {key: [*first.get(key, ()), *second.get(key, ())] for key in first | second}
            elif name == "scale":
                joined[name] = [*scale_lists(mine), *scale_lists(value)]
        return self._replace(**joined)

    def as_python(self, beside: "Options") -> str:
        """A call with these options. Python takes each only once, so they include what was given `beside` them."""
        whole = {name: value for name, value in beside.plus(self).given.items() if name in self.given}
        for name in whole.keys() & _CODES:
            whole[name] = whole[name][EVERY_COLUMN] if list(whole[name]) == [EVERY_COLUMN] else whole[name]
        return f"read_table(..., {', '.join(f'{name}={value!r}' for name, value in whole.items())})"

    def as_command(self) -> list[str]:
        """The arguments of `hbic-widgets select`."""
        words: list[str] = []
        for name, value in self.given.items():
            flag = f"--{name.replace('_', '-')}"
            if isinstance(value, bool):
                words += ["--no-header"] if value is False else [flag] if name == "as_is" else []
            elif name == "scale":
                # This option cannot be split in two. A space, which the reader ignores, hides a minus sign as well.
                words += [
                    re.sub("^-", " -", str(word)) if word != flag else word
                    for scale in scale_lists(value)
                    for word in (flag, *scale)
                ]
            else:
                texts = _typed_groups(by_pattern(value)) if name in _CODES else list(map(str, one_or_many(value)))
                texts = [_SEPARATORS.get(text, text) for text in texts] if name == "sep" else texts
                looks_like_flag = any(re.match(r"-(?!\d+$)", text) for text in texts)
                words += [f"{flag}={text}" for text in texts] if looks_like_flag else [flag, *texts] if texts else []
        return words


def parts_of_option(value: Any) -> list[Any]:
    """The parts of an option that takes several. A mask, a slice or a dict of conditions is one part."""
    if value is None:
        return []
    parts = [value] if isinstance(value, Mapping) else one_or_many(value)
    return [parts] if any(getattr(part, "dtype", type(part)) == bool for part in parts) else parts  # noqa: E721


def by_pattern(missing: Any) -> CodesByPattern:
    """The missing option of Python, in its most general form."""
    given = missing if isinstance(missing, Mapping) else {EVERY_COLUMN: missing}
    listed = {pattern: [code for code in one_or_many(codes) if code is not None] for pattern, codes in given.items()}
    return {pattern: codes for pattern, codes in listed.items() if codes}


def scale_lists(scale: Any) -> list[list[Any]]:
    """One scale or several, each a list of answers or a string with commas between them."""
    if isinstance(scale, set | frozenset | Mapping):
        raise DataError("The scale option needs an order. Give a list of the answers, lowest first.")
    items = [] if scale is None else one_or_many(scale)
    several = isinstance(scale, str) or all(isinstance(item, Iterable) and not isinstance(item, str) for item in items)
    return [split_scale(each) if isinstance(each, str) else list(each) for each in (items if several else [items])]


def split_scale(text: str) -> list[str]:
    return text.split(";" if ";" in text else ",")


def _typed_groups(codes: CodesByPattern) -> list[str]:
    """Codes as they are typed, such as "agree*=7,8,9"."""
    groups = []
    for pattern, own in codes.items():
        texts = list(map(as_text, own))
        # A label with such a mark in it is recognised only when it stands alone.
        alone = [text for text in texts if any(mark in text for mark in ",;=")]
        together = ",".join(text for text in texts if text not in alone)
        groups += [text if pattern == EVERY_COLUMN else f"{pattern}={text}" for text in (together, *alone) if text]
    return groups
