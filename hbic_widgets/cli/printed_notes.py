"""Notes on standard error, arranged so that a person will read them."""

import shutil
import sys
import textwrap
from collections.abc import Sequence

from ..common.notes import Note, reminder_of_checks
from ..common.text import counted, named
from ..data.dataset import Dataset
from .console import printable

WIDEST = 100  # characters in a line


def print_reading(file: str, data: Dataset, notes: Sequence[Note]) -> None:
    """Say what was read, and then the notes on it."""
    size = f"{counted(data.n, 'row')} and {counted(len(data.columns), 'variable')}"
    _print(_wrapped(f"Read {file}: {size} ({named(data.columns, 8)})."))
    print_notes(notes)
    _print("")


def print_notes(notes: Sequence[Note]) -> None:
    for note in notes:
        words = note.removesuffix(note.undo).rstrip()
        # An option is never broken across lines, so that it can be copied.
        _print(f"{_wrapped(f'Note: {words}' if note.severity == 'note' else words)} {note.undo}".rstrip())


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
