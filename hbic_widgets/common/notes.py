"""Remarks that come with data and results."""

from collections.abc import Iterable, Sequence

from .markup import escape_html

# Notes that start with this may change the answer. They are shown first, and in bold.
CHECK = "Check: "


def by_urgency(notes: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(dict.fromkeys(notes), key=lambda note: not note.startswith(CHECK)))


def notes_html(notes: Sequence[str]) -> str:
    items = "".join(
        f"<li><b>{escape_html(note)}</b></li>" if note.startswith(CHECK) else f"<li>{escape_html(note)}</li>"
        for note in notes
    )
    return f"<ul>{items}</ul>" if items else ""


def with_notes(text: str, notes: Sequence[str]) -> str:
    return "\n".join([text, *(f"- {note}" for note in notes)])
