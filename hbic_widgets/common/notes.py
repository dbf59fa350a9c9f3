"""Remarks that come with data and results: what was assumed, what was left out, and what needs a look."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Self

from .markup import escape_html

Severity = Literal["note", "check"]
_CHECK = "Check: "
# The kinds of check on the data, by topic. A matter that does more harm to the choice of k comes earlier.
TOPICS = {
    "The layout of the file": ("header", "stray-quote", "short-rows"),
    "The number of people": ("long-format", "imputations", "repeated-people", "repeated-rows"),
    "Missing values": ("missing-code", "censored", "declared-codes", "lost-cells"),
    "Columns": (
        *("computed-column", "duplicate-columns", "constant-sum", "not-an-item", "unread-numbers"),
        *("unordered-answers", "unlinked-forms", "thin-link"),
    ),
    "Rows": ("honest-rows", "summary-row", "straight-lining", "few-rows"),
    "Values": ("decimal-mark", "answer-order", "uneven-codes", "unused-scale"),
}
_BY_HARM = [kind for kinds in TOPICS.values() for kind in kinds]


class Note(str):
    """A remark. It is the string that the user reads, and it also tells code what it is about.

    Attributes
    ----------
    kind : a fixed name for its subject, such as "left-out". Code tests this, and never the wording.
    severity : "check" if the matter may change the answer, and otherwise "note"
    text : the words, without the "Check: " that the string of a check begins with
    option : an option that would put the matter right, ready to be copied, or "". The text ends with it.

    >>> Note.check("few-rows", "there are only 5 rows.")
    'Check: there are only 5 rows.'
    """

    kind: str
    severity: Severity
    text: str
    option: str

    def __new__(cls, kind: str, text: str, severity: Severity = "note", option: str = "") -> Self:
        text = f"{text} {option}" if option else text
        note = super().__new__(cls, _CHECK + text if severity == "check" else text)
        note.kind, note.text, note.severity, note.option = kind, text, severity, option
        return note

    @classmethod
    def check(cls, kind: str, text: str, option: str = "") -> Self:
        return cls(kind, text, "check", option)

    @property
    def is_check(self) -> bool:
        return self.severity == "check"

    @property
    def topic(self) -> str:
        return next((topic for topic, kinds in TOPICS.items() if self.kind in kinds), "Other")

    @property
    def without_option(self) -> str:
        return self.removesuffix(self.option).rstrip()

    def __getnewargs__(self) -> Any:
        """Lets a note be copied, and sent to a worker process."""
        return self.kind, self.text.removesuffix(self.option).rstrip(), self.severity, self.option


def as_note(note: str) -> Note:
    """A user's program may pass notes in as plain strings. The only mark that those can have is a check's prefix."""
    if isinstance(note, Note):
        return note
    if note.startswith(_CHECK):
        return Note.check("given", note.removeprefix(_CHECK))
    return Note("given", note)


def by_urgency(notes: Iterable[str]) -> tuple[Note, ...]:
    """Each note once. The checks come first, from the most harmful to the least."""
    return tuple(sorted(dict.fromkeys(map(as_note, notes)), key=_place))


def _place(note: Note) -> int:
    if not note.is_check:
        return len(_BY_HARM) + 1
    return _BY_HARM.index(note.kind) if note.kind in _BY_HARM else len(_BY_HARM)


def checks_in_words(notes: Iterable[Note]) -> str:
    """Such as "the 3 Checks", or "" if none of the notes is a check."""
    checks = sum(note.is_check for note in notes)
    return {0: "", 1: "the Check"}.get(checks, f"the {checks} Checks")


def reminder_of_checks(notes: Iterable[Note], where: Literal["above", "below"]) -> str:
    """A sentence to stand beside a result, or "" if none of the notes is a check."""
    checks = checks_in_words(notes)
    return f"Before you trust this result, read {checks} {where}." if checks else ""


def notes_html(notes: Iterable[str]) -> str:
    """A list of the notes, or nothing if there is none."""
    items = "".join(f"<li>{_note_html(as_note(note))}</li>" for note in notes)
    return f"<ul>{items}</ul>" if items else ""


def _note_html(note: Note) -> str:
    if not note.is_check:
        return escape_html(note)
    # Several paragraphs in bold would be hard to read, so only the first sentence is.
    first, stop, rest = escape_html(note.without_option).replace("\n", " <br>").partition(". ")
    option = f" <br><code>{escape_html(note.option)}</code>" if note.option else ""
    return f"<b>{first}{stop}</b>{rest}{option}"


def with_notes(text: str, notes: Sequence[Note]) -> str:
    """Plain text, followed by a line for each note."""
    return "\n".join([text, *(f"- {note}" for note in notes)])
