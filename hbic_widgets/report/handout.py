"""A talk as a PDF: each scene's words, above its figure at the last stage."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from ..common.text import listed
from ..course.player import Player
from ..course.scenes import Scene, Talk
from ..figures.printing.pages import PdfDocument
from ..figures.printing.sheet import Paragraph
from ..views.sentence import Sentence


class Handout(NamedTuple):
    pdf: bytes
    warning: str


def handout_steps(talk: Talk, notes: bool) -> Generator[int, None, Handout]:
    """Yields the number of each page before it is drawn."""
    player, document = Player(prefetch=False), PdfDocument(talk.title)
    stage, boxed = player.stage, []
    for number, scene in enumerate(talk.scenes, start=1):
        yield number
        player.show(scene, len(scene.stages) - 1)
        stage.scheduler.settle()
        words = [Paragraph(f"{number}. {scene.title}", 2.4), *_words(scene, stage.sentence, notes)]
        if not document.add(stage.current_panels, [each for each in words if each.words]):
            boxed.append(number)
    stage.board.close()
    warning = f"No font here has all the letters on page {listed(boxed)}, so some are boxes. Noto Sans CJK covers many."
    return Handout(document.finished(), warning if boxed else "")


def _words(scene: Scene, said: Sentence, notes: bool) -> Iterator[Paragraph]:
    size, staged = 1.35 if scene.panels else 2.0, bool(scene.panels) and len(scene.stages) > 1
    for number, reveal in enumerate(scene.stages, start=1):
        for place, line in enumerate(reveal.text.strip().splitlines()):
            yield Paragraph(f"({number}) " * (staged and not place) + line, size, space=0 if place else 0.6)
        yield Paragraph(reveal.formula, 1.15 * size, math=True)
    if notes and scene.notes:
        yield Paragraph(f"Notes: {scene.notes}", 1.1, "muted", space=1)
    if scene.panels:
        yield Paragraph(f"The figure is at ({len(scene.stages)}). " * staged + said.text(), size, "positive", space=1)
        yield Paragraph(f"{said.remark} {said.setting}".strip(), role="muted")
