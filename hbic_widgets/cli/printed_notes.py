"""Notes on standard error, arranged so that a person will read them."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from itertools import groupby

from ..common.notes import Note, reminder_of_checks
from ..common.text import counted, listed
from ..data.dataset import Dataset
from .console import printable

WIDEST = 100  # characters in a line
FEW = 2  # checks, which need no headings


def print_reading(file: str, data: Dataset, notes: Sequence[Note]) -> None:
    """Say what was read, and then the notes on it. The checks come first, under their topics."""
    size = f"{counted(data.n, 'row')} and {counted(len(data.columns), 'variable')}"
    _print(_wrapped(f"Read {file}: {size} ({listed(data.columns, 8)})."))
    checks = [note for note in notes if note.is_check]
    for topic, group in groupby(checks, key=lambda note: note.topic):
        _print(f"\n{topic}" if len(checks) > FEW else "")
        print_notes(list(group))
    if others := [note for note in notes if not note.is_check]:
        _print("")
        print_notes(others)
    _print("")


def print_notes(notes: Sequence[Note]) -> None:
    for note in notes:
        first, *others = (note.without_option if note.is_check else f"Note: {note.without_option}").split("\n")
        _print("\n".join(map(_wrapped, [first, *(f"  {line}" for line in others)])))
        if note.option:  # It has a line to itself, so that it can be copied.
            _print(f"    {note.option}")


def print_reminder(notes: Sequence[Note]) -> None:
    """After a long table, the checks that were printed first are out of sight."""
    if reminder := reminder_of_checks(notes, "above"):
        _print(reminder)


def _wrapped(text: str) -> str:
    """In a file or a pipe, each sentence stays on one line, where a search can find it."""
    if not sys.stderr.isatty():
        return text
    width = min(WIDEST, shutil.get_terminal_size().columns - 1)
    return textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)


def _print(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)
