"""A talk as a PDF: each scene's words, above its figure at the last stage."""

from collections.abc import Generator

from ...figures.printing.pages import Booklet
from ...figures.printing.sheet import Paragraph
from .player import Player
from .scenes import Talk


def handout_steps(talk: Talk, notes: bool) -> Generator[int, None, bytes]:
    """Yields the number of each page before it is drawn."""
    player, booklet = Player(prefetch=False), Booklet(talk.title)
    stage = player.stage
    for number, scene in enumerate(talk.scenes, start=1):
        yield number
        size = 1.35 if scene.panels else 2.0
        words = [Paragraph(f"{number}. {scene.title}", 2.4)]
        for reveal in scene.stages:
            words += [Paragraph(reveal.text, size, space=0.6), Paragraph(reveal.formula, 1.15 * size, math=True)]
        if notes and scene.notes:
            words.append(Paragraph(f"Notes: {scene.notes}", 1.1, "muted", space=1))
        player.show(scene, len(scene.stages) - 1)
        stage.scheduler.settle()
        if scene.panels:
            said = stage.sentence
            words += [
                Paragraph(said.text(), size, "positive", space=1),
                Paragraph(f"{said.remark} {said.setting}".strip(), role="muted"),
            ]
        booklet.add(stage.current_panels, [each for each in words if each.words])
    stage.board.close()
    return booklet.finished()
