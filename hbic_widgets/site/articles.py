"""A notebook as an article: its cells become blocks, each with a macro of that name in templates/blocks.html."""

import ast
import inspect
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from ..course import quizzes
from ..course.practice.exercises import EXERCISES
from .prose import code_html, page_name, prose_html
from .recording.sources import CellSource

# A code cell's tags say what the site makes of it. With none, it shows its code and its saved output.
FIGURE, QUESTION, EXERCISE = "figure", "question", "exercise"
ADDRESS = "address-"  # and a figure's number in links, which it keeps wherever its cell is moved
SLOW = "slow"  # of a figure that a coarse site shows as a still
UPLOAD = "takes-an-upload"  # of a cell whose offer also links to the page "Your data"
# For a cell that can do more in a notebook, the beginning of the sentence that offers one.
_OFFERS = {
    "runs-a-study": "This study was run in advance. To run studies of your own",
    UPLOAD: "Here is what the form finds in bfi. To use this form itself",
    "invites-changes": "This page cannot run your changes. To try them",
}


@dataclass
class Block:
    kind: str
    fields: dict[str, Any] = field(default_factory=dict)
    source: CellSource | None = None  # of a figure that is to be recorded


class Article(NamedTuple):
    """A notebook, ready for the template of its page."""

    notebook: Path
    title: str
    blocks: list[Block]

    @property
    def page(self) -> str:
        return page_name(self.notebook.name)

    @property
    def exercises(self) -> list[str]:
        return [block.fields["name"] for block in self.blocks if block.kind == "exercise"]


def read_article(notebook: Path, coarse: bool) -> Article:
    cells = json.loads(notebook.read_bytes())["cells"]
    heading = next(match for cell in cells if (match := re.match("# (.+)", "".join(cell["source"]))))
    return Article(notebook, heading[1], list(_blocks(cells, coarse)))


def _blocks(cells: list[dict[str, Any]], coarse: bool) -> Iterator[Block]:
    """A block for each cell that shows something. The cell's tags say which kind."""
    code_so_far: list[str] = []
    for cell in cells:
        text, tags = "".join(cell["source"]).strip(), cell.get("metadata", {}).get("tags", ())
        if cell["cell_type"] == "markdown":
            yield Block("prose", {"html": prose_html(text)})
        elif QUESTION in tags:
            yield _question(text)
        elif EXERCISE in tags:
            yield _exercise(text)
        else:
            code_so_far.append(text)
            is_recorded = FIGURE in tags and not (coarse and SLOW in tags)
            if cell["outputs"]:
                yield Block(
                    "cell",
                    _cell(text, cell["outputs"], tags),
                    CellSource.at_end_of(code_so_far) if is_recorded else None,
                )


def _cell(text: str, outputs: list[dict[str, Any]], tags: Sequence[str]) -> dict[str, Any]:
    return {
        "address": next((int(tag.removeprefix(ADDRESS)) for tag in tags if tag.startswith(ADDRESS)), None),
        "code": code_html(text),
        "outputs": _saved(outputs),
        "printed": _saved([output for output in outputs if "text" in output]),  # what a figure does not replace
        "offer": next((_OFFERS[tag] for tag in tags if tag in _OFFERS), ""),
        "takes_an_upload": UPLOAD in tags,
    }


def _last_call(text: str) -> Any:
    """The syntax tree of the call that ends a cell, such as `course.quiz("rotation")`."""
    last = ast.parse(text).body[-1]
    assert isinstance(last, ast.Expr) and isinstance(last.value, ast.Call)
    return last.value


def _question(text: str) -> Block:
    """Python writes every possible reply into the page, first for no choice and then for each."""
    call = _last_call(text)
    kind, name = call.func.attr, call.args[0].value
    question = quizzes.questions()[name]
    choices = [None, *range(len(question.options))]
    replies = {
        "quiz": ["" if choice is None else quizzes.reply(question, choice) for choice in choices],
        "predict": [quizzes.acknowledgement(choice) for choice in choices],
        "verdict": [quizzes.judgement(question, choice) for choice in choices],
    }
    button = {"predict": quizzes.LOCK_IN, "verdict": quizzes.JUDGE}.get(kind)
    options = [choice for choice, _ in question.options if kind != "verdict"]
    fields = {"ask": question.ask, "options": options, "replies": replies[kind], "button": button}
    return Block("question", {"kind": kind, "name": name, **fields})


def _exercise(text: str) -> Block:
    call = _last_call(text)
    name, stub = call.args[0].id, "\n".join(text.splitlines()[: call.lineno - 1]).strip()
    exercise = EXERCISES[name]
    help_ = {"hint": exercise.hint, "answer": code_html(inspect.getsource(exercise.solution)), "moral": exercise.moral}
    return Block("exercise", {"name": name, "code": stub, "stub": code_html(stub), **help_})


def _saved(outputs: list[dict[str, Any]]) -> str:
    """What the cell showed when the notebook was last run, which nbval holds to the present code."""
    parts = []
    for output in outputs:
        data = {mime: "".join(lines) for mime, lines in output.get("data", {}).items()}
        if "text/html" in data:
            parts.append(re.sub(r"(?s)<style.*?</style>", "", data["text/html"]))
        elif "image/png" in data:
            words = data["text/plain"]
            alt = "A plot of the result that the text describes" if words.startswith("<") else words
            parts.append(f'<img alt="{escape(alt)}" src="data:image/png;base64,{data["image/png"].strip()}">')
        else:
            parts.append(f"<pre>{escape(data.get('text/plain') or ''.join(output['text']))}</pre>")
    return "".join(parts).replace("</pre><pre>", "")
