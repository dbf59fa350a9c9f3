"""The command that reads a file as the form now does, and writes the full report."""

import re
import shlex
from collections.abc import Iterable, Iterator

from ...reading.picking import positions_of
from ...reading.remedies import as_typed, patterns_for, references
from ...views.own_data import OwnDataView
from ...views.table_reader import TableReader

_SEPARATORS = {"\t": "tab", " ": "space"}


def select_command(reader: TableReader, view: OwnDataView) -> str:
    """It is quoted for a POSIX shell."""
    # A name could otherwise pass for an option, or for a home folder.
    file = f"./{reader.name}" if reader.name.startswith(("-", "~")) else reader.name
    options = [*_opening(reader), *_choosing(reader), *_fitting(view), "--report", "report.html"]
    return shlex.join(["hbic-widgets", "select", file, *options])


def _opening(reader: TableReader) -> Iterator[str]:
    for name, value in reader.choices.opening_options.items():
        if value is False:
            yield "--no-header"
        elif value is not None:
            yield from _option(name, [_SEPARATORS.get(value, value) if name == "sep" else str(value)])


def _choosing(reader: TableReader) -> Iterator[str]:
    choices, names = reader.choices, list(reader.reasons)
    yield from _option("columns", _patterns(choices.columns or (), names))
    codes = [choices.missing.strip()] if choices.missing.strip() else []
    for answer, holders in reader.ordering.no_answers:
        codes += [as_typed({pattern: [answer]}) for pattern in _patterns(holders, names)]
    yield from _option("missing", codes)
    for scale in reader.ordering.scales:
        # This option cannot be split in two. A space, which the reader ignores, hides a minus sign as well.
        yield from ["--scale", *(f" {word}" if word.startswith("-") else word for word in scale)]
    yield from _option("rows", choices.conditions)
    yield from _option("exclude-rows", list(choices.exclude_rows))
    if reader.is_matrix and choices.typed_n is not None:
        yield from ["--n", str(choices.typed_n)]


def _fitting(view: OwnDataView) -> Iterator[str]:
    if ks := view.given_ks:
        yield from ["--k", f"{ks[0]}:{ks[-1]}"]
    if view.opinion and view.values["k"] != view.opinion.suggested:
        yield from ["--factors", str(view.values["k"])]
    if view.values["rotation"] != "oblimin":
        yield from ["--rotation", view.values["rotation"]]
    if view.values["normalize"]:
        yield "--normalize"


def _option(name: str, values: list[str]) -> list[str]:
    if any(value.startswith("-") and not re.fullmatch(r"-[0-9]+", value) for value in values):
        return [f"--{name}={value}" for value in values]
    return [f"--{name}", *values] if values else []


def _patterns(wanted: Iterable[str], names: list[str]) -> list[str]:
    """Few words for these columns, which give them in the file's order."""
    chosen = set(wanted)
    positions = [position for position, name in enumerate(names) if name in chosen]
    patterns = patterns_for(positions, names)
    return patterns if positions_of(patterns, names) == positions else references(positions, names)
