"""A notebook as an article: its cells become blocks, each with a macro of that name in templates/blocks.html."""

import inspect
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from ..course import quizzes
from ..course.practice.exercises import EXERCISES
from .prose import code_html, page_name, prose_html
from .recording.sources import CellSource

_WIDGET = re.compile(r"(?m)^(course\.playground|hw\.\w*Explorer)\(.*\)\Z")
_SCREE = re.compile(r"hw\.plot_scree\((.+)\)")
_QUESTION = re.compile(r'course\.(quiz|predict|verdict)\("(\w+)"\)')
_EXERCISE = re.compile(r"(?s)(.*?)\s*course\.check\((\w+)\)")
_SLOW = re.compile(r'(Study|Bound|Data)Explorer|playground\("(chance|loadings)"|plot_scree')
_NEEDS_KERNEL = {
    "StudyExplorer": "This study was run in advance. To run others",
    "DataExplorer": "Here is what the form finds in bfi. To upload a file of your own",
    "def ": "This page cannot run your changes. To try them",
}


@dataclass
class Block:
    kind: str
    fields: dict[str, Any] = field(default_factory=dict)
    source: CellSource | None = None  # of a figure that is to be recorded


class Article(NamedTuple):
    notebook: Path
    title: str
    blocks: list[Block]

    @property
    def page(self) -> str:
        return page_name(self.notebook.name)


def read_article(notebook: Path, coarse: bool) -> Article:
    cells = json.loads(notebook.read_bytes())["cells"]
    heading = next(match for cell in cells if (match := re.match("# (.+)", "".join(cell["source"]))))
    return Article(notebook, heading[1], list(_blocks(cells, coarse)))


def _blocks(cells: list[dict[str, Any]], coarse: bool) -> Iterator[Block]:
    so_far: list[str] = []
    for cell in cells:
        text = "".join(cell["source"]).strip()
        if cell["cell_type"] == "markdown":
            yield Block("prose", {"html": prose_html(text)})
        elif asked := _QUESTION.fullmatch(text):
            yield _question(asked[1], asked[2])
        elif exercise := _EXERCISE.fullmatch(text):
            yield _exercise(exercise[1], exercise[2])
        else:
            so_far.append(text)
            if cell["outputs"]:
                yield _cell(so_far, cell["outputs"], coarse)


def _cell(so_far: list[str], outputs: list[dict[str, Any]], coarse: bool) -> Block:
    text, source = so_far[-1], None
    if plotted := _SCREE.search(text):
        source = CellSource.at_end_of([*so_far, plotted[1]])
    elif _WIDGET.search(text):
        source = CellSource.at_end_of(so_far)
    fields = {
        "code": code_html(text),
        "outputs": _saved(outputs),
        "printed": _saved([output for output in outputs if "text" in output]),  # what a figure does not replace
        "offer": next((words for sign, words in _NEEDS_KERNEL.items() if sign in text), ""),
    }
    return Block("cell", fields, None if coarse and _SLOW.search(text) else source)


def _question(kind: str, name: str) -> Block:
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


def _exercise(stub: str, name: str) -> Block:
    exercise = EXERCISES[name]
    answer = code_html(inspect.getsource(exercise.solution))
    return Block(
        "exercise", {"stub": code_html(stub), "hint": exercise.hint, "answer": answer, "moral": exercise.moral}
    )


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
