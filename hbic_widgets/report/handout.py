"""A talk as a PDF: each scene's words, above its figure at the last stage."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from ..common.text import listed
from ..course.scenes import Scene, Talk
from ..figures.printing.pages import PdfDocument
from ..figures.printing.sheet import Paragraph
from ..views.sentence import Sentence
from ..views.view import last_picture


class Handout(NamedTuple):
    pdf: bytes
    warning: str


def handout_steps(talk: Talk, notes: bool) -> Generator[int, None, Handout]:
    """Draw the handout, and yield each page's number before it. `notes` adds the speaker's."""
    document, lacking_letters = PdfDocument(talk.title), []
    for number, scene in enumerate(talk.scenes, start=1):
        yield number
        view = scene.view_at(len(scene.stages) - 1)
        panels, sentence = last_picture(view)
        words = [_title(scene, number), *_stage_words(scene), *_citation(scene)]
        if notes and scene.notes:
            words.append(Paragraph(f"Notes: {scene.notes}", 1.1, "muted", space=1))
        if scene.panels:
            words += _figure_words(scene, sentence, view.in_words())
        if not document.add(list(panels.values()), [each for each in words if each.words]):
            lacking_letters.append(number)
    warning = ""
    if lacking_letters:
        pages = listed(lacking_letters)
        warning = f"No font here has all the letters on page {pages}, so some are boxes. Noto Sans CJK covers many."
    return Handout(document.finished(), warning)


def _title(scene: Scene, number: int) -> Paragraph:
    if scene.is_title_slide:
        return Paragraph(scene.title, 4.0, space=9, terms=scene.colours)
    return Paragraph(f"{number}. {scene.title}", 2.4, terms=scene.colours)


def _citation(scene: Scene) -> Iterator[Paragraph]:
    size, space = (1.1, 0.6) if scene.panels else (1.4, 4)
    for place, line in enumerate(scene.citation.splitlines()):
        yield Paragraph(line, size, "muted", space=0 if place else space)


def _stage_words(scene: Scene) -> Iterator[Paragraph]:
    """Above a figure the stages are numbered, so that the page can say which one the figure shows."""
    size = 1.35 if scene.panels else 2.0
    for number, stage in enumerate(scene.stages, start=1):
        for place, line in enumerate(stage.text.strip().splitlines()):
            is_numbered = place == 0 and scene.panels and len(scene.stages) > 1
            yield Paragraph(
                f"({number}) {line}" if is_numbered else line, size, space=0 if place else 0.6, terms=scene.colours
            )
        yield Paragraph(stage.formula, 1.6 * size, math=True)


def _figure_words(scene: Scene, sentence: Sentence, setting: str) -> list[Paragraph]:
    where = f"The figure shows stage ({len(scene.stages)}). " if len(scene.stages) > 1 else ""
    return [
        Paragraph(where + sentence.text(), 1.35, space=1),
        Paragraph(f"{sentence.remark} {setting}".strip(), role="muted"),
    ]
