"""Remarks that come with data and results: what was done, what was assumed, and what needs a look."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Self

from .markup import escape_html

Severity = Literal["check", "done", "note"]
_IN_ORDER = ("check", "done", "note")


class Note(str):
    """A remark. It is the string that the user reads, and it also tells code what it is about.

    Attributes
    ----------
    kind : a fixed name for its subject, such as "left-out". Code tests this, and never the wording.
    severity : "check" if the matter may change the answer, "done" if it reports a change to the data, or else "note"
    text : the bare words. Those of a change are a sentence that could stand in a paper.
    undo : the option that undoes the change, ready to be copied, or ""

    >>> Note.check("few-rows", "there are only 5 rows.")
    'Check: there are only 5 rows.'
    """

    kind: str
    severity: Severity
    text: str
    undo: str

    def __new__(cls, kind: str, text: str, severity: Severity = "note", undo: str = "") -> Self:
        words = f"Check: {text}" if severity == "check" else text
        note = super().__new__(cls, f"{words} To undo this: {undo}" if undo else words)
        note.kind, note.text, note.severity, note.undo = kind, text, severity, undo
        return note

    @classmethod
    def check(cls, kind: str, text: str) -> Self:
        return cls(kind, text, "check")

    @classmethod
    def done(cls, kind: str, text: str, undo: str = "") -> Self:
        return cls(kind, text, "done", undo)

    @property
    def is_check(self) -> bool:
        return self.severity == "check"

    @property
    def parts(self) -> tuple[str, str]:
        """The words to stress, which are a check's first sentence, and the rest without the option."""
        first, stop, rest = self.partition(". ")
        return (first + stop, rest) if self.is_check else ("", self.removesuffix(self.undo))

    def __getnewargs__(self) -> Any:
        """Lets a note be copied, and sent to a worker process."""
        return self.kind, self.text, self.severity, self.undo


def by_urgency(notes: Iterable[Note]) -> tuple[Note, ...]:
    """Each note once: the checks, then the changes, and then the rest."""
    return tuple(sorted(dict.fromkeys(notes), key=lambda note: _IN_ORDER.index(note.severity)))


def checks_in_words(notes: Iterable[Note]) -> str:
    """Such as "the 3 Checks", or "" if none of the notes is a check."""
    checks = sum(note.is_check for note in notes)
    return {0: "", 1: "the Check"}.get(checks, f"the {checks} Checks")


def reminder_of_checks(notes: Iterable[Note], where: Literal["above", "below"]) -> str:
    """A sentence to stand beside a result, or "" if none of the notes is a check."""
    checks = checks_in_words(notes)
    return f"Before you trust this result, read {checks} {where}." if checks else ""


def notes_html(notes: Iterable[Note]) -> str:
    """A list of the notes, or nothing if there is none."""
    items = "".join(f"<li>{note_html(note)}</li>" for note in notes)
    return f"<ul>{items}</ul>" if items else ""


def note_html(note: Note) -> str:
    stressed, rest = map(escape_html, note.parts)
    undo = f"<code>{escape_html(note.undo)}</code>" if note.undo else ""
    return f"<b>{stressed}</b>{rest}" if stressed else rest + undo


def with_notes(text: str, notes: Sequence[Note]) -> str:
    """Plain text, followed by a line for each note."""
    return "\n".join([text, *(f"- {note}" for note in notes)])
