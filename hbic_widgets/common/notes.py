"""Remarks that come with data and results: what was assumed, what was left out, and what needs a look."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Self

from .markup import escape_html

Severity = Literal["note", "check"]
_CHECK = "Check: "


class Note(str):
    """A remark. It is the string that the user reads, and it also tells code what it is about.

    Attributes
    ----------
    kind : a fixed name for its subject, such as "left-out". Code tests this, and never the wording.
    severity : "check" if the matter may change the answer, and otherwise "note"
    text : the words, without the "Check: " that the string of a check begins with

    >>> Note.check("few-rows", "there are only 5 rows.")
    'Check: there are only 5 rows.'
    """

    kind: str
    severity: Severity
    text: str

    def __new__(cls, kind: str, text: str, severity: Severity = "note") -> Self:
        note = super().__new__(cls, _CHECK + text if severity == "check" else text)
        note.kind, note.text, note.severity = kind, text, severity
        return note

    @classmethod
    def check(cls, kind: str, text: str) -> Self:
        return cls(kind, text, "check")

    @property
    def is_check(self) -> bool:
        return self.severity == "check"

    def __getnewargs__(self) -> Any:
        """Lets a note be copied, and sent to a worker process."""
        return self.kind, self.text, self.severity


def as_note(note: str) -> Note:
    """A user's program may pass notes in as plain strings. The only mark that those can have is a check's prefix."""
    if isinstance(note, Note):
        return note
    if note.startswith(_CHECK):
        return Note.check("given", note.removeprefix(_CHECK))
    return Note("given", note)


def by_urgency(notes: Iterable[str]) -> tuple[Note, ...]:
    """Each note once, with the checks first."""
    return tuple(sorted(dict.fromkeys(map(as_note, notes)), key=lambda note: not note.is_check))


def notes_html(notes: Iterable[str]) -> str:
    """A list with the checks in bold, or nothing if there is no note."""
    items = "".join(
        f"<li><b>{escape_html(note)}</b></li>" if note.is_check else f"<li>{escape_html(note)}</li>"
        for note in map(as_note, notes)
    )
    return f"<ul>{items}</ul>" if items else ""


def with_notes(text: str, notes: Sequence[Note]) -> str:
    """Plain text, followed by a line for each note."""
    return "\n".join([text, *(f"- {note}" for note in notes)])
