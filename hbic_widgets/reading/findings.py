"""How a finding ends: the reader acts and says so, or it asks, or it makes a note."""

import re
import shlex
from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple, TypeAlias

from ..common.errors import DataError
from ..common.notes import Note
from .options import Options
from .picking import in_few_words, patterns_for

Interface: TypeAlias = Literal["python", "command", "form"]
MOST_CHOICES = 7  # answers to one question
# What a form calls each option that a message may name.
FORM_LABELS = {
    **{"columns": "Columns", "missing": "Missing codes", "rows": "Only rows where", "n": "Sample size, N"},
    **{"sep": "Separator", "decimal": "Decimal mark", "encoding": "Encoding", "header": "Header", "sheet": "Sheet"},
}


class Answer(NamedTuple):
    label: str
    options: Options


class Question(NamedTuple):
    """Something that only the user can settle. If it has no answers, the file itself must be corrected."""

    kind: str
    text: str
    answers: tuple[Answer, ...] = ()
    columns: str = ""  # a pattern for those that it is about, if a form needs one


class Unanswered(DataError):
    """The data cannot be fitted until these `questions` are answered."""

    questions: tuple[Question, ...] = ()


def in_interface(text: str, interface: Interface) -> str:
    """A message, with "the sep option" and its like named as the user meets them."""

    def renamed(found: re.Match[str]) -> str:
        if interface == "command":
            return " or ".join(f"--{name.replace('_', '-')}" for name in found[2].split(" or "))
        labels = [FORM_LABELS.get(name) for name in found[2].split(" or ")]
        return " or ".join(f"“{label}”" for label in labels) if all(labels) else found[0]

    names = "|".join(Options._fields)
    return text if interface == "python" else re.sub(rf"\b([Tt]he) ((?:(?:{names})(?: or )?)+) option", renamed, text)


class Findings:
    """Collects what the reader finds in one table, worded for the interface that is reading it."""

    def __init__(self, names: list[str], options: Options, interface: Interface) -> None:
        self.names, self.options, self.interface = names, options, interface
        self.notes: list[Note] = []
        self.questions: list[Question] = []
        self.undoing: dict[Note, Options] = {}  # for a form's buttons
        self._places = {name: place for place, name in enumerate(names)}

    def act(self, kind: str, text: str, undo: Options | None = None) -> None:
        """Say what was done to the data."""
        self.notes.append(Note.done(kind, text, self.written(undo) if undo else ""))
        if undo:
            self.undoing[self.notes[-1]] = undo

    def ask(self, kind: str, text: str, answers: dict[str, Options] | None = None, about: Iterable[str] = ()) -> None:
        choices = tuple(Answer(*each) for each in (answers or {}).items())
        columns = ",".join(self.patterns(about))
        self.questions.append(Question(kind, in_interface(text, self.interface), choices, columns))

    def add(self, *notes: Note) -> None:
        self.notes += [Note(note.kind, in_interface(note.text, self.interface), note.severity) for note in notes]

    def where(self, names: Iterable[str]) -> str:
        """These columns, for a sentence."""
        return in_few_words(sorted(map(self._places.__getitem__, names)), self.names)

    def patterns(self, names: Iterable[str], harmless: Collection[str] = ()) -> list[str]:
        """These columns, for an option. It may also match `harmless` ones."""
        return patterns_for({self._places[n] for n in names}, self.names, [self._places[n] for n in harmless])

    def written(self, options: Options) -> str:
        """Options as the user would type them. A form has buttons in their place."""
        if self.interface == "command":
            return shlex.join(options.as_command())
        return options.as_python(self.options) if self.interface == "python" else ""

    def raise_questions(self, *closing: str) -> None:
        """Raise Unanswered, with all the questions in one message, if there are any."""
        if not self.questions:
            return
        lines, many = [], len(self.questions) > 1
        for number, (_, text, answers, _) in enumerate(self.questions, start=1):
            lines.append(f"{number}. {text}" if many else text)
            lines += [f"   {label}: {self.written(options)}" for label, options in answers]
        opening = f"Nothing was fitted, because the data raise {len(self.questions)} questions."
        error = Unanswered("\n".join([*[opening] * many, *lines, *closing]))
        error.questions = tuple(self.questions)
        raise error
